"""## b1: the hunt's net (2 points)

In `hunt_net.py`, write `constructBayesNet`. It returns the net of one moment of the hunt, with no
tables: where Pacman and two ghosts are, and the reading that he hears from each. A reading depends
on where he is and where that ghost is, and on nothing else. Use the five names above the
function.

A position is any `(x, y)` of the grid, walls too, counting from 0. A reading is any whole number
that the sensor could give between two such positions. Build the net with
`constructEmptyBayesNet(variables, edges, domains)`, where an edge is `(parent, child)` and
`domains` is a dict from each variable to a list of its values.

```sh
python -m autograder -q b1
```
"""

from itertools import product
from random import Random
from typing import Any

from autograder.packs.bayes.judge.replies import returned
from autograder.core.failure import Failure
from autograder.packs.bayes.drivers.factors import frozen
from autograder.core.exam import Criterion, Exam
from autograder.core.question import Question
from ghostbusters import Layout
from ghostbusters.answers import BAYES_MODULES
from ghostbusters.bayes.domains import listed
from ghostbusters.game.sensor import MAX_ERROR

_POSITIONS = ("Pacman", "Ghost0", "Ghost1")
_READINGS = ("Observation0", "Observation1")
_EDGES = {(parent, f"Observation{i}") for i in (0, 1) for parent in ("Pacman", f"Ghost{i}")}

Net = dict[str, tuple[list[str], set[Any]]]
"""Each variable's parents and values."""


def examine(exam: Exam) -> str:
    """Ask for the net of a wide maze and of a tall one."""
    long, short = exam.rng.randint(11, 15), exam.rng.randint(6, 8)
    for scene, size in {"wide maze": (long, short), "tall maze": (short, long)}.items():
        layout = _maze(exam.rng, *size)
        if not exam.wants(scene):
            continue
        where = f'Scene "{scene}", on a grid {layout.width} wide and {layout.height} high:'
        reply = exam.student.ask("construct", maze=str(layout))
        net = returned(reply, "BayesNet", _read, where, {})
        if isinstance(net, Failure):
            net.scene = scene
            raise net
        with exam.judging("graph", scene):
            _check_graph(net, where)
        for name in filter(net.__contains__, _POSITIONS):
            with exam.judging("positions", scene):
                _check_positions(name, net[name][1], layout, where)
        for name in filter(net.__contains__, _READINGS):
            with exam.judging("readings", scene):
                _check_readings(name, net[name][1], layout, where)
    return "The graph and the values are right on both mazes."


def _maze(rng: Random, width: int, height: int) -> Layout:
    inside = list(product(range(1, width - 1), range(1, height - 1)))
    marks = dict.fromkeys(inside, " ") | dict(zip(rng.sample(inside, 4), "PGG%", strict=True))
    rows = ("".join(marks.get((x, y), "%") for x in range(width)) for y in range(height))
    return Layout.parse("\n".join(rows))


def _read(data: Any) -> Net:
    return {name: ([*map(str, up)], {*frozen(values)}) for name, (up, values) in data.items()}


def _check_graph(net: Net, where: str) -> None:
    if fault := _difference("Your net", set(net), {*_POSITIONS, *_READINGS}):
        raise Failure([where, fault])
    edges = {(parent, child) for child, (parents, _) in net.items() for parent in parents}
    theirs, right = ({" -> ".join(edge) for edge in some} for some in (edges, _EDGES))
    if fault := _difference("Your net", theirs, right):
        causes = {
            "The edges point backwards. An edge is (parent, child), from cause to effect.": {
                edge[::-1] for edge in _EDGES
            },
            "A reading is a distance from Pacman, so it depends on his position too.": {
                edge for edge in _EDGES if "Pacman" not in edge
            },
            "Each reading depends on both ghosts. It should depend on its own ghost alone.": {
                *product(_POSITIONS, _READINGS)
            },
        }
        raise Failure([where, fault], _cause(edges, causes))


def _check_positions(name: str, values: set[Any], layout: Layout, where: str) -> None:
    def grid(width: int, height: int, start: int = 0) -> set[Any]:
        return set(product(range(start, width), range(start, height)))

    w, h = layout.width, layout.height
    if fault := _difference(f"The domain of {name}", values, grid(w, h)):
        open_cells = {(x, y) for x, y in grid(w, h) if layout.rows[-1 - y][x] != "%"}
        inside = grid(w - 1, h - 1, 1)
        anywhere = "Here a position is any cell of the grid."
        causes = {
            "Width and height are swapped. A position is (x, y), and x runs along the width.": grid(
                h, w
            ),
            "The positions run one too far. x ends at width − 1, and y at height − 1.": grid(
                w + 1, h + 1
            ),
            "The positions count from 1. They should count from 0.": grid(w + 1, h + 1, 1),
            "The last row and column are left out.": grid(w - 1, h - 1),
            f"The border is left out. {anywhere}": inside,
            f"The inner walls are left out. {anywhere}": grid(w, h) - (inside - open_cells),
            f"The walls are left out. {anywhere}": (
                open_cells if values == open_cells else layout.floor
            ),
        }
        raise Failure([where, fault], _cause(values, causes))


def _check_readings(name: str, values: set[Any], layout: Layout, where: str) -> None:
    farthest = layout.width + layout.height - 2
    top = farthest + MAX_ERROR
    if fault := _difference(f"The domain of {name}", values, set(range(top + 1))):
        too_far = "The readings run too far. The largest distance is (width − 1) + (height − 1)."
        causes = {
            "The largest reading is left out. Remember that range(n) ends at n − 1.": range(top),
            too_far: range(top + 2 + (top + 2 in values)),
            "The readings stop at the largest distance. The noise can add to that.": range(
                farthest + 1
            ),
            "Some readings are negative. The sensor never reads below 0.": range(
                -MAX_ERROR, top + 1
            ),
            "The reading 0 is left out.": range(1, top + 1),
        }
        raise Failure([where, fault], _cause(values, causes))


def _difference(whose: str, theirs: set[Any], right: set[Any]) -> str:
    lacks, extra = (
        sorted(right - theirs),
        sorted(theirs - right, key=lambda x: (len(str(x)), str(x))),
    )
    faults = [f"lacks {listed(map(repr, lacks))}"] if lacks else []
    faults += [f"should not have {listed(map(repr, extra))}"] if extra else []
    return f"{whose} {', and '.join(faults)}." if faults else ""


def _cause(theirs: set[Any], causes: dict[str, Any]) -> str | None:
    return next((cause for cause, slipped in causes.items() if theirs == set(slipped)), None)


QUESTION = Question(
    "b1",
    "the hunt's net",
    2,
    "constructBayesNet",
    criteria=(
        Criterion("graph", "the net has the five variables and the four edges"),
        Criterion("positions", "a position is any cell of the grid"),
        Criterion("readings", "a reading runs from 0 to the largest distance plus the noise"),
    ),
    examine=examine,
    driver="autograder.drivers.bayes",
    answer=BAYES_MODULES["constructBayesNet"],
    text=__doc__,
    group="bayes",
)
