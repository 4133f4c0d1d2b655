"""Known slips in a filter, each as a cause and the result that it would give.

They only explain a failure, and never decide a mark: a result that matches none of them is
just as wrong.
"""

from autograder.core.failure import Cause
from autograder.packs.tracking.drivers.methods import ELAPSE, OBSERVE
from autograder.packs.tracking.explain.elapse_slips import in_elapse
from autograder.packs.tracking.explain.observe_slips import Slips, in_observe
from autograder.packs.tracking.judge.laws import Measure, World, unit, weighted
from autograder.packs.tracking.scenes import Call


def slips(world: World, call: Call, before: Measure, first: Call) -> dict[Cause, Measure]:
    """What each slip would make of the belief `before`. `first` is the scene's first call."""
    if call.method == OBSERVE:
        return dict(in_observe(world, call, before, first))
    if call.method == ELAPSE:
        return dict(in_elapse(world, call, before, first))
    return dict(_at_the_start(world))


def _at_the_start(world: World) -> Slips:
    uniform = world.uniform()
    yield (
        Cause("start-not-normalized", "Your starting belief is not normalized."),
        dict.fromkeys(uniform, 1.0),
    )
    if len(world.ghosts) > 1:
        apart = unit(weighted(uniform, lambda state: len(set(state)) == len(state)))
        together = unit(weighted(uniform, lambda state: len(set(state)) == 1))
        ordered = unit(weighted(uniform, lambda state: list(state) == sorted(state)))
        yield (
            Cause(
                "start-ghosts-apart",
                "Your start never puts two ghosts in one cell, though they may share one.",
            ),
            apart,
        )
        yield (
            Cause(
                "start-ghosts-together",
                "Your start always puts the ghosts in one and the same cell.",
            ),
            together,
        )
        yield (
            Cause(
                "start-one-order",
                "Your start has combinations of cells, and so leaves out their other orders.",
            ),
            ordered,
        )
        yield (
            Cause(
                "start-distinct-one-order",
                "Your start has combinations of distinct cells, in one order only.",
            ),
            weighted(ordered, apart.__contains__),
        )
    else:
        yield (
            Cause("start-includes-jail", "Your start includes the jail."),
            unit({**uniform, (world.ghosts[0].jail,): 1 / len(uniform)}),
        )
