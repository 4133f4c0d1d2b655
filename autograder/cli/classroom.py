"""Grade a whole class. Each folder, .zip or .py in SUBMISSIONS is one student."""

import os
from contextlib import closing
from pathlib import Path

from autograder.cli.options import add_suite, add_timeout, make_grader
from autograder.course.classroom import Classroom
from autograder.course.gradebook import grades_csv, summary
from autograder.course.roster import read_roster
from ghostbusters.cli.shell import Parser, note, whole_number
from ghostbusters.display.screen import Progress
from ghostbusters.files import printable, write_atomically


def run(argv: list[str]) -> int:
    """Write grades.csv, summary.md and a report for each student."""
    options = _parser().parse_args(argv)
    entries, others = read_roster(options.submissions, options.out)
    classroom, rows = Classroom(make_grader(options), options.out), []
    for name in others:
        note(f"note: {name} is not a folder, a .zip or a .py, and is not graded.")
    try:
        with (
            Progress(len(entries), "students", logged=True) as progress,
            closing(classroom.grade_all(entries, options.jobs)) as results,
        ):
            for row in results:
                rows.append(row)
                progress.advance()
    except KeyboardInterrupt:
        note("The finished results are kept. Run the same command to go on.")
        raise
    write_atomically(options.out / "grades.csv", grades_csv(rows))
    write_atomically(options.out / "summary.md", summary(rows))
    reused = sum(row.reused for row in rows)
    print(summary(rows))
    print(f"Graded {len(rows) - reused}, and kept {reused} unchanged results.")
    print(printable(f"See {options.out / 'grades.csv'} and {options.out / 'reports'}."))
    return 0


def _parser() -> Parser:
    parser = Parser("autograder class", __doc__)
    add = parser.add_argument
    add("submissions", type=Path, metavar="SUBMISSIONS", help="a folder of submissions")
    add("--out", type=Path, required=True, metavar="DIR", help="where the results go")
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
