"""What an error itself tells, when no formula has been found for it."""

from collections.abc import Iterator
from itertools import islice

from autograder.core.failure import Cause
from autograder.packs.tracking.drivers.methods import ELAPSE, OBSERVE
from autograder.packs.tracking.explain.conduct import SAME_MOVE
from autograder.packs.tracking.explain.probes import Prober, WatchedCall
from autograder.packs.tracking.judge.laws import gap, has_jail, unit
from ghostbusters.game.geometry import is_jail


def of_the_error(wrong: WatchedCall, prober: Prober) -> Iterator[Cause]:
    """The plainest things first, as the later ones need more probes."""
    slack = 1e-2 if wrong.called("normalize") else 1e-9  # It may have been rounded afterwards.
    is_unscaled = abs(sum(wrong.after.values()) - 1) > slack
    if not wrong.n and is_unscaled and gap(unit(wrong.after), wrong.right) < 1e-9:
        yield Cause("not-normalized", "Your result is not normalized.")
    yield from in_the_jails(wrong) if wrong.right else ()
    if ordinary := prober.ordinary:
        yield from (_strays if wrong.n else _small_numbers)(wrong, ordinary, prober)
        if wrong.call.method == ELAPSE and not ordinary.is_right:
            yield from _by_points(prober)
    is_plain = not wrong.n or (wrong.n >= 100 and gap(unit(wrong.after), wrong.right) > 0.05)
    has_past = wrong.call.turn > (wrong.call.method == ELAPSE) and not wrong.is_right
    keeps_a_table = any(name.startswith("self.") and pairs for name, pairs in wrong.mappings())
    if has_past and keeps_a_table and is_plain and prober.afresh and prober.afresh.is_right:
        yield Cause(
            "stale-value-reused",
            "You reuse something from an earlier call that no longer holds: "
            "a new filter with the same belief gets this call right.",
        )


def zero_for_none(wrong: WatchedCall, prober: Prober) -> Iterator[Cause]:
    """A reading of 0 sends its ghost to the jail, and other readings do not."""
    heard = wrong.world.heard(wrong.call) if wrong.call.method == OBSERVE else ()
    zeros = [i for i, reading in enumerate(heard) if reading == 0]
    if zeros and wrong.after and all(is_jail(state[i]) for state in wrong.after for i in zeros):
        ordinary = prober.ordinary.after if prober.ordinary else {}
        if ordinary and not has_jail(ordinary):
            yield Cause(
                "zero-taken-for-capture",
                "You treat a reading of 0 as a capture. Only None means that.",
            )


def freed_by_a_restart(wrong: WatchedCall) -> Iterator[Cause]:
    """The call has started the filter again, and left a captured ghost on the floor."""
    captured = wrong.world.captured(wrong.call) if wrong.call.method == OBSERVE else []
    if any(not is_jail(state[i]) for state in wrong.after for i in captured):
        yield Cause(
            "restart-frees-ghost",
            "After a restart, a captured ghost is no longer in its jail.",
        )


def in_the_jails(wrong: WatchedCall) -> Iterator[Cause]:
    """A ghost is in a jail where it cannot be, or is not in the one where it must be."""
    world, observing = wrong.world, wrong.call.method == OBSERVE
    captured = world.captured(wrong.call) if observing else []
    places = {(i, state[i]) for state in wrong.after for i in world.slots}
    if any(is_jail(cell) and cell != world.ghosts[i].jail for i, cell in places):
        yield Cause("wrong-jail", "You put a ghost in another ghost's jail.")
    if any(i in captured and not is_jail(cell) for i, cell in places):
        yield Cause(
            "captured-ghost-free",
            "After a reading of None, you still have that ghost outside its jail.",
        )
    if wrong.n >= 100 and not observing and has_jail(wrong.right) and not has_jail(wrong.after):
        yield Cause(
            "no-particle-jailed",
            "None of your particles is in the jail, where a ghost that meets Pacman goes.",
        )
    if observing and any(i not in captured and is_jail(cell) for i, cell in places):
        yield Cause(
            "jail-share-kept",
            "You keep a share in the jail, which a reading other than None rules out.",
        )


def _strays(wrong: WatchedCall, ordinary: WatchedCall, prober: Prober) -> Iterator[Cause]:
    strays = wrong.after.keys() - wrong.right.keys()
    is_slight = gap(unit(ordinary.after), ordinary.right) < 0.05
    if (
        is_slight
        and strays <= wrong.before.keys()
        and 0 < sum(map(wrong.after.__getitem__, strays)) <= 2
    ):
        yield Cause(
            "particles-untouched",
            "One or two old particles come through the call untouched: "
            "a loop or a slice is off by one.",
        )


def _small_numbers(wrong: WatchedCall, ordinary: WatchedCall, prober: Prober) -> Iterator[Cause]:
    if not ordinary.is_right:
        if gap(unit(ordinary.after), ordinary.right) < 1e-3:
            yield Cause(
                "result-rounded",
                "Your result is close but not exact: you round, or add a small number.",
            )
    elif (faint := prober.faint()) and faint.right.keys() - faint.after.keys():
        yield Cause(
            "small-numbers-dropped",
            "You drop or round very small probabilities, which can matter later.",
        )
    elif wrong.call.turn > 20 and not wrong.called("normalize"):
        yield Cause(
            "underflow", "Your numbers shrink to 0, as self.beliefs itself is never normalized."
        )


def _by_points(prober: Prober) -> Iterator[Cause]:
    """The move that is really applied, seen from one state at a time."""
    points = list(islice(prober.points(), 8))
    spreading = [point for point in points if len(point.right) > 1]
    if spreading and all(len(point.after) == 1 for point in spreading):
        yield (
            SAME_MOVE
            if points[0].n
            else Cause(
                "one-move-a-cell",
                "From each cell you keep just one move, where all of them should count.",
            )
        )
    if spreading and not points[0].n and all(point.is_right for point in points):
        yield Cause(
            "cells-combined-wrongly",
            "The moves from any one cell are right, "
            "but several cells are not combined in proportion to their belief.",
        )
