"""Grade a whole class.

DOWNLOAD is the zip or the folder from Canvas, Moodle, Blackboard, Brightspace, Gradescope or GitHub
Classroom, as it came, or a folder in which each folder, .zip, .py or .ipynb is one student.
"""

import errno
import os
import sys
from argparse import ArgumentTypeError, Namespace
from collections.abc import Iterator
from contextlib import closing, contextmanager, redirect_stderr, redirect_stdout
from dataclasses import replace
from pathlib import Path
from typing import Any, TextIO, cast

from autograder.cli.options import add_suite, add_timeout, load_suite
from autograder.course.downloads.download import open_download
from autograder.course.downloads.entries import Entry
from autograder.course.exports.writing import write_exports
from autograder.course.grades.adjustments import Adjustment, AdjustmentHistory, AdjustmentSheet
from autograder.course.grades.class_summary import class_summary, mean_total
from autograder.course.grades.deadlines import Deadline
from autograder.course.grades.grade_table import GradeRow, grades_csv, questions_nobody_answered
from autograder.course.grades.gradebook_import import gradebook_warnings, make_import_file
from autograder.course.grades.lateness import LatePolicy, assess_lateness
from autograder.course.grades.notices import Notice, notice_about
from autograder.course.grades.results import ResultsFolder, refuse_to_replace_others_files
from autograder.course.grades.whole_class import Classroom
from autograder.course.marking import course_grader, hidden_questions, with_questions_released
from autograder.course.sheets.gradebook import Gradebook, read_gradebook
from autograder.course.sheets.spreadsheet import parse_number
from autograder.grader.grading import Cancelled
from autograder.grader.suite import Suite
from autograder.run.process import Limits
from ghostbusters import InputError
from ghostbusters.cli.shell import Parser, check_distinct, note, whole_number
from ghostbusters.display.screen import Progress
from ghostbusters.display.style import plural
from ghostbusters.files import printable, write_atomically

_CLASS_FILES = ("grades.csv", "gradebook.csv", "summary.md", "attention.txt")
"""The files about the whole class, which each run writes anew."""

_SMALL_CLASS = 20
"""Up to this size, a log gets no lines of progress, which would outnumber the rest."""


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
    """Check the inputs, grade everybody, write every file, and only then print the outcome."""
    out = options.out
    gradebook = _read_gradebook(options)
    suite = load_suite(options)
    if options.release:
        suite = with_questions_released(suite)
    grader = course_grader(suite, Limits(seconds=options.timeout))
    history = AdjustmentHistory(out)
    with open_download(options.download, out, options.plain, gradebook) as download:
        print(download, flush=True)
        entries, adjustments, notices = _read_changes(
            options, download.entries, suite, gradebook, history
        )
        notices += map(Notice, download.notes)
        refuse_to_replace_others_files(out, entries, _CLASS_FILES)
        results = ResultsFolder(out, suite, adjustments)
        notices += notice_about(
            f"In {out / 'reports'} from an earlier run, and not in this download",
            results.follow_renames(entries),
        )
        rows = _grade_entries(Classroom(grader, results), entries, options.jobs)
        rows = _compare_with_history(rows, entries, history)
        exports = write_exports(
            out, options.download, replace(download, entries=entries), gradebook, rows, suite
        )

    # A team member with a row of their own shares the team's submission, which counts once.
    members = {entry.label for entry in entries if entry.team}
    submissions = [row for row in rows if row.label not in members]
    is_adjusted = bool(options.adjust or options.late_penalty)
    files: dict[str, str | bytes] = {
        "grades.csv": grades_csv(rows, is_adjusted),
        "summary.md": class_summary(submissions, suite),
    }
    notices = _notices_on_marks(rows, adjustments) + notices + exports.warnings
    notices += _notices_on_earlier_runs(options, history)
    next_steps = [exports.feedback, exports.code]
    if gradebook:
        import_file = make_import_file(gradebook, entries, rows, out)
        files["gradebook.csv"] = import_file.content
        notices += gradebook_warnings(gradebook, entries, suite.points) + import_file.notices
        next_steps.insert(0, _import_advice(gradebook, import_file.mark_count, out))
    changes = _changes_applied(rows)
    files["attention.txt"] = printable("".join(f"{n.in_full()}\n\n" for n in notices + changes))
    if options.adjust:
        history.save()
    for name, content in files.items():
        write_atomically(out / name, content)

    outcome = [
        *_describe_marks(submissions, suite, options),
        *(item.in_brief() for item in changes),
    ]
    print(printable("\n".join(outcome)), flush=True)
    if notices:
        note("\n".join(["", "Needs your attention:", *(f"- {n.in_brief()}" for n in notices)]))
    print(printable("\n".join(["", "Next:", *(f"- {step}" for step in next_steps)])))


def _read_gradebook(options: Namespace) -> Gradebook | None:
    """Return the gradebook if one was given, after checking that no output will overwrite it."""
    outputs = [options.out / name for name in _CLASS_FILES]
    check_distinct(options.gradebook, options.adjust, *outputs)
    if options.gradebook:
        return read_gradebook(options.gradebook, options.column)
    if options.column:
        raise InputError("--column names a column of --gradebook, which is not given.")
    return None


def _read_changes(
    options: Namespace,
    entries: list[Entry],
    suite: Suite,
    gradebook: Gradebook | None,
    history: AdjustmentHistory,
) -> tuple[list[Entry], dict[str, list[Adjustment]], list[Notice]]:
    """Return the class with its lateness, each student's adjustments and penalty, and notices."""
    sheet = AdjustmentSheet(entries)
    if options.adjust:
        maxima = {name: setting.points for name, setting in suite.settings.items()}
        sheet = AdjustmentSheet.read(
            options.adjust, entries, maxima, gradebook, options.due, history
        )
    policy = LatePolicy(options.due, options.late_penalty)
    entries, notices = assess_lateness(sheet.entries, policy, sheet.lateness)
    adjustments, penalty_notices = policy.add_penalties(entries, sheet)
    return entries, adjustments, [*notices, *penalty_notices, *map(Notice, sheet.notes)]


def _grade_entries(classroom: Classroom, entries: list[Entry], jobs: int) -> list[GradeRow]:
    """Return every student's row, and show the progress meanwhile."""
    rows = []
    try:
        with (
            Progress(len(entries), "students", logged=len(entries) > _SMALL_CLASS) as progress,
            closing(classroom.grade_all(entries, jobs, progress.say)) as finished_rows,
        ):
            for row in finished_rows:
                rows.append(row)
                progress.advance()
    except (KeyboardInterrupt, Cancelled):  # On Windows, a child can be the first to see Ctrl-C.
        note("The finished results are kept. Run the same command to go on.")
        raise KeyboardInterrupt from None
    return sorted(rows, key=lambda row: row.label.casefold())


def _compare_with_history(
    rows: list[GradeRow], entries: list[Entry], history: AdjustmentHistory
) -> list[GradeRow]:
    """Return the rows, each with a list of the questions that were adjusted for different code."""
    downloaded_labels = {entry.label: entry.as_downloaded.label for entry in entries}
    compared = []
    for row in rows:
        adjustments = [change.adjustment for change in row.adjusted.applied] if row.adjusted else []
        outdated = history.record(downloaded_labels[row.label], row.code_hash, adjustments)
        compared.append(replace(row, outdated=outdated))
    return compared


# What the instructor is told


def _describe_marks(rows: list[GradeRow], suite: Suite, options: Namespace) -> list[str]:
    """Return the lines that say what was graded, and where the details are."""
    reused = sum(row.reused for row in rows)
    graded = sum(bool(row.scores) for row in rows) - reused
    sentences = [f"Graded {graded}, and kept {plural(reused, 'unchanged result')}."]
    if (mean := mean_total(rows)) is not None:
        sentences.append(f"The grader's mean is {mean:.1f} of {suite.points:g}.")
    if late := sum(bool(row.details.late) for row in rows):
        remark = "" if options.late_penalty else ", with no --late-penalty"
        sentences.append(f"Late: {late}{remark}.")
    lines = [
        " ".join(sentences),
        f"The marks are in {options.out / 'grades.csv'}, and the commonest mistakes in summary.md.",
    ]
    if hidden := hidden_questions(suite):
        lines.append(
            f"Students' reports leave out {', '.join(hidden)}, and those in full-reports do not."
        )
        still_hidden = hidden_questions(with_questions_released(suite))
        if releasable := [name for name in hidden if name not in still_hidden]:
            lines.append(f"To show them {', '.join(releasable)}, add --release.")
    return lines


def _changes_applied(rows: list[GradeRow]) -> list[Notice]:
    descriptions = [
        f"{row.label}: {description}"
        for row in rows
        if row.adjusted
        for description in row.adjusted.descriptions
    ]
    return notice_about("Adjustments and penalties applied", descriptions)


def _notices_on_marks(
    rows: list[GradeRow], adjustments: dict[str, list[Adjustment]]
) -> list[Notice]:
    """Return notices of the marks that are missing or may be wrong, with the gravest first."""
    # The status of a row with no scores reads "no mark: " and the reason.
    no_total = [
        f"{row.label} has no total. {row.status}" if row.scores else f"{row.label} has {row.status}"
        for row in rows
        if row.final_total is None
    ]
    outdated = [
        f"{row.label}: the grader now gives {name} {row.scores[name]:g}"
        for row in rows
        for name in row.outdated
    ]
    return [
        *notice_about("With no mark", no_total),
        *notice_about(
            "Their adjustments are not applied, as they have no mark",
            [row.label for row in rows if adjustments.get(row.label) and not row.scores],
        ),
        *notice_about(
            "The code has changed since a question was adjusted",
            outdated,
            "The adjustment still applies. Delete its row, or reword its reason to confirm it.",
        ),
        *notice_about(
            "Questions that nobody has the code for",
            questions_nobody_answered(rows),
            "If you did not assign those, make a suite with `python -m autograder suite DIR "
            "--seed S`, delete them from DIR/suite.json, and grade with --suite DIR.",
        ),
        *notice_about(
            "Given 0, because no answer could be found or read",
            [row.label for row in rows if row.scores and not row.has_code],
            "The status in grades.csv says what each handed in.",
        ),
    ]


def _notices_on_earlier_runs(options: Namespace, history: AdjustmentHistory) -> list[Notice]:
    texts = []
    if history.exists and not options.adjust:
        texts.append("An earlier run had --adjust. This one has not, so those rows do not apply.")
    import_file = options.out / "gradebook.csv"
    if import_file.exists() and not options.gradebook:
        texts.append(f"{import_file} is from an earlier run. Add --gradebook to renew it.")
    return list(map(Notice, texts))


def _import_advice(gradebook: Gradebook, mark_count: int, out: Path) -> str:
    marks = plural(mark_count, "mark")
    column = gradebook.table.header[gradebook.mark_column].strip()
    return f'Import {out / "gradebook.csv"} ({marks}, for "{column}") into {gradebook.platform}.'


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
        help="appeals, extra credit and extensions, in the columns student,question,points,reason",
    )
    add(
        "--due",
        type=_deadline,
        metavar="TIME",
        help='when the work was due, such as "2027-03-01 23:59", which includes that whole minute',
    )
    add(
        "--late-penalty",
        type=_percentage,
        metavar="N%",
        help="the share of what was earned that each day late, or part of a day, costs",
    )
    add(
        "--release",
        action="store_true",
        help="show students the questions whose visibility is after_due_date or after_published",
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


def _deadline(text: str) -> Deadline:
    try:
        return Deadline.parse(text)
    except InputError as error:
        raise ArgumentTypeError(str(error)) from None


def _percentage(text: str) -> float:
    """Return the number in "10%". Without its sign, 1 could be 1%, one point or everything."""
    percent = parse_number(text.strip().removesuffix("%"))
    if percent is None or percent > 100 or "%" not in text:
        raise ArgumentTypeError(f"{text!r} is not a percentage from 0% to 100%, such as 10%")
    return percent


def _usable_cores() -> int:
    """Return the number of cores. More jobs than cores would use up each other's time limits."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
