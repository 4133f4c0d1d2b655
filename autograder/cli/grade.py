"""Grade one submission, and explain what is wrong with it."""

import json
from pathlib import Path

from autograder.cli.options import add_suite, add_timeout, make_grader
from autograder.questions import QUESTIONS
from autograder.report_page import as_page
from autograder.reports import as_json, as_text
from ghostbusters.cli.shell import Parser, check_distinct, one_of, output_file
from ghostbusters.files import write_atomically
from ghostbusters.submission.source import Submission

MARKS_LOST = 1


def run(argv: list[str]) -> int:
    """Grade, print the report, and return 0 only for full marks."""
    options = _parser().parse_args(argv)
    code = options.student_code
    check_distinct(code, options.html)
    submission = Submission.read(code) if code else Submission.default()
    report = make_grader(options).grade(submission, options.question)
    print(json.dumps(as_json(report)) if options.json else as_text(report))
    if options.html:
        write_atomically(options.html, as_page(report, code.resolve().name if code else ""))
    return 0 if report.score == report.max_score else MARKS_LOST


def _parser() -> Parser:
    epilog = (
        "For instructors, each with its own --help: handout DIR, class SUBMISSIONS --out DIR, "
        "suite DIR --seed S, gradescope FILE.zip."
    )
    parser = Parser("autograder", __doc__, epilog)
    add = parser.add_argument
    add(
        "-q",
        "--question",
        type=one_of(QUESTIONS, {name[1:]: name for name in QUESTIONS}),
        action="append",
        default=[],
        metavar="qN",
        help="grade only this question; repeat it for several",
    )
    add("--student-code", type=Path, metavar="PATH", help="grade this folder, file or zip")
    add_suite(parser)
    add_timeout(parser)
    add("--json", action="store_true", help="print the report as one JSON object")
    add("--html", type=output_file, metavar="FILE", help="write the report as a web page too")
    add("--no-graphics", action="store_true", help="accepted, and changes nothing")
    return parser
