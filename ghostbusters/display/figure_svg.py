"""A lesson's panels as SVG. Their ink is the text's colour, so they suit a light or a dark page."""

from html import escape

from ghostbusters.display.axes import axes_of, tick_label
from ghostbusters.lessons.figures import Chart, HeatMap, Points
from ghostbusters.picture import GHOST_COLOURS, PACMAN_COLOUR, Picture, Point

_WIDTH, _LEFT, _RIGHT, _TOP, _BOTTOM = 440, 44, 416, 32, 232
_DASHES = ("none", "7 4", "2 4", "9 3 2 3")
_MARKERS = ("m-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0", "m-3.5-3.5h7v7h-7z", "m0-5l4.5 8h-9z", "m0 0")
_COLOURS = (GHOST_COLOURS[0], "#2a8fd0", GHOST_COLOURS[2], GHOST_COLOURS[3])
FAINT = 0.15
"""The share of a map's peak below which a shade could be taken for none."""


class _DottedPicture(Picture):
    def add_dot(self, cell: Point, colour: str, aside: bool) -> None:
        """In the cell's middle, or `aside` in its corner, where a token does not hide it."""
        inset = 0.12 if aside else 0.5
        x, y = cell[0] + inset, self._top(cell[1]) + inset
        self._shapes.append(f'<circle cx="{x}" cy="{y}" r=".08" fill="{colour}"/>')


def map_svg(heat: HeatMap) -> str:
    """A maze without its jail. The strongest shade is the belief's peak."""
    layout = heat.layout

    def shifted(cell: tuple[int, int]) -> tuple[int, int]:
        return cell[0], cell[1] - 2

    floor = map(shifted, layout.floor)
    picture = _DottedPicture(layout.width, layout.height - 2, floor, heat.caption)
    belief = {shifted(cell): heat.belief.get(cell, 0.0) for cell in layout.legalPositions}
    picture.add_heat(belief, GHOST_COLOURS[0], heat.strength)
    picture.add_trail([shifted(cell) for cell in heat.path], "#7a7420")
    for cell in layout.legalPositions:
        if heat.faintest and 0 < heat.strength(belief[shifted(cell)]) < FAINT:
            picture.add_dot(shifted(cell), GHOST_COLOURS[0], cell in (heat.ghost, heat.pacman))
    picture.add_token(shifted(heat.pacman), "P", PACMAN_COLOUR)
    if heat.ghost:
        picture.add_token(shifted(heat.ghost), "G", "none")
    return picture._repr_svg_()


def chart_svg(chart: Chart) -> str:
    """Each curve has a dash and a marker of its own, besides its colour."""
    x_axis, y_axis = axes_of(chart)

    def across(x: float) -> float:
        return round(_LEFT + x_axis.place(x) * (_RIGHT - _LEFT), 1)

    def down(y: float) -> float:
        return round(_BOTTOM - y_axis.place(y) * (_BOTTOM - _TOP), 1)

    parts = [_rule(f"M{_LEFT} {_TOP}V{_BOTTOM}H{_RIGHT}", 0.7)]
    for tick in y_axis.ticks:
        parts.append(_rule(f"M{_LEFT} {down(tick)}H{_RIGHT}", 0.15))
        parts.append(_text(_LEFT - 7, down(tick) + 4, tick_label(tick), "end"))
    for tick in x_axis.ticks:
        parts.append(_rule(f"M{across(tick)} {_BOTTOM}v5", 0.7))
        parts.append(_text(across(tick), _BOTTOM + 19, tick_label(tick)))
    parts.append(_text((_LEFT + _RIGHT) / 2, _BOTTOM + 37, chart.x_label))
    parts.append(_text(0, 15, chart.y_label, "start"))
    line = _BOTTOM + 56
    for k, curve in enumerate(chart.curves):
        points = [(across(x), down(y)) for x, y in curve.points]
        parts.append(_curve(k, points, points if curve.is_sparse else []))
        sample = [(_LEFT, line), (_LEFT + 34, line)]
        parts.append(_curve(k, sample, [(_LEFT + 17, line)] if curve.is_sparse else []))
        parts.append(_text(_LEFT + 42, line + 4, curve.label, "start"))
        line += 19
    if chart.event:
        x, what = across(chart.event[0]), chart.event[1]
        parts.append(_rule(f"M{x} {_TOP}V{_BOTTOM}M{_LEFT + 17} {line - 7}v14", 1))
        parts.append(_text(_LEFT + 42, line + 4, what, "start"))
        line += 19
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {_WIDTH} {line - 6}" '
        f'width="{_WIDTH}" role="img" font-family="sans-serif" font-size="13" fill="currentColor">'
        f"<title>{escape(f'{chart.y_label}, by {chart.x_label}')}</title>{''.join(parts)}</svg>"
    )


def _curve(k: int, points: Points, marked: Points) -> str:
    k %= len(_DASHES)
    joined = " ".join(f"{x},{y}" for x, y in points)
    markers = "".join(f"M{x} {y}{_MARKERS[k]}" for x, y in marked)
    return (
        f'<polyline points="{joined}" fill="none" stroke="{_COLOURS[k]}" stroke-width="2.2" '
        f'stroke-linejoin="round" stroke-dasharray="{_DASHES[k]}"/>'
        f'<path d="{markers}" fill="{_COLOURS[k]}"/>'
    )


def _rule(path: str, opacity: float) -> str:
    return f'<path d="{path}" fill="none" stroke="currentColor" opacity="{opacity}"/>'


def _text(x: float, y: float, text: str, anchor: str = "middle") -> str:
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}">{escape(text)}</text>'
