"""Mazes for a suite: sketches shifted and mirrored at random, and wholly random ones."""

from random import Random

from ghostbusters import Cell, Layout


def from_sketch(name: str, sketch: str, ghosts: int, rng: Random) -> tuple[Layout, dict[str, Cell]]:
    """A maze, and the cells that letters mark in it. Pacman starts at `a`.

    A sketch is rows joined by `/`, top first, with `%` for wall and `.` or a letter for floor.
    """
    rows = sketch.split("/")
    if rng.random() < 0.5:
        rows = [row[::-1] for row in rows]
    left, bottom = rng.randint(1, 4), rng.randint(3, 4)
    marks = {
        (left + x, bottom + y): mark
        for y, row in enumerate(reversed(rows))
        for x, mark in enumerate(row)
        if mark != "%"
    }
    stops = {mark: cell for cell, mark in marks.items() if mark != "."}
    starts = rng.sample(sorted(marks.keys() - {stops["a"]}), ghosts)
    return _draw(name, set(marks), stops["a"], starts), stops


def random_maze(name: str, cells: int, ghosts: int, rng: Random) -> Layout:
    """A connected maze of this many cells, with corridors, dead ends and some loops."""
    side = int(cells**0.5) + 1
    floor = {(rng.randint(1, side + 1), rng.randint(3, side + 2))}
    while len(floor) < cells:
        x, y = rng.choice(_neighbours(rng.choice(sorted(floor))))
        touching = sum(cell in floor for cell in _neighbours((x, y)))
        # Growing mostly where one cell touches keeps walls between the corridors.
        if 1 <= x <= side + 2 and 3 <= y <= side + 2 and (touching == 1 or rng.random() < 0.01):
            floor.add((x, y))
    pacman, *starts = rng.sample(sorted(floor), 1 + ghosts)
    return _draw(name, floor, pacman, starts)


def _neighbours(cell: Cell) -> list[Cell]:
    x, y = cell
    return [(x + 1, y), (x - 1, y), (x, y + 1), (x, y - 1)]


def _draw(name: str, floor: set[Cell], pacman: Cell, ghosts: list[Cell]) -> Layout:
    marks = dict.fromkeys([(1, 1), *floor], " ") | dict.fromkeys(ghosts, "G") | {pacman: "P"}
    width, height = (max(axis) + 2 for axis in zip(*floor, strict=True))
    rows = ("".join(marks.get((x, y), "%") for x in range(width)) for y in reversed(range(height)))
    return Layout.parse("\n".join(rows), name)
