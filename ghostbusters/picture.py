"""A small SVG picture of a grid, which Jupyter displays automatically.

This module knows only about cells and colours, so that mazes, filters and recordings can draw
themselves without importing the `display` package.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from html import escape

Point = tuple[int, int]

PACMAN_COLOUR = "#f0e442"
GHOST_COLOURS = ("#d55e00", "#56b4e9", "#009e73", "#cc79a7", "#e69f00", "#0072b2")
"""Okabe and Ito's palette, which stays distinct with the common kinds of colour blindness."""


def ghost_colour(i: int) -> str:
    """Return the colour of ghost `i`, counting from 0."""
    return GHOST_COLOURS[i % len(GHOST_COLOURS)]


def heat(probability: float) -> float:
    """Return a cell's opacity, from 0 to 1. A probability of 0.4 or more is fully opaque.

    The square root keeps small probabilities visible.
    """
    return float(min(1.0, max(0.0, probability) / 0.4) ** 0.5)


class Picture:
    """A picture of floor cells on a dark background, with the origin at the bottom left."""

    def __init__(self, width: int, height: int, floor: Iterable[Point], title: str) -> None:
        self.width, self.height = width, height
        self.title = title
        # Each piece of this SVG path moves to a cell's corner, and outlines a unit square.
        squares = "".join(f"M{x} {self._top(y)}h1v1h-1z" for x, y in floor)
        self._shapes = [f'<path d="{squares}" fill="#fbfaf7" shape-rendering="crispEdges"/>']

    def add_heat(
        self, belief: Mapping[Point, float], colour: str, strength: Callable[[float], float] = heat
    ) -> None:
        """Shade each cell by its probability, and show that probability in a tooltip."""
        self._shapes += [
            f'<rect x="{x}" y="{self._top(y)}" width="1" height="1" fill="{colour}" '
            f'opacity="{strength(chance):.3f}"><title>({x}, {y}): {chance:.3g}</title></rect>'
            for (x, y), chance in belief.items()
            if chance > 0
        ]

    def add_trail(self, cells: Sequence[Point], colour: str, shift: float = 0) -> None:
        """Draw a line through the cells. `shift` moves it aside from other trails."""
        points = " ".join(f"{x + 0.5 + shift:g},{self._top(y) + 0.5 + shift:g}" for x, y in cells)
        self._shapes.append(
            f'<polyline points="{points}" fill="none" stroke="{colour}" stroke-width=".1"/>'
        )

    def add_token(self, cell: Point, label: str, colour: str) -> None:
        """Draw a labelled disc in a cell."""
        x, y = cell[0] + 0.5, self._top(cell[1]) + 0.5
        self._shapes.append(
            f'<circle cx="{x}" cy="{y}" r=".4" fill="{colour}" stroke="#111" stroke-width=".05"/>'
            f'<text x="{x}" y="{y + 0.18}" font-size=".5" text-anchor="middle" '
            f'font-family="sans-serif" fill="#111">{escape(label)}</text>'
        )

    def _top(self, y: int) -> int:
        """Return the SVG coordinate of a row's top edge. In SVG, y grows downward."""
        return self.height - 1 - y

    def _repr_svg_(self) -> str:
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {self.width} {self.height}" '
            f'width="{min(720, 26 * self.width)}" role="img"><title>{escape(self.title)}</title>'
            f'<rect width="100%" height="100%" fill="#2b3350"/>{"".join(self._shapes)}</svg>'
        )
