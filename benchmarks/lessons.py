"""The lessons: CPU seconds for one run, and in brackets the same in units.

`python -m benchmarks.lessons --seeds 100` measures how often they hold for right code instead.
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


def with_scheme(scheme: str) -> Classes:
    """The reference, resampling by this scheme."""

    def load(name: str) -> Any:
        kind = StudentCode(None).load(name)
        return kind if name == "ExactInference" else lambda *given: kind(*given, SCHEMES[scheme])

    return load


def right_solutions(lesson: Lesson) -> dict[str, Classes]:
    """Each right solution that has its own version of the class that the lesson is about."""
    about = lesson.classes[0]
    found = {"reference": StudentCode(None).load}
    if about != "ExactInference":
        found |= {scheme: with_scheme(scheme) for scheme in SCHEMES if scheme != "systematic"}
    for style in "plain", "terse":
        found[style] = cache(StudentCode(str(PLAIN.with_name(style))).load)
    for style, path in catalogue.RIGHT.items():
        if f"class {about}(" in path.read_text():
            found[style] = classes_in(catalogue.right(style))
    return found


def cpu_seconds(lesson: Lesson, classes: Classes, seed: int) -> float:
    """Of one run."""
    began = time.process_time()
    run_lesson(lesson, StudentFilters(classes), seed)
    return time.process_time() - began


def run() -> Iterator[str]:
    yield header("lesson", "reference", "plain", "terse")
    for name, lesson in LESSONS.items():
        solutions, entries = right_solutions(lesson), []
        for style in "reference", "plain", "terse":
            seconds = median(cpu_seconds(lesson, solutions[style], seed) for seed in range(3))
            entries.append(
                f"{figure(seconds)} ({figure(seconds / min(unit() for _ in range(20)))})"
            )
        yield row(f"`{name}`", *entries)


def reliability(lessons: list[Lesson], seeds: range, styles: list[str]) -> Iterator[str]:
    """For each right solution, on how many seeds a lesson holds."""
    yield header("lesson", "solution", "holds", "seeds on which it does not")
    for lesson in lessons:
        for style, classes in right_solutions(lesson).items():
            if style in styles or not styles:
                failed = [
                    s for s in seeds if not run_lesson(lesson, StudentFilters(classes), s).holds
                ]
                yield row(
                    lesson.name, style, f"{len(seeds) - len(failed)} of {len(seeds)}", *[failed]
                )


def wrong_solutions(lessons: list[Lesson]) -> Iterator[str]:
    """What the lesson after a question makes of the wrong answers to the questions that it adds."""
    yield header("lesson", "wrong answers", "stop it", "fail it", "named first", "named at all")
    for lesson in lessons:
        own = ("q6", "q7") if lesson.after == "q7" else (lesson.after,)
        wrong = [(question, edits) for question, _, *edits in WRONG.values() if question in own]
        stopped, failed = 0, []
        for question, edits in wrong:
            filters = StudentFilters(classes_in(catalogue.edited(question, *edits)))
            try:
                if suspects := run_lesson(lesson, filters, seed=0).questions_to_check:
                    failed.append((suspects[0] == question, question in suspects))
            except (Exception, SystemExit):
                stopped += 1
        named = (sum(one[k] for one in failed) for k in (0, 1))
        yield row(lesson.name, len(wrong), stopped, len(failed), *named)


if __name__ == "__main__":
    parser = argparse.ArgumentParser("python -m benchmarks.lessons", description=__doc__)
    parser.add_argument("lessons", nargs="*", help=", ".join(LESSONS))
    parser.add_argument("--seeds", type=int, default=100)
    parser.add_argument("--solutions", nargs="+", default=[], help="only these right solutions")
    parser.add_argument("--wrong", action="store_true", help="try the wrong solutions instead")
    options = parser.parse_args()
    chosen = [LESSONS[name] for name in options.lessons or LESSONS]
    right = reliability(chosen, range(options.seeds), options.solutions)
    for line in wrong_solutions(chosen) if options.wrong else right:
        print(line, flush=True)
