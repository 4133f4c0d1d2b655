"""A report as a web page, which opens on the first failing call.

The page draws a failing scene from a film: the beliefs at each step, in the form that the page's
script reads. A class's stored results keep the films, so a page can be made without grading again.
"""

from collections.abc import Mapping
from typing import Any

from autograder.core.marks import Mark
from autograder.grader.reports import Report, heading, paragraphs, points_of
from autograder.packs.tracking.scenes import ELAPSE, OBSERVE, START
from autograder.packs.tracking.story import Story
from ghostbusters import GameState
from ghostbusters.display.film import Film, MoveTables, Track
from ghostbusters.display.page import Section, render_page
from ghostbusters.documents import Field
from ghostbusters.files import printable

_STEP_KINDS = {START: "start", ELAPSE: "elapse", OBSERVE: "observe"}
"""The page's word for a call of each method of a filter. Any other call is an agent's."""
_COUNTED_FROM_ZERO = (
    "The messages above count ghosts from 0, and the pictures below count them from 1. "
    "So ghost 0 above is ghost 1 below."
)


class StoredFilm(Film):
    """The film of a failing scene, read back from the JSON that `films_of` made."""

    def __init__(self, stored: Field) -> None:
        self._document = stored["film"].value
        self.first_ghost = stored["first_ghost"].integer()
        """The number by which the stored messages call the first ghost. The page calls it 1."""
        self.drawing = stored["drawing"].text()
        """The message that draws the scene in text. The page omits it, as it has the film."""

    def document(self) -> dict[str, Any]:
        """Return the film as the page's script reads it."""
        return dict(self._document)


Films = Mapping[str, StoredFilm]
"""The film of each question that has one, by the question's name."""


def as_page(
    report: Report, whose: str, films: Films | None = None, score: float | None = None
) -> str:
    """Return the HTML of a page with one tab for each question. `whose` is its subtitle.

    Pass `films` for a report that was read from JSON, and `score` for a total that was adjusted.
    """
    if films is None:
        films = read_films(Field(films_of(report), whose))
    if score is None:
        score = report.score
    sections = [_section(mark, films.get(mark.name)) for mark in report.marks]
    return render_page(f"{score:g} of {report.max_score:g} points", printable(whose), sections)


def films_of(report: Report) -> dict[str, Any]:
    """Return the films of a report's failing scenes as JSON data, by question."""
    return {
        mark.name: {
            "film": _film(mark.story).document(),
            "first_ghost": 1,
            "drawing": printable(mark.story.drawing),
        }
        for mark in report.marks
        if mark.story
    }


def read_films(stored: Field) -> Films:
    """Return the films in the JSON data that `films_of` made."""
    questions = stored.keys()
    return {name: StoredFilm(stored[name]) for name in questions}


def _section(mark: Mark, film: StoredFilm | None) -> Section:
    title = f"{heading(mark)} · {points_of(mark)}"
    if film is None:
        return Section(title, None, paragraphs(mark), mark.passed)
    texts = [text for text in paragraphs(mark) if text != film.drawing]
    if film.first_ghost == 0:
        texts.append(_COUNTED_FROM_ZERO)
    return Section(title, film, texts, mark.passed)


def _film(story: Story) -> Film:
    """Return the film that shows the student's beliefs beside the right ones, call by call."""
    film = Film(story.layout, story.ghosts)
    yours = Track("Yours", film.cells, precise=True)
    right = Track("Right", film.cells, precise=True)
    yours.particles = story.particles
    right.moves = MoveTables(story.ghost_agents, film.cells)
    if len(story.ghost_agents) > 1:
        right.coupled_moves = any(ghost.watches_ghosts for ghost in story.ghost_agents)
    for step, moment in enumerate(story.moments):
        state = GameState(
            story.layout, moment.pacman, story.model, readings=moment.readings, turn=moment.turn
        )
        film.add_step(_STEP_KINDS.get(moment.method, "choose"), state)
        if moment.method == ELAPSE:
            right.moves.add(step, state, [film.cells for _ in story.ghosts])
        yours.add(moment.yours)
        right.add(moment.right)
    if story.moments[-1].method in _STEP_KINDS:
        film.tracks = [yours, right]
    else:  # An agent is given its beliefs, so there is nothing to compare them with.
        right.name = "Beliefs"
        film.tracks = [right]
    return film
