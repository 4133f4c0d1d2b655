"""A lesson's figure as lines of text. Characters alone carry the meaning, and colour repeats it."""

from collections.abc import Iterator
from itertools import pairwise, zip_longest
from math import ceil

from ghostbusters.display.axes import axes_of, tick_label
from ghostbusters.display.paragraphs import UNBROKEN, wrapped
from ghostbusters.display.style import Style
from ghostbusters.game.geometry import Cell
from ghostbusters.lessons.figures import Chart, Figure, HeatMap
from ghostbusters.picture import GHOST_COLOURS, PACMAN_COLOUR

Block = list[list[tuple[str, str]]]
"""Rows of characters, each with its colour."""

_GAP = 3
_MARKERS = "ox+*"
_STROKES = ("━┃┏┓┗┛", "─│╭╮╰╯", "═║╔╗╚╝", "╌╎┌┐└┘")
"""For each curve: level, upright, and the four corners."""
_HEAT = GHOST_COLOURS[0]
_FAINT = 0.02
"""The share of a map's peak below which a cell is blank, or a lone dot if zero matters."""


def figure_lines(figure: Figure, style: Style, columns: int) -> list[str]:
    """The panels side by side, in as many rows as the window's width calls for."""
    share = (columns + _GAP) // len(figure.panels) - _GAP
    width = min(64, share if share >= 34 else columns)
    rows: list[list[Block]] = [[]]
    for panel in figure.panels:
        block = _chart(panel, style, width) if isinstance(panel, Chart) else _map(panel, style)
        if rows[-1] and sum(_width(one) + _GAP for one in rows[-1]) + _width(block) > columns:
            rows.append([])
        rows[-1].append(block)
    lines = wrapped(figure.heading, style, columns, bold=True)
    lines += wrapped(figure.note, style, columns)
    for number, blocks in enumerate(rows):
        lines += [""] * bool(number)
        for parts in zip_longest(*blocks, fillvalue=[]):
            texts = [
                _painted(part, style) + " " * (_width(block) - len(part))
                for part, block in zip(parts, blocks, strict=True)
            ]
            lines.append((" " * _GAP).join(texts).rstrip())
    return lines


def map_signs(maps: list[HeatMap], style: Style) -> str:
    """What the signs in these maps mean."""
    blank = "exactly 0" if all(one.faintest for one in maps) else "next to none"
    signs = [f"{' '.join(_shades(style))} more and more belief", f"a blank is {blank}"]
    signs += ["// wall"] * any(one.walled_in for one in maps) + ["P Pacman"]
    signs += ["' where he has been"] * any(len(set(one.path)) > 1 for one in maps)
    signs += ["G the real ghost"] * any(one.ghost for one in maps)
    return "; ".join(sign.replace(" ", UNBROKEN, 1) for sign in signs)


def _shades(style: Style) -> str:
    return "·░▒▓█" if style.unicode else ".:+*#"


def _map(heat: HeatMap, style: Style) -> Block:
    layout = heat.layout
    xs, ys = range(1, layout.width - 1), range(layout.height - 2, 2, -1)
    corners, across, upright = ("┌┐└┘", "─", "│") if style.unicode else ("++++", "-", "|")
    edge, side = across * 2 * len(xs), _plain(upright)
    maze = [
        _plain(corners[0] + edge + corners[1]),
        *(side + [sign for x in xs for sign in _cell(heat, (x, y), style)] + side for y in ys),
        _plain(corners[2] + edge + corners[3]),
    ]
    caption = wrapped(heat.caption, style, max(24, len(maze[0])))
    return [*map(_plain, caption), *maze, _plain(heat.summary)]


def _cell(heat: HeatMap, cell: Cell, style: Style) -> list[tuple[str, str]]:
    """Two characters. The second is the belief, and so is the first unless someone is there."""
    if cell not in heat.layout.floor:
        return _plain("//")
    strength = heat.strength(heat.belief.get(cell, 0.0))
    # The slack gives one shade to shares like 0.799 and 0.801, so that like maps look alike.
    level = max(0, ceil(5 * strength - 0.1) - 1)
    is_shown = strength > 0 and (strength >= _FAINT or heat.faintest > 0)
    shade = (_shades(style)[level] if is_shown else " ", _HEAT)
    if cell == heat.ghost:
        return [("G", ""), shade]
    if cell == heat.pacman:
        return [("P", PACMAN_COLOUR), shade]
    if strength < _FAINT:
        return [("'" if cell in heat.path else " ", PACMAN_COLOUR), shade]
    return [shade, shade]


def _chart(chart: Chart, style: Style, width: int) -> Block:
    x_axis, y_axis = axes_of(chart)
    margin = max(len(tick_label(tick)) for tick in y_axis.ticks) + 1
    gaps = len(y_axis.ticks) - 1
    last_column, last_row = max(8, width - margin - 2), gaps * max(1, round(11 / gaps))
    grid = [_plain(" " * (last_column + 1)) for _ in range(last_row + 1)]

    def column(x: float) -> int:
        return round(x_axis.place(x) * last_column)

    def row(y: float) -> int:
        return round((1 - y_axis.place(y)) * last_row)

    key: Block = []
    if chart.event:
        for line in grid:
            line[column(chart.event[0])] = (":", "")
        key += map(_plain, wrapped(f"The dots mark {chart.event[1]}.", style, width))
    for k, curve in reversed(list(enumerate(chart.curves))):  # The first is drawn on top.
        marker, colour = _MARKERS[k % len(_MARKERS)], GHOST_COLOURS[k % len(GHOST_COLOURS)]
        strokes = _STROKES[k % len(_STROKES)] if style.unicode else marker * 6
        spots = [(column(x), row(y)) for x, y in curve.points]
        for at, height, sign in _line(spots, strokes):
            grid[height][at] = (sign, colour)
        for at, height in spots if curve.is_sparse else ():
            grid[height][at] = (marker, colour)
        sample = strokes[0] + (marker if curve.is_sparse else strokes[0]) + strokes[0]
        first, *rest = map(_plain, wrapped(curve.label or " ", style, width, f"{sample} ") or [""])
        key[:0] = [[(sign, colour) for sign in sample] + first[len(sample) :], *rest]

    corner, across, upright, notch, tooth = "└─│┤┬" if style.unicode else "+-|++"
    labels = {round(row(tick)): tick_label(tick) for tick in y_axis.ticks}
    body = [
        _plain(f"{labels.get(k, ''):>{margin - 1}} {notch if k in labels else upright}") + line
        for k, line in enumerate(grid)
    ]
    teeth = {column(tick): tick_label(tick) for tick in x_axis.ticks}
    rule = "".join(tooth if at in teeth else across for at in range(last_column + 1))
    numbers = ""
    for at, text in teeth.items():
        start = min(margin + 1 + at - len(text) // 2, margin + 2 + last_column - len(text))
        numbers += text.rjust(start + len(text) - len(numbers)) if start > len(numbers) else ""
    foot = [" " * margin + corner + rule, numbers, " " * margin + chart.x_label.center(last_column)]
    return [*map(_plain, wrapped(chart.y_label, style, width)), *body, *map(_plain, foot), *key]


def _line(spots: list[tuple[int, int]], strokes: str) -> Iterator[tuple[int, int, str]]:
    """The column, row and sign of each piece of an unbroken line through the spots."""
    level, upright, top_left, top_right, bottom_left, bottom_right = tuple(strokes)
    heights: dict[int, list[int]] = {}
    for at, height in spots:
        heights.setdefault(at, []).append(height)
    for left, right in pairwise(sorted(heights)):
        start, end = heights[left][-1], heights[right][0]
        for at in range(left + 1, right):
            heights[at] = [round(start + (end - start) * (at - left) / (right - left))]
    now = spots[0][1] if spots else 0
    for at, choices in sorted(heights.items()):
        # Of the points that share a column, the farthest keeps a curve's peaks in the picture.
        _, then = max((abs(height - now), height) for height in choices)
        yield from ((at, between, upright) for between in range(min(now, then) + 1, max(now, then)))
        if then == now:
            yield at, now, level
        else:
            yield at, now, top_right if then > now else bottom_right
            yield at, then, bottom_left if then > now else top_left
        now = then


def _plain(text: str) -> list[tuple[str, str]]:
    return [(character, "") for character in text]


def _width(block: Block) -> int:
    return max(map(len, block))


def _painted(row: list[tuple[str, str]], style: Style) -> str:
    return "".join(style.paint(sign, ink) if ink and sign != " " else sign for sign, ink in row)
