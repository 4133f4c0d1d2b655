"""Grade a whole class.

DOWNLOAD is the zip or the folder from Canvas, Moodle, Blackboard, Brightspace, Gradescope or GitHub
Classroom, as it came, or a folder in which each folder, .zip, .py or .ipynb is one student.
"""

import errno
import os
import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import closing, contextmanager, redirect_stderr, redirect_stdout
from dataclasses import replace
from pathlib import Path
from typing import Any, TextIO, cast

from autograder.cli.options import add_suite, add_timeout, load_suite
from autograder.course.downloads.download import open_download
from autograder.course.downloads.entries import Entry
from autograder.course.grades.adjustments import AdjustmentHistory, AdjustmentSheet
from autograder.course.grades.class_summary import class_summary
from autograder.course.grades.grade_table import GradeRow, grades_csv, questions_nobody_answered
from autograder.course.grades.gradebook_import import gradebook_warnings, make_import_file
from autograder.course.grades.whole_class import Classroom
from autograder.course.marking import course_grader, hidden_questions
from autograder.course.sheets.gradebook import Gradebook, read_gradebook
from autograder.grader.grading import Cancelled
from autograder.grader.suite import Suite
from autograder.run.process import Limits
from ghostbusters import InputError
from ghostbusters.cli.shell import Parser, check_distinct, note, whole_number
from ghostbusters.display.screen import Progress
from ghostbusters.files import printable, write_atomically

_MOST_NAMES_SHOWN = 10


def run(argv: list[str]) -> int:
    """Grade the class, and return 0 whatever its marks are."""
    options = _parser().parse_args(argv)
    # The files are what the instructor asked for, so `class ... | head -1` must still write them.
    with (
        redirect_stdout(cast(TextIO, _PipeSafeStream(sys.stdout))),
        redirect_stderr(cast(TextIO, _PipeSafeStream(sys.stderr))),
    ):
        _grade_class(options)
        sys.stdout.flush()
    return 0


def _grade_class(options: Namespace) -> None:
    """Check the inputs, grade everybody, write every file, and only then print the summary."""
    out = options.out
    gradebook = _read_gradebook(options)
    suite = load_suite(options)
    grader = course_grader(suite, Limits(seconds=options.timeout))
    history = AdjustmentHistory(out)
    with open_download(options.download, out, options.plain, gradebook) as download:
        print(download, flush=True)
        entries = download.entries
        sheet = _read_adjustments(options.adjust, entries, suite)
        notes = download.notes + sheet.notes
        if gradebook:
            notes += gradebook_warnings(gradebook, entries, suite.points)
        for text in notes:
            note(f"note: {text}")
        rows = _grade_entries(Classroom(grader, out, sheet.by_student), entries, options.jobs)
    rows = [_compare_with_history(row, history) for row in rows]

    summary = class_summary(rows, suite)
    files = {
        "grades.csv": grades_csv(rows, is_adjusted=bool(options.adjust)),
        "summary.md": summary.encode("utf-8", "replace"),
    }
    import_advice: list[str] = []
    if gradebook:
        files["gradebook.csv"], import_advice = make_import_file(gradebook, entries, rows)
    if options.adjust:
        history.save()
    for name, content in files.items():
        write_atomically(out / name, content)

    _print_summary(summary, rows, out)
    if options.adjust:
        _print_adjustments(rows, sheet)
    elif history.exists:
        note("note: an earlier run had --adjust. This one has not, so no mark is adjusted.")
    if gradebook:
        print(printable("\n".join(["", f"Import {out / 'gradebook.csv'}.", *import_advice])))
    elif (out / "gradebook.csv").exists():
        note(f"note: {out / 'gradebook.csv'} is from an earlier run. Add --gradebook to renew it.")
    _print_warnings(rows, suite, out)


def _read_gradebook(options: Namespace) -> Gradebook | None:
    """Return the gradebook if one was given, after checking that no output will overwrite it."""
    outputs = [options.out / "gradebook.csv", options.out / "grades.csv"]
    check_distinct(options.gradebook, options.adjust, *outputs)
    if options.gradebook:
        return read_gradebook(options.gradebook, options.column)
    if options.column:
        raise InputError("--column names a column of --gradebook, which is not given.")
    return None


def _read_adjustments(path: Path | None, entries: list[Entry], suite: Suite) -> AdjustmentSheet:
    if not path:
        return AdjustmentSheet()
    maxima = {name: setting.points for name, setting in suite.settings.items()}
    return AdjustmentSheet.read(path, entries, maxima)


def _grade_entries(classroom: Classroom, entries: list[Entry], jobs: int) -> list[GradeRow]:
    """Return every student's row, and show the progress meanwhile."""
    rows = []
    try:
        with (
            Progress(len(entries), "students", logged=True) as progress,
            closing(classroom.grade_all(entries, jobs, progress.say)) as finished_rows,
        ):
            for row in finished_rows:
                rows.append(row)
                progress.advance()
    except (KeyboardInterrupt, Cancelled):  # On Windows, a child can be the first to see Ctrl-C.
        note("The finished results are kept. Run the same command to go on.")
        raise KeyboardInterrupt from None
    return rows


def _compare_with_history(row: GradeRow, history: AdjustmentHistory) -> GradeRow:
    """Return the row with a list of the questions that were adjusted for different code."""
    if not row.adjusted:
        return row
    adjustments = [change.adjustment for change in row.adjusted.applied]
    return replace(row, outdated=history.record(row.label, row.code_hash, adjustments))


def _print_summary(summary: str, rows: list[GradeRow], out: Path) -> None:
    reused = sum(row.reused for row in rows)
    graded = sum(bool(row.scores) for row in rows) - reused
    print(f"\n{summary}")
    print(f"Graded {graded}, and kept {reused} unchanged results.")
    print(printable(f"See {out / 'grades.csv'} and {out / 'reports'}."))


def _print_adjustments(rows: list[GradeRow], sheet: AdjustmentSheet) -> None:
    rows = sorted(rows, key=lambda row: row.label)
    lines = []
    for row in rows:
        if row.adjusted:
            lines += [f"  {row.label}: {description}" for description in row.adjusted.descriptions]
    print(printable("\n".join(["", f"Adjustments applied: {len(lines)}.", *lines])), flush=True)
    for row in rows:
        if row.label in sheet.by_student and not row.scores:
            note(f"warning: {row.label} has no mark, so their adjustments are not applied.")
        for name in row.outdated:
            note(
                f"warning: the code of {row.label} has changed since {name} was first adjusted. "
                f"The grader now gives it {row.scores[name]:g}, and the adjustment still applies. "
                "Delete its row, or reword its reason to confirm it."
            )


def _print_warnings(rows: list[GradeRow], suite: Suite, out: Path) -> None:
    """Print what needs the instructor's attention now that the class is graded."""
    if hidden := hidden_questions(suite):
        note(f"note: students' reports leave out {', '.join(hidden)}. See {out / 'full-reports'}.")
    if unanswered := questions_nobody_answered(rows):
        note(
            f"note: nobody has the code for {', '.join(unanswered)}. If you did not assign those, "
            "make a suite with `python -m autograder suite DIR --seed S`, delete them from "
            "DIR/suite.json, and grade with --suite DIR."
        )
    if without_code := sorted(row.student for row in rows if row.scores and not row.has_code):
        names = ", ".join(without_code[:_MOST_NAMES_SHOWN])
        if len(without_code) > _MOST_NAMES_SHOWN:
            names += ", …"
        note(
            "note: students who get 0 because no answer could be found or read: "
            f"{len(without_code)} ({names}). The status in grades.csv says what each handed in."
        )
    for row in rows:
        if not row.scores:
            note(f"warning: {row.label} has {row.status}")
        elif row.final_total is None:
            note(f"warning: {row.label} has no total. {row.status}")


class _PipeSafeStream:
    """A wrapper for an output stream that discards the text once nobody is reading it."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        with self._ignoring_closed_pipe():
            self._stream.write(text)
        return len(text)

    def flush(self) -> None:
        with self._ignoring_closed_pipe():
            self._stream.flush()

    @contextmanager
    def _ignoring_closed_pipe(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            if error.errno not in (errno.EPIPE, errno.EINVAL):  # Windows reports EINVAL.
                raise
            # Python flushes the stream again when it exits, and that must not fail either.
            with open(os.devnull, "wb") as null_device:
                os.dup2(null_device.fileno(), self._stream.fileno())


def _parser() -> Parser:
    parser = Parser("autograder class", __doc__)
    add = parser.add_argument
    add("download", type=Path, metavar="DOWNLOAD", help="the submissions, as a zip or a folder")
    add("--out", type=Path, required=True, metavar="DIR", help="where the results go")
    add(
        "--gradebook",
        type=Path,
        metavar="EXPORT.csv",
        help="Canvas's gradebook export or Moodle's grading worksheet; the marks are then also "
        "written to DIR/gradebook.csv, for that platform to import",
    )
    add("--column", metavar="NAME", help="the gradebook's column for the marks, if several fit")
    add(
        "--adjust",
        type=Path,
        metavar="FILE.csv",
        help="appeals, penalties and extra credit, in the columns student,question,points,reason",
    )
    add("--plain", action="store_true", help="each item is one student, whatever it looks like")
    add_suite(parser)
    add_timeout(parser)
    add(
        "-j",
        "--jobs",
        type=whole_number(1, 256),
        default=_usable_cores(),
        metavar="N",
        help="how many students to grade at once (default: one for each core)",
    )
    return parser


def _usable_cores() -> int:
    """Return the number of cores. More jobs than cores would use up each other's time limits."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
