"""An agent that a person steers with the keyboard."""

from collections.abc import Iterator

from ghostbusters.agents.base import BustersAgent
from ghostbusters.agents.hunt import GiveUp
from ghostbusters.game.geometry import Action, Directions
from ghostbusters.game.state import GameState

HELP = "arrows or WASD: move   space: wait   q: quit"

_QUIT_KEYS = ("q", "\x04")  # The second is Ctrl-D.
_MOVES = {
    **dict.fromkeys(("up", "w"), Directions.NORTH),
    **dict.fromkeys(("left", "a"), Directions.WEST),
    **dict.fromkeys(("down", "s"), Directions.SOUTH),
    **dict.fromkeys(("right", "d"), Directions.EAST),
    " ": Directions.STOP,
}


class KeyboardAgent(BustersAgent):
    """An agent that waits for a key that makes a legal move. Walking into a wall costs no turn."""

    def __init__(self, keys: Iterator[str]) -> None:
        self._keys = keys

    def chooseAction(self, gameState: GameState) -> Action:
        for key in self._keys:
            if key in _QUIT_KEYS:
                break
            if _MOVES.get(key) in gameState.getLegalPacmanActions():
                return _MOVES[key]
        raise GiveUp
