"""The game engine, which is the only part that knows where the ghosts really are.

>>> from ghostbusters import Layout, StationaryGhost
>>> game = Game(Layout.parse("%%%%\\n%PG%\\n%%%%"), [StationaryGhost(1)], seed=1)
>>> game.play("East").getScore(), game.won
(199, True)
"""

from collections.abc import Sequence
from random import Random

from ghostbusters.game.geometry import Action, Cell, is_jail, manhattanDistance
from ghostbusters.game.ghosts import GhostAgent
from ghostbusters.game.layout import Layout
from ghostbusters.game.models import CALIBRATED, Model, as_model
from ghostbusters.game.recording import Recording, Turn
from ghostbusters.game.sensor import STANDARD_SENSOR, Sensor
from ghostbusters.game.state import GameState
from ghostbusters.game.transition import MoveRule


class Game:
    """One hunt. `state` is what Pacman knows now.

    A game has its own random generator, so nothing that a filter or an agent draws can change its
    course. The ghosts begin at `starts`, or by default where the maze puts them. The readings come
    from `sensor`. The filters assume that same sensor, unless `model` is another one or "classic".
    """

    def __init__(
        self,
        layout: Layout,
        ghosts: Sequence[GhostAgent],
        *,
        seed: int | str | None = None,
        model: str | Model | Sensor = CALIBRATED,
        starts: Sequence[Cell] | None = None,
        sensor: Sensor = STANDARD_SENSOR,
    ) -> None:
        starts = layout.ghosts[: len(ghosts)] if starts is None else starts
        if not ghosts or [ghost.index for ghost in ghosts] != list(range(1, len(ghosts) + 1)):
            raise ValueError(f"a game needs ghosts numbered 1, 2, 3 and so on, and got {ghosts}")
        if len(starts) != len(ghosts) or not layout.floor.issuperset(starts):
            raise ValueError(f"{len(ghosts)} ghosts need a floor cell each to start on: {starts}")
        if not isinstance(sensor, Sensor):
            raise TypeError(f"sensor must be an instance of a subclass of Sensor, not {sensor!r}")
        self.layout, self.ghosts = layout, tuple(ghosts)
        self.sensor = sensor
        self._rng = Random(seed)
        self._model = as_model(model, sensor)
        self._turns: list[Turn] = []
        self._finish_turn(None, layout.pacman, starts)

    @property
    def positions(self) -> tuple[Cell, ...]:
        """The ghosts' true cells."""
        return self._turns[-1].ghosts

    @property
    def won(self) -> bool:
        """Whether every ghost is in jail."""
        return all(map(is_jail, self.positions))

    def play(self, action: Action) -> GameState:
        """Play one turn, and return the new state.

        Pacman moves, then each ghost moves in order, and then the sensor is read.
        """
        moves = self.layout.moves(self.state.pacman)
        if self.won:
            raise ValueError("the game is over: every ghost is in jail")
        if not isinstance(action, str) or action not in moves:
            raise ValueError(
                f"{action!r} is not a legal move at {self.state.pacman}. "
                f"The legal moves are {', '.join(moves)}."
            )
        pacman = moves[action]
        positions = list(self.positions)
        for i, ghost in enumerate(self.ghosts):
            positions[i] = MoveRule(self.layout, ghost, pacman).draw(positions, i, self._rng)
        self._finish_turn(action, pacman, positions)
        return self.state

    def recording(self) -> Recording:
        """Return a recording of the game so far."""
        kinds = tuple(ghost.kind for ghost in self.ghosts)
        return Recording(self.layout, kinds, self._model.name, tuple(self._turns), self.sensor)

    def _finish_turn(self, action: Action | None, pacman: Cell, positions: Sequence[Cell]) -> None:
        """Read the sensor, record the turn, and update `state`."""
        draw_reading = self.sensor.draw_reading
        readings = tuple(
            None if is_jail(cell) else draw_reading(manhattanDistance(pacman, cell), self._rng)
            for cell in positions
        )
        turn = Turn(action, pacman, tuple(positions), readings)
        self.state = turn.visible_state(self.layout, self._model, len(self._turns))
        self._turns.append(turn)
