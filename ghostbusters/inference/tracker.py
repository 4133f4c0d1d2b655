"""Running filters through a game: one for each ghost, or one joint filter for all."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ghostbusters.errors import ImpossibleEvidence
from ghostbusters.game.state import GameState
from ghostbusters.game.transition import Belief
from ghostbusters.inference.base import InferenceModule, JointInferenceModule
from ghostbusters.inference.restarts import FilterBeliefs, restarted_ghosts


@dataclass(frozen=True)
class Estimate:
    """One belief for each ghost, after each half of a turn."""

    priors: list[Belief]
    """After the ghosts' move and before the reading."""
    posteriors: list[Belief]
    restarts: int = 0
    """How many beliefs found their reading impossible and began again. A joint one counts once."""
    restarted: tuple[int, ...] = ()
    """The ghosts that those beliefs are about, as places in `posteriors`."""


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
        before = [FilterBeliefs.of(module) for module in self.filters]
        priors = [belief for prior in before for belief in prior.by_ghost]
        if self.skip == "observe":
            return Estimate(priors, priors)
        posteriors: list[Belief] = []
        restarts, restarted = 0, []
        for module, prior in zip(self.filters, before, strict=True):
            is_joint = isinstance(module, JointInferenceModule)
            readings = state.readings if is_joint else (state.readings[module.index - 1],)
            refused = _observe(module, readings if is_joint else readings[0], state)
            posterior = FilterBeliefs.of(module)
            groups = restarted_ghosts(prior, posterior, readings, state)
            restarts += max(refused, len(groups))
            restarted += [len(posteriors) + i for group in groups for i in group]
            posteriors += posterior.by_ghost
        return Estimate(priors, posteriors, restarts, tuple(restarted))


def _observe(module: InferenceModule, observation: Any, state: GameState) -> int:
    """Give a filter its readings. Restart it for any that it refuses, and count those."""
    try:
        module.observe(observation, state)
    except ImpossibleEvidence:
        restarts = module._forget_what_was_ruled_out(observation, state)
        module.observe(observation, state)
        return restarts
    return 0
