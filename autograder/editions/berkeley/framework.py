"""The methods of Berkeley's framework that ask its game how ghosts move, answered by ours.

A student's file has its own copies of these. The classes here go in front of the student's.
"""

from collections.abc import Callable, Sequence
from typing import Any

from autograder.editions.berkeley.stand_ins import State
from autograder.editions.berkeley.stand_ins.ghosts import GhostAgent
from autograder.editions.berkeley.util import Counter
from ghostbusters import Cell


class Moves2014:
    """The ghost's supposed cell travels in the state."""

    ghostAgent: GhostAgent

    def setGhostPosition(self, gameState: State, ghostPosition: Cell) -> State:
        gameState.supposed[self.ghostAgent.index - 1] = ghostPosition
        return gameState

    def getPositionDistribution(self, gameState: State) -> Counter:
        ghost = self.ghostAgent
        cell = gameState.getGhostPosition(ghost.index)
        return Counter(gameState.successors(ghost.ours, ghost.index, [cell], 0))


def setGhostPositions(gameState: State, ghostPositions: Sequence[Cell]) -> State:
    gameState.supposed.update(enumerate(ghostPositions))
    return gameState


def getPositionDistributionForGhost(
    gameState: State, ghostIndex: int, agent: GhostAgent
) -> Counter:
    """Here ghosts count from 0."""
    gameState.getGhostPosition(ghostIndex + 1)  # It must have been supposed somewhere.
    cells = [gameState.supposed[i] for i in range(len(gameState.supposed))]
    return Counter(gameState.successors(agent.ours, ghostIndex + 1, cells, ghostIndex))


def counting_from_one(gameState: State, ghostIndex: int, agent: GhostAgent) -> Counter:
    """`getPositionDistributionForGhost`, as the earliest editions have it."""
    return getPositionDistributionForGhost(gameState, ghostIndex - 1, agent)


class Moves2018:
    """The cell is an argument, and the result is of the student's own distribution class."""

    ghostAgent: GhostAgent
    ghostAgents: list[GhostAgent]
    new_distribution: Callable[[], Any]

    def getPositionDistribution(
        self, gameState: State, pos: Any, index: int | None = None, agent: GhostAgent | None = None
    ) -> Any:
        if not hasattr(pos[0], "__len__"):
            if "ghostAgents" in vars(self):
                raise TypeError(
                    "getPositionDistribution needs every ghost's cell, and got one cell"
                )
            ghost = agent or self.ghostAgent
            moves = gameState.successors(ghost.ours, ghost.index, [tuple(pos)], 0)
        elif index is None:
            raise TypeError("with several ghosts, getPositionDistribution needs a ghost's index")
        else:
            ghost = agent or self.ghostAgents[index]
            moves = gameState.successors(ghost.ours, index + 1, pos, index)
        distribution = self.new_distribution()
        distribution.update(moves)
        return distribution

    getPositionDistributionHelper = getPositionDistribution
