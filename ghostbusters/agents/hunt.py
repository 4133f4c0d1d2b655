"""The loop of a game, live or replayed: listen, update the beliefs, move."""

from collections.abc import Iterator
from dataclasses import dataclass

from ghostbusters.agents.base import BustersAgent
from ghostbusters.game.engine import Game
from ghostbusters.game.geometry import Cell
from ghostbusters.game.models import Model
from ghostbusters.game.recording import Recording
from ghostbusters.game.state import GameState
from ghostbusters.inference.tracker import Estimate, Tracker

MAX_TURNS = 2_000


@dataclass(frozen=True)
class Frame:
    """One turn, for whoever is watching: what Pacman knows and believes, and the truth."""

    state: GameState
    estimate: Estimate
    truth: tuple[Cell, ...]

    @property
    def lost(self) -> list[int]:
        """The ghosts, as places in `truth`, whose true cell the filter gives probability 0."""
        beliefs = zip(self.estimate.posteriors, self.truth, strict=False)
        return [i for i, (belief, cell) in enumerate(beliefs) if belief[cell] <= 0]


class GiveUp(Exception):
    """Raised by an agent that wants to end the game here."""


def hunt(
    game: Game, agent: BustersAgent, tracker: Tracker, max_turns: int = MAX_TURNS
) -> Iterator[Frame]:
    """Play a game to its end, yielding a frame at the start and after each turn."""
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
    recording: Recording, tracker: Tracker, model: str | Model | None = None
) -> Iterator[Frame]:
    """Run a tracker over a recorded game, under the recording's own model unless one is named."""
    for state, turn in zip(recording.states(model), recording.turns, strict=True):
        yield Frame(state, tracker.update(state), turn.ghosts)
