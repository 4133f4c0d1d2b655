"""Grading a whole class, so that an interrupted run loses nothing.

Each student's result is written as soon as it is known, with a fingerprint of all that decided
it. A later run grades only those whose fingerprint has changed.
"""

import hashlib
import json
import re
from collections.abc import Generator, Iterable
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import suppress
from pathlib import Path

from autograder.course.gradebook import Row
from autograder.course.roster import Entry
from autograder.grading import Cancelled, Grader, Report
from autograder.isolation.process import ROOT
from autograder.report_page import as_page
from autograder.reports import as_json, as_text
from autograder.suite import Suite
from ghostbusters import InputError
from ghostbusters.documents import Field
from ghostbusters.files import printable, read_text, write_atomically
from ghostbusters.submission.source import Submission

FORMAT = "ghostbusters-class-result"
VERSION = 1


class Classroom:
    """One grader, and the folder where its results and reports go."""

    def __init__(self, grader: Grader, out: Path) -> None:
        self._grader, self._out = grader, out
        self._rules = _digest([_own_source(), _content(grader.suite), grader.limits.seconds])
        for name in "reports", "results":
            (out / name).mkdir(parents=True, exist_ok=True)

    def grade_all(self, entries: Iterable[Entry], jobs: int) -> Generator[Row, None, None]:
        """Each student's row, as it is done. Only a few submissions are in memory at once."""
        running: set[Future[Row]] = set()
        with ThreadPoolExecutor(jobs) as pool:
            try:
                for entry in entries:
                    if len(running) >= jobs:
                        done, running = wait(running, return_when=FIRST_COMPLETED)
                        yield from (future.result() for future in done)
                    running.add(pool.submit(self._row, entry))
                yield from (future.result() for future in running)
            except BaseException:
                self._grader.cancel()
                raise

    def _row(self, entry: Entry) -> Row:
        try:
            submission = Submission.read(entry.path)
        except (InputError, OSError) as error:
            return self._refuse(entry, str(error).replace(str(entry.path), entry.path.name))
        fingerprint = _digest([self._rules, submission.files, submission.candidates])
        if row := self._earlier(entry, fingerprint):
            return row
        try:
            report = self._grader.grade(submission, workers=1)
        except Cancelled:
            raise
        except Exception as error:  # Whatever one submission does, the others get their marks.
            return self._refuse(entry, f"the grader itself failed on this code: {error!r}")
        return self._publish(entry, report, fingerprint)

    def _refuse(self, entry: Entry, reason: str) -> Row:
        return self._publish(entry, Report.refused(self._grader.suite, reason), fingerprint="")

    def _earlier(self, entry: Entry, fingerprint: str) -> Row | None:
        """The stored result, if it still holds. A damaged one is simply made again."""
        text, page, result = self._paths(entry)
        with suppress(InputError):
            stored = Field.parse(read_text(result, max_bytes=10_000_000), str(result))
            stored.check_format(FORMAT, VERSION)
            if stored["fingerprint"].text() == fingerprint and text.exists() and page.exists():
                return Row.read(entry.student, stored, reused=True)
        return None

    def _publish(self, entry: Entry, report: Report, fingerprint: str) -> Row:
        text, page, result = self._paths(entry)
        header = {"format": FORMAT, "version": VERSION, "fingerprint": fingerprint}
        document = {**header, "student": entry.student, **as_json(report)}
        result.unlink(missing_ok=True)  # The result comes last, and vouches for the reports.
        write_atomically(text, f"{printable(entry.student)}\n\n{as_text(report)}\n")
        write_atomically(page, as_page(report, entry.student))
        write_atomically(result, json.dumps(document, indent=1) + "\n")
        return Row.read(entry.student, Field(document, str(result)), reused=False)

    def _paths(self, entry: Entry) -> tuple[Path, Path, Path]:
        stem = re.sub(r'[\x00-\x1f<>:"/\\|?*]', "_", entry.student)[:60]
        if stem != entry.student:
            stem += "-" + _digest(entry.student)[:8]
        reports = self._out / "reports"
        return reports / f"{stem}.txt", reports / f"{stem}.html", self._out / f"results/{stem}.json"


def _own_source() -> list[str]:
    """The grader's and the library's code, since an upgrade can change a mark."""
    packages = ROOT / "autograder", ROOT / "ghostbusters"
    return [path.read_text("utf-8") for one in packages for path in sorted(one.rglob("*.py"))]


def _content(suite: Suite) -> str:
    """All of a suite that can change a mark or a message. A layout's repr leaves out its walls."""
    mazes = [str(owner.layout) for owner in suite.scenes] + [str(a.layout) for a in suite.arenas]
    return repr((suite.settings, suite.scenes, suite.arenas, mazes))


def _digest(value: object) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()
