"""A report as a web page, which opens on the first wrong step."""

from autograder.core.marks import Mark
from autograder.core.story import Story
from autograder.grader.report import Report
from autograder.grader.reports import checklist, heading
from autograder.packs.tracking.drivers.methods import ELAPSE, OBSERVE, START
from ghostbusters import GameState
from ghostbusters.display.film import Film, Track
from ghostbusters.display.page import Section, render_page
from ghostbusters.files import printable

_HALVES = {START: "start", ELAPSE: "elapse", OBSERVE: "observe"}


def as_page(report: Report, whose: str) -> str:
    """One tab for each question."""
    title = f"{report.score:g} of {report.max_score:g} points"
    return render_page(title, printable(whose), [_section(mark) for mark in report.marks])


def _section(mark: Mark) -> Section:
    # A story's drawing in text is left out, as the page draws it better.
    texts = [checklist(mark), *mark.messages]
    notes = [printable(m) for m in texts if m and not (mark.story and m == mark.story.drawing)]
    title = f"{heading(mark)} · {mark.score:g}/{mark.max_score:g}"
    if not mark.story:
        return Section(title, None, notes, mark.passed)
    return Section(title, _film(mark.story), notes, mark.passed, mark.story.first_ghost)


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
