"""Telling that a filter has started again, whoever wrote it.

A particle filter starts again by itself, in its author's own way, and tells nobody. So a restart
is recognised from the beliefs alone: nothing in the prior fits the reading, and yet there is a
posterior.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from ghostbusters.distribution import Outcome
from ghostbusters.game.geometry import Cell, is_jail, manhattanDistance
from ghostbusters.game.sensor import Reading
from ghostbusters.game.state import GameState
from ghostbusters.game.transition import Belief
from ghostbusters.inference.base import (
    InferenceModule,
    JointInferenceModule,
    Positions,
    beliefs_by_ghost,
    checked_belief,
    marginal,
)


@dataclass(frozen=True)
class FilterBeliefs:
    """A copy of what one filter believes at one moment."""

    by_ghost: list[Belief]
    joint: Mapping[Positions, float] | None = None

    @classmethod
    def of(cls, module: InferenceModule) -> "FilterBeliefs":
        """The filter's beliefs as of now."""
        if not isinstance(module, JointInferenceModule) or module.keeps_only_marginals:
            return cls(beliefs_by_ghost(module))
        joint = dict(checked_belief(module))
        return cls([marginal(joint, i) for i in range(module.numGhosts)], joint)


def restarted_ghosts(
    prior: FilterBeliefs, posterior: FilterBeliefs, readings: Sequence[Reading], state: GameState
) -> list[list[int]]:
    """For each belief that began again, its free ghosts, as places in `readings`."""
    free = {i: reading for i, reading in enumerate(readings) if reading is not None}
    if prior.joint is None or posterior.joint is None:
        return [
            [i]
            for i, reading in free.items()
            if not any(_fits(cell, reading, state) for cell in _possible(prior.by_ghost[i]))
            and any(posterior.by_ghost[i].values())
        ]
    fitted = False
    for cells in _possible(prior.joint):
        if all(_fits(cells[i], reading, state) for i, reading in free.items()):
            if all(is_jail(cells[i]) for i in range(len(readings)) if i not in free):
                return []
            fitted = True
    # At a capture that no particle foresaw, some filters only jail the ghost, and some start again.
    old, new = (
        {tuple(cells[i] for i in free) for cells in _possible(joint)}
        for joint in (prior.joint, posterior.joint)
    )
    return [[*free]] if free and new and not (fitted and new <= old) else []


def _fits(cell: Cell, reading: int, state: GameState) -> bool:
    if cell not in state.layout.floor:
        return False
    return state.model.likelihood(reading, manhattanDistance(state.pacman, cell)) > 0


def _possible(belief: Mapping[Outcome, float]) -> Iterator[Outcome]:
    return (outcome for outcome, chance in belief.items() if chance > 0)
