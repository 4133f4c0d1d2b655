"""The record of a whole game, with the ghosts' true cells. Any filter can be run over it."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from ghostbusters.game.geometry import Action, Cell, is_jail
from ghostbusters.game.layout import Layout
from ghostbusters.game.models import Model, as_model
from ghostbusters.game.sensor import STANDARD_SENSOR, Reading, Sensor
from ghostbusters.game.state import GameState
from ghostbusters.game.variants import Variant, VariantSensor
from ghostbusters.picture import PACMAN_COLOUR, ghost_colour

CAPTURE_POINTS = 200

_TRAIL_SHIFTS = (-0.3, -0.15, 0.15, 0.3)
"""How far each ghost's trail is drawn from the middle of a cell, to keep the trails apart."""


@dataclass(frozen=True)
class Turn:
    """The positions and readings at the end of a turn. Turn 0 is the start, and has no move."""

    move: Action | None
    pacman: Cell
    ghosts: tuple[Cell, ...]
    readings: tuple[Reading, ...]

    def visible_state(self, layout: Layout, model: str | Model, number: int) -> GameState:
        """Return what Pacman knows of this turn, which is turn `number` of its game."""
        score = CAPTURE_POINTS * self.readings.count(None) - number
        return GameState(
            layout, self.pacman, model, readings=self.readings, score=score, turn=number
        )


@dataclass(frozen=True)
class Recording:
    """A recorded game: its maze, the kinds of its ghosts, the name of its model, and its turns."""

    layout: Layout
    ghosts: tuple[str, ...]
    model: str
    turns: tuple[Turn, ...] = field(repr=False)
    sensor: Sensor = field(default=STANDARD_SENSOR, repr=False)
    """The sensor that gave the readings."""

    @property
    def variant(self) -> Variant | None:
        """The variant whose sensor gave the readings, or None if there was none."""
        return self.sensor.variant if isinstance(self.sensor, VariantSensor) else None

    def states(self, model: str | Model | Sensor | None = None) -> Iterator[GameState]:
        """Yield what Pacman knew in each turn, under `model` or else the recorded model."""
        assumed = as_model(model or self.model, self.sensor)
        for number, turn in enumerate(self.turns):
            yield turn.visible_state(self.layout, assumed, number)

    def _repr_svg_(self) -> str:
        """Return a picture of everybody's trail, for Jupyter."""
        picture = self.layout.draw()
        picture.add_trail([turn.pacman for turn in self.turns], "#111")
        for i in range(len(self.ghosts)):
            trail = [turn.ghosts[i] for turn in self.turns if not is_jail(turn.ghosts[i])]
            picture.add_trail(trail, ghost_colour(i), _TRAIL_SHIFTS[i % len(_TRAIL_SHIFTS)])
            picture.add_token(trail[0], str(i + 1), ghost_colour(i))
        picture.add_token(self.turns[0].pacman, "P", PACMAN_COLOUR)
        return picture._repr_svg_()
