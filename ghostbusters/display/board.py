"""Drawing one turn of a hunt as lines of text: the maze, the readings and a legend.

A loss is a time when a filter gives probability 0 to the cell that a ghost is really in.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import NamedTuple

from ghostbusters.agents.hunt import Frame
from ghostbusters.display.losses import Losses, times
from ghostbusters.display.style import FLOOR, Style, plural
from ghostbusters.files import printable
from ghostbusters.game.geometry import Cell, is_jail, jail_of
from ghostbusters.picture import PACMAN_COLOUR, ghost_colour

_CELL_WIDTH = 2
_GAP = "  "
_SIDEBAR_WIDTH = 25
"""The columns to the right of a single maze, including the gap."""
_RESERVED_ROWS = 4
"""The title, two lines of legend, and a spare row for the cursor."""
_MIN_READINGS_HEIGHT = 5
_WARNINGS_WIDTH = 22
_WARNINGS_HEIGHT = 5
_GHOST_LABELS = "123456789abcdefghijklmnopqrstuvwxyz"


class Panel(NamedTuple):
    """One filter's name, its view of the current turn, and its losses so far."""

    name: str
    frame: Frame
    losses: Losses


class _Viewport(NamedTuple):
    """The coordinates of the part of the maze that is drawn."""

    xs: range
    ys: range

    @property
    def width(self) -> int:
        """The width in characters."""
        return _CELL_WIDTH * len(self.xs)


@dataclass(frozen=True)
class Board:
    """Draws frames to fit a window. A maze that is too large scrolls to follow Pacman."""

    style: Style
    caption: str
    show_ghosts: bool = False
    key_help: str = ""
    """The list of keys for a person who steers Pacman."""

    def draw(
        self, frame: Frame, columns: int = 80, rows: int = 24, losses: Losses | None = None
    ) -> list[str]:
        """Return a picture of the frame, in fewer than `rows` lines.

        The maze is on the left. The readings, and any warnings about `losses`, are on the right.
        """
        height = rows - _RESERVED_ROWS
        viewport = _viewport(frame, columns - _SIDEBAR_WIDTH - 1, height)
        warnings = self._warnings(frame, losses, _SIDEBAR_WIDTH - len(_GAP), show_repeats=True)
        warnings = warnings[: max(0, height - _MIN_READINGS_HEIGHT)]
        if warnings:
            warnings.insert(0, "")
        sidebar = self._readings_table(frame, height - len(warnings)) + warnings
        body = [
            (maze_line.ljust(viewport.width) + _GAP + sidebar_line).rstrip()
            for maze_line, sidebar_line in zip_longest(
                self._maze(frame, viewport), sidebar, fillvalue=""
            )
        ]
        return [self._title(frame, viewport), *body, *self._legend(frame)]

    def draw_several(self, panels: Sequence[Panel], columns: int = 80, rows: int = 24) -> list[str]:
        """Return a picture of one turn as several filters see it, side by side.

        Panels that do not fit in the window are left out, and the picture says how many.
        """
        # Each panel is counted with a gap after it, but the last needs only one spare column.
        most_panels = max(1, (columns + 1) // (_WARNINGS_WIDTH + len(_GAP)))
        shown = panels[:most_panels]
        frame = shown[0].frame
        maze_columns = (columns + 1) // len(shown) - len(_GAP)
        maze_rows = rows - _RESERVED_ROWS - _WARNINGS_HEIGHT - 2  # The status and the headings.
        viewport = _viewport(frame, maze_columns, maze_rows)
        blocks = [self._panel(panel, viewport) for panel in shown]
        body = [_GAP.join(lines).rstrip() for lines in zip(*blocks, strict=True)]

        readings = [
            f"{self._ghost(index)} {'jail' if reading is None else reading}"
            for index, reading in enumerate(frame.state.readings)
        ]
        status = f"turn {frame.state.turn:<5} readings: {_GAP.join(readings)}"
        if len(shown) < len(panels):
            status += f"  (no room for {len(panels) - len(shown)} more)"
        return [self._title(frame, viewport), status, *body, *self._legend(frame)]

    def _panel(self, panel: Panel, viewport: _Viewport) -> list[str]:
        """Return one filter's heading, maze and warnings, as lines of equal width."""
        width = max(viewport.width, _WARNINGS_WIDTH)
        heading = self.style.paint(panel.name[:width].ljust(width), bold=True)
        padding = " " * (width - viewport.width)
        maze = [line + padding for line in self._maze(panel.frame, viewport)]
        warnings = self._warnings(panel.frame, panel.losses, width)
        blank_lines = [" " * width] * (_WARNINGS_HEIGHT - len(warnings))
        return [heading, *maze, *warnings, *blank_lines]

    def _title(self, frame: Frame, viewport: _Viewport) -> str:
        layout = frame.state.layout
        name = printable(layout.name).replace("\n", " ")[:24]
        title = f"{self.style.paint(name, bold=True)}: {self.caption}"
        xs, ys = viewport
        if len(xs) < layout.width or len(ys) < layout.height:
            title += f" (x {xs[0]}-{xs[-1]}, y {ys[0]}-{ys[-1]})"
        return title

    def _maze(self, frame: Frame, viewport: _Viewport) -> list[str]:
        tokens = self._tokens(frame)
        return [
            "".join(tokens.get((x, y)) or self._cell(frame, (x, y)) for x in viewport.xs)
            for y in reversed(viewport.ys)
        ]

    def _tokens(self, frame: Frame) -> dict[Cell, str]:
        """Return what is drawn over the maze: the jails, the visible ghosts, and Pacman."""
        empty_jail = self.style.paint("  ", background=FLOOR)
        tokens = {jail_of(index + 1): empty_jail for index in range(len(frame.truth))}
        for index, cell in enumerate(frame.truth):
            if self.show_ghosts or is_jail(cell):
                tokens[cell] = self._ghost(index)
        tokens[frame.state.pacman] = self._pacman()
        return tokens

    def _cell(self, frame: Frame, cell: Cell) -> str:
        """Return a wall, or floor that is shaded for the ghost most likely to be there."""
        if cell not in frame.state.layout.floor:
            return self.style.wall()
        # A game that is played without a filter has no beliefs, and its floor is left unshaded.
        probabilities = [belief[cell] for belief in frame.estimate.posteriors] or [0.0]
        likeliest = probabilities.index(max(probabilities))
        return self.style.shade(
            probabilities[likeliest], ghost_colour(likeliest), _ghost_label(likeliest)
        )

    def _readings_table(self, frame: Frame, height: int) -> list[str]:
        """Return at most `height` lines: the score, and each ghost's reading and highest belief."""
        state, beliefs = frame.state, frame.estimate.posteriors
        header = "ghost  reading   peak" if beliefs else "ghost  reading"
        lines = [f"turn {state.turn:<5} score {state.score}", "", header]
        for index, reading in enumerate(state.readings):
            if reading is None:
                entry = "in jail"
            elif beliefs:
                peak = max(beliefs[index].values(), default=0)
                entry = f"{reading:7}{peak:7.0%}"
            else:
                entry = f"{reading:7}"
            lines.append(f"{self._ghost(index)}     {entry}")
        if len(lines) > height >= _MIN_READINGS_HEIGHT:  # The last line counts the ghosts left out.
            lines[height - 1 :] = [f"and {len(lines) - height + 1} more"]
        return lines[:height]

    def _warnings(
        self, frame: Frame, losses: Losses | None, width: int, show_repeats: bool = False
    ) -> list[str]:
        """Return lines of this width about this turn's losses and restarts, and the totals.

        With `show_repeats`, a line says if a restart has used the same cells again.
        """
        losses = losses or Losses()
        this_turn = []
        if frame.lost:
            this_turn += [f"LOST: {_ghost_names(frame.lost)}", "(true cell has 0%)"]
        if frame.estimate.restarted:
            this_turn.append(f"RESTART: {_ghost_names(frame.estimate.restarted)}")
            if show_repeats and losses.repeated_cells:
                this_turn.append(f"(same {plural(losses.repeated_cells, 'cell')} again)")
        elif losses.last_restart is not None:
            this_turn.append(f"last restart: turn {losses.last_restart}")
        lines = [self.style.paint(_fit(line, width), bold=True) for line in this_turn]
        if losses.losses:
            lines.append(_fit(f"lost a ghost {times(losses.losses)}", width))
        if losses.restarts:
            lines.append(_fit(f"restarted {times(losses.restarts)}", width))
        return lines

    def _legend(self, frame: Frame) -> list[str]:
        ghost = "ghost" if self.show_ghosts or self.key_help else "ghost in jail (bottom row)"
        symbols = f"{self._pacman()} Pacman   {self.style.wall()} wall   {self._ghost(0)} {ghost}"
        if self.key_help:
            symbols += f"   {self.key_help}"
        if not frame.estimate.posteriors:
            return [symbols]
        marker = "colour" if self.style.colour else "digit"
        return [f"belief {self.style.legend(ghost_colour(0))}   ({marker}: which ghost)", symbols]

    def _ghost(self, index: int) -> str:
        return self.style.paint(f"G{_ghost_label(index)}", FLOOR, ghost_colour(index), bold=True)

    def _pacman(self) -> str:
        return self.style.paint("(<", FLOOR, PACMAN_COLOUR, bold=True)


def _ghost_label(index: int) -> str:
    """Return the one character that names a ghost. The ghost at index 0 is "1"."""
    return _GHOST_LABELS[index] if index < len(_GHOST_LABELS) else "?"


def _ghost_names(indices: Sequence[int]) -> str:
    return " ".join(f"G{_ghost_label(index)}" for index in indices)


def _fit(text: str, width: int) -> str:
    """Return the text padded or shortened to exactly this width."""
    return text.ljust(width) if len(text) <= width else text[: width - 2] + ".."


def _viewport(frame: Frame, columns: int, rows: int) -> _Viewport:
    """Return the part of the maze around Pacman that fits in this many columns and rows of text."""
    layout = frame.state.layout
    x, y = frame.state.pacman
    return _Viewport(
        xs=_range_around(x, layout.width, columns // _CELL_WIDTH),
        ys=_range_around(y, layout.height, rows),
    )


def _range_around(centre: int, length: int, room: int) -> range:
    """Return as much of `range(length)` as there is room for, as near to centred as possible."""
    size = min(length, max(3, room))
    start = min(max(0, centre - size // 2), length - size)
    return range(start, start + size)
