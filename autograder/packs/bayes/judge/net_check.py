"""The check for `constructBayesNet`."""

from itertools import product
from random import Random
from typing import Any, NamedTuple

from autograder.core.exam import Exam
from autograder.core.failure import Failure
from autograder.packs.bayes.drivers.factors import frozen
from autograder.packs.bayes.judge.replies import returned
from ghostbusters import Layout
from ghostbusters.bayes.domains import listed
from ghostbusters.game.sensor import MAX_ERROR

POSITIONS = ("Pacman", "Ghost0", "Ghost1")
READINGS = ("Observation0", "Observation1")
EDGES = {(parent, f"Observation{i}") for i in (0, 1) for parent in ("Pacman", f"Ghost{i}")}

Net = dict[str, tuple[list[str], set[Any]]]
"""Each variable's parents and values."""


class WrongSet(NamedTuple):
    """The student's edges, positions or readings, for one maze."""

    part: str
    theirs: set[Any]
    layout: Layout


def grid(width: int, height: int, start: int = 0) -> set[Any]:
    """The cells from (start, start) up to these bounds."""
    return set(product(range(start, width), range(start, height)))


def check_net(exam: Exam) -> str:
    """Ask for the net of a wide maze and of a tall one."""
    long, short = exam.rng.randint(11, 15), exam.rng.randint(6, 8)
    for scene, size in {"wide maze": (long, short), "tall maze": (short, long)}.items():
        layout = _maze(exam.rng, *size)
        if not exam.wants(scene):
            continue
        where = f'Scene "{scene}", on a grid {layout.width} wide and {layout.height} high:'
        reply = exam.student.ask("construct", maze=str(layout))
        net = returned(reply, "BayesNet", _read, where)
        if isinstance(net, Failure):
            net.scene, net.findings = scene, None if net.unwritten or exam.student.gone else net.tag
            raise net
        with exam.judging("graph", scene):
            _check_graph(net, layout, where)
        for name in filter(net.__contains__, POSITIONS):
            with exam.judging("positions", scene):
                _check_positions(name, net[name][1], layout, where)
        for name in filter(net.__contains__, READINGS):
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


def _check_graph(net: Net, layout: Layout, where: str) -> None:
    if fault := _difference("Your net", set(net), {*POSITIONS, *READINGS}):
        raise Failure([where, fault], findings=WrongSet("edges", set(net), layout))
    edges = {(parent, child) for child, (parents, _) in net.items() for parent in parents}
    theirs, right = ({" -> ".join(edge) for edge in some} for some in (edges, EDGES))
    if fault := _difference("Your net", theirs, right):
        raise Failure([where, fault], findings=WrongSet("edges", edges, layout))


def _check_positions(name: str, values: set[Any], layout: Layout, where: str) -> None:
    if fault := _difference(f"The domain of {name}", values, grid(layout.width, layout.height)):
        raise Failure([where, fault], findings=WrongSet("positions", values, layout))


def _check_readings(name: str, values: set[Any], layout: Layout, where: str) -> None:
    top = layout.width + layout.height - 2 + MAX_ERROR
    if fault := _difference(f"The domain of {name}", values, set(range(top + 1))):
        raise Failure([where, fault], findings=WrongSet("readings", values, layout))


def _difference(whose: str, theirs: set[Any], right: set[Any]) -> str:
    lacks, extra = (
        sorted(right - theirs),
        sorted(theirs - right, key=lambda x: (len(str(x)), str(x))),
    )
    faults = [f"lacks {listed(map(repr, lacks))}"] if lacks else []
    faults += [f"should not have {listed(map(repr, extra))}"] if extra else []
    return f"{whose} {', and '.join(faults)}." if faults else ""
