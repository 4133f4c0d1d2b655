"""The replay page: one self-contained HTML file, built from the files in assets/.

Games, replays and the grader's reports all use this page.
"""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape
from pathlib import Path
from string import Template
from typing import Any

from ghostbusters.display.film import Film
from ghostbusters.picture import GHOST_COLOURS, PACMAN_COLOUR

_ASSETS = Path(__file__).with_name("assets")
_SCRIPTS = (
    "common.js",
    "film.js",
    "maze.js",
    "chart.js",
    "explain.js",
    "inspector.js",
    "losses.js",
    "page.js",
)
"""The parts of the page's one script. page.js comes last, because it starts the page."""


@dataclass(frozen=True)
class Section:
    """A film, some text, or both. A page with several sections has a tab for each."""

    heading: str = ""
    film: Film | None = None
    notes: Sequence[str] = ()
    passed: bool | None = None
    """Whether a graded question passed. A failed one opens on its last step, with the error."""
    show_ghosts: bool = False
    """Whether the ghosts' true cells are shown from the start."""

    def document(self) -> dict[str, Any]:
        """Return the section as the JSON that the page reads."""
        return {**vars(self), "film": self.film.document() if self.film else None}


def render_page(title: str, subtitle: str, sections: Sequence[Section]) -> str:
    """Return the page's HTML. Text reaches the script as data, so it cannot become markup."""
    document = {
        "title": title,
        "subtitle": subtitle,
        "colours": {"ghosts": GHOST_COLOURS, "pacman": PACMAN_COLOUR},
        "sections": [section.document() for section in sections],
    }
    # With every "<" escaped, no text can close the <script> element that holds the data.
    data = json.dumps(document, separators=(",", ":")).replace("<", "\\u003c")
    return Template(read_assets("page.html")).substitute(
        title=escape(title),
        styles=read_assets("page.css"),
        script=read_assets(*_SCRIPTS),
        data=data,
    )


def game_page(film: Film, subtitle: str, show_ghosts: bool = False) -> str:
    """Return the HTML of a page that replays one game. `show_ghosts` starts with them revealed."""
    notes = []
    if film.cut_short:
        last_turn = film.steps[-1]["turn"]
        notes.append(f"This game is too large for a page, which stops at turn {last_turn}.")
    section = Section(film=film, notes=notes, show_ghosts=show_ghosts)
    return render_page(film.layout.name, subtitle, [section])


def read_assets(*names: str) -> str:
    """Return the text of the named files in assets/, joined by line breaks."""
    return "\n".join((_ASSETS / name).read_text(encoding="utf-8") for name in names)
