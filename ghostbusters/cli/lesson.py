"""Run an experiment on your own filters, to see why they work and why they fail.

Without a lesson's name, this lists the lessons.
"""

import json
import runpy
import sys
import textwrap
import traceback
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from ghostbusters.answers import in_handout
from ghostbusters.cli import options as flags
from ghostbusters.cli.players import StudentCode
from ghostbusters.cli.shell import Parser, check_distinct
from ghostbusters.display.lesson_page import lesson_page
from ghostbusters.display.lesson_text import LessonText, guesses_by_letter
from ghostbusters.display.screen import print_in_pages, window_size, with_progress_bar
from ghostbusters.display.style import Style, is_screen, is_terminal
from ghostbusters.errors import InputError
from ghostbusters.files import printable, write_atomically
from ghostbusters.lessons import LESSONS, lesson_named
from ghostbusters.lessons.lesson import Lesson, NotWrittenYet, Obstacle, find_obstacle, run_lesson
from ghostbusters.lessons.student_filters import StudentFilters

_COMMAND = "python -m ghostbusters lesson"


def run(argv: list[str]) -> int:
    """Give the lesson that the arguments name, or list the lessons. Return the exit status."""
    options = _parser().parse_args(argv)
    code = StudentCode(options.student_code)
    if options.name is not None:
        _give_lesson(_load_lesson(options, code), code, options)
    elif options.html or options.change:
        raise InputError(f"--html and --change need a lesson's name: {', '.join(LESSONS)}.")
    elif options.json:
        _list_lessons_as_json(code)
    else:
        _list_lessons(code)
        if not options.student_code and not in_handout():
            print("These run the reference solution. To run other code, add --student-code PATH.")
    return 0


def _give_lesson(lesson: Lesson, code: StudentCode, options: Namespace) -> None:
    """Ask for a guess, run the experiment, and show its results."""
    value = lesson.chosen_value(dict(options.change))
    _check_code_is_ready(lesson, code)
    columns, _ = window_size()
    text = LessonText(Style.of(sys.stdout), columns)
    is_interactive = is_terminal(sys.stdin) and is_screen(sys.stdout)
    guess = ""
    if not options.json and value == lesson.variation.usual:
        print(text.opening(lesson), flush=True)
        if is_interactive:
            guess = _ask_for_guess(lesson)

    try:
        with code.guarded(), _reporting_errors_in(options.name, code):
            lesson_run = run_lesson(lesson, _filters_for(lesson, code), options.seed, value)
    except InputError as error:
        questions = ", ".join(lesson.needs)
        raise InputError(f"{error}\nThis stopped a lesson that runs {questions}.") from None

    change_command = _change_command(lesson, options)
    if options.html:
        write_atomically(options.html, lesson_page(lesson_run, change_command))
    if options.json:
        print(json.dumps(lesson_run.document()))
    elif is_interactive:
        print_in_pages(text.results(lesson_run, guess, change_command))
    else:
        print("\n\n".join(text.results(lesson_run, guess, change_command)))


def _check_code_is_ready(lesson: Lesson, code: StudentCode) -> None:
    """Raise `InputError` if an answer that the lesson needs is blank or raises an exception."""
    obstacle = _obstacle_to(lesson, code)
    if obstacle is None:
        return
    if obstacle.is_unwritten:
        raise NotWrittenYet(lesson, obstacle.question)
    raise InputError(
        f"{code.explain(obstacle.error)}\nThe lesson needs {obstacle.question}. Look at that first."
    )


def _obstacle_to(lesson: Lesson, code: StudentCode) -> Obstacle | None:
    with code.guarded():
        return find_obstacle(lesson, _filters_for(lesson, code))


def _filters_for(lesson: Lesson, code: StudentCode) -> StudentFilters:
    """Return the filters that a lesson runs.

    The class that the lesson is about must be the student's. A class that only serves for
    comparison may be the default one.
    """
    load = partial(code.load, may_borrow=lesson.classes[1:])
    return StudentFilters(load, code.model, with_progress_bar)


def _ask_for_guess(lesson: Lesson) -> str:
    """Ask until the student gives a guess's letter, and return it. Return "" if they skip."""
    letters = list(guesses_by_letter(lesson))
    while True:
        try:
            typed = input(f"Your guess ({', '.join(letters)}, or Enter to skip): ")
        except EOFError:
            typed = ""
        guess = typed.strip("(). \t").lower()
        if not guess or guess in letters:
            print()
            return guess


def _change_command(lesson: Lesson, options: Namespace) -> str:
    """Return the command that repeats this run with the lesson's suggested variation."""
    command = f"{_COMMAND} {_quoted(options.name)}"
    if options.student_code:
        command += f" --student-code {_quoted(options.student_code)}"
    variation = lesson.variation
    return f"{command} --seed {options.seed} --change {variation.name}={variation.suggested}"


def _quoted(argument: str) -> str:
    return printable(f'"{argument}"' if " " in argument else argument)


def _list_lessons(code: StudentCode) -> None:
    """Print a table of the lessons, which says whether the student's code is ready for each."""
    statuses = {name: _readiness(lesson, code) for name, lesson in LESSONS.items()}
    columns, _ = window_size()
    print(f"{'lesson':<11}{'after':<7}{'your code':<22}asks")
    for name, lesson in LESSONS.items():
        start = f"{name:<11}{lesson.after:<7}{statuses[name]:<22}"
        row = textwrap.fill(
            lesson.asks,
            width=max(60, columns - 1),
            initial_indent=start,
            subsequent_indent=" " * len(start),
        )
        print(row)
    print(f"\nTake one with `{_COMMAND} NAME`. They cost no marks.")


def _readiness(lesson: Lesson, code: StudentCode) -> str:
    obstacle = _obstacle_to(lesson, code)
    if obstacle is None:
        return "ready"
    if obstacle.is_unwritten:
        return f"{obstacle.question} is not written"
    return f"{obstacle.question} raises an error"


def _list_lessons_as_json(code: StudentCode) -> None:
    entries = [
        {
            "lesson": name,
            "after": lesson.after,
            "asks": lesson.asks,
            "ready": _obstacle_to(lesson, code) is None,
        }
        for name, lesson in LESSONS.items()
    ]
    print(json.dumps({"lessons": entries}))


def _load_lesson(options: Namespace, code: StudentCode) -> Lesson:
    """Return the built-in lesson of the given name, or the `LESSON` in the user's own file."""
    if not options.name.lower().endswith(".py"):
        return lesson_named(options.name)
    path = Path(options.name)
    check_distinct(path, options.html)
    if not path.is_file():
        raise InputError(f"{path}: there is no such file. Check the path.")
    with _reporting_errors_in(options.name, code):
        lesson = runpy.run_path(options.name).get("LESSON")
    if not isinstance(lesson, Lesson):
        raise InputError(f"{path}: there is no LESSON here. Copy one from ghostbusters/lessons.")
    return lesson


@contextmanager
def _reporting_errors_in(lesson_file: str, code: StudentCode) -> Iterator[None]:
    """Turn an exception in the user's own lesson into an `InputError` that shows its lines.

    An exception that did not pass through that file is left as it is.
    """
    try:
        yield
    except Exception as error:
        stack = traceback.extract_tb(error.__traceback__)
        own_frames = [frame for frame in stack if frame.filename == lesson_file]
        if not own_frames and not isinstance(error, SyntaxError):
            raise
        lines = "".join(traceback.format_list(own_frames))
        raise InputError(f"{code.explain(error)}\n{lines}".rstrip()) from None


def _change(text: str) -> tuple[str, int | str]:
    """Convert `WHAT=N` to a name and a value. The lesson itself checks both."""
    name, _, value = text.partition("=")
    value = value.strip()
    return name.strip(), int(value) if value.isdecimal() else value


def _parser() -> Parser:
    parser = Parser("ghostbusters lesson", __doc__)
    parser.add_argument(
        "name", nargs="?", metavar="NAME", help=f"{', '.join(LESSONS)}, or your own FILE.py"
    )
    flags.add_student_code(parser)
    parser.add_argument(
        "--change",
        type=_change,
        action="append",
        default=[],
        metavar="WHAT=N",
        help="change the number that the lesson offers at its end",
    )
    flags.add_seed(parser)
    flags.add_json(parser)
    flags.add_html(parser, "the lesson")
    return parser
