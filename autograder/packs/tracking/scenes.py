"""What a submission is tried on. A scene holds inputs only, and never an answer."""

from dataclasses import dataclass
from typing import NamedTuple

from ghostbusters import Cell, Layout, Reading, Recording

START = "initializeUniformly"
ELAPSE = "elapseTime"
OBSERVE = "observe"


class FilterQuestion(NamedTuple):
    """What kind of filter a question is about."""

    particles: bool
    joint: bool
    partner: str | None = None
    """For an elapse question: the question that answers for `observe` in the same class."""

    @property
    def modes(self) -> tuple[str, ...]:
        """The kinds of scene that a suite holds for it."""
        return ("elapse", "turns") if self.partner else ("observe",)


FILTER_QUESTIONS = {
    "q1": FilterQuestion(particles=False, joint=False),
    "q2": FilterQuestion(particles=False, joint=False, partner="q1"),
    "q4": FilterQuestion(particles=True, joint=False),
    "q5": FilterQuestion(particles=True, joint=False, partner="q4"),
    "q6": FilterQuestion(particles=True, joint=True),
    "q7": FilterQuestion(particles=True, joint=True, partner="q6"),
}


class Call(NamedTuple):
    """One method call, with what Pacman knows in its turn."""

    method: str
    turn: int
    pacman: Cell
    readings: tuple[Reading, ...]


Heard = tuple[Cell, tuple[Reading, ...]]
"""Pacman's cell in one turn, and what he hears there."""

MODES = {"observe": (OBSERVE,), "elapse": (ELAPSE,), "turns": (ELAPSE, OBSERVE)}
"""The methods that are called in each turn."""


@dataclass(frozen=True)
class Scene:
    """Turns to take a filter through, `repeats` times over, each time from the start."""

    question: str
    layout: Layout
    ghosts: tuple[str, ...]
    steps: tuple[Heard, ...]
    mode: str
    particles: int = 0
    repeats: int = 1
    game: int | None = None
    """Which of the suite's recorded games the steps come from, if any."""

    @classmethod
    def of_game(
        cls, question: str, games: list[Recording], game: int, mode: str, particles: int
    ) -> "Scene":
        """A recorded game without its truth."""
        recording = games[game]
        steps = tuple((turn.pacman, turn.readings) for turn in recording.turns)
        return cls(question, recording.layout, recording.ghosts, steps, mode, particles, 1, game)

    @property
    def has_few_particles(self) -> bool:
        """Whether one call says so little that calls are only tested in their hundreds."""
        return 0 < self.particles < 100

    def calls(self) -> list[Call]:
        """Every call, in order. As in a game, no time passes before turn 0."""
        return [Call(START, 0, *self.steps[0])] + [
            Call(method, turn, *step)
            for turn, step in enumerate(self.steps)
            for method in MODES[self.mode]
            if turn or method != ELAPSE
        ]


@dataclass(frozen=True)
class Puzzle:
    """One decision for the greedy agent."""

    pacman: Cell
    readings: tuple[Reading, ...]
    beliefs: tuple[dict[Cell, float], ...]


@dataclass(frozen=True)
class Arena:
    """A maze for the greedy agent: crafted decisions, and then a game that it must win."""

    layout: Layout
    ghosts: tuple[str, ...]
    seed: int
    puzzles: tuple[Puzzle, ...]


@dataclass(frozen=True)
class SceneList:
    """All that a suite holds for these questions."""

    scenes: list[Scene]
    arenas: list[Arena]
    games: list[Recording]

    def scenes_for(self, question: str) -> list[Scene]:
        """A question's scenes, smallest maze first.

        Whole turns come later, and are shared with its partner, since only they bring `observe`
        a prior with a share in jail. Last come scenes with a handful of particles, which catch
        fine faults and make poor pictures of coarse ones.
        """
        partners = [name for name, one in FILTER_QUESTIONS.items() if one.partner == question]
        return sorted(
            (
                scene
                for scene in self.scenes
                if scene.question == question
                or (scene.question in partners and scene.mode == "turns")
            ),
            key=lambda s: (s.has_few_particles, s.mode == "turns", len(s.layout.floor)),
        )
