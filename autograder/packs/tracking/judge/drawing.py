"""Beliefs drawn on their maze in plain text, side by side where they fit."""

from collections.abc import Mapping

from ghostbusters import Cell, Layout
from ghostbusters.game.geometry import is_jail

_WIDTH = 96


def side_by_side(layout: Layout, pacman: Cell, beliefs: Mapping[str, Mapping[Cell, float]]) -> str:
    """One grid of percentages for each titled belief."""
    grids = [[title, *_grid(layout, pacman, belief)] for title, belief in beliefs.items()]
    width = max(len(line) for grid in grids for line in grid) + 4
    per_row = max(1, _WIDTH // width)
    rows = [
        "\n".join(
            "".join(part.ljust(width) for part in parts).rstrip()
            for parts in zip(*grids[start : start + per_row], strict=True)
        )
        for start in range(0, len(grids), per_row)
    ]
    return "\n\n".join([*rows, "(percent; P is Pacman, ##### a wall, . exactly 0)"])


def _grid(layout: Layout, pacman: Cell, belief: Mapping[Cell, float]) -> list[str]:
    xs, ys = (range(min(axis), max(axis) + 1) for axis in zip(*layout.floor, strict=True))

    def square(cell: Cell) -> str:
        if cell not in layout.floor:
            return " #####"
        return (("P" if cell == pacman else "") + _percent(belief.get(cell, 0))).rjust(6)

    jailed = [f"{_percent(chance)} at {cell}" for cell, chance in belief.items() if is_jail(cell)]
    return [
        *(f"y={y:<2}" + "".join(square((x, y)) for x in xs) for y in reversed(ys)),
        "  x=" + "".join(f"{x:6}" for x in xs),
        "jail: " + (", ".join(jailed) or "."),
    ]


def _percent(chance: float) -> str:
    if not chance:
        return "."
    return f"{100 * chance:.1f}" if chance < 0.9995 else f"{100 * min(chance, 99.99):.0f}"
