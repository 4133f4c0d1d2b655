"""The replay page inside a Jupyter notebook."""

from collections import deque
from dataclasses import dataclass, field
from html import escape

from ghostbusters.agents.hunt import replay
from ghostbusters.display.film import Film
from ghostbusters.display.page import game_page
from ghostbusters.game.recording import Recording
from ghostbusters.inference.tracker import Tracker


@dataclass(frozen=True)
class Player:
    """A page that Jupyter shows in a frame of its own."""

    html: str = field(repr=False)

    def _repr_html_(self) -> str:
        return (
            f'<iframe srcdoc="{escape(self.html)}" title="Replay" sandbox="allow-scripts" '
            'style="width: 100%; height: 760px; border: 0"></iframe>'
        )


def player(recording: Recording, **trackers: Tracker) -> Player:
    """A recording to play and scrub, with a panel for each of these new trackers."""
    film = Film(recording.layout, range(len(recording.ghosts)))
    for name, tracker in (trackers or {"no filter": Tracker([])}).items():
        deque(film.shoot(name, replay(recording, tracker)), maxlen=0)
    return Player(game_page(film, f"{len(recording.turns) - 1} turns"))
