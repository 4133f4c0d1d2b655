"""Grade one submission, and explain what is wrong with it."""

import json
from argparse import Namespace
from pathlib import Path

from autograder.cli.options import add_suite, add_timeout, load_suite
from autograder.core.feedback import quoted
from autograder.grader.grading import COMMAND, Grader
from autograder.grader.hand_in import hand_in_warnings
from autograder.grader.report_page import as_page
from autograder.grader.reports import as_json, as_text
from autograder.grader.suite import PUBLIC
from autograder.run.process import Limits
from autograder.run.submission import Submission
from ghostbusters import InputError
from ghostbusters.answers import PACKAGE, in_handout
from ghostbusters.cli.shell import (
    UNUSABLE_INPUT,
    Parser,
    check_distinct,
    commands_help,
    note,
    output_file,
)
from ghostbusters.files import write_atomically

MARKS_LOST = 1


def run(argv: list[str]) -> int:
    """Grade, print the report, and return 0 only for full marks."""
    options = _parser().parse_args(argv)
    code = options.student_code
    check_distinct(code, options.html)
    suite = load_suite(options)
    names, questions = suite.select(options.question), suite.questions.values()
    references = filter(Path.exists, map(suite.reference, questions))
    submission = Submission.read(code) if code else Submission.default(references)
    grader = Grader(suite, Limits(seconds=options.timeout), _command(options))
    if options.scene and len(names) != 1:
        raise InputError("--scene needs one question to go with it, such as -q q4.")
    if options.debug or options.stop:
        return 0 if _debug(options, grader, submission) else MARKS_LOST
    if not (code or in_handout() or Path.cwd() == PACKAGE.parent):
        note("note: this grades the reference solutions. For your own, add --student-code FOLDER.")
    report = grader.grade(submission, options.question, scene=options.scene)
    if options.scene:
        note("note: only one scene was run, so this is not yet the question's mark.")
    print(json.dumps(as_json(report)) if options.json else as_text(report))
    if options.html:
        write_atomically(options.html, as_page(report, code.resolve().name if code else ""))
    if in_handout():
        sought = grader.edition_of(submission).submission
        for warning in hand_in_warnings(sought, [question.class_name for question in questions]):
            note(f"warning: {warning}")
    if any(mark.pack_error for mark in report.marks):
        return UNUSABLE_INPUT
    return 0 if report.score == report.max_score else MARKS_LOST


def _debug(options: Namespace, grader: Grader, submission: Submission) -> bool:
    from autograder.grader.debugging import debug  # pdb is slow to import.

    if options.json or options.html:
        raise InputError("--debug talks to you, and so cannot go with --json or --html.")
    code, names = options.student_code or PACKAGE.parent, grader.names(options.question)
    folder = code if code.is_dir() else code.parent
    return debug(grader, submission, folder, names, options.scene, options.stop)


def _command(options: Namespace) -> str:
    """This command line, with only the flags that decide what is graded."""
    flags = [("--with", pack) for pack in options.packs]
    flags += [("--student-code", options.student_code)] if options.student_code else []
    flags += [("--suite", options.suite)] if options.suite != PUBLIC else []
    return " ".join([COMMAND, *(f"{flag} {quoted(str(value))}" for flag, value in flags)])


def _parser() -> Parser:
    usages = {
        "handout": "handout DIR",
        "classroom": "class DOWNLOAD --out DIR",
        "suite": "suite DIR --seed S",
        "gradescope": "gradescope FILE.zip",
    }
    parser = Parser("autograder", __doc__, commands_help("For instructors", __package__, usages))
    add = parser.add_argument
    add(
        "-q",
        "--question",
        action="append",
        default=[],
        metavar="qN",
        help="grade only this question; repeat it for several",
    )
    add("--student-code", type=Path, metavar="PATH", help="grade this folder, file or zip")
    add_suite(parser)
    add_timeout(parser)
    add("--debug", action="store_true", help="run the first failing scene here, for a debugger")
    add("--stop", action="store_true", help="as --debug, and stop just before the wrong call")
    add("--scene", metavar="NAME", help="run only this scene of the question")
    add("--json", action="store_true", help="print the report as one JSON object")
    add("--html", type=output_file, metavar="FILE", help="write the report as a web page too")
    add("--no-graphics", action="store_true", help="accepted, and changes nothing")
    return parser
