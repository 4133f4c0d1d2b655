"""A maze: its floor, and where Pacman and the ghosts start.

>>> layout = Layout.parse('''
... %%%%%
... %P G%
... %%%%%''')
>>> layout.pacman, layout.ghosts, layout.moves((1, 3))
((1, 3), ((3, 3),), {'East': (2, 3), 'Stop': (1, 3)})

This maze has no jail strip, so two rows are added below it, which puts its floor at y = 3.
"""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from ghostbusters.errors import InputError, suggest, tagged
from ghostbusters.files import read_text
from ghostbusters.game.geometry import STEPS, Action, Cell, jail_of
from ghostbusters.game.maze_text import GHOST_MARKS, MAX_CELLS, WALL, clean_rows
from ghostbusters.picture import PACMAN_COLOUR, Picture, ghost_colour


@dataclass(frozen=True)
class Layout:
    """An immutable maze. Two layouts are equal if they play the same, whatever their names."""

    width: int
    height: int
    floor: frozenset[Cell] = field(repr=False)
    """The cells that can be walked on, which do not include the jail strip."""
    pacman: Cell
    ghosts: tuple[Cell, ...]
    rows: tuple[str, ...] = field(repr=False, compare=False)
    """The maze as text, top row first, with its jail strip. `parse` reads it back."""
    name: str = field(compare=False)

    @classmethod
    def parse(cls, text: str, name: str = "maze", source: str | None = None) -> "Layout":
        """Return the maze that a text describes. docs/formats.md gives the format.

        Raises `InputError` if the text is not a valid maze. The message names `source`, or `name`
        if there is no source.
        """
        rows = clean_rows(text, source or name)
        width, height = len(rows[0]), len(rows)
        marks = {
            (x, height - 1 - row_number): mark
            for row_number, row in enumerate(rows[:-2])
            for x, mark in enumerate(row)
            if mark != WALL
        }
        pacman = next(cell for cell, mark in marks.items() if mark == "P")
        numbered = [
            (mark.replace("G", "1"), cell) for cell, mark in marks.items() if mark in GHOST_MARKS
        ]
        ghosts = tuple(cell for _, cell in sorted(numbered))
        jails_that_fit = min(len(ghosts), (width - 1) // 2)
        rows[-2] = ("% " * jails_that_fit).ljust(width, WALL)
        return cls(width, height, frozenset(marks), pacman, ghosts, tuple(rows), name)

    @classmethod
    def load(cls, name: str | os.PathLike[str]) -> "Layout":
        """Return the maze in a file, or a built-in maze. Letter case and `.lay` are optional."""
        path = cls.find(name)
        return cls.parse(read_text(path, max_bytes=40 * MAX_CELLS), path.stem, str(path))

    @staticmethod
    def find(name: str | os.PathLike[str]) -> Path:
        """Return the path of the named maze. A user's own file is preferred to a built-in maze."""
        path = Path(name)
        if os.path.exists(path) and not os.path.isdir(path):
            return path
        is_bare_name = len(path.parts) == 1
        folders = [path.parent, built_in_folder()] if is_bare_name else [path.parent]
        mazes = [maze for folder in folders for maze in sorted(folder.glob("*.[lL][aA][yY]"))]
        wanted = path.name.lower().removesuffix(".lay")
        for maze in mazes:
            if maze.stem.lower() == wanted:
                return maze
        if os.path.isdir(path):
            raise InputError(f"{path}: this is a folder. Name a maze file or a built-in maze.")
        hint = suggest(wanted, [maze.stem for maze in mazes]) if mazes else "Check the path."
        raise InputError(f"{path}: there is no such maze. {hint}")

    @cached_property
    def legalPositions(self) -> tuple[Cell, ...]:
        """The cells where a free ghost can be, sorted by x and then by y."""
        return tuple(sorted(self.floor))

    def moves(self, cell: Cell) -> dict[Action, Cell]:
        """Return a dict from each legal move at `cell`, including Stop, to the cell it leads to."""
        if cell not in self.floor:
            raise tagged("no-floor", ValueError(f"{cell!r} is not a floor cell of {self.name}"))
        x, y = cell
        return {
            action: end
            for action, (dx, dy) in STEPS.items()
            if (end := (x + dx, y + dy)) in self.floor
        }

    def draw(self, *beliefs: Mapping[Cell, float], pacman: Cell | None = None) -> Picture:
        """Return a picture of this maze for a notebook, with a heat map for each belief."""
        jails = [jail_of(i + 1) for i in range(len(self.ghosts))]
        picture = Picture(self.width, self.height, [*self.legalPositions, *jails], self.name)
        for i, belief in enumerate(beliefs):
            picture.add_heat(belief, ghost_colour(i))
        if pacman is not None:
            picture.add_token(pacman, "P", PACMAN_COLOUR)
        return picture

    def _repr_svg_(self) -> str:
        picture = self.draw(pacman=self.pacman)
        for i, cell in enumerate(self.ghosts):
            picture.add_token(cell, str(i + 1), ghost_colour(i))
        return picture._repr_svg_()

    def __str__(self) -> str:
        return "\n".join(self.rows)


def built_in_folder() -> Path:
    """Return the folder of the built-in mazes: inside an installed package, or beside a clone's."""
    package = Path(__file__).resolve().parent.parent
    return package / "layouts" if (package / "layouts").is_dir() else package.parent / "layouts"


def built_in_names() -> list[str]:
    """Return the names of the built-in mazes, sorted."""
    return sorted(path.stem for path in built_in_folder().glob("*.lay"))
