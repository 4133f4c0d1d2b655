"""Running filters through a game, and noticing when one of them restarts.

A particle filter restarts by itself, in whatever way its author chose, and does not report it. So a
restart is recognized from the beliefs alone: no state in the prior could give the reading, and yet
the filter has a posterior.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ghostbusters.distribution import Outcome
from ghostbusters.errors import ImpossibleEvidence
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
class Estimate:
    """The belief about each ghost in one turn, before and after the reading."""

    priors: list[Belief]
    """The beliefs after the ghosts' move and before the reading."""
    posteriors: list[Belief]
    """The beliefs after the reading."""
    restarts: int = 0
    """How many beliefs restarted because the reading was impossible. A joint belief counts once."""
    restarted: tuple[int, ...] = ()
    """The indices in `posteriors` of the ghosts whose beliefs restarted."""


class Tracker:
    """Runs one filter for each ghost, or one joint filter for all, through the turns of a game.

    `skip` may be "elapse" or "observe", to show what the other step does alone. A tracker with no
    filters gives empty lists of beliefs.
    """

    def __init__(self, filters: Sequence[InferenceModule], skip: str | None = None) -> None:
        self.filters = list(filters)
        self.skip = skip
        self._started = False

    def update(self, state: GameState) -> Estimate:
        """Call each filter's `elapseTime` and `observe` for this turn, and return their beliefs.

        In the first call nobody has moved yet, so `initialize` takes the place of `elapseTime`.
        """
        for module in self.filters:
            if not self._started:
                module.initialize(state)
            elif self.skip != "elapse":
                module.elapseTime(state)
        self._started = True
        snapshots = [_Snapshot.of(module) for module in self.filters]
        priors = [belief for snapshot in snapshots for belief in snapshot.by_ghost]
        if self.skip == "observe":
            return Estimate(priors, priors)

        posteriors: list[Belief] = []
        restarts = 0
        restarted: list[int] = []
        for module, prior in zip(self.filters, snapshots, strict=True):
            if isinstance(module, JointInferenceModule):
                readings = state.readings
                forced_restarts = _observe(module, readings, state)
            else:
                readings = (state.readings[module.index - 1],)
                forced_restarts = _observe(module, readings[0], state)
            posterior = _Snapshot.of(module)
            groups = _restarted_ghosts(prior, posterior, readings, state)
            restarts += max(forced_restarts, len(groups))
            first_ghost = len(posteriors)  # The groups count this filter's own ghosts from 0.
            restarted += [first_ghost + i for group in groups for i in group]
            posteriors += posterior.by_ghost
        return Estimate(priors, posteriors, restarts, tuple(restarted))


def _observe(module: InferenceModule, observation: Any, state: GameState) -> int:
    """Call `observe`, with a restart on `ImpossibleEvidence`. Return the number of restarts."""
    try:
        module.observe(observation, state)
    except ImpossibleEvidence:
        restarts = module._forget_what_was_ruled_out(observation, state)
        module.observe(observation, state)
        return restarts
    return 0


@dataclass(frozen=True)
class _Snapshot:
    """A copy of what one filter believes at one moment."""

    by_ghost: list[Belief]
    joint: Mapping[Positions, float] | None = None
    """The belief over tuples of cells, if the filter keeps one."""

    @classmethod
    def of(cls, module: InferenceModule) -> "_Snapshot":
        if not isinstance(module, JointInferenceModule) or module.keeps_only_marginals:
            return cls(beliefs_by_ghost(module))
        joint = dict(checked_belief(module))
        return cls([marginal(joint, i) for i in range(module.numGhosts)], joint)


def _restarted_ghosts(
    prior: _Snapshot, posterior: _Snapshot, readings: Sequence[Reading], state: GameState
) -> list[list[int]]:
    """Return a list for each belief that restarted, of its free ghosts' indices in `readings`.

    If ghosts 0 and 2 restart, that is [[0], [2]] for separate beliefs and [[0, 2]] for a joint one.
    """
    free = {i: reading for i, reading in enumerate(readings) if reading is not None}
    if prior.joint is not None and posterior.joint is not None:
        if free and _joint_belief_restarted(prior.joint, posterior.joint, free, state):
            return [list(free)]
        return []
    return [
        [i]
        for i, reading in free.items()
        if not any(_could_give(reading, cell, state) for cell in _support(prior.by_ghost[i]))
        and any(posterior.by_ghost[i].values())
    ]


def _joint_belief_restarted(
    prior: Mapping[Positions, float],
    posterior: Mapping[Positions, float],
    free: Mapping[int, int],
    state: GameState,
) -> bool:
    """Return whether a joint belief restarted. `free` maps each free ghost to its reading."""
    captured = [i for i in range(len(state.readings)) if i not in free]
    free_ghosts_fit = False
    for cells in _support(prior):
        if all(_could_give(reading, cells[i], state) for i, reading in free.items()):
            if all(is_jail(cells[i]) for i in captured):
                return False  # This state explains every reading, so no restart was needed.
            free_ghosts_fit = True

    def free_ghosts_cells(belief: Mapping[Positions, float]) -> set[Positions]:
        return {tuple(cells[i] for i in free) for cells in _support(belief)}

    cells_after = free_ghosts_cells(posterior)
    if not free_ghosts_fit:
        return bool(cells_after)
    # No particle predicted a capture. Some filters then only jail the ghost, and others restart,
    # which shows as new cells for the free ghosts.
    return not cells_after <= free_ghosts_cells(prior)


def _could_give(reading: int, cell: Cell, state: GameState) -> bool:
    """Return whether a free ghost in `cell` could give this reading."""
    if cell not in state.layout.floor:
        return False
    return state.model.likelihood(reading, manhattanDistance(state.pacman, cell)) > 0


def _support(belief: Mapping[Outcome, float]) -> Iterator[Outcome]:
    """Yield the outcomes that have a positive probability."""
    return (outcome for outcome, chance in belief.items() if chance > 0)
