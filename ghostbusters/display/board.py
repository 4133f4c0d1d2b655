"""One frame of a hunt as lines of text: the maze, a panel of readings, and a legend."""

from dataclasses import dataclass
from itertools import zip_longest

from ghostbusters.agents.hunt import Frame
from ghostbusters.display.style import FLOOR, Style
from ghostbusters.files import printable
from ghostbusters.game.geometry import Cell, is_jail, jail_of
from ghostbusters.picture import PACMAN_COLOUR, ghost_colour

_PANEL_WIDTH = 25
_PACMAN = "(<"


@dataclass(frozen=True)
class Board:
    """Draws frames to fit a window. A maze that is too large scrolls with Pacman."""

    style: Style
    caption: str
    show_ghosts: bool = False
    keys: str = ""
    """Help for a person who steers."""

    def draw(self, frame: Frame, columns: int = 80, rows: int = 24) -> list[str]:
        """The frame, in fewer than `rows` lines."""
        state, layout = frame.state, frame.state.layout
        xs = _window(state.pacman[0], layout.width, (columns - _PANEL_WIDTH - 1) // 2)
        ys = _window(state.pacman[1], layout.height, rows - 4)
        tokens = self._tokens(frame)
        maze = [
            "".join(tokens.get((x, y)) or self._cell(frame, (x, y)) for x in xs)
            for y in reversed(ys)
        ]
        panel = self._panel(frame, rows - 4)
        body = [
            f"{left or '  ' * len(xs)}  {right or ''}".rstrip()
            for left, right in zip_longest(maze, panel)
        ]
        name = printable(layout.name).replace("\n", " ")[:24]
        title = f"{self.style.paint(name, bold=True)}: {self.caption}"
        if (len(xs), len(ys)) != (layout.width, layout.height):
            title += f" (x {xs[0]}-{xs[-1]}, y {ys[0]}-{ys[-1]})"
        return [title, *body, *self._legend(frame)]

    def _tokens(self, frame: Frame) -> dict[Cell, str]:
        """Whatever is drawn over the maze: jails, ghosts that may be seen, and Pacman."""
        empty = self.style.paint("  ", ground=FLOOR)
        tokens = {jail_of(i + 1): empty for i in range(len(frame.truth))}
        for i, cell in enumerate(frame.truth):
            if self.show_ghosts or is_jail(cell):
                tokens[cell] = self._ghost(i)
        tokens[frame.state.pacman] = self._pacman()
        return tokens

    def _cell(self, frame: Frame, cell: Cell) -> str:
        """A wall, or floor in the colour of the ghost that is likeliest to be there."""
        if cell not in frame.state.layout.floor:
            return self.style.wall()
        chances = [belief[cell] for belief in frame.estimate.posteriors] or [0.0]
        i = chances.index(max(chances))
        return self.style.shade(chances[i], ghost_colour(i), _digit(i))

    def _panel(self, frame: Frame, height: int) -> list[str]:
        state, beliefs = frame.state, frame.estimate.posteriors
        lines = [f"turn {state.turn:<5} score {state.score}", ""]
        lines.append("ghost  reading" + ("   peak" if beliefs else ""))
        for i, reading in enumerate(state.readings):
            status = "in jail" if reading is None else f"{reading:7}"
            if reading is not None and beliefs:
                status += f"{max(beliefs[i].values(), default=0):7.0%}"
            lines.append(f"{self._ghost(i)}     {status}")
        if len(lines) > height > 4:
            lines[height - 1 :] = [f"and {len(lines) - height + 1} more"]
        return lines[:height]

    def _legend(self, frame: Frame) -> list[str]:
        where = "ghost" if self.show_ghosts or self.keys else "ghost in jail (bottom row)"
        tokens = f"{self._pacman()} Pacman   {self.style.wall()} wall   {self._ghost(0)} {where}"
        tokens += f"   {self.keys}" if self.keys else ""
        if not frame.estimate.posteriors:
            return [tokens]
        whose = "colour" if self.style.colour else "digit"
        return [f"belief {self.style.legend(ghost_colour(0))}   ({whose}: which ghost)", tokens]

    def _ghost(self, i: int) -> str:
        return self.style.paint(f"G{_digit(i)}", FLOOR, ghost_colour(i), bold=True)

    def _pacman(self) -> str:
        return self.style.paint(_PACMAN, FLOOR, PACMAN_COLOUR, bold=True)


def _digit(i: int) -> str:
    """One character for ghost `i`, from 0."""
    return "123456789abcdefghijklmnopqrstuvwxyz"[i : i + 1] or "?"


def _window(centre: int, length: int, room: int) -> range:
    """As much of 0..length as there is room for, around the centre."""
    size = min(length, max(3, room))
    start = min(max(0, centre - size // 2), length - size)
    return range(start, start + size)
