"""Our interface, around a student's greedy agent."""

from collections.abc import Mapping, Sequence
from typing import Any

from autograder.editions.berkeley.stand_ins import gaps
from autograder.editions.berkeley.stand_ins.maze import Distancer
from autograder.editions.berkeley.wrappers import Wrapper
from ghostbusters import (
    Action,
    BustersAgent,
    Cell,
    GameState,
)
from ghostbusters.game.geometry import jail_of


class Greedy(Wrapper, BustersAgent):
    """The greedy agent."""

    def registerInitialState(self, gameState: GameState) -> None:
        super().registerInitialState(gameState)
        state = self._state(gameState)
        self.inner = self.theirs()
        self.inner.index, self.inner.distancer = 0, Distancer(state.data.layout)
        self.inner.firstMove = self.inner.observeEnable = self.inner.elapseTimeEnable = True
        uniform = dict.fromkeys(gameState.layout.legalPositions, 1 / len(gameState.layout.floor))
        self._believe([uniform for _ in gameState.layout.ghosts], gameState)
        self.inner.registerInitialState(state)

    def chooseAction(self, gameState: GameState) -> Action:
        # In their game a captured ghost is always believed to be in its jail.
        living = gameState.getLivingGhosts()
        beliefs = [
            belief if living[index] else {jail_of(index): 1.0}
            for index, belief in enumerate(self.ghostBeliefs, start=1)
        ]
        self._believe(beliefs, gameState)
        action: Action = self._call("chooseAction", self._state(gameState))
        return action

    def _believe(self, beliefs: Sequence[Mapping[Cell, float]], gameState: GameState) -> None:
        """Some agents read the beliefs from their filters, and not from `ghostBeliefs`."""
        zeros = dict.fromkeys(gameState.layout.legalPositions, 0.0)
        self.inner.ghostBeliefs = [self.distribution({**zeros, **belief}) for belief in beliefs]
        self.inner.inferenceModules = [
            _GivenFilter(index, belief, gameState)
            for index, belief in enumerate(self.inner.ghostBeliefs, start=1)
        ]


class _GivenFilter:
    """A filter as an agent sees it. Its belief is the grader's, and up to date."""

    def __init__(self, index: int, belief: Any, gameState: GameState) -> None:
        self.index, self.beliefs, self.getBeliefDistribution = index, belief, belief.copy
        self.obs = (gameState.readings or [None] * index)[index - 1]
        self.legalPositions = list(gameState.layout.legalPositions)
        self.allPositions = [*self.legalPositions, jail_of(index)]

    def getJailPosition(self) -> Cell:
        return jail_of(self.index)

    def __getattr__(self, name: str) -> Any:
        if name.startswith(("observe", "elapse", "update", "predict", "initialize")):
            return lambda *arguments: None
        raise gaps.unknown("inferenceModules[i]", name, vars(self))
