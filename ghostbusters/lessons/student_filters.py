"""What an experiment works with: the student's filters, and games to run them on.

Users copy our lessons to write their own, so the methods of `StudentFilters` keep their names.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from random import Random
from typing import Any, TypeVar

from ghostbusters.agents.hunt import Frame, replay
from ghostbusters.game.engine import Game
from ghostbusters.game.geometry import Action, Cell
from ghostbusters.game.ghosts import GhostAgent, make_ghosts
from ghostbusters.game.layout import Layout
from ghostbusters.game.models import CALIBRATED, Model
from ghostbusters.game.recording import Recording
from ghostbusters.game.state import GameState
from ghostbusters.inference.tracker import Tracker

Item = TypeVar("Item")

CLASS_OF = {
    "q1": "ExactInference",
    "q2": "ExactInference",
    "q4": "ParticleFilter",
    "q5": "ParticleFilter",
    "q6": "JointParticleFilter",
    "q7": "JointParticleFilter",
}
"""The name of the class in which each question about a filter is answered."""

_ELAPSE_QUESTIONS = ("q2", "q5", "q7")
_CORRIDOR = Layout.parse("%%%%%%%\n%P   G%\n%%%%%%%")


@dataclass
class StudentFilters:
    """Makes trackers from the student's classes, and plays games for them to follow."""

    load: Callable[[str], Any]
    """A function that returns the student's class of a given name."""
    model: Model = CALIBRATED
    progress: Callable[[Sequence[Any], str], Iterable[Any]] = lambda items, noun: items
    """A function that yields the items and shows progress. By default, nothing is shown."""
    rng: Random = field(default_factory=Random)
    """The games' generator. Filters draw from the `random` module, so they cannot disturb it."""

    def exact(self, ghosts: Sequence[GhostAgent]) -> Tracker:
        """Return a tracker with one exact filter for each ghost."""
        return Tracker([self.load("ExactInference")(ghost) for ghost in ghosts])

    def particle(self, ghosts: Sequence[GhostAgent], count: int) -> Tracker:
        """Return a tracker with one filter of `count` particles for each ghost."""
        return Tracker([self.load("ParticleFilter")(ghost, count) for ghost in ghosts])

    def joint(self, ghosts: Sequence[GhostAgent], count: int) -> Tracker:
        """Return a tracker with one joint filter of `count` particles for all the ghosts."""
        return Tracker([self.load("JointParticleFilter")(list(ghosts), count)])

    def play(
        self, layout: Layout, kind: str, starts: Sequence[Cell], moves: Iterable[Action]
    ) -> Recording:
        """Record a new game in which Pacman makes these moves.

        One ghost of the given kind begins in each cell of `starts`.
        """
        ghosts = make_ghosts([kind] * len(starts))
        game = Game(layout, ghosts, seed=self.rng.getrandbits(64), starts=starts)
        for move in moves:
            game.play(move)
        return game.recording()

    def follow(self, game: Recording, tracker: Tracker, skip: str | None = None) -> list[Frame]:
        """Return each turn of a game as the tracker sees it.

        `skip` may name a step to leave out: "elapse" or "observe".
        """
        tracker.skip = skip
        return list(replay(game, tracker, self.model))

    def state(self, layout: Layout, *readings: int) -> GameState:
        """Return a state in which Pacman stands at his start and gets these readings."""
        return GameState(layout, model=self.model, readings=readings)

    def each(self, items: Sequence[Item], noun: str) -> Iterable[Item]:
        """Yield the items, and show the user how many are done. `noun` says what they are."""
        return self.progress(items, noun)

    def try_out(self, question: str) -> None:
        """Run the answer to a question once. A blank answer raises `NotImplementedError`."""
        ghosts = make_ghosts(["random"])
        if CLASS_OF[question] == "ExactInference":
            tracker = self.exact(ghosts)
        elif CLASS_OF[question] == "ParticleFilter":
            tracker = self.particle(ghosts, 20)
        else:
            tracker = self.joint(ghosts, 20)
        tracker.update(self.state(_CORRIDOR, 4))
        if question in _ELAPSE_QUESTIONS:  # A tracker first calls `elapseTime` in its second turn.
            tracker.update(self.state(_CORRIDOR, 4))

    def can_run(self, question: str) -> bool:
        """Return whether the answer to a question is written, and runs once without an error."""
        try:
            self.try_out(question)
        except (Exception, SystemExit):
            return False
        return True
