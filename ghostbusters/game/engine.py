"""The game itself: the one place that knows where the ghosts are.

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
from ghostbusters.game.sensor import draw_reading
from ghostbusters.game.state import GameState
from ghostbusters.game.transition import MoveRule


class Game:
    """One hunt. It draws from its own generator, so no filter can disturb its course."""

    def __init__(
        self,
        layout: Layout,
        ghosts: Sequence[GhostAgent],
        *,
        seed: int | str | None = None,
        model: str | Model = CALIBRATED,
        starts: Sequence[Cell] | None = None,
    ) -> None:
        starts = layout.ghosts[: len(ghosts)] if starts is None else starts
        if not ghosts or [ghost.index for ghost in ghosts] != list(range(1, len(ghosts) + 1)):
            raise ValueError(f"a game needs ghosts numbered 1, 2, 3 and so on, and got {ghosts}")
        if len(starts) != len(ghosts) or not layout.floor.issuperset(starts):
            raise ValueError(f"{len(ghosts)} ghosts need a floor cell each to start on: {starts}")
        self.layout, self.ghosts = layout, tuple(ghosts)
        self._rng = Random(seed)
        self._model = as_model(model)
        self._turns: list[Turn] = []
        self._listen(None, layout.pacman, starts)

    @property
    def positions(self) -> tuple[Cell, ...]:
        """Where the ghosts really are."""
        return self._turns[-1].ghosts

    @property
    def won(self) -> bool:
        """Whether every ghost is in jail."""
        return all(map(is_jail, self.positions))

    def play(self, action: Action) -> GameState:
        """One turn: Pacman moves, each ghost moves in order, and the sensor is read."""
        moves = self.layout.moves(self.state.pacman)
        if self.won:
            raise ValueError("the game is over: every ghost is in jail")
        if not isinstance(action, str) or action not in moves:
            raise ValueError(
                f"{action!r} is not a legal move at {self.state.pacman}. "
                f"The legal moves are {', '.join(moves)}."
            )
        pacman, positions = moves[action], list(self.positions)
        for i, ghost in enumerate(self.ghosts):
            positions[i] = MoveRule(self.layout, ghost, pacman).draw(positions, i, self._rng)
        self._listen(action, pacman, positions)
        return self.state

    def recording(self) -> Recording:
        """All that has happened so far."""
        kinds = tuple(ghost.kind for ghost in self.ghosts)
        return Recording(self.layout, kinds, self._model.name, tuple(self._turns))

    def _listen(self, action: Action | None, pacman: Cell, positions: Sequence[Cell]) -> None:
        readings = tuple(
            None if is_jail(cell) else draw_reading(manhattanDistance(pacman, cell), self._rng)
            for cell in positions
        )
        turn = Turn(action, pacman, tuple(positions), readings)
        self.state = turn.known(self.layout, self._model, len(self._turns))
        self._turns.append(turn)
