"""Replacements for the methods with which Berkeley's filters ask how a ghost moves.

A student's file has the handout's versions of these methods, which need Berkeley's game engine.
The versions here have the same names and parameters, and answer from our transition model.

Pacman does not know where a ghost is. So the early editions ask "how would it move if it were
here?" by first writing a cell into the state. We call that the ghost's supposed cell.
"""

from collections.abc import Callable, Sequence
from typing import Any

from autograder.editions.berkeley.stand_ins.busters import GhostAgent, State
from autograder.editions.berkeley.util import Counter
from ghostbusters import Cell


class Transitions2014:
    """A mixin for the early editions, whose filters first put the ghost's cell into the state."""

    ghostAgent: GhostAgent

    def setGhostPosition(self, gameState: State, ghostPosition: Cell) -> State:
        """Suppose that the filter's ghost is in this cell, and return the same state."""
        gameState.supposed_cells[self.ghostAgent.index - 1] = ghostPosition
        return gameState

    def getPositionDistribution(self, gameState: State) -> Counter:
        """Return the distribution of the ghost's next cell, from the cell that is supposed."""
        ghost = self.ghostAgent
        cell = gameState.getGhostPosition(ghost.index)
        return Counter(gameState.successors(ghost, ghost.index, [cell], i=0))


def setGhostPositions(gameState: State, ghostPositions: Sequence[Cell]) -> State:
    """Suppose that the ghosts are in these cells, and return the same state."""
    gameState.supposed_cells.update(enumerate(ghostPositions))
    return gameState


def getPositionDistributionForGhost(
    gameState: State, ghostIndex: int, agent: GhostAgent
) -> Counter:
    """Return the distribution of one ghost's next cell. The first ghost has index 0."""
    gameState.getGhostPosition(ghostIndex + 1)  # This raises if the ghost has no supposed cell.
    cells = [gameState.supposed_cells[i] for i in range(len(gameState.supposed_cells))]
    return Counter(gameState.successors(agent, ghostIndex + 1, cells, i=ghostIndex))


def for_ghost_counted_from_one(gameState: State, ghostIndex: int, agent: GhostAgent) -> Counter:
    """Return the same distribution for the earliest editions, whose first ghost has index 1."""
    return getPositionDistributionForGhost(gameState, ghostIndex - 1, agent)


class Transitions2018:
    """A mixin for the later editions, whose filters pass the ghost's cell as an argument."""

    ghostAgent: GhostAgent
    ghostAgents: list[GhostAgent]
    new_distribution: Callable[[], Any]
    """The student's own distribution class."""

    def getPositionDistribution(
        self, gameState: State, pos: Any, index: int | None = None, agent: GhostAgent | None = None
    ) -> Any:
        """Return the distribution of a ghost's next cell.

        `pos` is one cell. In a joint filter it is every ghost's cell, and `index` picks the ghost.
        """
        is_one_cell = not hasattr(pos[0], "__len__")
        if is_one_cell:
            if "ghostAgents" in vars(self):  # Only a joint filter has this attribute.
                raise TypeError(
                    "getPositionDistribution needs every ghost's cell, and got one cell"
                )
            ghost = agent or self.ghostAgent
            successors = gameState.successors(ghost, ghost.index, [tuple(pos)], i=0)
        elif index is None:
            raise TypeError("with several ghosts, getPositionDistribution needs a ghost's index")
        else:
            ghost = agent or self.ghostAgents[index]
            successors = gameState.successors(ghost, index + 1, pos, i=index)
        distribution = self.new_distribution()
        distribution.update(successors)
        return distribution

    # The handout has this method too, and a student's code may call it directly.
    getPositionDistributionHelper = getPositionDistribution
