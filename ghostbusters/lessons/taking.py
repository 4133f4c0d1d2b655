"""Taking a lesson: seeing that the student's code is ready for it, and running it."""

import io
import os
import random
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout

from ghostbusters.errors import InputError
from ghostbusters.lessons.parts import Lesson, LessonRun
from ghostbusters.lessons.student_filters import StudentFilters


class NotWrittenYet(InputError):
    """A lesson needs the answer to a question that is still blank."""

    def __init__(self, lesson: Lesson, question: str) -> None:
        after = f"comes after {lesson.after}, and " * (question != lesson.after)
        super().__init__(
            f"the lesson {lesson.name} {after}runs your answer to {question}, "
            f"which is not written yet. Do {question} first."
        )


def obstacle(lesson: Lesson, filters: StudentFilters) -> tuple[str, BaseException] | None:
    """The first question whose answer the lesson cannot run, if any, and what that raised."""
    with _undisturbed(seed=0):
        for question in lesson.needs:
            try:
                filters.try_out(question)
            except (Exception, SystemExit) as error:
                return question, error
    return None


def take(lesson: Lesson, filters: StudentFilters, seed: int, value: int | None = None) -> LessonRun:
    """Run the experiment, with this value for its variation. A seed repeats it."""
    if found := obstacle(lesson, filters):
        question, error = found
        raise NotWrittenYet(lesson, question) if isinstance(error, NotImplementedError) else error
    value = lesson.variation.usual if value is None else value
    filters.rng.seed(f"{seed}/games")
    with _undisturbed(seed):
        return LessonRun(lesson, seed, value, *lesson.experiment(filters, value))


@contextmanager
def _undisturbed(seed: int) -> Iterator[None]:
    """Seeded draws, and no prints, breakpoints or input: a lesson makes thousands of calls."""
    draws, keyboard, hook = random.getstate(), sys.stdin, sys.breakpointhook
    random.seed(f"{seed}/filters")
    sys.stdin, sys.breakpointhook = io.StringIO(), lambda *arguments, **keywords: None
    try:
        with open(os.devnull, "w", encoding="utf-8") as nowhere, redirect_stdout(nowhere):
            yield
    finally:
        sys.stdin, sys.breakpointhook = keyboard, hook
        random.setstate(draws)
