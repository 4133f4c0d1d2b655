"""The adapter for a greedy agent that was written for Berkeley's interface, and notes on its code.

The grader gives the agent its beliefs, so the agent's marks do not depend on the student's filters.
"""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from autograder.editions.berkeley.adapters import Adapter
from autograder.editions.berkeley.outline import reachable_code
from autograder.editions.berkeley.stand_ins import gaps
from autograder.editions.berkeley.stand_ins.game import Distancer
from ghostbusters import Action, BustersAgent, Cell, GameState
from ghostbusters.game.geometry import jail_of


class GreedyAgent(Adapter, BustersAgent):
    """The adapter for the student's `GreedyBustersAgent`."""

    def registerInitialState(self, gameState: GameState) -> None:
        super().registerInitialState(gameState)
        state = self._state(gameState)
        layout = gameState.layout
        self.wrapped = self.student_class()

        # The handout's own set-up is disabled, so set the attributes that it would have set.
        self.wrapped.index = 0
        self.wrapped.distancer = Distancer(state.data.layout)
        self.wrapped.firstMove = self.wrapped.observeEnable = self.wrapped.elapseTimeEnable = True
        uniform = dict.fromkeys(layout.legalPositions, 1 / len(layout.floor))
        self._give_beliefs([uniform for _ in layout.ghosts], gameState)
        self.wrapped.registerInitialState(state)

    def chooseAction(self, gameState: GameState) -> Action:
        # In Berkeley's game a captured ghost is always believed to be in its jail.
        living = gameState.getLivingGhosts()  # Index 0 is Pacman, so the ghosts count from 1.
        beliefs = [
            belief if living[index] else {jail_of(index): 1.0}
            for index, belief in enumerate(self.ghostBeliefs, start=1)
        ]
        self._give_beliefs(beliefs, gameState)
        action: Action = self._call("chooseAction", self._state(gameState))
        return action

    def _give_beliefs(self, beliefs: Sequence[Mapping[Cell, float]], gameState: GameState) -> None:
        """Put the beliefs in `ghostBeliefs`, and in filters too, where some agents read them."""
        # Berkeley's exact filter has every legal cell as a key, and an agent may rely on that.
        zeros = dict.fromkeys(gameState.layout.legalPositions, 0.0)
        self.wrapped.ghostBeliefs = [
            self.distribution_class({**zeros, **belief}) for belief in beliefs
        ]
        self.wrapped.inferenceModules = [
            _FixedFilter(index, belief, gameState)
            for index, belief in enumerate(self.wrapped.ghostBeliefs, start=1)
        ]


class _FixedFilter:
    """A filter that holds the grader's belief, and ignores any call that would change it."""

    def __init__(self, index: int, belief: Any, gameState: GameState) -> None:
        self.index = index
        self.beliefs = belief
        self.getBeliefDistribution = belief.copy
        self.obs = gameState.readings[index - 1] if gameState.readings else None
        self.legalPositions = list(gameState.layout.legalPositions)
        self.allPositions = [*self.legalPositions, jail_of(index)]

    def getJailPosition(self) -> Cell:
        return jail_of(self.index)

    def __getattr__(self, name: str) -> Any:
        if name.startswith(("observe", "elapse", "update", "predict", "initialize")):
            return lambda *arguments: None
        raise gaps.missing_name("inferenceModules[i]", name, vars(self))


_STARTS_A_FILTER = re.compile(r"\.(initialize(?:Uniformly|Particles)?)\(")
_STARTS_A_GAME = re.compile(r"\.(registerInitialState)\(")
# A filter's `update` has two arguments, which tells it from a dict's.
_STEPS_A_FILTER = re.compile(
    r"\.(observe(?:State|Update)?|elapseTime|predict|update(?=\([^()]*,))\("
)


def notes_on_filter_calls(source: str) -> list[str]:
    """Return a note for each way in which `chooseAction` would change filters in Berkeley's game.

    Such calls do nothing under the grader, so they can only be found by reading the source.
    """
    code = reachable_code(source, ["GreedyBustersAgent"], "chooseAction")
    starts = _STARTS_A_GAME.findall(code)
    steps = []
    if "inferenceModules" in code:
        starts = _STARTS_A_FILTER.findall(code) + starts
        steps = list(dict.fromkeys(_STEPS_A_FILTER.findall(code)))

    notes = []
    if starts:
        notes.append(
            f"Your chooseAction calls {starts[0]}. That does nothing under the grader, but in "
            "your course's game it starts the filters afresh, so they forget every reading so "
            "far. Only read self.ghostBeliefs."
        )
    if steps:
        notes.append(
            f"Your chooseAction calls {' and '.join(steps)} on its filters. That does nothing "
            "under the grader. In your course's game getAction has just done so, and the beliefs "
            "would take the same turn twice. Only read self.ghostBeliefs."
        )
    return notes
