"""Grade one submission, and explain what is wrong with it."""

import json
from argparse import Namespace
from dataclasses import replace
from pathlib import Path

from autograder.cli.options import add_suite, add_timeout, load_suite
from autograder.core.feedback import quoted
from autograder.grader.grading import COMMAND, Grader
from autograder.grader.pack import our_names
from autograder.grader.reports import Report, as_json, as_text, terminal_width
from autograder.grader.suite import PUBLIC, Suite
from autograder.run.process import Limits, debugger_is_attached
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
    """Grade, print the report, and return the exit status, which is 0 only for full marks."""
    options = _parser().parse_args(argv)
    check_distinct(options.student_code, options.html)
    suite = load_suite(options)
    names = suite.select(options.question)
    if options.scene and len(names) != 1:
        raise InputError("--scene needs one question to go with it, such as -q q4.")
    submission = _submission(options.student_code, suite)
    command, folder = _rerun_command(options)
    grader = Grader(suite, Limits(seconds=options.timeout), command, folder)
    if options.debug or options.stop:
        return 0 if _debug(options, grader, submission) else MARKS_LOST

    if not (options.student_code or in_handout() or Path.cwd() == PACKAGE.parent):
        note("note: this grades the reference solutions. For your own, add --student-code FOLDER.")
    if debugger_is_attached():
        note("note: breakpoints are skipped while grading. Add --debug to stop at them.")
    report = grader.grade(submission, names, scene=options.scene)
    if not (options.student_code or in_handout()):
        _refuse_unusable_references(report, suite)
    if options.html:
        whose = options.student_code.resolve().name if options.student_code else ""
        _write_page(options.html, report, whose)
    if options.scene:
        note("note: only one scene was run, so this is not yet the question's mark.")
    print(json.dumps(as_json(report)) if options.json else as_text(report, width=terminal_width()))
    if suite.checked_after_hand_in and not options.question:
        private = ", ".join(suite.checked_after_hand_in)
        note(f"note: this total leaves out {private}, which your course checks after you hand in.")
    if in_handout():
        _warn_before_handing_in(grader, submission)
    if any(mark.pack_error for mark in report.marks):
        return UNUSABLE_INPUT
    return 0 if report.score == report.max_score else MARKS_LOST


def _submission(student_code: Path | None, suite: Suite) -> Submission:
    """Return the code to grade: that at the given path, a handout's own, or the references."""
    if student_code:
        return Submission.read(student_code)
    references = [suite.reference(question) for question in suite.questions.values()]
    submission = Submission.default(filter(Path.exists, references))
    if in_handout():
        return submission
    return replace(submission, files=submission.files | suite.key_files())


def _refuse_unusable_references(report: Report, suite: Suite) -> None:
    """Raise an `InputError` if an instructor's reference has failed because it builds on ours."""
    for mark in report.marks:
        question = suite.questions[mark.name]
        if not mark.passed and (problem := suite.pack_of(question).reference_problem(question)):
            raise InputError(problem)


def _rerun_command(options: Namespace) -> tuple[str, str]:
    """Return a command that grades the same code on the same suite, and where to type it."""
    # A handout's autograder.py runs from anywhere, but `-m autograder` only in the handout.
    folder = PACKAGE.parent if in_handout() else Path.cwd().resolve()

    def path_from_there(path: Path | str) -> str:
        is_same_folder = folder == Path.cwd().resolve()
        return str(path if is_same_folder else Path(path).resolve())

    words = [COMMAND]
    for pack in options.packs:
        words += ["--with", quoted(pack if pack in our_names() else path_from_there(pack))]
    if options.variant:
        words += ["--variant", quoted(options.variant)]
    if options.student_code:
        words += ["--student-code", quoted(path_from_there(options.student_code))]
    if options.suite != PUBLIC:
        words += ["--suite", quoted(path_from_there(options.suite))]
    return " ".join(words), f"the folder {folder.name or folder}"


# The next three functions import what they need themselves, because most runs use none of it.


def _debug(options: Namespace, grader: Grader, submission: Submission) -> bool:
    from autograder.grader.debugging import debug

    if options.json or options.html:
        raise InputError("--debug is interactive, so it cannot be combined with --json or --html.")
    code = options.student_code or PACKAGE.parent
    folder = code if code.is_dir() else code.parent
    names = grader.names(options.question)
    return debug(grader, submission, folder, names, options.scene, options.stop)


def _write_page(path: Path, report: Report, whose: str) -> None:
    from autograder.grader.report_page import as_page

    write_atomically(path, as_page(report, whose))


def _warn_before_handing_in(grader: Grader, submission: Submission) -> None:
    from autograder.grader.hand_in import hand_in_warnings

    answers = [question.class_name for question in grader.suite.questions.values()]
    for warning in hand_in_warnings(grader.edition_of(submission).submission, answers):
        note(f"warning: {warning}")


def _parser() -> Parser:
    usages = {
        "handout": "handout DIR",
        "classroom": "class DOWNLOAD --out DIR",
        "suite": "suite DIR --seed S",
        "gradescope": "gradescope FILE.zip",
        "example": "example DIR",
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
    add("--stop", action="store_true", help="as --debug, and stop just before the failing call")
    add("--scene", metavar="NAME", help="run only this scene of the question")
    add("--json", action="store_true", help="print the report as one JSON object")
    add("--html", type=output_file, metavar="FILE", help="write the report as a web page too")
    add("--no-graphics", action="store_true", help="ignored; Berkeley's grader has this flag")
    return parser
