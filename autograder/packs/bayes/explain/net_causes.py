"""Why the hunt's net is wrong: known slips, each with the set that it would give."""

from itertools import product
from typing import Any

from autograder.core.exam import Exam
from autograder.core.failure import Cause, Failure
from autograder.packs.bayes.explain import refusals
from autograder.packs.bayes.judge.net_check import EDGES, POSITIONS, READINGS, WrongSet, grid
from ghostbusters import Layout
from ghostbusters.game.sensor import MAX_ERROR

_CROSSED = Cause("reading-of-other-ghost", "A reading depends on the other ghost, and not its own.")
_CROSSINGS = [
    {*product(["Pacman"], READINGS), *zip(ghosts, READINGS, strict=True)}
    for ghosts in product(POSITIONS[1:], repeat=2)
]


def explain_net(failure: Failure, exam: Exam) -> Cause | None:
    """The cause of a wrong net."""
    if failure.mishap:
        return failure.cause or refusals.ANYWHERE.get(failure.tag)
    wrong: WrongSet = failure.findings
    slips = {"edges": _in_edges, "positions": _in_positions, "readings": _in_readings}[wrong.part]
    fitting = (
        cause
        for cause, its in slips(wrong.theirs, wrong.layout).items()
        if wrong.theirs == set(its)
    )
    return next(fitting, _CROSSED if wrong.theirs in _CROSSINGS else None)


def _in_edges(values: set[Any], layout: Layout) -> dict[Cause, Any]:
    return {
        Cause(
            "edges-backwards",
            "The edges point backwards. An edge is (parent, child), from cause to effect.",
        ): {edge[::-1] for edge in EDGES},
        Cause(
            "reading-ignores-pacman",
            "A reading is a distance from Pacman, so it depends on his position too.",
        ): {edge for edge in EDGES if "Pacman" not in edge},
        Cause(
            "reading-of-both-ghosts",
            "Each reading depends on both ghosts. It should depend on its own ghost alone.",
        ): {*product(POSITIONS, READINGS)},
    }


def _in_positions(values: set[Any], layout: Layout) -> dict[Cause, Any]:
    w, h = layout.width, layout.height
    open_cells = {(x, y) for x, y in grid(w, h) if layout.rows[-1 - y][x] != "%"}
    inside = grid(w - 1, h - 1, 1)
    anywhere = "Here a position is any cell of the grid."
    return {
        Cause(
            "width-and-height-swapped",
            "Width and height are swapped. A position is (x, y), and x runs along the width.",
        ): grid(h, w),
        Cause(
            "positions-too-far",
            "The positions run one too far. x ends at width − 1, and y at height − 1.",
        ): grid(w + 1, h + 1),
        Cause("positions-from-one", "The positions count from 1. They should count from 0."): grid(
            w + 1, h + 1, 1
        ),
        Cause("positions-too-short", "The last row and column are left out."): grid(w - 1, h - 1),
        Cause("border-left-out", f"The border is left out. {anywhere}"): inside,
        Cause("inner-walls-left-out", f"The inner walls are left out. {anywhere}"): grid(w, h)
        - (inside - open_cells),
        Cause("walls-left-out", f"The walls are left out. {anywhere}"): (
            open_cells if values == open_cells else layout.floor
        ),
    }


def _in_readings(values: set[Any], layout: Layout) -> dict[Cause, Any]:
    farthest = layout.width + layout.height - 2
    top = farthest + MAX_ERROR
    too_far = Cause(
        "readings-too-far",
        "The readings run too far. The largest distance is (width − 1) + (height − 1).",
    )
    return {
        Cause(
            "largest-reading-left-out",
            "The largest reading is left out. Remember that range(n) ends at n − 1.",
        ): range(top),
        too_far: range(top + 2 + (top + 2 in values)),
        Cause(
            "noise-left-out",
            "The readings stop at the largest distance. The noise can add to that.",
        ): range(farthest + 1),
        Cause(
            "negative-readings", "Some readings are negative. The sensor never reads below 0."
        ): range(-MAX_ERROR, top + 1),
        Cause("zero-reading-left-out", "The reading 0 is left out."): range(1, top + 1),
    }
