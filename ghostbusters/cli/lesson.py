"""See why filters work and fail, by experiments on your own code. With no name, list them."""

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
from ghostbusters.cli import options as shared
from ghostbusters.cli.players import StudentCode
from ghostbusters.cli.shell import Parser, check_distinct, output_file
from ghostbusters.display.lesson_page import lesson_page
from ghostbusters.display.lesson_text import LessonText, lettered
from ghostbusters.display.pager import page
from ghostbusters.display.screen import Screen, counted
from ghostbusters.display.style import Style, is_screen
from ghostbusters.errors import InputError
from ghostbusters.files import printable, write_atomically
from ghostbusters.lessons import LESSONS, lesson_named
from ghostbusters.lessons.parts import Lesson
from ghostbusters.lessons.student_filters import StudentFilters
from ghostbusters.lessons.taking import NotWrittenYet, obstacle, take

_COMMAND = "python -m ghostbusters lesson"


def run(argv: list[str]) -> int:
    """Give the lesson that the flags name, or list them all."""
    options = _parser().parse_args(argv)
    code = StudentCode(options.student_code)
    if options.name is not None:
        _give(_find(options, code), code, options)
    elif options.html or options.change:
        raise InputError(f"--html and --change need a lesson's name: {', '.join(LESSONS)}.")
    else:
        _list(code, options)
    return 0


def _give(lesson: Lesson, code: StudentCode, options: Namespace) -> None:
    value, filters = lesson.value_in(dict(options.change)), _filters(lesson, code)
    text = LessonText(Style.of(sys.stdout), Screen.size()[0])
    if found := _obstacle(lesson, code):
        question, error = found
        if isinstance(error, NotImplementedError):
            raise NotWrittenYet(lesson, question)
        raise InputError(f"{code.explain(error)}\nThe lesson needs {question}. Look at that first.")
    guess, attended = "", bool(sys.stdin and sys.stdin.isatty() and is_screen(sys.stdout))
    if not options.json and value == lesson.variation.usual:
        print(text.opening(lesson), flush=True)
        guess = _ask(lesson) if attended else ""
    try:
        with code.blamed(), _with_lines_of(options.name, code):
            taken = take(lesson, filters, options.seed, value)
    except InputError as error:
        raise InputError(
            f"{error}\nIt stopped a lesson that runs {', '.join(lesson.needs)}."
        ) from None
    flags = f" --student-code {_quoted(options.student_code)}" if options.student_code else ""
    change = f"{lesson.variation.name}={lesson.variation.suggested}"
    change = f"{_COMMAND} {_quoted(options.name)}{flags} --seed {options.seed} --change {change}"
    if options.html:
        write_atomically(options.html, lesson_page(taken, change))
    if options.json:
        print(json.dumps(taken.document()))
    elif attended:
        page(text.results(taken, guess, change))
    else:
        print(*text.results(taken, guess, change), sep="\n\n")


def _list(code: StudentCode, options: Namespace) -> None:
    waiting = {name: _obstacle(lesson, code) for name, lesson in LESSONS.items()}
    if options.json:
        entries = [
            {"lesson": name, "after": one.after, "asks": one.asks, "ready": not waiting[name]}
            for name, one in LESSONS.items()
        ]
        print(json.dumps({"lessons": entries}))
        return
    print(f"{'lesson':<11}{'after':<7}{'your code':<22}asks")
    for name, lesson in LESSONS.items():
        status = "ready"
        if found := waiting[name]:
            blank = isinstance(found[1], NotImplementedError)
            status = f"{found[0]} {'is not written' if blank else 'raises an error'}"
        start = f"{name:<11}{lesson.after:<7}{status:<22}"
        width = max(60, Screen.size()[0] - 1)
        print(textwrap.fill(lesson.asks, width, initial_indent=start, subsequent_indent=" " * 40))
    print(f"\nTake one with `{_COMMAND} NAME`. They cost no marks.")
    if not options.student_code and not in_handout():
        print("These run the reference solution. To run other code, add --student-code PATH.")


def _filters(lesson: Lesson, code: StudentCode) -> StudentFilters:
    """The class that a lesson is about must be the student's. A yardstick may be borrowed."""
    load = partial(code.load, may_borrow=lesson.classes[1:])
    return StudentFilters(load, code.model, counted)


def _obstacle(lesson: Lesson, code: StudentCode) -> tuple[str, BaseException] | None:
    with code.blamed():
        return obstacle(lesson, _filters(lesson, code))


def _ask(lesson: Lesson) -> str:
    """The student's guess, or nothing if they would rather just see."""
    letters = list(lettered(lesson))
    while True:
        try:
            guess = input(f"Your guess ({', '.join(letters)}, or Enter to skip): ")
        except EOFError:
            guess = ""
        if (guess := guess.strip("(). \t").lower()) in ("", *letters):
            print()
            return guess


def _find(options: Namespace, code: StudentCode) -> Lesson:
    """One of ours by name, or the student's own by its file."""
    if not options.name.lower().endswith(".py"):
        return lesson_named(options.name)
    path = Path(options.name)
    check_distinct(path, options.html)
    if not path.is_file():
        raise InputError(f"{path}: there is no such file. Check the path.")
    with _with_lines_of(options.name, code):
        found = runpy.run_path(options.name).get("LESSON")
    if not isinstance(found, Lesson):
        raise InputError(f"{path}: there is no LESSON here. Copy one from ghostbusters/lessons.")
    return found


@contextmanager
def _with_lines_of(file: str, code: StudentCode) -> Iterator[None]:
    """A context that reports an error in a student's own lesson, with its lines in that file."""
    try:
        yield
    except Exception as error:
        frames = [one for one in traceback.extract_tb(error.__traceback__) if one.filename == file]
        if not frames and not isinstance(error, SyntaxError):
            raise
        lines = "".join(traceback.format_list(frames))
        raise InputError(f"{code.explain(error)}\n{lines}".rstrip()) from None


def _quoted(word: str) -> str:
    return printable(f'"{word}"' if " " in word else word)


def _change(text: str) -> tuple[str, object]:
    name, _, value = (part.strip() for part in text.partition("="))
    return name, int(value) if value.isdecimal() else value


def _parser() -> Parser:
    parser = Parser("ghostbusters lesson", __doc__)
    add = parser.add_argument
    add("name", nargs="?", metavar="NAME", help=f"{', '.join(LESSONS)}, or your own FILE.py")
    add("--student-code", metavar="PATH", help="use the classes in this folder, file or zip")
    add(
        "--change",
        type=_change,
        action="append",
        default=[],
        metavar="WHAT=N",
        help="change the one number that a lesson offers at its end",
    )
    shared.add_seed(parser)
    add("--json", action="store_true", help="print the results as one JSON object")
    add("--html", type=output_file, metavar="FILE", help="write the lesson as a web page too")
    return parser
