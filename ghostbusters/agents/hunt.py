"""The loop of a live or recorded game: read the sensor, update the beliefs, and move."""

from collections.abc import Iterator
from dataclasses import dataclass

from ghostbusters.agents.base import BustersAgent
from ghostbusters.game.engine import Game
from ghostbusters.game.geometry import Cell
from ghostbusters.game.models import Model
from ghostbusters.game.recording import Recording
from ghostbusters.game.sensor import Sensor
from ghostbusters.game.state import GameState
from ghostbusters.inference.tracker import Estimate, Tracker

MAX_TURNS = 2_000


@dataclass(frozen=True)
class Frame:
    """One turn as a viewer sees it: Pacman's knowledge, his beliefs, and the ghosts' true cells."""

    state: GameState
    estimate: Estimate
    truth: tuple[Cell, ...]

    @property
    def lost(self) -> list[int]:
        """The indices in `truth` of the ghosts whose true cell the filter gives probability 0."""
        beliefs = zip(self.estimate.posteriors, self.truth, strict=False)
        return [i for i, (belief, cell) in enumerate(beliefs) if belief[cell] <= 0]


class GiveUp(Exception):
    """Raised by an agent to end the game early."""


def hunt(
    game: Game, agent: BustersAgent, tracker: Tracker, max_turns: int = MAX_TURNS
) -> Iterator[Frame]:
    """Play a game, and yield a frame at the start and after each turn.

    The game ends when every ghost is captured, after `max_turns`, or when the agent gives up.
    """
    agent.registerInitialState(game.state)
    while True:
        estimate = tracker.update(game.state)
        yield Frame(game.state, estimate, game.positions)
        if game.won or game.state.turn >= max_turns:
            return
        agent.ghostBeliefs = [belief.copy() for belief in estimate.posteriors]
        try:
            game.play(agent.chooseAction(game.state))
        except GiveUp:
            return


def replay(
    recording: Recording, tracker: Tracker, model: str | Model | Sensor | None = None
) -> Iterator[Frame]:
    """Run a tracker over a recorded game, and yield a frame for each turn.

    The filters assume `model`, or by default the model with which the game was recorded. Pass a
    `Sensor` as the model to see what a filter does when it assumes the wrong one.
    """
    for state, turn in zip(recording.states(model), recording.turns, strict=True):
        yield Frame(state, tracker.update(state), turn.ghosts)
