"""What a lesson is made of, and what comes of taking it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from ghostbusters.errors import InputError
from ghostbusters.lessons.figures import Chart, Figure, HeatMap, Points
from ghostbusters.lessons.student_filters import CLASS_OF, StudentFilters


@dataclass(frozen=True)
class Expectation:
    """What right code shows, and what this run showed."""

    claim: str
    seen: str
    """It reads well without the claim, which a changed run leaves out."""
    held: bool
    questions: str
    """Where to look if it did not hold, such as "q4 q1", the likeliest first."""


Results = tuple[Sequence[Figure], Sequence[Expectation]]


@dataclass(frozen=True)
class Variation:
    """The one thing to change and try: a whole number that the experiment takes."""

    name: str
    usual: int
    suggested: int
    allowed: range
    invitation: str
    notice: str
    """What to look for in a changed run. It is true of right code at any allowed value."""


@dataclass(frozen=True)
class Lesson:
    """A question, some guesses at its answer, an experiment that settles it, and the reason."""

    name: str
    needs: tuple[str, ...]
    """The questions whose answers it runs, in the assignment's order."""
    asks: str
    setting: str
    """What the experiment does, at any value of its variation."""
    quiz: str
    """The thing to guess, which `asks` must not give away."""
    guesses: tuple[str, ...]
    right_guess: str
    """Its letter."""
    experiment: Callable[[StudentFilters, int], Results]
    why: str
    variation: Variation
    afterwards: str = ""
    """Where to go next, if anywhere."""

    @property
    def after(self) -> str:
        """The question that a student should have answered first."""
        return self.needs[-1]

    @property
    def classes(self) -> list[str]:
        """The names of the classes that it runs. The first is the one that it is about."""
        return list(dict.fromkeys(CLASS_OF[question] for question in reversed(self.needs)))

    def value_in(self, changes: dict[str, Any]) -> int:
        """The variation's value, given what the student asked to change."""
        name, allowed = self.variation.name, self.variation.allowed
        value = changes.get(name, self.variation.usual)
        if unknown := changes.keys() - {name}:
            raise InputError(f"the lesson {self.name} can change {name}, and not {min(unknown)}.")
        if not isinstance(value, int) or value not in allowed:
            raise InputError(
                f"{name} is {value!r}, and must be a whole number "
                f"from {allowed[0]:,} to {allowed[-1]:,}."
            )
        return value


@dataclass(frozen=True)
class LessonRun:
    """A lesson, taken once."""

    lesson: Lesson
    seed: int
    value: int
    """Of the lesson's variation."""
    figures: Sequence[Figure]
    findings: Sequence[Expectation]

    @property
    def holds(self) -> bool:
        """Whether this run showed all that the lesson claims."""
        return all(finding.held for finding in self.findings)

    @property
    def varied(self) -> bool:
        """Whether the student changed the experiment, so that right code may show otherwise."""
        return self.value != self.lesson.variation.usual

    @property
    def suspects(self) -> list[str]:
        """The questions to look at. Later findings may fail only because the first one did."""
        failed = [finding for finding in self.findings if not finding.held]
        return failed[0].questions.split() if failed and not self.varied else []

    @property
    def maps(self) -> list[HeatMap]:
        """The heat maps of all the figures."""
        return [one for figure in self.figures for one in figure.panels if isinstance(one, HeatMap)]

    @property
    def series(self) -> dict[str, Points]:
        """The points of the charts' curves, by key."""
        charts = [one for figure in self.figures for one in figure.panels if isinstance(one, Chart)]
        return {curve.key: curve.points for chart in charts for curve in chart.curves if curve.key}

    def document(self) -> dict[str, Any]:
        """The run as JSON."""
        return {
            "lesson": self.lesson.name,
            "holds": self.holds,
            "series": self.series,
            "seed": self.seed,
            "findings": [{"claim": f.claim, "seen": f.seen, "held": f.held} for f in self.findings],
            "look_at": self.suspects,
        }
