"""What an experiment works with: the student's filters, and games to run them over."""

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
    **dict.fromkeys(("q1", "q2"), "ExactInference"),
    **dict.fromkeys(("q4", "q5"), "ParticleFilter"),
    **dict.fromkeys(("q6", "q7"), "JointParticleFilter"),
}
_ASK_FOR_A_MOVE = ("q2", "q5", "q7")
_CORRIDOR = Layout.parse("%%%%%%%\n%P   G%\n%%%%%%%")


@dataclass
class StudentFilters:
    """Makes trackers from the student's classes, which `load` finds by name."""

    load: Callable[[str], Any]
    model: Model = CALIBRATED
    progress: Callable[[Sequence[Any], str], Iterable[Any]] = lambda items, noun: items
    rng: Random = field(default_factory=Random)
    """For the games. The filters draw from the `random` module, and cannot disturb it."""

    def exact(self, ghosts: Sequence[GhostAgent]) -> Tracker:
        """An exact filter for each ghost."""
        return Tracker([self.load("ExactInference")(ghost) for ghost in ghosts])

    def particle(self, ghosts: Sequence[GhostAgent], count: int) -> Tracker:
        """A particle filter for each ghost."""
        return Tracker([self.load("ParticleFilter")(ghost, count) for ghost in ghosts])

    def joint(self, ghosts: Sequence[GhostAgent], count: int) -> Tracker:
        """One joint particle filter for all the ghosts."""
        return Tracker([self.load("JointParticleFilter")(list(ghosts), count)])

    def play(
        self, layout: Layout, kind: str, starts: Sequence[Cell], moves: Iterable[Action]
    ) -> Recording:
        """A new game in which Pacman makes these moves. Each start gets a ghost of this kind."""
        ghosts = make_ghosts([kind] * len(starts))
        game = Game(layout, ghosts, seed=self.rng.getrandbits(64), starts=starts)
        for move in moves:
            game.play(move)
        return game.recording()

    def follow(self, game: Recording, tracker: Tracker, skip: str | None = None) -> list[Frame]:
        """Each turn of a game as a tracker saw it. `skip` leaves out "elapse" or "observe"."""
        tracker.skip = skip
        return list(replay(game, tracker, self.model))

    def state(self, layout: Layout, *readings: int) -> GameState:
        """A turn in which Pacman, at his start, hears readings of the experiment's choosing."""
        return GameState(layout, model=self.model, readings=readings)

    def each(self, items: Sequence[Item], noun: str) -> Iterable[Item]:
        """The items, with progress shown as they are worked through."""
        return self.progress(items, noun)

    def try_out(self, question: str) -> None:
        """Call what a question asks for, once. If unwritten, it raises `NotImplementedError`."""
        ghosts, name = make_ghosts(["random"]), CLASS_OF[question]
        if name == CLASS_OF["q1"]:
            tracker = self.exact(ghosts)
        else:
            tracker = (self.particle if name == CLASS_OF["q4"] else self.joint)(ghosts, 20)
        for _ in range(2 if question in _ASK_FOR_A_MOVE else 1):
            tracker.update(self.state(_CORRIDOR, 4))

    def can_run(self, question: str) -> bool:
        """Whether the answer to a question is written, and gets through one call."""
        try:
            self.try_out(question)
        except (Exception, SystemExit):
            return False
        return True
