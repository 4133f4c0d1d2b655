"""What Pacman knows. The ghosts' positions are not here, so no filter or agent can peek."""

from collections.abc import Sequence
from dataclasses import dataclass

from ghostbusters.game.geometry import Action, Cell
from ghostbusters.game.layout import Layout
from ghostbusters.game.models import CALIBRATED, Model, as_model
from ghostbusters.game.sensor import Reading


@dataclass(frozen=True, init=False)
class GameState:
    """One moment of a game, as Pacman sees it. It is immutable."""

    layout: Layout
    pacman: Cell
    model: Model
    readings: tuple[Reading, ...]
    """One for each ghost, or none at all in a state made before anything was heard."""
    score: int
    turn: int

    def __init__(
        self,
        layout: Layout,
        pacman: Cell | None = None,
        model: str | Model = CALIBRATED,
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
        # Assignment is closed to a frozen dataclass, even in its own constructor.
        vars(self).update(
            layout=layout,
            pacman=(x, y),
            model=as_model(model),
            readings=tuple(readings),
            score=score,
            turn=turn,
        )

    def getPacmanPosition(self) -> Cell:
        """Pacman's cell."""
        return self.pacman

    def getLegalPacmanActions(self) -> list[Action]:
        """The moves that do not run into a wall, Stop included."""
        return list(self.layout.moves(self.pacman))

    def getNoisyGhostDistances(self) -> list[Reading]:
        """This turn's reading for each ghost, from 0. A ghost in jail reads None."""
        return list(self.readings)

    def getLivingGhosts(self) -> list[bool]:
        """Whether each ghost is free, counting from 1. Entry 0 is Pacman's, and False."""
        free = [reading is not None for reading in self.readings]
        return [False, *(free or [True] * len(self.layout.ghosts))]

    def getScore(self) -> int:
        """200 for each capture, less 1 for each turn."""
        return self.score

    def outcome(self) -> dict[str, int]:
        """Whether the game is `won` by now, its `score`, and how many `turns` have passed."""
        return {"won": not any(self.getLivingGhosts()), "score": self.score, "turns": self.turn}
