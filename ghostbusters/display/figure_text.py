"""Drawing a lesson's figures as text. The characters carry all the meaning, and colour repeats it.

Each panel is first drawn as a block of glyphs. The blocks are then set side by side and painted.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise, zip_longest
from math import ceil
from typing import NamedTuple

from ghostbusters.display.style import NO_BREAK_SPACE, Style
from ghostbusters.game.geometry import Cell
from ghostbusters.lessons.figures import Chart, Curve, Figure, HeatMap, Panel, ParticleRow
from ghostbusters.picture import GHOST_COLOURS, PACMAN_COLOUR

Glyph = tuple[str, str]
"""A character and its colour. An empty colour means the terminal's own."""
Row = list[Glyph]
Block = list[Row]
Spot = tuple[int, int]
"""A column and a row in a chart. Rows count downwards."""


class _Pen(NamedTuple):
    """The characters and the colour with which one curve is drawn."""

    colour: str
    marker: str
    horizontal: str
    vertical: str
    top_left: str
    top_right: str
    bottom_left: str
    bottom_right: str


_MARKERS = "ox+*"
_LINE_STYLES = ("━┃┏┓┗┛", "─│╭╮╰╯", "═║╔╗╚╝", "╌╎┌┐└┘")
"""For each curve, the last six fields of its `_Pen`."""

_GAP = 3
_MIN_SHARED_CHART_WIDTH = 34
_MAX_CHART_WIDTH = 64
_CHART_HEIGHT = 11
_BELIEF_COLOUR = GHOST_COLOURS[0]
_FAINT = 0.02
"""Below this share of a map's peak, a cell is blank, or has one dot if "exactly 0" matters."""


def figure_lines(figure: Figure, style: Style, columns: int) -> list[str]:
    """Return a figure as lines of text. Panels stand side by side as far as `columns` allows."""
    equal_share = (columns + _GAP) // max(1, len(figure.panels)) - _GAP
    room = equal_share if equal_share >= _MIN_SHARED_CHART_WIDTH else columns
    blocks = [_panel_block(panel, style, room) for panel in figure.panels]
    lines = style.wrap(figure.heading, columns, bold=True) + style.wrap(figure.note, columns)
    for number, group in enumerate(_groups_that_fit(blocks, columns)):
        if number > 0:
            lines.append("")
        lines += _side_by_side(group, style)
    return lines


def _panel_block(panel: Panel, style: Style, room: int) -> Block:
    """Draw a panel of any kind. Only a chart can adapt its width to the `room` that it has."""
    if isinstance(panel, Chart):
        return _ChartDrawing(panel, style, min(room, _MAX_CHART_WIDTH)).block()
    if isinstance(panel, ParticleRow):
        return _particle_block(panel, style)
    return _map_block(panel, style)


def _groups_that_fit(blocks: Sequence[Block], columns: int) -> list[list[Block]]:
    """Split the blocks into groups, each of which fits side by side in this many columns."""
    groups: list[list[Block]] = [[]]
    for block in blocks:
        used = sum(_width(neighbour) + _GAP for neighbour in groups[-1])
        if groups[-1] and used + _width(block) > columns:
            groups.append([])
        groups[-1].append(block)
    return groups


def _side_by_side(blocks: Sequence[Block], style: Style) -> Iterator[str]:
    """Yield the painted lines of some blocks that stand beside each other."""
    widths = [_width(block) for block in blocks]
    for rows in zip_longest(*blocks, fillvalue=[]):
        pieces = [
            _paint(row, style) + " " * (width - len(row))
            for row, width in zip(rows, widths, strict=True)
        ]
        yield (" " * _GAP).join(pieces).rstrip()


def _glyphs(text: str, colour: str = "") -> Row:
    return [(character, colour) for character in text]


def _uncoloured(lines: Sequence[str]) -> Block:
    return [_glyphs(line) for line in lines]


def _width(block: Block) -> int:
    return max(map(len, block))


def _paint(row: Row, style: Style) -> str:
    return "".join(
        style.paint(character, colour) if colour and character != " " else character
        for character, colour in row
    )


# Heat maps


def map_symbols(maps: list[HeatMap], style: Style) -> str:
    """Return a list in words of the symbols that these maps use."""
    blank = "exactly 0" if all(heat_map.faintest for heat_map in maps) else "next to none"
    symbols = [f"{' '.join(_shades(style))} more and more belief", f"a blank is {blank}"]
    if any(heat_map.walled_in for heat_map in maps):
        symbols.append("// wall")
    symbols.append("P Pacman")
    if any(heat_map.has_trail for heat_map in maps):
        symbols.append("' where he has been")
    if any(heat_map.ghost for heat_map in maps):
        symbols.append("G the real ghost")
    return "; ".join(symbol.replace(" ", NO_BREAK_SPACE, 1) for symbol in symbols)


def _shades(style: Style) -> str:
    return "·░▒▓█" if style.unicode else ".:+*#"


def _map_block(heat_map: HeatMap, style: Style) -> Block:
    """Draw a map, with a thin frame in place of the maze's outer wall and its jail."""
    xs = range(1, heat_map.layout.width - 1)
    ys = range(heat_map.layout.height - 2, 2, -1)
    if style.unicode:
        edge = "──" * len(xs)
        top, side, bottom = f"┌{edge}┐", "│", f"└{edge}┘"
    else:
        edge = "--" * len(xs)
        top, side, bottom = f"+{edge}+", "|", f"+{edge}+"
    block = _uncoloured([*style.wrap(heat_map.caption, max(24, len(top))), top])
    for y in ys:
        cells = [glyph for x in xs for glyph in _map_cell(heat_map, (x, y), style)]
        block.append(_glyphs(side) + cells + _glyphs(side))
    return block + _uncoloured([bottom, heat_map.summary])


def _map_cell(heat_map: HeatMap, cell: Cell, style: Style) -> Row:
    """Return a cell's two glyphs. Both show the belief, unless the first shows who is there."""
    if cell not in heat_map.layout.floor:
        return _glyphs("//")
    strength = heat_map.strength(heat_map.belief.get(cell, 0.0))
    shades = _shades(style)
    # The offset gives strengths such as 0.799 and 0.801 one shade, so that similar maps look alike.
    level = max(0, ceil(len(shades) * strength - 0.1) - 1)
    is_visible = strength >= _FAINT or (strength > 0 and heat_map.faintest > 0)
    shade = (shades[level] if is_visible else " ", _BELIEF_COLOUR)
    if cell == heat_map.ghost:
        return [("G", ""), shade]
    if cell == heat_map.pacman:
        return [("P", PACMAN_COLOUR), shade]
    if strength < _FAINT:
        return [("'" if cell in heat_map.path else " ", PACMAN_COLOUR), shade]
    return [shade, shade]


# Particles

_PILE_WIDTH = 6
_PARTICLES_ABREAST = 3
_PARTICLE_SYMBOLS = {"@": 0.7, "O": 0.35, "o": 0.18, ".": 0.0}
"""Each symbol is for particles above this size. The limits lie between the powers of one half."""


def _particle_block(row: ParticleRow, style: Style) -> Block:
    """Draw the piles of particles on a line, with the table under it."""
    table = row.table()
    margin = max(map(len, table)) + 1

    def line(name: str, entries: Sequence[str]) -> str:
        return name.ljust(margin) + "".join(f"{entry:^{_PILE_WIDTH}}" for entry in entries)

    piles = [_particle_symbol(row.size(pile)) * pile.count for pile in row.piles]
    block = []
    for start in reversed(range(0, max(map(len, piles)), _PARTICLES_ABREAST)):
        layer = [pile[start : start + _PARTICLES_ABREAST] for pile in piles]
        block.append(_glyphs(line("", layer), _BELIEF_COLOUR))
    ground = ("─" if style.unicode else "-") * (_PILE_WIDTH - 1)
    lines = [line("", [ground] * len(piles))]
    lines += [line(name, entries) for name, entries in table.items()]
    if row.is_weighed:
        lines.append("From light to heavy: . o O @ (x has no weight)")
    return block + _uncoloured(lines)


def _particle_symbol(size: float) -> str:
    return next((symbol for symbol, limit in _PARTICLE_SYMBOLS.items() if size > limit), "x")


# Charts


class _ChartDrawing:
    """The geometry of one chart that is `width` characters wide, and the methods that draw it."""

    def __init__(self, chart: Chart, style: Style, width: int) -> None:
        self._chart = chart
        self._style = style
        self._width = width
        self._x_axis, self._y_axis = chart.axes()
        self._margin = max(map(len, self._y_axis.labels.values())) + 1
        self._last_column = max(8, width - self._margin - 2)
        intervals = len(self._y_axis.ticks) - 1  # Each gets equally many rows.
        self._last_row = intervals * max(1, round(_CHART_HEIGHT / intervals))

    def block(self) -> Block:
        """Return the whole chart: the y axis's name, the plot, the x axis and the legend."""
        title = _uncoloured(self._style.wrap(self._chart.y_label, self._width))
        return title + self._with_y_axis(self._plot()) + self._x_axis_rows() + self._legend()

    def _column(self, x: float) -> int:
        return round(self._x_axis.fraction(x) * self._last_column)

    def _row(self, y: float) -> int:
        return round((1 - self._y_axis.fraction(y)) * self._last_row)

    def _curves(self) -> Iterator[tuple[Curve, _Pen]]:
        """Yield each curve with its pen. In ASCII, the whole line is made of the marker."""
        for index, curve in enumerate(self._chart.curves):
            marker = _MARKERS[index % len(_MARKERS)]
            strokes = _LINE_STYLES[index % len(_LINE_STYLES)] if self._style.unicode else marker * 6
            yield curve, _Pen(GHOST_COLOURS[index % len(GHOST_COLOURS)], marker, *strokes)

    def _plot(self) -> Block:
        grid = _uncoloured([" " * (self._last_column + 1)] * (self._last_row + 1))
        if self._chart.event:
            event_x, _ = self._chart.event
            for line in grid:
                line[self._column(event_x)] = (":", "")
        for curve, pen in reversed(list(self._curves())):  # The first curve ends up on top.
            spots = [(self._column(x), self._row(y)) for x, y in curve.points]
            for (column, row), character in _trace_line(spots, pen):
                grid[row][column] = (character, pen.colour)
            if curve.is_sparse:
                for column, row in spots:
                    grid[row][column] = (pen.marker, pen.colour)
        return grid

    def _with_y_axis(self, plot: Block) -> Block:
        line, tick_mark = ("│", "┤") if self._style.unicode else ("|", "+")
        labels = {self._row(tick): label for tick, label in self._y_axis.labels.items()}
        block = []
        for row, glyphs in enumerate(plot):
            axis = f"{labels[row]} {tick_mark}" if row in labels else line
            block.append(_glyphs(axis.rjust(self._margin + 1)) + glyphs)
        return block

    def _x_axis_rows(self) -> Block:
        """Return the axis, its numbers and its name. A number that would overlap is left out."""
        corner, line, tick_mark = ("└", "─", "┬") if self._style.unicode else ("+", "-", "+")
        labels = {self._column(tick): label for tick, label in self._x_axis.labels.items()}
        columns = range(self._last_column + 1)
        axis = corner + "".join(tick_mark if column in labels else line for column in columns)
        left_edge = self._margin + 1
        right_edge = left_edge + len(columns)
        numbers = ""
        for column, label in labels.items():
            start = min(left_edge + column - len(label) // 2, right_edge - len(label))
            if start > len(numbers):
                numbers = numbers.ljust(start) + label
        indent = " " * self._margin
        name = self._chart.x_label.center(self._last_column)
        return _uncoloured([indent + axis, numbers, indent + name])

    def _legend(self) -> Block:
        block = []
        for curve, pen in self._curves():
            middle = pen.marker if curve.is_sparse else pen.horizontal
            sample = pen.horizontal + middle + pen.horizontal
            lines = self._style.wrap(curve.label, self._width, label=f"{sample} ")
            rows = _uncoloured(lines or [sample])
            rows[0][: len(sample)] = _glyphs(sample, pen.colour)
            block += rows
        if self._chart.event:
            _, description = self._chart.event
            block += _uncoloured(self._style.wrap(f"The dots mark {description}.", self._width))
        return block


def _trace_line(spots: list[Spot], pen: _Pen) -> Iterator[tuple[Spot, str]]:
    """Yield the place and the character of each piece of an unbroken line through the spots."""
    if not spots:
        return
    _, row = spots[0]
    for column, candidates in sorted(_rows_by_column(spots).items()):
        # Of several points in one column, the farthest is drawn, so that peaks are not lost.
        _, next_row = max((abs(candidate - row), candidate) for candidate in candidates)
        for between in range(min(row, next_row) + 1, max(row, next_row)):
            yield (column, between), pen.vertical
        if next_row == row:
            yield (column, row), pen.horizontal
        elif next_row > row:
            yield (column, row), pen.top_right
            yield (column, next_row), pen.bottom_left
        else:
            yield (column, row), pen.bottom_right
            yield (column, next_row), pen.top_left
        row = next_row


def _rows_by_column(spots: list[Spot]) -> dict[int, list[int]]:
    """Return the rows of the spots in each column, interpolated for a column that has none."""
    rows: dict[int, list[int]] = {}
    for column, row in spots:
        rows.setdefault(column, []).append(row)
    for left, right in pairwise(sorted(rows)):
        start, end = rows[left][-1], rows[right][0]
        for column in range(left + 1, right):
            rows[column] = [round(start + (end - start) * (column - left) / (right - left))]
    return rows
