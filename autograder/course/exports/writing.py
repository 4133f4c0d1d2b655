"""Writing feedback.zip, code/ and starter-code/ once a class is graded."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from autograder.course.downloads.download import Download
from autograder.course.exports.code import CODE, STARTER_CODE, code_files, starter_files
from autograder.course.exports.feedback import make_feedback, why_no_feedback
from autograder.course.exports.folder import replace_export
from autograder.course.grades.grade_table import GradeRow
from autograder.course.grades.notices import Notice, notice_about
from autograder.course.sheets.gradebook import Gradebook
from autograder.grader.assignment import Assignment
from ghostbusters.display.style import plural

FEEDBACK = "feedback.zip"

_WHERE_TO_UPLOAD = {
    "Canvas": 'with "Re-Upload Submissions" on the assignment\'s page',
    "Moodle": 'with "Upload multiple feedback files in a zip"',
}


@dataclass(frozen=True)
class Exports:
    """What to tell the instructor about the exported files."""

    feedback: str
    """A sentence that says how to return the reports."""
    code: str
    """A sentence that says where the code is."""
    warnings: list[Notice]


def write_exports(
    out: Path,
    download_path: Path,
    download: Download,
    gradebook: Gradebook | None,
    rows: Sequence[GradeRow],
    assignment: Assignment,
) -> Exports:
    """Write the exports into `out`, which holds the reports. The download must still be open."""
    feedback, feedback_warnings = _write_feedback(out, download, gradebook, rows)
    code, code_warnings = _write_code(out, download_path, download, assignment)
    return Exports(feedback, code, feedback_warnings + code_warnings)


def _write_feedback(
    out: Path, download: Download, gradebook: Gradebook | None, rows: Sequence[GradeRow]
) -> tuple[str, list[Notice]]:
    """Write feedback.zip, or else delete an earlier one. Return the advice and any warnings."""
    other_way = f"Hand back the files in {out / 'reports'}."
    if gradebook and gradebook.comment_column is not None:
        other_way = (
            "Each student in gradebook.csv gets the report as a comment. "
            f"For any other, hand back the files in {out / 'reports'}."
        )
    if reason := why_no_feedback(download, gradebook):
        replace_export(out, FEEDBACK, [])
        return f"There is no {FEEDBACK}: {reason}. {other_way}", []

    feedback = make_feedback(out, download, gradebook, rows)
    warnings = notice_about(f"Reports that are not in {FEEDBACK}", feedback.left_out, other_way)
    if not feedback.included:
        replace_export(out, FEEDBACK, [])
        return f"There is no {FEEDBACK}, because no report could go into it.", warnings
    if blocked := replace_export(out, FEEDBACK, [(FEEDBACK, feedback.zip_content)]):
        advice = f"Do not upload {out / FEEDBACK}: it was not written by this run."
        return advice, warnings + _notice_of_kept_files(out, blocked)
    reports = plural(feedback.included, "report")
    where = _WHERE_TO_UPLOAD[download.platform or ""]
    return f"Upload {out / FEEDBACK} ({reports}) {where}.", warnings


def _write_code(
    out: Path, download_path: Path, download: Download, assignment: Assignment
) -> tuple[str, list[Notice]]:
    """Write code/ and starter-code/. Return a sentence that names them, and any warnings."""
    for name in CODE, STARTER_CODE:
        if download_path.resolve().is_relative_to((out / name).resolve()):
            return f"No code is exported, because {out / name} holds the submissions.", []
    blocked = replace_export(out, CODE, code_files(download.entries, assignment))
    blocked += replace_export(out, STARTER_CODE, starter_files(assignment))
    advice = f"For a similarity checker, use {out / CODE} and ignore {out / STARTER_CODE}."
    return advice, _notice_of_kept_files(out, blocked)


def _notice_of_kept_files(out: Path, paths: Sequence[str]) -> list[Notice]:
    return notice_about(
        "Files that you made or edited, and that were therefore not replaced",
        [str(out / path) for path in paths],
        "To renew them, move them away and run the same command again.",
    )
