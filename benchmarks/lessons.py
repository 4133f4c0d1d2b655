"""The lessons: the CPU seconds for one run, and in brackets the same time in units.

`python -m benchmarks.lessons` measures how often the lessons hold for right solutions instead, and
`python -m benchmarks.lessons --wrong` measures how often they notice wrong ones. Both take the
names of lessons, to measure only those.
"""

import argparse
import time
from collections.abc import Callable, Iterator
from functools import cache
from statistics import median
from typing import Any

from benchmarks.clock import unit
from benchmarks.mazes import PLAIN
from benchmarks.tables import figure, header, row
from ghostbusters.cli.players import StudentCode
from ghostbusters.lessons import LESSONS
from ghostbusters.lessons.lesson import Lesson, run_lesson
from ghostbusters.lessons.student_filters import StudentFilters
from ghostbusters.resampling import SCHEMES
from tests.autograder import catalogue
from tests.autograder.catalogue.wrong import WRONG
from tests.lessons.solutions import classes_in

Classes = Callable[[str], Any]
"""A solution, as a function that returns its class of a given name."""


def reference_with_scheme(scheme: str) -> Classes:
    """Return the reference solution, with its particle filters set to this resampling scheme."""

    def load(name: str) -> Any:
        filter_class = StudentCode(None).load(name)
        if name == "ExactInference":
            return filter_class
        return lambda *arguments: filter_class(*arguments, SCHEMES[scheme])

    return load


def right_solutions(lesson: Lesson) -> dict[str, Classes]:
    """Return each right solution that has its own version of the class that the lesson is about."""
    subject = lesson.classes[0]
    solutions = {"reference": StudentCode(None).load}
    if subject != "ExactInference":
        for scheme in SCHEMES:
            if scheme != "systematic":  # The reference already uses this one.
                solutions[scheme] = reference_with_scheme(scheme)
    for style in "plain", "terse":
        solutions[style] = cache(StudentCode(str(PLAIN.with_name(style))).load)
    for style, path in catalogue.RIGHT.items():
        if f"class {subject}(" in path.read_text(encoding="utf-8"):
            solutions[style] = classes_in(catalogue.right(style))
    return solutions


def cpu_seconds(lesson: Lesson, classes: Classes, seed: int) -> float:
    """Return the CPU time of one run of a lesson."""
    began = time.process_time()
    run_lesson(lesson, StudentFilters(classes), seed)
    return time.process_time() - began


def run() -> Iterator[str]:
    """Yield a table of each lesson's time, as the median over three seeds."""
    styles = ("reference", "plain", "terse")
    yield header("lesson", *styles)
    for name, lesson in LESSONS.items():
        solutions = right_solutions(lesson)
        entries = []
        for style in styles:
            seconds = median(cpu_seconds(lesson, solutions[style], seed) for seed in range(3))
            units = seconds / min(unit() for _ in range(20))
            entries.append(f"{figure(seconds)} ({figure(units)})")
        yield row(f"`{name}`", *entries)


def reliability(lessons: list[Lesson], seeds: range, styles: list[str]) -> Iterator[str]:
    """Yield a table of the seeds on which each lesson holds, for these right solutions or all."""
    yield header("lesson", "solution", "holds", "seeds on which it does not")
    for lesson in lessons:
        for style, classes in right_solutions(lesson).items():
            if styles and style not in styles:
                continue
            failed = [
                seed
                for seed in seeds
                if not run_lesson(lesson, StudentFilters(classes), seed).holds
            ]
            yield row(lesson.name, style, f"{len(seeds) - len(failed)} of {len(seeds)}", failed)


def wrong_solutions(lessons: list[Lesson]) -> Iterator[str]:
    """Yield a table of how each lesson reacts to wrong answers to the questions that it follows.

    A wrong answer may stop the lesson with an exception, or fail one of its claims. The last two
    columns count the failed runs that name the faulty question.
    """
    yield header("lesson", "wrong answers", "stop it", "fail it", "named first", "named at all")
    for lesson in lessons:
        questions = ("q6", "q7") if lesson.after == "q7" else (lesson.after,)
        answers = [
            (question, edits) for question, _, *edits in WRONG.values() if question in questions
        ]
        stopped = failed = named_first = named = 0
        for question, edits in answers:
            filters = StudentFilters(classes_in(catalogue.edited(question, *edits)))
            try:
                to_check = run_lesson(lesson, filters, seed=0).questions_to_check
            except (Exception, SystemExit):
                stopped += 1
                continue
            if to_check:
                failed += 1
                named_first += to_check[0] == question
                named += question in to_check
        yield row(lesson.name, len(answers), stopped, failed, named_first, named)


if __name__ == "__main__":
    parser = argparse.ArgumentParser("python -m benchmarks.lessons", description=__doc__)
    parser.add_argument("lessons", nargs="*", help=", ".join(LESSONS))
    parser.add_argument("--seeds", type=int, default=100, help="how many seeds to try")
    parser.add_argument("--solutions", nargs="+", default=[], help="only these right solutions")
    parser.add_argument("--wrong", action="store_true", help="try the wrong solutions instead")
    options = parser.parse_args()
    chosen = [LESSONS[name] for name in options.lessons or LESSONS]
    if options.wrong:
        table = wrong_solutions(chosen)
    else:
        table = reliability(chosen, range(options.seeds), options.solutions)
    for line in table:
        print(line, flush=True)
