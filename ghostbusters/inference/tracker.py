"""Running filters through a game: one for each ghost, or one joint filter for all."""

from collections.abc import Sequence
from dataclasses import dataclass

from ghostbusters.errors import ImpossibleEvidence
from ghostbusters.game.state import GameState
from ghostbusters.game.transition import Belief
from ghostbusters.inference.base import InferenceModule, JointInferenceModule, beliefs_by_ghost


@dataclass(frozen=True)
class Estimate:
    """One belief for each ghost, after each half of a turn."""

    priors: list[Belief]
    """After the ghosts' move and before the reading."""
    posteriors: list[Belief]
    restarts: int = 0
    """How many beliefs found their reading impossible and began again."""


class Tracker:
    """Feeds each turn's state to some filters. With no filters, it believes nothing.

    `skip` may be "elapse" or "observe", to show what the other step does alone.
    """

    def __init__(self, filters: Sequence[InferenceModule], skip: str | None = None) -> None:
        self.filters = list(filters)
        self.skip = skip
        self._started = False

    def update(self, state: GameState) -> Estimate:
        """Elapse and observe. On the first call there is no move yet, so initialize instead."""
        for module in self.filters:
            if not self._started:
                module.initialize(state)
            elif self.skip != "elapse":
                module.elapseTime(state)
        self._started = True
        priors = self._beliefs()
        if self.skip == "observe":
            return Estimate(priors, priors)
        restarts = sum(_observe(module, state) for module in self.filters)
        return Estimate(priors, self._beliefs(), restarts)

    def _beliefs(self) -> list[Belief]:
        return [belief for module in self.filters for belief in beliefs_by_ghost(module)]


def _observe(module: InferenceModule, state: GameState) -> int:
    """Give a filter its readings. Restart it for any that its model rules out, and count those."""
    joint = isinstance(module, JointInferenceModule)
    observation = state.readings if joint else state.readings[module.index - 1]
    try:
        module.observe(observation, state)
    except ImpossibleEvidence:
        restarts = module._forget_what_was_ruled_out(observation, state)
        module.observe(observation, state)
        return restarts
    return 0
