"""The folder where a class's reports go, and the results that a later run resumes from."""

import hashlib
import json
import re
import sys
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from autograder.course.downloads.roster import Entry
from autograder.course.grades.adjustments.changes import Adjustment, adjust
from autograder.course.grades.gradebook import Row
from autograder.course.grades.student_reports import rendered
from autograder.course.marking import for_student, withheld
from autograder.grader.report import Report
from autograder.grader.report_page import films_of, read_films
from autograder.grader.reports import as_json, from_json
from autograder.grader.suite import Suite
from ghostbusters import InputError
from ghostbusters.documents import Field
from ghostbusters.files import read_text, write_atomically

FORMAT = "ghostbusters-class-result"
VERSION = 1

_NO_FILE_NAME = re.compile(
    r'[\x00-\x1f<>:"/\\|?*]|^\.|^(?=(con|prn|aux|nul|com\d|lpt\d)(\.|$))', re.IGNORECASE
)
"""What Windows refuses, which is some characters and its devices' names, and what others hide."""


class ResultsFolder:
    """`reports/` is for students. If it leaves a question out, `full-reports/` has them all.

    A result holds the grader's marks alone. Reports and rows are made from it and the adjustments.
    """

    def __init__(
        self, out: Path, suite: Suite, adjustments: Mapping[str, Sequence[Adjustment]]
    ) -> None:
        self._out, self._suite, self._adjustments = out, suite, adjustments
        self._withheld = withheld(suite)
        for name in "reports", "results", *["full-reports"] * bool(self._withheld):
            (out / name).mkdir(parents=True, exist_ok=True)

    def earlier(self, entry: Entry, fingerprint: str) -> Row | None:
        """The stored result, if it still holds. A damaged one is simply made again."""
        result = self._result(entry)
        with suppress(InputError):
            stored = Field.parse(read_text(result, max_bytes=20_000_000), str(result))
            stored.check_format(FORMAT, VERSION)
            if stored["fingerprint"].text() == fingerprint:
                return self._present(entry, stored, reused=True)
        return None

    def publish(self, entry: Entry, report: Report, fingerprint: str, code: str) -> Row:
        """Store a student's result, and write their reports. `code` is a hash of their files."""
        self._forget(entry)
        document = {
            "format": FORMAT,
            "version": VERSION,
            "fingerprint": fingerprint,
            "student": entry.student,
            **as_json(report),
            "id": entry.details.id,
            "absent": [mark.name for mark in report.marks if mark.absent],
            "code": code,
            "films": films_of(report),
        }
        text = json.dumps(document, indent=1) + "\n"
        write_atomically(self._result(entry), text)
        return self._present(entry, Field.parse(text, entry.label), reused=False)

    def withhold(self, entry: Entry, reason: str) -> Row:
        """A row with no mark, for a reason that is not the student's doing."""
        self._forget(entry)
        return Row(entry.student, {}, [], {}, f"no mark: {reason}", False, entry.details)

    def _present(self, entry: Entry, stored: Field, reused: bool) -> Row:
        """Bring a student's reports up to date with a result, and give its row."""
        row = replace(Row.read(entry.student, stored, reused), details=entry.details)
        report, films, whose = from_json(stored), read_films(stored["films"]), entry.label
        adjustments = self._adjustments.get(entry.label, ())
        if self._withheld:
            self._write(entry, "full-reports", rendered(report, films, whose, adjustments))
            whose += f". Not shown here, nor in the total: {', '.join(self._withheld)}."
        shown = for_student(report, self._suite)
        self._write(entry, "reports", rendered(shown, films, whose, adjustments))
        return replace(row, adjusted=adjust(row.scores, adjustments)) if adjustments else row

    def _write(self, entry: Entry, folder: str, contents: tuple[str, str]) -> None:
        for path, content in zip(self._reports(entry, folder), contents, strict=True):
            if not path.is_file() or path.read_bytes() != content.encode("utf-8", "replace"):
                write_atomically(path, content)

    def _forget(self, entry: Entry) -> None:
        self._result(entry).unlink(missing_ok=True)
        for path in *self._reports(entry, "reports"), *self._reports(entry, "full-reports"):
            path.unlink(missing_ok=True)

    def _result(self, entry: Entry) -> Path:
        return self._out / "results" / f"{_stem(entry.label)}.json"

    def _reports(self, entry: Entry, folder: str) -> list[Path]:
        return [self._out / folder / (_stem(entry.label) + end) for end in (".txt", ".html")]


def digest(value: object) -> str:
    """A hash of anything that JSON can hold."""
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()


def _stem(label: str) -> str:
    """A file name that any system takes, and that no other label has."""
    encoding = sys.getfilesystemencoding()
    storable = label[:60].encode(encoding, "replace")[:180].decode(encoding, "ignore")
    stem = _NO_FILE_NAME.sub("_", storable)
    return stem if stem == label else f"{stem}-{digest(label)[:8]}"
