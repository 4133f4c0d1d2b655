"""A whole game, truth included, which any filter can be run over."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from ghostbusters.game.geometry import Action, Cell, is_jail
from ghostbusters.game.layout import Layout
from ghostbusters.game.models import Model
from ghostbusters.game.sensor import Reading
from ghostbusters.game.state import GameState
from ghostbusters.picture import PACMAN_COLOUR, ghost_colour

CAPTURE_POINTS = 200


@dataclass(frozen=True)
class Turn:
    """How things stood after a turn. Turn 0 is the start, and has no move."""

    move: Action | None
    pacman: Cell
    ghosts: tuple[Cell, ...]
    readings: tuple[Reading, ...]

    def known(self, layout: Layout, model: str | Model, number: int) -> GameState:
        """The part of this that Pacman knows."""
        score = CAPTURE_POINTS * self.readings.count(None) - number
        return GameState(
            layout, self.pacman, model, readings=self.readings, score=score, turn=number
        )


@dataclass(frozen=True)
class Recording:
    """A maze, the kinds of its ghosts, the model that was in use, and every turn."""

    layout: Layout
    ghosts: tuple[str, ...]
    model: str
    turns: tuple[Turn, ...] = field(repr=False)

    def states(self, model: str | Model | None = None) -> Iterator[GameState]:
        """What Pacman knew at each turn, for a filter that assumes `model`."""
        for number, turn in enumerate(self.turns):
            yield turn.known(self.layout, model or self.model, number)

    def _repr_svg_(self) -> str:
        picture = self.layout.draw()
        picture.add_trail([turn.pacman for turn in self.turns], "#111")
        for i in range(len(self.ghosts)):
            trail = [turn.ghosts[i] for turn in self.turns if not is_jail(turn.ghosts[i])]
            picture.add_trail(trail, ghost_colour(i), shift=(-0.3, -0.15, 0.15, 0.3)[i % 4])
            picture.add_token(trail[0], str(i + 1), ghost_colour(i))
        picture.add_token(self.turns[0].pacman, "P", PACMAN_COLOUR)
        return picture._repr_svg_()
