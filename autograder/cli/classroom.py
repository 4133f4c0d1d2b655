"""Grade a whole class.

DOWNLOAD is the zip or the folder from Canvas, Moodle, Blackboard, Brightspace, Gradescope or GitHub
Classroom, as it came, or a folder in which each folder, .zip, .py or .ipynb is one student.
"""

import os
from argparse import Namespace
from contextlib import closing
from pathlib import Path

from autograder.cli.options import add_suite, add_timeout, load_suite
from autograder.course.downloads.download import Download, open_download
from autograder.course.grades.adjustment_history import AdjustmentHistory
from autograder.course.grades.adjustments.sheet import Sheet
from autograder.course.grades.class_summary import summary
from autograder.course.grades.gradebook import Row, grades_csv, nobody_has
from autograder.course.grades.transfer import fill, warnings
from autograder.course.grades.whole_class import Classroom
from autograder.course.marking import course_grader, withheld
from autograder.course.sheets.export_reading import read_export
from autograder.course.sheets.exports import Export
from autograder.grader.grading import Cancelled
from autograder.grader.suite import Suite
from autograder.run.process import Limits
from ghostbusters import InputError
from ghostbusters.cli.shell import Parser, check_distinct, note, whole_number
from ghostbusters.display.screen import Progress
from ghostbusters.files import printable, write_atomically


def run(argv: list[str]) -> int:
    """Write grades.csv, summary.md, a report for each student, and the gradebook if given one."""
    options = _parser().parse_args(argv)
    out, export = options.out, _export(options)
    grader = course_grader(load_suite(options), Limits(seconds=options.timeout))
    maxima = {name: setting.points for name, setting in grader.suite.settings.items()}
    history = AdjustmentHistory(out)
    with open_download(options.download, out, options.plain, export) as download:
        print(download, flush=True)
        entries = download.entries
        sheet = Sheet.read(options.adjust, entries, maxima) if options.adjust else Sheet()
        notes = download.notes + sheet.notes
        if export:
            notes += warnings(export, entries, grader.suite.points)
        for text in notes:
            note(f"note: {text}")
        classroom = Classroom(grader, out, sheet.by_student)
        rows = list(map(history.checked, _grade(download, classroom, options.jobs)))
    if options.adjust:
        history.save()
    write_atomically(out / "grades.csv", grades_csv(rows, is_adjusted=bool(options.adjust)))
    write_atomically(out / "summary.md", summary(rows, grader.suite))
    print(f"\n{summary(rows, grader.suite)}")
    reused = sum(row.reused for row in rows)
    graded = sum(bool(row.scores) for row in rows) - reused
    print(f"Graded {graded}, and kept {reused} unchanged results.")
    print(printable(f"See {out / 'grades.csv'} and {out / 'reports'}."))
    if options.adjust:
        _tell_adjustments(rows, sheet)
    elif history.exists:
        note("note: an earlier run had --adjust. This one has not, so no mark is adjusted.")
    if export:
        content, told = fill(export, entries, rows)
        write_atomically(out / "gradebook.csv", content)
        print(printable("\n".join(["", f"Import {out / 'gradebook.csv'}.", *told])))
    elif (out / "gradebook.csv").exists():
        note(f"note: {out / 'gradebook.csv'} is from an earlier run. Add --gradebook to renew it.")
    _advise(rows, grader.suite, out)
    return 0


def _export(options: Namespace) -> Export | None:
    written = (options.out / name for name in ("gradebook.csv", "grades.csv"))
    check_distinct(options.gradebook, options.adjust, *written)
    if not options.gradebook:
        if options.column:
            raise InputError("--column names a column of --gradebook, which is not given.")
        return None
    return read_export(options.gradebook, options.column)


def _grade(download: Download, classroom: Classroom, jobs: int) -> list[Row]:
    rows = []
    try:
        with (
            Progress(len(download.entries), "students", logged=True) as progress,
            closing(classroom.grade_all(download.entries, jobs, progress.say)) as results,
        ):
            for row in results:
                rows.append(row)
                progress.advance()
    except (KeyboardInterrupt, Cancelled):  # On Windows, a child can be the first to see Ctrl-C.
        note("The finished results are kept. Run the same command to go on.")
        raise KeyboardInterrupt from None
    return rows


def _tell_adjustments(rows: list[Row], sheet: Sheet) -> None:
    rows = sorted(rows, key=lambda row: row.label)
    told = [
        f"  {row.label}: {text}" for row in rows if row.adjusted for _, text in row.adjusted.told
    ]
    print(printable("\n".join(["", f"Adjustments applied: {len(told)}.", *told])), flush=True)
    for row in rows:
        if row.label in sheet.by_student and not row.scores:
            note(f"warning: {row.label} has no mark, so their adjustments are not applied.")
        for name in row.outdated:
            note(
                f"warning: the code of {row.label} has changed since {name} was first adjusted. "
                f"The grader now gives it {row.scores[name]:g}, and the adjustment still applies. "
                "Delete its row, or reword its reason to confirm it."
            )


def _advise(rows: list[Row], suite: Suite, out: Path) -> None:
    if secret := withheld(suite):
        note(f"note: students' reports leave out {', '.join(secret)}. See {out / 'full-reports'}.")
    if missing := nobody_has(rows):
        note(
            f"note: nobody has the code for {', '.join(missing)}. If you did not assign those, "
            "make a suite with `python -m autograder suite DIR --seed S`, delete them from "
            "DIR/suite.json, and grade with --suite DIR."
        )
    if empty := sorted(row.student for row in rows if row.scores and not row.has_code):
        note(
            f"note: students who get 0 because no answer could be found or read: {len(empty)} "
            f"({', '.join(empty[:10])}{', …' * (len(empty) > 10)}). "
            "The status in grades.csv says what each handed in."
        )
    for row in rows:
        if not row.scores:
            note(f"warning: {row.label} has {row.status}")
        elif row.final is None:
            note(f"warning: {row.label} has no total. {row.status}")


def _parser() -> Parser:
    parser = Parser("autograder class", __doc__)
    add = parser.add_argument
    add("download", type=Path, metavar="DOWNLOAD", help="the submissions, as a zip or a folder")
    add("--out", type=Path, required=True, metavar="DIR", help="where the results go")
    add(
        "--gradebook",
        type=Path,
        metavar="EXPORT.csv",
        help="Canvas's gradebook export or Moodle's grading worksheet; DIR/gradebook.csv becomes "
        "a copy with the marks filled in",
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
        help="how many students at once (default: one for each core)",
    )
    return parser


def _usable_cores() -> int:
    """More jobs than this would eat into each other's time limits."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
