"""One frame of a hunt as lines of text: the maze, a panel of readings, and a legend."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import NamedTuple

from ghostbusters.agents.hunt import Frame
from ghostbusters.display.losses import Losses, times
from ghostbusters.display.style import FLOOR, Style
from ghostbusters.files import printable
from ghostbusters.game.geometry import Cell, is_jail, jail_of
from ghostbusters.picture import PACMAN_COLOUR, ghost_colour

_READINGS_WIDTH = 25
_NEWS_WIDTH, _NEWS_HEIGHT = 22, 5
_PACMAN = "(<"


class Panel(NamedTuple):
    """One of several filters: its name, its view of this turn, and its tally so far."""

    name: str
    frame: Frame
    losses: Losses


@dataclass(frozen=True)
class Board:
    """Draws frames to fit a window. A maze that is too large scrolls with Pacman."""

    style: Style
    caption: str
    show_ghosts: bool = False
    keys: str = ""
    """Help for a person who steers."""

    def draw(
        self, frame: Frame, columns: int = 80, rows: int = 24, losses: Losses | None = None
    ) -> list[str]:
        """The frame, in fewer than `rows` lines. `losses` is the tally so far."""
        xs, ys = _view(frame, (columns - _READINGS_WIDTH - 1) // 2, rows - 4)
        news = self._news(frame, losses, _READINGS_WIDTH - 2, in_full=True)[: max(0, rows - 9)]
        readings = self._readings(frame, rows - 4 - len(news) - bool(news))
        body = [
            f"{left or '  ' * len(xs)}  {right or ''}".rstrip()
            for left, right in zip_longest(
                self._maze(frame, xs, ys), [*readings, *[""] * bool(news), *news]
            )
        ]
        return [self._title(frame, xs, ys), *body, *self._legend(frame)]

    def draw_several(self, panels: Sequence[Panel], columns: int = 80, rows: int = 24) -> list[str]:
        """One turn as several filters see it, side by side. Those that cannot fit are left out."""
        shown = panels[: max(1, (columns + 1) // (_NEWS_WIDTH + 2))]
        frame, room = shown[0].frame, (columns + 1) // len(shown) - 2
        xs, ys = _view(frame, room // 2, rows - 6 - _NEWS_HEIGHT)
        width, blocks = max(2 * len(xs), _NEWS_WIDTH), []
        for name, seen, losses in shown:
            maze = [line + " " * (width - 2 * len(xs)) for line in self._maze(seen, xs, ys)]
            heading = self.style.paint(name[:width].ljust(width), bold=True)
            news = self._news(seen, losses, width)
            blocks.append([heading, *maze, *news, *[" " * width] * (_NEWS_HEIGHT - len(news))])
        heard = (
            f"{self._ghost(i)} {'jail' if r is None else r}"
            for i, r in enumerate(frame.state.readings)
        )
        status = f"turn {frame.state.turn:<5} readings: {'  '.join(heard)}"
        status += f"  (no room for {len(panels) - len(shown)} more)" * (len(shown) < len(panels))
        body = ["  ".join(parts).rstrip() for parts in zip(*blocks, strict=True)]
        return [self._title(frame, xs, ys), status, *body, *self._legend(frame)]

    def _title(self, frame: Frame, xs: range, ys: range) -> str:
        layout = frame.state.layout
        name = printable(layout.name).replace("\n", " ")[:24]
        title = f"{self.style.paint(name, bold=True)}: {self.caption}"
        if (len(xs), len(ys)) != (layout.width, layout.height):
            title += f" (x {xs[0]}-{xs[-1]}, y {ys[0]}-{ys[-1]})"
        return title

    def _maze(self, frame: Frame, xs: range, ys: range) -> list[str]:
        tokens = self._tokens(frame)
        return [
            "".join(tokens.get((x, y)) or self._cell(frame, (x, y)) for x in xs)
            for y in reversed(ys)
        ]

    def _news(
        self, frame: Frame, losses: Losses | None, width: int, in_full: bool = False
    ) -> list[str]:
        """Which ghosts are lost or restarted in this turn, and the tally. In full, a line more."""
        now = []
        if frame.lost:
            now += [f"LOST: {_named(frame.lost)}", "(true cell has 0%)"]
        if frame.estimate.restarted:
            now.append(f"RESTART: {_named(frame.estimate.restarted)}")
            if in_full and losses and (cells := losses.repeated_cells):
                now.append(f"(same {cells} cell{'s' * (cells > 1)} again)")
        elif losses and losses.last_restart is not None:
            now.append(f"last restart: turn {losses.last_restart}")
        lines = [self.style.paint(_fitted(line, width), bold=True) for line in now]
        if losses and losses.losses:
            lines.append(_fitted(f"lost a ghost {times(losses.losses)}", width))
        if losses and losses.restarts:
            lines.append(_fitted(f"restarted {times(losses.restarts)}", width))
        return lines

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

    def _readings(self, frame: Frame, height: int) -> list[str]:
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


def _named(ghosts: Sequence[int]) -> str:
    return " ".join(f"G{_digit(i)}" for i in ghosts)


def _fitted(text: str, width: int) -> str:
    return text.ljust(width) if len(text) <= width else text[: width - 2] + ".."


def _view(frame: Frame, columns: int, rows: int) -> tuple[range, range]:
    """The part of the maze to draw, in cells."""
    (x, y), layout = frame.state.pacman, frame.state.layout
    return _window(x, layout.width, columns), _window(y, layout.height, rows)


def _window(centre: int, length: int, room: int) -> range:
    """As much of 0..length as there is room for, around the centre."""
    size = min(length, max(3, room))
    start = min(max(0, centre - size // 2), length - size)
    return range(start, start + size)
