"""A lesson's figure as lines of text. Characters alone carry the meaning, and colour repeats it."""

import textwrap
from itertools import pairwise, zip_longest
from math import ceil

from ghostbusters.display.axes import axes_of, tick_label
from ghostbusters.display.style import Style
from ghostbusters.game.geometry import Cell
from ghostbusters.lessons.figures import Chart, Figure, HeatMap
from ghostbusters.picture import GHOST_COLOURS, PACMAN_COLOUR

Block = list[list[tuple[str, str]]]
"""Rows of characters, each with its colour."""

_GAP = 3
_MARKERS = "ox+*"
_HEAT = GHOST_COLOURS[0]
_FAINTEST = 0.02
"""The least share of a map's peak that is drawn."""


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
    lines = [style.paint(line, bold=True) for line in textwrap.wrap(figure.heading, columns)]
    for blocks in rows:
        for parts in zip_longest(*blocks, fillvalue=[]):
            texts = [
                _painted(part, style) + " " * (_width(block) - len(part))
                for part, block in zip(parts, blocks, strict=True)
            ]
            lines.append((" " * _GAP).join(texts).rstrip())
        lines.append("")
    return lines


def map_key(maps: list[HeatMap], style: Style) -> str:
    """What the signs in these maps mean."""
    signs = [f"{' '.join(_shades(style))} belief, from little to the map's peak", "P Pacman"]
    signs += ["' where he has been"] * any(len(set(one.path)) > 1 for one in maps)
    signs += ["G the real ghost"] * any(one.ghost for one in maps)
    return "In a map: " + "; ".join(signs) + "."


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
    caption = textwrap.wrap(heat.caption, max(24, len(maze[0])))
    return [*map(_plain, caption), *maze, _plain(heat.summary)]


def _cell(heat: HeatMap, cell: Cell, style: Style) -> list[tuple[str, str]]:
    """Two characters. The second is the belief, and so is the first unless someone is there."""
    if cell not in heat.layout.floor:
        return _plain("//")
    strength = heat.strength(heat.belief.get(cell, 0.0))
    shade = (_shades(style)[ceil(5 * strength - 1e-9) - 1] if strength >= _FAINTEST else " ", _HEAT)
    if cell == heat.ghost:
        return [("G", ""), shade]
    if cell == heat.pacman:
        return [("P", PACMAN_COLOUR), shade]
    return [("'", PACMAN_COLOUR) if cell in heat.path and shade[0] == " " else shade, shade]


def _chart(chart: Chart, style: Style, width: int) -> Block:
    x_axis, y_axis = axes_of(chart)
    margin = max(len(tick_label(tick)) for tick in y_axis.ticks) + 1
    gaps = len(y_axis.ticks) - 1
    last_column, last_row = max(8, width - margin - 2), gaps * max(1, round(11 / gaps))
    grid = [_plain(" " * (last_column + 1)) for _ in range(last_row + 1)]

    def column(x: float) -> int:
        return round(x_axis.place(x) * last_column)

    def row(y: float) -> float:
        return (1 - y_axis.place(y)) * last_row

    key: Block = []
    for line in grid if chart.event else ():
        line[column(chart.event[0] if chart.event else 0)] = (":", "")
    for k, curve in reversed(list(enumerate(chart.curves))):  # The first is drawn on top.
        marker, colour = _MARKERS[k % len(_MARKERS)], GHOST_COLOURS[k % len(GHOST_COLOURS)]
        spots = {column(x): row(y) for x, y in reversed(curve.points)}
        for (left, start), (right, end) in pairwise(sorted(spots.items())):
            for at in range(left + 1, right):
                grid[round(start + (end - start) * (at - left) / (right - left))][at] = (
                    ".",
                    colour,
                )
        for at, height in spots.items():
            grid[round(height)][at] = (marker, colour)
        key[:0] = _entry(marker, colour, curve.label, width)
    key += _entry(":", "", chart.event[1], width) if chart.event else []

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
    return [*map(_plain, textwrap.wrap(chart.y_label, width)), *body, *map(_plain, foot), *key]


def _entry(marker: str, colour: str, label: str, width: int) -> Block:
    first, *rest = textwrap.wrap(label, width - 2) or [""]
    return [[(marker, colour), *_plain(f" {first}")], *(_plain(f"  {line}") for line in rest)]


def _plain(text: str) -> list[tuple[str, str]]:
    return [(character, "") for character in text]


def _width(block: Block) -> int:
    return max(map(len, block))


def _painted(row: list[tuple[str, str]], style: Style) -> str:
    return "".join(style.paint(sign, ink) if ink and sign != " " else sign for sign, ink in row)
