"""One self-contained web page. Its markup, styles and script are the files in assets/."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape
from pathlib import Path
from string import Template

from ghostbusters.display.film import Film
from ghostbusters.picture import GHOST_COLOURS, PACMAN_COLOUR

_ASSETS = Path(__file__).with_name("assets")
_SCRIPTS = ("film.js", "maze.js", "inspector.js", "losses.js", "page.js")


@dataclass(frozen=True)
class Section:
    """A film, some text, or both. A page with several sections has a tab for each."""

    heading: str = ""
    film: Film | None = None
    notes: Sequence[str] = ()
    passed: bool | None = None
    """For a graded question. A failed one opens on its last step, and shows the difference."""
    first_ghost: int = 1
    """The number by which the first ghost is known."""


def render_page(title: str, subtitle: str, sections: Sequence[Section]) -> str:
    """The page's HTML. All text reaches it as data, and the script shows it as text."""
    document = {
        "title": title,
        "subtitle": subtitle,
        "colours": {"ghosts": GHOST_COLOURS, "pacman": PACMAN_COLOUR},
        "sections": [{**vars(one), "film": one.film and one.film.document()} for one in sections],
    }
    scripts = "\n".join(map(asset, _SCRIPTS))
    return Template(asset("page.html")).substitute(
        title=escape(title),
        styles=asset("page.css"),
        script=scripts,
        data=json.dumps(document, separators=(",", ":")).replace("<", "\\u003c"),
    )


def game_page(film: Film, subtitle: str) -> str:
    """The page for one game."""
    cut = f"This game is too large for a page, which stops at turn {film.steps[-1]['turn']}."
    section = Section(film=film, notes=[cut] if film.cut_short else [])
    return render_page(film.layout.name, subtitle, [section])


def asset(name: str) -> str:
    """The text of a file in assets/."""
    return (_ASSETS / name).read_text("utf-8")
