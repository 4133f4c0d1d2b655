"""The pictures of a failure: a maze, and the beliefs on it after each call.

A `Story` holds the data, from which the HTML report draws its pictures. `side_by_side` draws
beliefs in plain text for a terminal.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ghostbusters import Cell, GhostAgent, Layout, Reading
from ghostbusters.game.geometry import is_jail
from ghostbusters.game.models import CALIBRATED, Model

_LINE_WIDTH = 80
_MAX_LINES = 10
_GAP_BETWEEN_GRIDS = 4
_LEGEND = "(percent; P is Pacman, ##### a wall, . exactly 0)"


@dataclass(frozen=True)
class Moment:
    """One call, with the student's belief and the right belief about each ghost after it."""

    turn: int
    method: str
    pacman: Cell
    readings: tuple[Reading, ...]
    yours: list[dict[Cell, float]]
    right: list[dict[Cell, float]]


@dataclass(frozen=True)
class Story:
    """The calls of a scene up to the failing call, which is the last of the moments."""

    layout: Layout
    ghosts: list[int]
    """The ghosts that the beliefs are about, counting from 0."""
    moments: list[Moment]
    drawing: str
    """The last moment, drawn in plain text."""
    model: Model = CALIBRATED
    ghost_agents: Sequence[GhostAgent] = ()
    """The ghosts themselves, from which a page can work out their moves."""
    particles: int = 0
    """The number of particles, or 0 for exact inference."""


def side_by_side(layout: Layout, pacman: Cell, beliefs: Mapping[str, Mapping[Cell, float]]) -> str:
    """Return a grid of percentages for each titled belief, with as many in a row as will fit."""
    grids = [[title, *_grid(layout, pacman, belief)] for title, belief in beliefs.items()]
    if any(is_jail(cell) and belief[cell] for belief in beliefs.values() for cell in belief):
        for grid, belief in zip(grids, beliefs.values(), strict=True):
            grid.append(_jail_line(belief))
    width = max(len(line) for grid in grids for line in grid) + _GAP_BETWEEN_GRIDS
    grids_per_row = max(1, _LINE_WIDTH // width)
    rows = []
    for start in range(0, len(grids), grids_per_row):
        parts_by_line = zip(*grids[start : start + grids_per_row], strict=True)
        lines = ["".join(part.ljust(width) for part in parts).rstrip() for parts in parts_by_line]
        rows.append("\n".join(lines))
    return "\n\n".join(rows) + f"\n{_LEGEND}"


def fits_a_screen(layout: Layout) -> bool:
    """Return whether a maze is small enough for a picture in a terminal. A page draws any maze."""
    lines = _grid(layout, layout.pacman, {})
    return len(lines) <= _MAX_LINES and len(lines[0]) + _GAP_BETWEEN_GRIDS <= _LINE_WIDTH


def _grid(layout: Layout, pacman: Cell, belief: Mapping[Cell, float]) -> list[str]:
    """Return the lines of one belief's picture: the maze and the x axis."""
    xs, ys = (range(min(axis), max(axis) + 1) for axis in zip(*layout.floor, strict=True))

    def square(cell: Cell) -> str:
        if cell not in layout.floor:
            return " #####"
        marker = "P" if cell == pacman else ""
        return f"{marker}{_percent(belief.get(cell, 0))}".rjust(6)

    return [
        *(f"y={y:<2}" + "".join(square((x, y)) for x in xs) for y in reversed(ys)),
        "  x=" + "".join(f"{x:6}" for x in xs),
    ]


def _jail_line(belief: Mapping[Cell, float]) -> str:
    jailed = [f"{_percent(chance)} at {cell}" for cell, chance in belief.items() if is_jail(cell)]
    return "jail: " + (", ".join(jailed) or ".")


def _percent(chance: float) -> str:
    """Return a probability as a percentage of at most four characters, or "." for exactly 0."""
    if not chance:
        return "."
    if chance < 0.9995:  # Anything more would round to "100.0", which is too long.
        return f"{100 * chance:.1f}"
    # A belief that is not normalized can hold a weight of any size.
    return f"{min(100 * chance, 9999):.0f}"
