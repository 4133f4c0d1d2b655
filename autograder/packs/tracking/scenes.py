"""The test cases of this pack: scenes for the filters, and puzzles and arenas for the agent.

A test case holds inputs only. The right answers are computed at grading time.
"""

from dataclasses import dataclass
from typing import NamedTuple

from ghostbusters import Cell, Layout, Reading, Recording

# The three methods of a filter that a scene calls.
START = "initializeUniformly"
ELAPSE = "elapseTime"
OBSERVE = "observe"

_METHODS_IN_A_TURN = {"observe": (OBSERVE,), "elapse": (ELAPSE,), "turns": (ELAPSE, OBSERVE)}
"""For each mode of a scene, the methods that are called in each turn."""


class FilterQuestion(NamedTuple):
    """The kind of filter that a question is about."""

    particles: bool
    """Whether it is a particle filter, and not exact inference."""
    joint: bool
    """Whether one filter tracks all the ghosts. Otherwise each ghost has a filter of its own."""
    partner: str | None = None
    """For a question about `elapseTime`, the question about `observe` in the same class."""

    @property
    def modes(self) -> tuple[str, ...]:
        """Return the modes that this question's scenes may have."""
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
    """One call of a filter's method, with what Pacman knows in that turn."""

    method: str
    turn: int
    pacman: Cell
    readings: tuple[Reading, ...]


@dataclass(frozen=True)
class Scene:
    """One test case for a filter: a maze, and some turns to take the filter through."""

    question: str
    layout: Layout
    ghosts: tuple[str, ...]
    """The kind of each ghost, such as "random"."""
    steps: tuple[tuple[Cell, tuple[Reading, ...]], ...]
    """For each turn, Pacman's cell and the reading of each ghost."""
    mode: str
    """Which methods a turn calls: "observe", "elapse", or "turns" for both."""
    particles: int = 0
    """The filter's `numParticles`, or 0 for an exact filter."""
    repeats: int = 1
    """How many times the scene is run, each time with new filters."""
    game: int | None = None
    """The index of the suite's recorded game that the turns come from, if any."""

    @classmethod
    def of_game(
        cls, question: str, games: list[Recording], game: int, mode: str, particles: int
    ) -> "Scene":
        """Return a scene with the turns of `games[game]`, without the ghosts' true positions."""
        recording = games[game]
        steps = tuple((turn.pacman, turn.readings) for turn in recording.turns)
        return cls(question, recording.layout, recording.ghosts, steps, mode, particles, game=game)

    @property
    def has_few_particles(self) -> bool:
        """Return whether one call has too few particles for a statistical test of its own."""
        return 0 < self.particles < 100

    def calls(self) -> list[Call]:
        """Return every call in order, from the start. As in a game, turn 0 has no `elapseTime`."""
        first_pacman, first_readings = self.steps[0]
        calls = [Call(START, 0, first_pacman, first_readings)]
        for turn, (pacman, readings) in enumerate(self.steps):
            for method in _METHODS_IN_A_TURN[self.mode]:
                if turn > 0 or method != ELAPSE:
                    calls.append(Call(method, turn, pacman, readings))
        return calls


@dataclass(frozen=True)
class Puzzle:
    """One decision for the greedy agent, with a reading and a belief for each ghost."""

    pacman: Cell
    readings: tuple[Reading, ...]
    beliefs: tuple[dict[Cell, float], ...]


@dataclass(frozen=True)
class Arena:
    """A maze for the greedy agent, with puzzles on it and the seed of a game that it must win."""

    layout: Layout
    ghosts: tuple[str, ...]
    seed: int
    puzzles: tuple[Puzzle, ...]


@dataclass(frozen=True)
class SceneList:
    """All the test cases that a suite stores for this pack."""

    scenes: list[Scene]
    arenas: list[Arena]
    games: list[Recording]

    def scenes_for(self, question: str) -> list[Scene]:
        """Return a question's scenes, with those that give the clearest report first.

        Small mazes come before large ones, and scenes that call one method come before whole
        turns. Scenes with few particles come last: they catch slight mistakes, but make poor
        pictures of gross ones.

        A question about `observe` also gets the "turns" scenes of the question about `elapseTime`,
        as q1 gets q2's. Only an `elapseTime` gives `observe` a prior that has a share in jail.
        """

        def belongs(scene: Scene) -> bool:
            is_shared = FILTER_QUESTIONS[scene.question].partner == question
            return scene.question == question or (is_shared and scene.mode == "turns")

        def order(scene: Scene) -> tuple[bool, bool, int]:
            return scene.has_few_particles, scene.mode == "turns", len(scene.layout.floor)

        return sorted(filter(belongs, self.scenes), key=order)
