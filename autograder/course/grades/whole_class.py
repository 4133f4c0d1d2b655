"""Grading a whole class, so that an interrupted run loses nothing.

Each student's result is written as soon as it is final, with a fingerprint of all that decided
it. A later run grades only those whose fingerprint has changed. A time-out is final only after a
second try, alone, when the rest of the class is done.
"""

from collections.abc import Callable, Generator, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, as_completed, wait
from dataclasses import replace
from functools import partial
from pathlib import Path

from autograder.course.downloads.roster import Entry
from autograder.course.grades.adjustments.changes import Adjustment
from autograder.course.grades.gradebook import Row
from autograder.course.grades.results import ResultsFolder, digest
from autograder.course.marking import timed_out, try_again
from autograder.grader.grading import Cancelled, Grader
from autograder.grader.report import Report
from autograder.grader.suite import Suite
from autograder.run.collect import Contents
from autograder.run.process import ROOT
from autograder.run.submission import Submission
from autograder.run.tree import on_disk
from ghostbusters import InputError

Partners = list[Entry]
"""The students who share one submission, which is graded once. Most often there is one."""


class Classroom:
    """One grader, and the folder where its results and reports go."""

    def __init__(
        self, grader: Grader, out: Path, adjustments: Mapping[str, Sequence[Adjustment]]
    ) -> None:
        self._grader, self._results = grader, ResultsFolder(out, grader.suite, adjustments)
        self._rules = digest([_own_source(), _content(grader.suite), grader.limits.seconds])
        self._slow: list[tuple[Partners, Report]] = []

    def grade_all(
        self, entries: Iterable[Entry], jobs: int, tell: Callable[[str], None] = lambda _: None
    ) -> Generator[Row, None, None]:
        """Each student's row, as it is done. Only a few submissions are in memory at once."""
        teams: dict[object, Partners] = {}
        for entry in entries:
            # One member's id may be in doubt, and that must not cost the others their marks.
            teams.setdefault((entry.path, entry.doubt), []).append(entry)
        self._slow = []
        with ThreadPoolExecutor(jobs) as pool:
            try:
                yield from self._first_tries(teams.values(), pool, jobs)
                if self._slow:
                    count = sum(len(timed_out(report)) for _, report in self._slow)
                    tell(f"Questions that ran out of time: {count}. Each is tried again, alone.")
                for team, report in self._slow:
                    yield from self._job(team, report)()
            except BaseException:
                self._grader.cancel()
                raise

    def _first_tries(
        self, teams: Iterable[Partners], pool: ThreadPoolExecutor, jobs: int
    ) -> Iterator[Row]:
        running: set[Future[list[Row]]] = set()
        for team in teams:
            if len(running) >= jobs:
                done, running = wait(running, return_when=FIRST_COMPLETED)
                yield from (row for future in done for row in future.result())
            running.add(pool.submit(self._job(team)))
        yield from (row for future in as_completed(running) for row in future.result())

    def _job(self, team: Partners, first: Report | None = None) -> Callable[[], list[Row]]:
        """Read a submission now, as threads cannot share a zip, and return the rest of the work."""
        if team[0].doubt:
            return partial(self._withhold, team, team[0].doubt)
        try:
            return partial(self._grade, team, _read(team[0]), first)
        except InputError as error:
            return partial(self._refuse, team, str(error))
        except Exception as error:  # Such as a full disk.
            return partial(self._withhold, team, f"the files could not be read: {error!r}")

    def _grade(self, team: Partners, submission: Submission, first: Report | None) -> list[Row]:
        fingerprint = digest([self._rules, submission.files, submission.candidates])
        stored = [row for entry in team if (row := self._results.earlier(entry, fingerprint))]
        if len(stored) == len(team):
            return stored
        try:
            report = first or self._grader.grade(submission, workers=1)
            for question in timed_out(first) if first else ():
                report = try_again(self._grader, submission, report, question)
        except Cancelled:
            raise
        except Exception as error:  # Whatever one submission does, the others get their marks.
            return self._withhold(team, f"the grader itself failed: {error!r}")
        if timed_out(report) and not first:
            # Their exams are large, and are needed no more.
            marks = [replace(mark, exam=None) for mark in report.marks]
            self._slow.append((team, replace(report, marks=marks)))
            return []
        if any(mark.pack_error for mark in report.marks):
            fingerprint = ""  # What the pack lacked may be outside it, so the next run tries again.
        return self._publish(team, report, fingerprint, digest(sorted(submission.files.values())))

    def _publish(self, team: Partners, report: Report, fingerprint: str, code: str) -> list[Row]:
        return [self._results.publish(entry, report, fingerprint, code) for entry in team]

    def _refuse(self, team: Partners, reason: str) -> list[Row]:
        report = Report.refused(self._grader.suite, reason)
        marks = [replace(mark, absent=True) for mark in report.marks]
        return self._publish(team, replace(report, marks=marks), fingerprint="", code="")

    def _withhold(self, team: Partners, reason: str) -> list[Row]:
        return [self._results.withhold(entry, reason) for entry in team]


def _read(entry: Entry) -> Submission:
    """A student's code. A complaint goes into their report, so it names no folder of ours."""
    item = on_disk(entry.path) if isinstance(entry.path, Path) else entry.path
    try:
        found = Contents(item)
    except InputError as error:
        raise InputError(str(error).replace(str(item.path or item.name), item.name)) from None
    if not found.files:
        shown = ", ".join(found.others[:5]) + ", …" * (len(found.others) > 5)
        instead = f"only {shown}" if shown else "nor any other"
        raise InputError(f"there is no Python file here, {instead}.")
    return Submission.of(found.files, found.handouts)


def _own_source() -> list[str]:
    """The grader's and the library's code, since an upgrade can change a mark."""
    packages = ROOT / "autograder", ROOT / "ghostbusters"
    return [path.read_text("utf-8") for one in packages for path in sorted(one.rglob("*.py"))]


def _content(suite: Suite) -> str:
    """All of a suite that can change a mark or a message. A layout's repr leaves out its walls."""
    mazes = [str(owner.layout) for owner in suite.scenes] + [str(a.layout) for a in suite.arenas]
    return repr((suite, mazes, suite.carried_files()))
