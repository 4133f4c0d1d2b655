"""Grading a whole class, in such a way that an interrupted run loses nothing.

Each student's result is stored as soon as it is final, with a fingerprint of everything that
decided its verdicts. A later run grades only the students whose fingerprint has changed. A time-out
is final only after a second try, which runs alone when the rest of the class is done.
"""

from collections import defaultdict
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from dataclasses import replace
from functools import partial

from autograder.course.downloads.entries import Entry
from autograder.course.grades.adjustments import digest
from autograder.course.grades.grade_table import GradeRow
from autograder.course.grades.results import ResultsFolder
from autograder.course.marking import retry_question, timed_out_questions
from autograder.grader.grading import Cancelled, Grader
from autograder.grader.reports import Report
from autograder.grader.suite import Suite
from autograder.run.collect import Contents
from autograder.run.file_kinds import misnamed_file_hints
from autograder.run.process import ROOT
from autograder.run.submission import Submission
from ghostbusters import InputError

Authors = list[Entry]
"""The students who share one submission, which is graded once. Usually there is only one."""

Job = Callable[[], list[GradeRow]]
"""The grading of one submission, ready to run in any thread."""


class Classroom:
    """Grades the submissions of a class, and stores the results in an output folder."""

    def __init__(self, grader: Grader, results: ResultsFolder) -> None:
        self._grader = grader
        self._results = results
        self._grader_hash = _hash_grader(grader)
        self._to_retry: list[tuple[Authors, Report]] = []
        """The submissions that ran out of time, each with the report of its first try."""

    def grade_all(
        self, entries: Iterable[Entry], jobs: int, announce: Callable[[str], None]
    ) -> Generator[GradeRow, None, None]:
        """Yield each student's row as soon as it is final, grading `jobs` students at a time.

        `announce` is given a message for the instructor whenever there will be a long wait.
        """
        submissions: dict[object, Authors] = defaultdict(list)
        for entry in entries:
            # One member's id may be in doubt, and that must not cost the others their marks.
            submissions[entry.path, entry.doubt].append(entry)
        self._to_retry = []
        with ThreadPoolExecutor(jobs) as pool:
            try:
                yield from self._first_tries(submissions.values(), pool, jobs, announce)
                if count := sum(len(timed_out_questions(report)) for _, report in self._to_retry):
                    announce(
                        f"Questions that ran out of time: {count}. Each is tried again, alone."
                    )
                for authors, first_report in self._to_retry:
                    job = self._prepare(authors, first_report)
                    yield from job()
            except BaseException:
                self._grader.cancel()
                raise

    def _first_tries(
        self,
        submissions: Iterable[Authors],
        pool: ThreadPoolExecutor,
        jobs: int,
        announce: Callable[[str], None],
    ) -> Iterator[GradeRow]:
        """Grade each submission once. Only `jobs` submissions are in memory at any time."""
        running: dict[Future[list[GradeRow]], str] = {}
        for authors in submissions:
            if len(running) >= jobs:
                yield from self._wait_for_one(running, announce)
            running[pool.submit(self._prepare(authors))] = authors[0].label
        while running:
            yield from self._wait_for_one(running, announce)

    def _wait_for_one(
        self, running: dict[Future[list[GradeRow]], str], announce: Callable[[str], None]
    ) -> list[GradeRow]:
        """Wait for a job, remove it from `running`, and return its rows. Explain a long wait."""
        seconds = self._grader.limits.seconds
        done, _ = wait(running, timeout=seconds, return_when=FIRST_COMPLETED)
        if not done:
            announce(
                f"Still grading {', '.join(running.values())}. Code that hangs can take "
                f"{seconds:g} seconds for each question."
            )
            done, _ = wait(running, return_when=FIRST_COMPLETED)
        finished = done.pop()
        del running[finished]
        return finished.result()

    def _prepare(self, authors: Authors, first_report: Report | None = None) -> Job:
        """Read a submission now, as threads cannot share a zip, and return the rest as a job."""
        if doubt := authors[0].doubt:
            return partial(self._withhold, authors, doubt)
        try:
            return partial(self._grade, authors, _read_submission(authors[0]), first_report)
        except InputError as error:
            return partial(self._give_zero, authors, str(error))
        except Exception as error:  # A full disk, for example, is not the student's fault.
            return partial(self._withhold, authors, f"the files could not be read: {error!r}")

    def _grade(
        self, authors: Authors, submission: Submission, first_report: Report | None
    ) -> list[GradeRow]:
        """Return the authors' rows, or no rows if the submission must wait for a second try.

        If `first_report` is given, this is the second try, and only its time-outs are run again.
        """
        handed_in = [submission.files, submission.candidates, submission.hints]
        fingerprint = digest([self._grader_hash, *handed_in])
        if reused := self._results.reuse(authors, fingerprint):
            return reused
        try:
            if first_report is None:
                report = self._grader.grade(submission, workers=1)
            else:
                report = first_report
                for question in timed_out_questions(first_report):
                    report = retry_question(self._grader, submission, report, question)
        except Cancelled:
            raise
        except Exception as error:  # Whatever one submission does, the others get their marks.
            return self._withhold(authors, f"the grader itself failed: {error!r}")
        if first_report is None and timed_out_questions(report):
            # The exams take much memory, and the second try does not need them.
            marks = [replace(mark, exam=None) for mark in report.marks]
            self._to_retry.append((authors, replace(report, marks=marks)))
            return []
        if any(mark.pack_error for mark in report.marks):
            # The pack may have lacked something outside itself, so the next run must try again.
            fingerprint = ""
        code_hash = digest(sorted(submission.files.values()))
        return [self._results.store(entry, report, fingerprint, code_hash) for entry in authors]

    def _give_zero(self, authors: Authors, reason: str) -> list[GradeRow]:
        """Store a mark of 0 for a submission that holds no readable code."""
        report = Report.refused(self._grader.suite, reason)
        report = replace(report, marks=[replace(mark, absent=True) for mark in report.marks])
        return [
            self._results.store(entry, report, fingerprint="", code_hash="") for entry in authors
        ]

    def _withhold(self, authors: Authors, reason: str) -> list[GradeRow]:
        """Give no mark at all, for a reason that is not the students' fault."""
        return [self._results.withhold(entry, reason) for entry in authors]


def _read_submission(entry: Entry) -> Submission:
    """Return a student's code. Errors go into their report, so they name no instructor's folder."""
    item = entry.open_work()
    try:
        contents = Contents(item)
    except InputError as error:
        raise InputError(str(error).replace(str(item.path or item.name), item.name)) from None
    if contents.files:
        return Submission.of(contents.files, contents.handouts, others=contents.others)
    if not contents.others:
        raise InputError("there is no Python file here, nor any other.")
    names = ", ".join(contents.others[:5])
    if len(contents.others) > 5:
        names += ", …"
    hints = misnamed_file_hints(contents.others)
    raise InputError(" ".join([f"there is no Python file here, only {names}.", *hints]))


def _hash_grader(grader: Grader) -> str:
    """Return a hash of everything besides the submission that can change a verdict or a message."""
    # The project's own source counts, since an upgrade can change a mark.
    sources = [
        path.read_text("utf-8")
        for package in ("autograder", "ghostbusters")
        for path in sorted((ROOT / package).rglob("*.py"))
    ]
    return digest([sources, _describe_suite(grader.suite), grader.limits.seconds])


def _describe_suite(suite: Suite) -> str:
    """Return a suite as text, without the settings that a stored result can be adapted to."""
    settings = {
        name: replace(setting, points=0, visibility="") for name, setting in suite.settings.items()
    }
    # The repr of a layout leaves out its walls, so the mazes are added as text.
    mazes = [str(scene.layout) for scene in suite.scenes]
    mazes += [str(arena.layout) for arena in suite.arenas]
    return repr((replace(suite, settings=settings), mazes, suite.carried_files()))
