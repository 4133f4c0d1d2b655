"""The two ways to treat a joint filter's ghosts as if each were by itself."""

from collections.abc import Iterator

from autograder.core.failure import Cause
from autograder.packs.tracking.drivers.methods import ELAPSE
from autograder.packs.tracking.drivers.watch import DRAWS
from autograder.packs.tracking.explain.probes import Prober, WatchedCall
from autograder.packs.tracking.judge.laws import Measure, gap, project, unit

_RESAMPLED_APART = Cause(
    "ghosts-drawn-apart",
    "You resample each ghost by itself and then put the cells together, which forgets which "
    "cells went with which. Weigh and draw whole particles.",
)
_MOVED_ALONE = Cause(
    "ghosts-move-alone",
    "Each of your ghosts moves as if it were alone. A ghost's move depends on where the others "
    "are, so ask for it with the whole particle.",
)
_CHANCE = 0.04
"""More than a share of 6,000 particles strays by."""


def ghosts_apart(wrong: WatchedCall, prober: Prober) -> Iterator[Cause]:
    """Each is told from probes, whatever the code looks like."""
    if len(wrong.world.ghosts) > 1:
        yield from _moved_alone(prober) if wrong.call.method == ELAPSE else _resampled_apart(prober)


def _resampled_apart(prober: Prober) -> Iterator[Cause]:
    """New particles pair up cells that no old one had together, and each ghost keeps its own."""
    if not (probe := prober.paired()) or not probe.after:
        return
    mixed = sum(n for state, n in probe.after.items() if state not in probe.before)
    keeps_cells = all(
        project(probe.after, i).keys() <= project(probe.before, i).keys() for i in probe.world.slots
    )
    if keeps_cells and mixed > sum(probe.after.values()) / 10:
        lines = probe.called(*DRAWS)
        yield _RESAMPLED_APART.with_evidence("".join(f"See {line}." for line in list(lines)[:1]))


def _moved_alone(prober: Prober) -> Iterator[Cause]:
    """Each ghost's move is the same wherever the other is, though it should not be."""
    for i in 0, 1:
        probes = prober.beside_another(i)
        if len(probes) < 2:
            return
        yours = [_of_ghost(probe.after, i) for probe in probes]
        right = [_of_ghost(probe.right, i) for probe in probes]
        is_a_move = len(yours[0]) > 1 and yours[0].keys() <= right[0].keys() | right[1].keys()
        if not (is_a_move and gap(*yours) < _CHANCE < gap(*right) / 2):
            return
    yield _MOVED_ALONE


def _of_ghost(measure: Measure, i: int) -> Measure:
    return unit({(cell,): mass for cell, mass in project(measure, i).items()})
