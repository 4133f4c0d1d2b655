"""A lesson as HTML with SVG figures, for a page of its own or for a notebook's cell.

The HTML has no script. Axes and labels take the colour of the surrounding text, so that they suit
both a light and a dark page.
"""

from dataclasses import dataclass, field
from html import escape
from math import ceil, sqrt

from ghostbusters.display.lesson_text import (
    LessonText,
    closing_sections,
    conclusion,
    describe_change,
    finding_texts,
    map_legend,
)
from ghostbusters.display.page import read_assets
from ghostbusters.display.style import Style
from ghostbusters.game.geometry import Cell
from ghostbusters.lessons.figures import Chart, Figure, HeatMap, Panel, ParticleRow, Points
from ghostbusters.lessons.lesson import LessonRun
from ghostbusters.picture import GHOST_COLOURS, PACMAN_COLOUR, Picture

_BULLETS = {True: "✓", False: "✗", None: "•"}


@dataclass(frozen=True)
class LessonCell:
    """A lesson's run, which Jupyter shows as HTML and a Python prompt shows as text."""

    run: LessonRun = field(repr=False)

    @property
    def holds(self) -> bool:
        """Whether this run showed everything that the lesson claims."""
        return self.run.holds

    def __repr__(self) -> str:
        text = LessonText(Style(unicode=True), columns=80)
        results = "\n\n".join(text.results(self.run, "", self._change_command()))
        if self.run.varied:
            return results
        return f"{text.opening(self.run.lesson)}\n{results}"

    def _repr_html_(self) -> str:
        return _article(self.run, self._change_command())

    def _change_command(self) -> str:
        """Return the Python call that runs the lesson with its suggested variation."""
        lesson = self.run.lesson
        change = f"{lesson.variation.name}={lesson.variation.suggested}"
        return f'lesson("{lesson.name}", {", ".join(lesson.classes)}, {change})'


def lesson_page(run: LessonRun, change_command: str) -> str:
    """Return a self-contained page. `change_command` runs the lesson's suggested variation."""
    return (
        '<!doctype html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        '<meta http-equiv="Content-Security-Policy" '
        "content=\"default-src 'none'; style-src 'unsafe-inline'; img-src data:\">\n"
        '<link rel="icon" href="data:,">\n'
        f"<title>{escape(run.lesson.asks)} · Ghostbusters</title>\n"
        "<style>:root { color-scheme: light dark } "
        "body { margin: 24px 16px; font: 16px system-ui, sans-serif } "
        "body > .ghostbusters-lesson { margin: auto }</style>\n"
        f"</head>\n<body>\n{_article(run, change_command)}\n</body>\n</html>\n"
    )


def _article(run: LessonRun, change_command: str) -> str:
    """Return the whole lesson. Its results are folded away, so that the reader can guess first.

    A varied run has no quiz, so its results are shown at once.
    """
    lesson = run.lesson
    results = _results(run, change_command)
    parts = [
        f"<style>{read_assets('lesson.css')}</style>",
        _element("h2", lesson.asks),
        _element("p", lesson.setting),
    ]
    if run.varied:
        parts += [_element("h3", describe_change(run)), results]
    else:
        guesses = "".join(_element("li", guess) for guess in lesson.guesses)
        summary = _element("summary", "Make your guess, then open this to see the run")
        parts += [
            _element("p", lesson.quiz),
            f"<ol>{guesses}</ol>",
            f"<details>{summary}{results}</details>",
        ]
    return f'<div class="ghostbusters-lesson">{"".join(parts)}</div>'


def _results(run: LessonRun, change_command: str) -> str:
    parts = []
    if run.maps:
        parts.append(_element("p", map_legend(run.maps, _map_symbols(run.maps))))
    parts += [_figure(figure) for figure in run.figures]
    findings = [
        f"<li>{_BULLETS[finding.held]} {_element('b', finding.claim)} {escape(finding.seen)}</li>"
        for finding in finding_texts(run)
    ]
    parts += [
        _element("h3", f"What this run showed (seed {run.seed})"),
        f"<ul>{''.join(findings)}</ul>",
        _element("p" if run.varied else "blockquote", conclusion(run)),
    ]
    for section in closing_sections(run, change_command):
        parts += [_element("h3", section.heading), _element("p", section.paragraph)]
        if section.command:
            parts.append(_element("pre", section.command))
    return "".join(parts)


def _figure(figure: Figure) -> str:
    note = _element("p", figure.note) if figure.note else ""
    panels = "".join(map(_panel, figure.panels))
    return f"<section>{_element('h3', figure.heading)}{note}<div>{panels}</div></section>"


def _panel(panel: Panel) -> str:
    if isinstance(panel, Chart):
        return f'<figure class="chart">{chart_svg(panel)}</figure>'
    if isinstance(panel, ParticleRow):
        return f'<figure class="chart">{particles_svg(panel)}</figure>'
    caption = _element("figcaption", panel.caption)
    return f"<figure>{caption}{map_svg(panel)}{_element('small', panel.summary)}</figure>"


def _element(tag: str, text: str) -> str:
    """Return an HTML element that holds the text, escaped."""
    return f"<{tag}>{escape(text)}</{tag}>"


# Heat maps

_JAIL_ROWS = 2
_BELIEF_COLOUR = GHOST_COLOURS[0]
_TRAIL_COLOUR = "#7a7420"
_FAINT = 0.15
"""Below this share of a map's peak, a shade could be mistaken for none at all."""


class _DottedPicture(Picture):
    """A picture in which a cell can be marked with a small dot."""

    def add_dot(self, cell: Cell, colour: str, in_corner: bool) -> None:
        """Add a dot in the cell's middle, or in its corner, where a token does not hide it."""
        inset = 0.12 if in_corner else 0.5
        x, y = cell[0] + inset, self._top(cell[1]) + inset
        self._shapes.append(f'<circle cx="{x}" cy="{y}" r=".08" fill="{colour}"/>')


def map_svg(heat_map: HeatMap) -> str:
    """Return the SVG of a heat map. The rows of the maze's jail are left out."""
    layout = heat_map.layout

    def lowered(cell: Cell) -> Cell:
        x, y = cell
        return x, y - _JAIL_ROWS

    floor = map(lowered, layout.floor)
    picture = _DottedPicture(layout.width, layout.height - _JAIL_ROWS, floor, heat_map.caption)
    belief = {lowered(cell): heat_map.belief.get(cell, 0.0) for cell in layout.legalPositions}
    picture.add_heat(belief, _BELIEF_COLOUR, heat_map.strength)
    picture.add_trail([lowered(cell) for cell in heat_map.path], _TRAIL_COLOUR)
    if heat_map.faintest:
        for cell in layout.legalPositions:
            if 0 < heat_map.strength(belief[lowered(cell)]) < _FAINT:
                is_occupied = cell in (heat_map.ghost, heat_map.pacman)
                picture.add_dot(lowered(cell), _BELIEF_COLOUR, in_corner=is_occupied)
    picture.add_token(lowered(heat_map.pacman), "P", PACMAN_COLOUR)
    if heat_map.ghost:
        picture.add_token(lowered(heat_map.ghost), "G", "none")
    return picture._repr_svg_()


def _map_symbols(maps: list[HeatMap]) -> str:
    """Return a list in words of the symbols that these maps use."""
    symbols = ["a deeper orange is more belief"]
    if any(0 < heat_map.faintest < _FAINT for heat_map in maps):
        symbols.append("a dot is a little")
    white = "exactly 0" if all(heat_map.faintest for heat_map in maps) else "next to none"
    symbols += [f"plain white is {white}", "dark blue is wall", "P is Pacman"]
    if any(heat_map.has_trail for heat_map in maps):
        symbols.append("the line is his path")
    if any(heat_map.ghost for heat_map in maps):
        symbols.append("G is the real ghost")
    return "; ".join(symbols)


# Charts

_WIDTH = 440
_LEFT, _RIGHT = 52, 416
_TOP, _BOTTOM = 32, 232
_LEGEND_LINE_HEIGHT = 19
_CURVE_STYLES = (
    (GHOST_COLOURS[0], "none", "m-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0"),  # Circles
    ("#2a8fd0", "7 4", "m-3.5-3.5h7v7h-7z"),  # Squares
    (GHOST_COLOURS[2], "2 4", "m0-5l4.5 8h-9z"),  # Triangles
    (GHOST_COLOURS[3], "9 3 2 3", "m0 0"),  # No markers
)
"""Each curve's colour, dash pattern and marker path. Curves never differ in colour alone."""


def chart_svg(chart: Chart) -> str:
    """Return the SVG of a chart, with its legend underneath."""
    x_axis, y_axis = chart.axes()

    def pixel_x(x: float) -> float:
        return round(_LEFT + x_axis.fraction(x) * (_RIGHT - _LEFT), 1)

    def pixel_y(y: float) -> float:
        return round(_BOTTOM - y_axis.fraction(y) * (_BOTTOM - _TOP), 1)

    shapes = [_svg_line(f"M{_LEFT} {_TOP}V{_BOTTOM}H{_RIGHT}", opacity=0.7)]
    for tick, label in y_axis.labels.items():
        shapes.append(_svg_line(f"M{_LEFT} {pixel_y(tick)}H{_RIGHT}", opacity=0.15))
        shapes.append(_svg_text(_LEFT - 7, pixel_y(tick) + 4, label, "end"))
    for tick, label in x_axis.labels.items():
        shapes.append(_svg_line(f"M{pixel_x(tick)} {_BOTTOM}v5", opacity=0.7))
        shapes.append(_svg_text(pixel_x(tick), _BOTTOM + 19, label, "middle"))
    shapes.append(_svg_text((_LEFT + _RIGHT) / 2, _BOTTOM + 37, chart.x_label, "middle"))
    shapes.append(_svg_text(0, 15, chart.y_label, "start"))

    legend_y = _BOTTOM + 56
    for index, curve in enumerate(chart.curves):
        points = [(pixel_x(x), pixel_y(y)) for x, y in curve.points]
        shapes.append(_svg_curve(index, points, markers=points if curve.is_sparse else []))
        sample = [(_LEFT, legend_y), (_LEFT + 34, legend_y)]
        sample_markers = [(_LEFT + 17, legend_y)] if curve.is_sparse else []
        shapes.append(_svg_curve(index, sample, sample_markers))
        shapes.append(_svg_text(_LEFT + 42, legend_y + 4, curve.label, "start"))
        legend_y += _LEGEND_LINE_HEIGHT
    if chart.event:
        event_x, description = chart.event
        in_plot = f"M{pixel_x(event_x)} {_TOP}V{_BOTTOM}"
        in_legend = f"M{_LEFT + 17} {legend_y - 7}v14"
        shapes.append(_svg_line(in_plot + in_legend, opacity=1))
        shapes.append(_svg_text(_LEFT + 42, legend_y + 4, description, "start"))
        legend_y += _LEGEND_LINE_HEIGHT

    return _svg(f"{chart.y_label}, by {chart.x_label}", shapes, height=legend_y - 6)


def _svg_curve(index: int, points: Points, markers: Points) -> str:
    """Return a line through `points`, in the style of the chart's curve at this index."""
    colour, dashes, marker = _CURVE_STYLES[index % len(_CURVE_STYLES)]
    coordinates = " ".join(f"{x},{y}" for x, y in points)
    marker_path = "".join(f"M{x} {y}{marker}" for x, y in markers)
    return (
        f'<polyline points="{coordinates}" fill="none" stroke="{colour}" stroke-width="2.2" '
        f'stroke-linejoin="round" stroke-dasharray="{dashes}"/>'
        f'<path d="{marker_path}" fill="{colour}"/>'
    )


# Particles

_TABLE_LEFT = 62
_LARGEST_RADIUS = 9
_PARTICLES_ABREAST = 2


def particles_svg(row: ParticleRow) -> str:
    """Return the SVG of piles of particles, in which a particle's area shows its weight."""
    column_width = (_WIDTH - _TABLE_LEFT) / len(row.piles)
    middles = [_TABLE_LEFT + (index + 0.5) * column_width for index in range(len(row.piles))]
    spacing = 2 * _LARGEST_RADIUS * (1 if row.is_weighed else 0.7)
    ground = round(spacing * ceil(max(pile.count for pile in row.piles) / _PARTICLES_ABREAST)) + 6
    shapes = []
    for pile, middle in zip(row.piles, middles, strict=True):
        shapes.append(_svg_line(f"M{middle - 17:.1f} {ground}h34", opacity=0.7))
        for number in range(pile.count):
            layer, place = divmod(number, _PARTICLES_ABREAST)
            x = middle + (place - (_PARTICLES_ABREAST - 1) / 2) * spacing
            shapes.append(_svg_particle(x, ground - 2 - (layer + 0.5) * spacing, row.size(pile)))
    y = ground
    for name, entries in row.table().items():
        y += _LEGEND_LINE_HEIGHT
        shapes.append(_svg_text(0, y, name, "start"))
        for entry, middle in zip(entries, middles, strict=True):
            shapes.append(_svg_text(round(middle, 1), y, entry, "middle"))
    return _svg(f"particles, by {row.x_label}", shapes, height=y + 6)


def _svg_particle(x: float, y: float, size: float) -> str:
    """Return a disc of this relative area, or a cross for a particle that has no weight."""
    if size == 0:
        return _svg_line(f"M{x - 3:.1f} {y - 3:.1f}l6 6m0-6l-6 6", opacity=0.7)
    radius = max(1, _LARGEST_RADIUS * sqrt(size))
    return f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{radius:.2f}" fill="{_BELIEF_COLOUR}"/>'


# Pieces of SVG


def _svg(title: str, shapes: list[str], height: float) -> str:
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {_WIDTH} {height}" '
        f'width="{_WIDTH}" role="img" font-family="sans-serif" font-size="13" fill="currentColor">'
        f"{_element('title', title)}{''.join(shapes)}</svg>"
    )


def _svg_line(path: str, opacity: float) -> str:
    return f'<path d="{path}" fill="none" stroke="currentColor" opacity="{opacity}"/>'


def _svg_text(x: float, y: float, text: str, anchor: str) -> str:
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}">{escape(text)}</text>'
