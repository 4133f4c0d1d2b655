"""Mazes for a suite: hand-drawn sketches that are placed at random, and wholly random mazes."""

from random import Random

from ghostbusters import Cell, Layout
from ghostbusters.game.geometry import jail_of


def from_sketch(name: str, sketch: str, ghosts: int, rng: Random) -> tuple[Layout, dict[str, Cell]]:
    """Return a sketch as a maze, shifted and mirrored at random, and the cell of each letter.

    A sketch lists its rows from the top, joined by `/`. A `%` is a wall, and a `.` or a letter is
    floor. Pacman starts at the letter `a`, and the ghosts start at random cells. For example,
    "ab./%.%" is a corridor of three cells, with one more cell under its middle.
    """
    rows = sketch.split("/")
    if rng.random() < 0.5:
        rows = [row[::-1] for row in rows]
    left, bottom = rng.randint(1, 4), rng.randint(3, 4)  # The jail needs the rows below y = 3.
    marks = {
        (left + x, bottom + y): mark
        for y, row in enumerate(reversed(rows))
        for x, mark in enumerate(row)
        if mark != "%"
    }
    cell_of_letter = {mark: cell for cell, mark in marks.items() if mark != "."}
    ghost_cells = rng.sample(sorted(marks.keys() - {cell_of_letter["a"]}), ghosts)
    return _layout_of(name, set(marks), cell_of_letter["a"], ghost_cells), cell_of_letter


def random_maze(name: str, cells: int, ghosts: int, rng: Random) -> Layout:
    """Return a connected maze of this many cells, with corridors, dead ends and some loops."""
    # The floor grows from one cell, inside a box that is a little larger than it needs to be.
    side = int(cells**0.5) + 1
    floor = {(rng.randint(1, side + 1), rng.randint(3, side + 2))}
    while len(floor) < cells:
        x, y = rng.choice(_neighbours(rng.choice(sorted(floor))))
        is_inside = 1 <= x <= side + 2 and 3 <= y <= side + 2
        floor_neighbours = sum(cell in floor for cell in _neighbours((x, y)))
        # A cell with several floor neighbours makes a loop or an open area, so it is seldom added.
        if is_inside and (floor_neighbours == 1 or rng.random() < 0.01):
            floor.add((x, y))
    pacman, *ghost_cells = rng.sample(sorted(floor), 1 + ghosts)
    return _layout_of(name, floor, pacman, ghost_cells)


def _neighbours(cell: Cell) -> list[Cell]:
    x, y = cell
    return [(x + 1, y), (x - 1, y), (x, y + 1), (x, y - 1)]


def _layout_of(name: str, floor: set[Cell], pacman: Cell, ghosts: list[Cell]) -> Layout:
    """Return the maze that has these floor cells, and a jail below them."""
    marks = dict.fromkeys([jail_of(1), *floor], " ") | dict.fromkeys(ghosts, "G") | {pacman: "P"}
    # Coordinates count from 0, and a wall lies beyond the last floor cell.
    width, height = (max(axis) + 2 for axis in zip(*floor, strict=True))
    rows = ("".join(marks.get((x, y), "%") for x in range(width)) for y in reversed(range(height)))
    return Layout.parse("\n".join(rows), name)
