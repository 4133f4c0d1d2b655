"""The methods of Berkeley's framework that ask its game how ghosts move, answered by ours.

A student's file has its own copies of these. The classes here go in front of the student's.
"""

from collections.abc import Callable, Sequence
from typing import Any

from autograder.berkeley.stand_ins import State
from autograder.berkeley.util import Counter
from ghostbusters import Cell, GhostAgent


class Moves2014:
    """The ghost's supposed cell travels in the state."""

    ghostAgent: GhostAgent

    def setGhostPosition(self, gameState: State, ghostPosition: Cell) -> State:
        gameState.supposed[self.ghostAgent.index - 1] = ghostPosition
        return gameState

    def getPositionDistribution(self, gameState: State) -> Counter:
        ghost = self.ghostAgent
        if ghost.index - 1 not in gameState.supposed:
            raise ValueError("call setGhostPosition first: the ghost's true cell is not known")
        cell = gameState.supposed[ghost.index - 1]
        return Counter(gameState.successors(ghost, ghost.index, [cell], 0))


def setGhostPositions(gameState: State, ghostPositions: Sequence[Cell]) -> State:
    gameState.supposed = dict(enumerate(ghostPositions))
    return gameState


def getPositionDistributionForGhost(
    gameState: State, ghostIndex: int, agent: GhostAgent
) -> Counter:
    if not gameState.supposed:
        raise ValueError("call setGhostPositions first: the ghosts' true cells are not known")
    cells = list(gameState.supposed.values())
    return Counter(gameState.successors(agent, ghostIndex + 1, cells, ghostIndex))


class Moves2018:
    """The cell is an argument, and the result is of the student's own distribution class."""

    ghostAgent: GhostAgent
    ghostAgents: list[GhostAgent]
    new_distribution: Callable[[], Any]

    def getPositionDistribution(
        self, gameState: State, pos: Any, index: int | None = None, agent: GhostAgent | None = None
    ) -> Any:
        if isinstance(pos[0], int):
            ghost = agent or self.ghostAgent
            moves = gameState.successors(ghost, ghost.index, [tuple(pos)], 0)
        elif index is None:
            raise TypeError("with several ghosts, getPositionDistribution needs a ghost's index")
        else:
            moves = gameState.successors(agent or self.ghostAgents[index], index + 1, pos, index)
        distribution = self.new_distribution()
        distribution.update(moves)
        return distribution
