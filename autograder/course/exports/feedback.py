"""Addressing each report, so that Canvas or Moodle gives it to its own student and to no other.

Both importers find the student by numbers in a file's name. A student's name can hold numbers and
underscores too, so the names in feedback.zip are made of fixed words and ids alone.

Canvas (`infer_comment_context_from_filename` in its source) takes the first two numbers for the ids
of a user and of a file that the user handed in. A name that starts with `anon` has an anonymous id
in place of the user's. The student sees the report under the name of the file that they handed in.

Moodle (`mod/assign/feedback/file/importziplib.php`) takes the second part of a name for the id of a
participant. If the assignment is for teams, newer versions take it for the id of a group instead.
Nothing in a download tells which version a site has, so a team's report is included only if its
name is harmless under both rules. The worksheet's comments always go by participant.
"""

import io
import json
import zipfile
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath

from autograder.course.downloads.download import Download
from autograder.course.downloads.entries import Entry, Person, Team
from autograder.course.downloads.platforms import CANVAS_ANONYMOUS, ParsedItem
from autograder.course.grades.grade_table import GradeRow
from autograder.course.grades.results import report_paths
from autograder.course.sheets.gradebook import Gradebook, PersonId

Files = Iterator[tuple[str, bytes]]
"""The name and the content of each file of a zip."""


@dataclass
class Feedback:
    """The reports that can be uploaded, and the students whose reports cannot."""

    zip_content: bytes = b""
    included: int = 0
    left_out: list[str] = field(default_factory=list)
    """Each student who has a mark and no report in the zip, with the reason."""


class _Undeliverable(Exception):
    """No name would bring a report safely to its student. The message gives the reason."""


def why_no_feedback(download: Download, gradebook: Gradebook | None) -> str:
    """Return the reason why this class gets no feedback.zip, or an empty string if it gets one."""
    if download.platform not in ("Canvas", "Moodle"):
        return "it is made only for a download from Canvas or Moodle"
    if download.platform == "Moodle" and not gradebook:
        return "without Moodle's worksheet as --gradebook, an id could be a student's or a team's"
    return ""


def make_feedback(
    out: Path, download: Download, gradebook: Gradebook | None, rows: Sequence[GradeRow]
) -> Feedback:
    """Return a zip of the reports in `out`, for a class that `why_no_feedback` accepts.

    A student with no mark gets nothing, and nor does one whom two submissions name.
    """
    files_for: Callable[[Entry, Path], Files] = _canvas_files
    if gradebook and download.platform == "Moodle":
        files_for = _MoodleAddresses(download.entries, gradebook).files_for
    marked = {row.label for row in rows if row.final_total is not None}
    claims = Counter(row for entry in download.entries for row in entry.gradebook_rows)
    feedback = Feedback()

    def all_files() -> Files:
        for entry in download.entries:
            if entry.doubt or entry.label not in marked:
                continue
            try:
                if any(claims[row] > 1 for row in entry.gradebook_rows):
                    raise _Undeliverable("another submission names the same student")
                yield from files_for(entry, out)
                feedback.included += 1
            except _Undeliverable as reason:
                feedback.left_out.append(f"{entry.label}: {reason}")

    feedback.zip_content = _zip_of(all_files())
    return feedback


def _zip_of(files: Iterable[tuple[str, bytes]]) -> bytes:
    """Return a zip without dates. Only one of the files is in memory uncompressed at any time."""
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, data in files:
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
    return content.getvalue()


def _report_files(entry: Entry, out: Path) -> Files:
    """Yield the text and the page that the student may see, which omit any hidden question."""
    for path in report_paths(out, entry):
        yield f"report{path.suffix}", path.read_bytes()


# Canvas

_CANVAS_SUFFIXES = (".py", ".txt", ".md", ".ipynb", ".zip")
"""The kinds of file that a report can be turned into."""


def _canvas_files(entry: Entry, out: Path) -> Files:
    """Yield the report as the kind of file under whose name Canvas will show it."""
    if not entry.items:
        raise _Undeliverable("this work did not come through Canvas")
    uploads = [item for item in entry.items if item.upload_id and _suffix(item) in _CANVAS_SUFFIXES]
    if not uploads:
        raise _Undeliverable("Canvas needs a .py, .ipynb or .zip of theirs to attach it to")
    # Canvas accepts only a file of the current attempt, and the latest upload is one.
    upload = max(uploads, key=lambda item: item.upload_id or 0)
    # A real student can be called Anon. An anonymous id has five characters, and has no owner.
    is_anonymous = upload.student == CANVAS_ANONYMOUS and len(upload.id) == 5 and not entry.owner
    prefix = CANVAS_ANONYMOUS if is_anonymous else "feedback"
    name = f"{prefix}_{upload.id}_{upload.upload_id}_report{_suffix(upload)}"

    reports = dict(_report_files(entry, out))
    if _suffix(upload) == ".zip":
        yield name, _zip_of(reports.items())
    elif _suffix(upload) == ".ipynb":
        yield name, _as_notebook(reports["report.txt"].decode("utf-8"))
    else:
        yield name, reports["report.txt"]


def _suffix(upload: ParsedItem) -> str:
    return PurePosixPath(upload.file_name).suffix.lower()


def _as_notebook(text: str) -> bytes:
    """Return a notebook with one raw cell, which Jupyter neither runs nor renders."""
    cell = {"cell_type": "raw", "metadata": {}, "source": text.splitlines(keepends=True)}
    notebook = {"cells": [cell], "metadata": {}, "nbformat": 4, "nbformat_minor": 4}
    return json.dumps(notebook, indent=1).encode()


# Moodle


class _MoodleAddresses:
    """Chooses the id under which each entry's report is uploaded to Moodle."""

    def __init__(self, entries: Sequence[Entry], gradebook: Gradebook) -> None:
        self._gradebook = gradebook
        self._has_teams = any(isinstance(entry.owner, Team) or entry.team for entry in entries)
        self._teams_with_a_member_apart = {entry.team for entry in entries if entry.team}

    def files_for(self, entry: Entry, out: Path) -> Files:
        """Yield an entry's reports, under names that every version of Moodle can parse."""
        prefix = f"Feedback_{self._id_for(entry)}_assignsubmission_file"
        for name, content in _report_files(entry, out):
            yield f"{prefix}_{name}", content

    def _id_for(self, entry: Entry) -> str:
        """Return a participant's or a group's id. Raise `_Undeliverable` if neither is safe."""
        if entry.team or entry.label in self._teams_with_a_member_apart:
            raise _Undeliverable("the members' reports differ, and a file would go to all of them")
        if isinstance(entry.owner, Team):
            return self._group_id(entry.owner)
        if not isinstance(entry.owner, Person):
            raise _Undeliverable("the worksheet does not list them")
        # If a download for teams names participants, it is from a Moodle before 4.1, which will
        # take their ids for participants' too. Work that the instructor added proves no such thing.
        is_added_among_teams = self._gradebook.has_group_heading and not entry.items
        if self._has_teams or is_added_among_teams:
            raise _Undeliverable("among teams, Moodle could take their id for a group's")
        return entry.owner.row.id

    def _group_id(self, team: Team) -> str:
        if not team.id:
            raise _Undeliverable("Moodle's default team has no id")
        for row in self._gradebook.rows_with_id(PersonId(team.id)):
            if row not in team.rows:
                raise _Undeliverable(f"an older Moodle would give it to {row.label}")
        return team.id
