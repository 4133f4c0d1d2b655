"""What Pacman knows. The ghosts' true cells are not here, so no filter or agent can use them."""

from collections.abc import Sequence
from dataclasses import dataclass

from ghostbusters.game.geometry import Action, Cell
from ghostbusters.game.layout import Layout
from ghostbusters.game.models import CALIBRATED, Model, as_model
from ghostbusters.game.sensor import Reading, Sensor


@dataclass(frozen=True, init=False)
class GameState:
    """One moment of a game, as Pacman knows it. A state is immutable."""

    layout: Layout
    pacman: Cell
    model: Model
    readings: tuple[Reading, ...]
    """One reading for each ghost. It is empty in a state that was made without readings."""
    score: int
    turn: int

    def __init__(
        self,
        layout: Layout,
        pacman: Cell | None = None,
        model: str | Model | Sensor = CALIBRATED,
        *,
        readings: Sequence[Reading] = (),
        score: int = 0,
        turn: int = 0,
    ) -> None:
        x, y = layout.pacman if pacman is None else pacman
        if (x, y) not in layout.floor:
            raise ValueError(
                f"Pacman cannot be at {pacman}: it is not a floor cell of {layout.name}"
            )
        # A frozen dataclass forbids assignment to its fields, even in its own constructor.
        vars(self).update(
            layout=layout,
            pacman=(x, y),
            model=as_model(model),
            readings=tuple(readings),
            score=score,
            turn=turn,
        )

    def getPacmanPosition(self) -> Cell:
        """Return Pacman's cell."""
        return self.pacman

    def getLegalPacmanActions(self) -> list[Action]:
        """Return the moves that do not run into a wall, including Stop."""
        return list(self.layout.moves(self.pacman))

    def getNoisyGhostDistances(self) -> list[Reading]:
        """Return this turn's reading for each ghost, counting from 0. A jailed ghost gives None."""
        return list(self.readings)

    def getLivingGhosts(self) -> list[bool]:
        """Return a list that says whether each ghost is still free, counting ghosts from 1.

        Entry 0 stands for Pacman, and is always False.
        """
        if not self.readings:
            return [False] + [True] * len(self.layout.ghosts)
        return [False] + [reading is not None for reading in self.readings]

    def getScore(self) -> int:
        """Return the score: 200 for each capture, minus 1 for each turn."""
        return self.score

    def outcome(self) -> dict[str, int]:
        """Return a dict of whether the game is `won`, its `score`, and the `turns` played."""
        return {"won": not any(self.getLivingGhosts()), "score": self.score, "turns": self.turn}
