"""Each student's stored result, and the reports that are made from it.

The output folder of `class` has these subfolders:

    results/       the grader's marks as JSON, from which a later run resumes
    reports/       what students get back, as text and as a web page
    full-reports/  the same with every question, if `reports/` leaves any out

A result holds no adjustments. Reports and rows are always made from the stored result and the
present adjustments, so a new result and a reused one take the same path.
"""

import json
import re
import sys
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from autograder.core.marks import Mark
from autograder.course.downloads.entries import Details, Entry
from autograder.course.grades.adjustments import Adjustment, adjust, digest
from autograder.course.grades.grade_table import GradeRow, is_grades_csv
from autograder.course.marking import hidden_questions, without_hidden_questions
from autograder.grader.report_page import Films, as_page, films_of, read_films
from autograder.grader.reports import Report, as_json, as_text, from_json, total_line
from autograder.grader.suite import Suite
from ghostbusters import InputError
from ghostbusters.display.page import Section, render_page
from ghostbusters.documents import Field
from ghostbusters.files import printable, read_text, write_atomically

FORMAT = "ghostbusters-class-result"
VERSION = 1

_UNSAFE_IN_FILE_NAME = re.compile(
    r'[\x00-\x1f<>:"/\\|?*]|^\.|^(?=(con|prn|aux|nul|com\d|lpt\d)(\.|$))', re.IGNORECASE
)
"""The characters and device names that Windows refuses, and a leading dot, which hides a file."""


StoredResult = dict[str, Any]
"""The JSON object in a student's file in results/."""


class ResultsFolder:
    """The results and the reports in the output folder of `class`."""

    def __init__(
        self, out: Path, suite: Suite, adjustments: Mapping[str, Sequence[Adjustment]]
    ) -> None:
        self._out = out
        self._suite = suite
        self._adjustments = adjustments
        self._hidden = hidden_questions(suite)
        (out / "results").mkdir(parents=True, exist_ok=True)
        (out / "reports").mkdir(exist_ok=True)
        if self._hidden:
            (out / "full-reports").mkdir(exist_ok=True)

    def follow_renames(self, entries: Sequence[Entry]) -> list[str]:
        """Move each result that was stored under another name for one of these students.

        A name changes when a gradebook is added or left out. The reports under the old name are
        deleted, since they would go out of date. Return the labels of the other stored results,
        whose students are not in this class. Those files are left alone.
        """
        current_names = {self._result_path(entry).name for entry in entries}
        # A member's result is stored under their team's downloaded label. So once the member has no
        # row of their own, their files are merged into the team's, like those of an old name.
        by_downloaded_label = {
            entry.as_downloaded.label: entry for entry in entries if not entry.team
        }
        strangers = []
        for path in sorted((self._out / "results").glob("*.json")):
            if path.name in current_names:
                continue
            with suppress(InputError):
                stored = _read_result(path)
                label = Details(stored.get("id", "").text()).label(stored["student"].text())
                entry = by_downloaded_label.get(stored.get("downloaded_as", label).text())
                if entry:
                    self._move(path, self._result_path(entry))
                else:
                    strangers.append(label)
        return strangers

    def _move(self, old_result: Path, new_result: Path) -> None:
        _, *old_reports = _student_files(self._out, old_result.stem)
        for path in old_reports:
            path.unlink(missing_ok=True)
        # On some systems, two names that differ only in letter case are the same file.
        if new_result.exists() and not new_result.samefile(old_result):
            old_result.unlink()
        else:
            old_result.replace(new_result)

    def reuse(self, authors: Sequence[Entry], fingerprint: str) -> list[GradeRow]:
        """Return the authors' rows from a stored result with this fingerprint, at today's points.

        Return no rows if their results are missing, out of date or damaged. They are then graded.
        """
        for author in authors:
            with suppress(InputError):
                stored = _read_result(self._result_path(author))
                if stored["fingerprint"].text() == fingerprint:
                    result = self._with_present_points(stored)
                    return [self._save(entry, result, reused=True) for entry in authors]
        return []

    def _with_present_points(self, stored: Field) -> StoredResult:
        """Return a result whose scores are computed afresh, from its verdicts and the suite."""
        marks = [
            replace(
                mark,
                max_score=self._suite.settings[mark.name].points,
                share=stored["shares"][mark.name].number(0, 1),
            )
            for mark in from_json(stored).marks
        ]
        questions = [
            question.value | {"score": mark.score, "max_score": mark.max_score}
            for question, mark in zip(stored["questions"].entries(), marks, strict=True)
        ]
        report = Report(marks)
        totals = {"score": report.score, "max_score": report.max_score}
        return {**stored.value, **totals, "questions": questions}

    def store(self, entry: Entry, report: Report, fingerprint: str, code_hash: str) -> GradeRow:
        """Store a student's new result, write their reports, and return their row."""
        self._delete_files(entry)
        result = {
            "format": FORMAT,
            "version": VERSION,
            "fingerprint": fingerprint,
            "student": entry.student,
            **as_json(report),
            "id": entry.details.id,
            "absent": [mark.name for mark in report.marks if mark.absent],
            "code": code_hash,
            "films": films_of(report),
            "shares": {mark.name: mark.share for mark in report.marks},
        }
        return self._save(entry, result, reused=False)

    def _save(self, entry: Entry, result: StoredResult, reused: bool) -> GradeRow:
        """Write a result under this student's name, write their reports, and return their row."""
        names = {
            "student": entry.student,
            "id": entry.details.id,
            "downloaded_as": entry.as_downloaded.label,
        }
        text = json.dumps(result | names, indent=1) + "\n"
        _write_if_changed(self._result_path(entry), text)
        return self._publish(entry, Field.parse(text, entry.label), reused)

    def withhold(self, entry: Entry, reason: str) -> GradeRow:
        """Delete a student's earlier result and reports, and return a row with no mark."""
        self._delete_files(entry)
        return GradeRow(entry.student, {}, f"no mark: {reason}", entry.details)

    def _publish(self, entry: Entry, stored: Field, reused: bool) -> GradeRow:
        """Write the reports for a stored result, and return its row with any adjustments."""
        row = replace(GradeRow.read(entry.student, stored, reused), details=entry.details)
        report = from_json(stored)
        films = read_films(stored["films"])
        adjustments = self._adjustments.get(entry.label, ())
        heading = entry.label
        if self._hidden:
            self._write(entry, "full-reports", _render(report, films, heading, adjustments))
            heading += f". {self._describe_hidden_points()}"
        else:
            for path in report_paths(self._out, entry, "full-reports"):
                path.unlink(missing_ok=True)
        visible = without_hidden_questions(report, self._suite)
        self._write(entry, "reports", _render(visible, films, heading, adjustments))
        return replace(row, adjusted=adjust(row.scores, adjustments)) if adjustments else row

    def _describe_hidden_points(self) -> str:
        points = sum(self._suite.settings[name].points for name in self._hidden)
        return (
            f"{points:g} of the {self._suite.points:g} points are not shown here, nor in the total "
            f"below: {', '.join(self._hidden)}."
        )

    def _write(self, entry: Entry, folder: str, text_and_page: tuple[str, str]) -> None:
        for path, content in zip(
            report_paths(self._out, entry, folder), text_and_page, strict=True
        ):
            _write_if_changed(path, content)

    def _delete_files(self, entry: Entry) -> None:
        for path in _student_files(self._out, file_stem(entry.label)):
            path.unlink(missing_ok=True)

    def _result_path(self, entry: Entry) -> Path:
        return self._out / "results" / f"{file_stem(entry.label)}.json"


def refuse_to_replace_others_files(
    out: Path, entries: Sequence[Entry], class_files: Sequence[str]
) -> None:
    """Raise `InputError` if `class` has never written to `out`, and would replace a file there.

    With `--out .`, for example, a grades.csv could be the instructor's own record of the term.
    """
    if _has_earlier_run(out):
        return
    paths = [out / name for name in class_files]
    for entry in entries:
        paths += _student_files(out, file_stem(entry.label))
    if in_the_way := next((path for path in paths if path.is_file()), None):
        raise InputError(
            f"{in_the_way}: this file is not from an earlier run, and would be overwritten. "
            "Move it, or give another folder as --out."
        )


def _has_earlier_run(out: Path) -> bool:
    """Return whether a folder has a stored result, or else a grades.csv with our columns."""
    for path in (out / "results").glob("*.json"):
        with suppress(InputError):
            _read_result(path)
            return True
    return is_grades_csv(out / "grades.csv")


def _student_files(out: Path, stem: str) -> list[Path]:
    """Return the path of a student's result, followed by those of all their possible reports."""
    reports = [
        out / folder / f"{stem}{ending}"
        for folder in ("reports", "full-reports")
        for ending in (".txt", ".html")
    ]
    return [out / "results" / f"{stem}.json", *reports]


def _read_result(path: Path) -> Field:
    stored = Field.parse(read_text(path, max_bytes=20_000_000), str(path))
    stored.check_format(FORMAT, VERSION)
    return stored


def _write_if_changed(path: Path, content: str) -> None:
    if not path.is_file() or path.read_bytes() != content.encode("utf-8", "replace"):
        write_atomically(path, content)


def report_paths(out: Path, entry: Entry, folder: str = "reports") -> list[Path]:
    """Return the paths of a student's report as text and as a web page."""
    stem = file_stem(entry.label)
    return [out / folder / f"{stem}.txt", out / folder / f"{stem}.html"]


def file_stem(label: str) -> str:
    """Return a file name that every system accepts, and that no other label gets.

    A label that had to be changed or shortened gets a hash, so that "A/B" and "A:B" stay apart.
    """
    encoding = sys.getfilesystemencoding()
    storable = label[:60].encode(encoding, "replace")[:180].decode(encoding, "ignore")
    stem = _UNSAFE_IN_FILE_NAME.sub("_", storable)
    return stem if stem == label else f"{stem}-{digest(label)[:8]}"


def _render(
    report: Report, films: Films, heading: str, adjustments: Sequence[Adjustment]
) -> tuple[str, str]:
    """Return a report with its adjustments, as text and as a web page.

    Every figure is computed from the questions in `report` alone, so that a percentage reveals
    nothing about a hidden question that was left out of it.
    """
    adjusted = adjust({mark.name: mark.score for mark in report.marks}, adjustments)
    marks = {mark.name: mark for mark in report.marks}
    all_sentences = []
    sentences_on_total = []
    for adjustment, description in adjusted.applied:
        sentence = f"Your instructor changed {description}"
        all_sentences.append(sentence)
        if question := adjustment.question:
            marks[question] = _with_score(marks[question], adjustment.points, sentence)
        else:
            sentences_on_total.append(printable(sentence))
    report = replace(report, marks=list(marks.values()))

    parts = [as_text(report, total=False), *sentences_on_total, total_line(report, adjusted.total)]
    text = "\n".join([printable(heading), "", *filter(None, parts), ""])
    subtitle = " · ".join([heading, *all_sentences])
    if not report.marks:
        return text, render_page("No marks to show", printable(subtitle), [Section()])
    return text, as_page(report, subtitle, films, adjusted.total)


def _with_score(mark: Mark, score: float, explanation: str) -> Mark:
    """Return a mark that has the instructor's score, with the explanation as its first message."""
    is_full = score >= mark.max_score
    return replace(
        mark,
        passed=is_full,
        share=0 if is_full else score / mark.max_score,  # A pass earns all, whatever its share.
        messages=[explanation, *mark.messages],
        unwritten=False,
        pack_error=None,
    )
