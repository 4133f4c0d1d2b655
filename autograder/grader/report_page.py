"""A report as a web page, which opens on the first wrong step."""

from collections.abc import Mapping
from typing import Any

from autograder.core.marks import Mark
from autograder.grader.report import Report
from autograder.grader.reports import checklist, heading, points_of
from autograder.packs.tracking.drivers.methods import ELAPSE, OBSERVE, START
from autograder.packs.tracking.story import Story
from ghostbusters import GameState
from ghostbusters.display.film import Film, Track
from ghostbusters.display.page import Section, render_page
from ghostbusters.documents import Field
from ghostbusters.files import printable

_HALVES = {START: "start", ELAPSE: "elapse", OBSERVE: "observe"}


class PackedFilm(Film):
    """The story of a failure, in the form that a page reads and a stored result can keep."""

    def __init__(self, stored: Field) -> None:
        self._document = stored["film"].value
        self.first_ghost = stored["first_ghost"].integer()
        self.drawing = stored["drawing"].text()
        """The same in text, which the page leaves out as it draws it better."""

    def document(self) -> dict[str, Any]:
        """The film as the page reads it."""
        return dict(self._document)


Films = Mapping[str, PackedFilm]
"""By question."""


def as_page(
    report: Report, whose: str, films: Films | None = None, score: float | None = None
) -> str:
    """One tab for each question. The films and the total are the report's own, unless given."""
    films = read_films(Field(films_of(report), whose)) if films is None else films
    title = f"{report.score if score is None else score:g} of {report.max_score:g} points"
    sections = [_section(mark, films.get(mark.name)) for mark in report.marks]
    return render_page(title, printable(whose), sections)


def films_of(report: Report) -> dict[str, Any]:
    """The stories of a report, as JSON can hold them."""
    return {
        mark.name: {
            "film": _film(story).document(),
            "first_ghost": story.first_ghost,
            "drawing": printable(story.drawing),
        }
        for mark in report.marks
        if (story := mark.story)
    }


def read_films(stored: Field) -> Films:
    """What `films_of` made."""
    questions = stored.keys()
    return {name: PackedFilm(stored[name]) for name in questions}


def _section(mark: Mark, film: PackedFilm | None) -> Section:
    texts = map(printable, filter(None, [checklist(mark), *mark.messages]))
    notes = [text for text in texts if not (film and text == film.drawing)]
    title = f"{heading(mark)} · {points_of(mark)}"
    return Section(title, film, notes, mark.passed, film.first_ghost if film else 1)


def _film(story: Story) -> Film:
    film = Film(story.layout, story.ghosts)
    yours, right = (Track(name, film.cells, precise=True) for name in ("Yours", "Right"))
    for moment in story.moments:
        state = GameState(
            story.layout, moment.pacman, story.model, readings=moment.readings, turn=moment.turn
        )
        film.add_step(_HALVES.get(moment.method, "choose"), state)
        yours.add(moment.yours)
        right.add(moment.right)
    film.tracks = [yours, right]
    if story.moments[-1].method not in _HALVES:  # An agent is given its beliefs.
        right.name, film.tracks = "Beliefs", [right]
    return film
