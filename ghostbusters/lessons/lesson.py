"""What a lesson consists of, and how it is run.

A `Lesson` holds the text and an experiment. `run_lesson` runs that experiment on a student's
filters, and returns a `LessonRun` with its figures and findings.

Users copy our lessons to write their own, so the names and the order of the fields of `Lesson`,
`Expectation` and `Variation` must not change.
"""

import io
import os
import random
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, redirect_stdout
from dataclasses import dataclass
from typing import Any, NamedTuple

from ghostbusters.errors import InputError
from ghostbusters.lessons.figures import Chart, Figure, HeatMap, Panel, Points
from ghostbusters.lessons.student_filters import CLASS_OF, StudentFilters


@dataclass(frozen=True)
class Expectation:
    """A claim about what right code shows, together with what this run showed."""

    claim: str
    seen: str
    """What this run showed. It must make sense alone, because a varied run omits the claim."""
    held: bool
    """Whether this run agreed with the claim."""
    questions: str
    """The questions to look at if it did not, with the likeliest first, such as "q4 q1"."""


Results = tuple[Sequence[Figure], Sequence[Expectation]]
"""What an experiment returns."""


@dataclass(frozen=True)
class Variation:
    """The one whole number in an experiment that the student is invited to change."""

    name: str
    usual: int
    suggested: int
    allowed: range
    invitation: str
    """The words that invite the student to try the suggested value."""
    notice: str
    """What to look for in a varied run. It must be true of right code at every allowed value."""


@dataclass(frozen=True)
class Lesson:
    """A question, some guesses at its answer, an experiment that settles it, and the reason."""

    name: str
    needs: tuple[str, ...]
    """The questions whose answers the experiment runs, in the assignment's order."""
    asks: str
    """The lesson's title, which is a question."""
    setting: str
    """What the experiment does. It must be true at every allowed value of the variation."""
    quiz: str
    """What the student is asked to guess. The title must not give the answer away."""
    guesses: tuple[str, ...]
    right_guess: str
    """The letter of the right guess, where the first guess is "a"."""
    experiment: Callable[[StudentFilters, int], Results]
    """A function of the student's filters and the variation's value."""
    why: str
    """The explanation that follows the results."""
    variation: Variation
    afterwards: str = ""
    """What to do next, if there is anything."""

    @property
    def after(self) -> str:
        """The last question that the student must answer before this lesson."""
        return self.needs[-1]

    @property
    def classes(self) -> list[str]:
        """The names of the classes that the lesson runs, starting with the one that it is about."""
        return list(dict.fromkeys(CLASS_OF[question] for question in reversed(self.needs)))

    def chosen_value(self, changes: dict[str, Any]) -> int:
        """Return the variation's value after the student's changes, or raise `InputError`."""
        name, allowed = self.variation.name, self.variation.allowed
        unknown = changes.keys() - {name}
        if unknown:
            raise InputError(f"the lesson {self.name} can change {name}, but not {min(unknown)}.")
        value = changes.get(name, self.variation.usual)
        if not isinstance(value, int) or value not in allowed:
            raise InputError(
                f"{name} is {value!r}, but it must be a whole number "
                f"from {allowed[0]:,} to {allowed[-1]:,}."
            )
        return value


@dataclass(frozen=True)
class LessonRun:
    """The results of running a lesson once."""

    lesson: Lesson
    seed: int
    value: int
    """The value that the lesson's variation had."""
    figures: Sequence[Figure]
    findings: Sequence[Expectation]

    @property
    def holds(self) -> bool:
        """Whether this run showed everything that the lesson claims."""
        return all(finding.held for finding in self.findings)

    @property
    def varied(self) -> bool:
        """Whether the student changed the experiment, so that even right code may fail a claim."""
        return self.value != self.lesson.variation.usual

    @property
    def questions_to_check(self) -> list[str]:
        """The questions that may be wrong, with the likeliest first. A varied run names none.

        Only the first failed claim counts, because it may be the reason why later ones failed.
        """
        failed = [finding for finding in self.findings if not finding.held]
        if self.varied or not failed:
            return []
        return failed[0].questions.split()

    @property
    def maps(self) -> list[HeatMap]:
        """The heat maps of all the figures."""
        return [panel for panel in self._panels() if isinstance(panel, HeatMap)]

    @property
    def series(self) -> dict[str, Points]:
        """The points of every curve that has a key."""
        charts = [panel for panel in self._panels() if isinstance(panel, Chart)]
        return {curve.key: curve.points for chart in charts for curve in chart.curves if curve.key}

    def document(self) -> dict[str, Any]:
        """Return the run in the form that `--json` prints."""
        return {
            "lesson": self.lesson.name,
            "holds": self.holds,
            "series": self.series,
            "seed": self.seed,
            "findings": [
                {"claim": finding.claim, "seen": finding.seen, "held": finding.held}
                for finding in self.findings
            ],
            "look_at": self.questions_to_check,
        }

    def _panels(self) -> list[Panel]:
        return [panel for figure in self.figures for panel in figure.panels]


class NotWrittenYet(InputError):
    """A lesson needs the answer to a question that is still blank."""

    def __init__(self, lesson: Lesson, question: str) -> None:
        order = "" if question == lesson.after else f"comes after {lesson.after}, and "
        super().__init__(
            f"the lesson {lesson.name} {order}runs your answer to {question}, "
            f"which is not written yet. Do {question} first."
        )


class Obstacle(NamedTuple):
    """A question whose answer a lesson cannot run, and the exception that the answer raised."""

    question: str
    error: BaseException

    @property
    def is_unwritten(self) -> bool:
        """Whether the answer is still blank, as opposed to broken."""
        return isinstance(self.error, NotImplementedError)


def find_obstacle(lesson: Lesson, filters: StudentFilters) -> Obstacle | None:
    """Try each answer that the lesson needs. Return the first that raises, or None if none does."""
    with _seeded_and_silent(seed=0):
        for question in lesson.needs:
            try:
                filters.try_out(question)
            except (Exception, SystemExit) as error:
                return Obstacle(question, error)
    return None


def run_lesson(
    lesson: Lesson, filters: StudentFilters, seed: int, value: int | None = None
) -> LessonRun:
    """Run the experiment, and return its results. The same seed gives the same results.

    `value` replaces the variation's usual value. A blank answer raises `NotWrittenYet`, and any
    other exception in the student's code is passed on.
    """
    obstacle = find_obstacle(lesson, filters)
    if obstacle and obstacle.is_unwritten:
        raise NotWrittenYet(lesson, obstacle.question)
    if obstacle:
        raise obstacle.error
    if value is None:
        value = lesson.variation.usual
    filters.rng.seed(f"{seed}/games")
    with _seeded_and_silent(seed):
        figures, findings = lesson.experiment(filters, value)
    return LessonRun(lesson, seed, value, figures, findings)


@contextmanager
def _seeded_and_silent(seed: int) -> Iterator[None]:
    """Seed the `random` module, and switch off prints, input and breakpoints, until the exit.

    A lesson calls the student's code thousands of times, so one debugging line would swamp it.
    """
    random_state = random.getstate()
    stdin = sys.stdin
    breakpoint_hook = sys.breakpointhook
    random.seed(f"{seed}/filters")
    sys.stdin = io.StringIO()
    sys.breakpointhook = lambda *arguments, **keywords: None
    try:
        with open(os.devnull, "w", encoding="utf-8") as nowhere, redirect_stdout(nowhere):
            yield
    finally:
        sys.stdin = stdin
        sys.breakpointhook = breakpoint_hook
        random.setstate(random_state)
