"""The folder where a class's reports go, and the results that a later run resumes from."""

import hashlib
import json
import re
import sys
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from autograder.course.gradebook import Row
from autograder.course.marking import for_student, withheld
from autograder.course.roster import Entry
from autograder.grader.report import Report
from autograder.grader.report_page import as_page
from autograder.grader.reports import as_json, as_text
from autograder.grader.suite import Suite
from ghostbusters import InputError
from ghostbusters.display.page import Section, render_page
from ghostbusters.documents import Field
from ghostbusters.files import printable, read_text, write_atomically

FORMAT = "ghostbusters-class-result"
VERSION = 1

_NO_FILE_NAME = re.compile(r'[\x00-\x1f<>:"/\\|?*]|^(?=(con|prn|aux|nul|com\d|lpt\d)(\.|$))', re.I)
"""What Windows refuses: some characters, and the names of its devices."""


class Results:
    """`reports/` is for students. If it leaves a question out, `full-reports/` has them all."""

    def __init__(self, out: Path, suite: Suite) -> None:
        self._out, self._suite = out, suite
        self._withheld = withheld(suite)
        self._folders = ["reports", "full-reports"] if self._withheld else ["reports"]
        for name in *self._folders, "results":
            (out / name).mkdir(parents=True, exist_ok=True)

    def earlier(self, entry: Entry, fingerprint: str) -> Row | None:
        """The stored result, if it still holds. A damaged one is simply made again."""
        result = self._result(entry)
        reports = [path for folder in self._folders for path in self._reports(entry, folder)]
        with suppress(InputError):
            stored = Field.parse(read_text(result, max_bytes=10_000_000), str(result))
            stored.check_format(FORMAT, VERSION)
            if stored["fingerprint"].text() == fingerprint and all(map(Path.exists, reports)):
                return replace(Row.read(entry.student, stored, reused=True), details=entry.details)
        return None

    def publish(self, entry: Entry, report: Report, fingerprint: str) -> Row:
        """Write a student's reports and then the result, which vouches for them."""
        self._forget(entry)
        whose = entry.label
        if self._withheld:
            self._write(entry, "full-reports", report, whose)
            whose += f". Not shown here, nor in the total: {', '.join(self._withheld)}."
        self._write(entry, "reports", for_student(report, self._suite), whose)
        document = {
            "format": FORMAT,
            "version": VERSION,
            "fingerprint": fingerprint,
            "student": entry.student,
            **as_json(report),
            "id": entry.details.id,
            "absent": [mark.name for mark in report.marks if mark.absent],
        }
        write_atomically(self._result(entry), json.dumps(document, indent=1) + "\n")
        row = Row.read(entry.student, Field(document, entry.label), reused=False)
        return replace(row, details=entry.details)

    def withhold(self, entry: Entry, reason: str) -> Row:
        """A row with no mark, for a reason that is not the student's doing."""
        self._forget(entry)
        return Row(entry.student, {}, [], {}, f"no mark: {reason}", False, entry.details)

    def _write(self, entry: Entry, folder: str, report: Report, whose: str) -> None:
        text, page = self._reports(entry, folder)
        write_atomically(text, f"{printable(whose)}\n\n{as_text(report)}\n")
        if report.marks:
            write_atomically(page, as_page(report, whose))
        else:
            write_atomically(page, render_page("No marks to show", printable(whose), [Section()]))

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
