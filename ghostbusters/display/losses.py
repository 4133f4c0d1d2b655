"""Counting how often a filter loses a ghost or restarts, and describing that in words.

A ghost is lost while its true cell has probability 0. A filter restarts when a reading fits none of
the cells that it believes in. The descriptions never reveal where a ghost is.
"""

from dataclasses import dataclass, field

from ghostbusters.agents.hunt import Frame
from ghostbusters.display.style import plural
from ghostbusters.game.geometry import Cell


@dataclass
class Losses:
    """One filter's losses and restarts, counted over the frames of one or more games."""

    turns: int = 0
    losses: int = 0
    """How many times a ghost became lost."""
    lost_turns: int = 0
    """In how many turns at least one ghost was lost."""
    restarts: int = 0
    repeats: int = 0
    """In how many turns a belief restarted on exactly the same cells as at its previous restart."""
    repeated_cells: int = 0
    """How many cells those were if the latest turn had such a repeat, and otherwise 0."""
    first_loss: int | None = None
    """The turn of the first loss in the latest game."""
    last_restart: int | None = None
    """The turn of the last restart in the latest game."""
    _lost_ghosts: set[int] = field(default_factory=set)
    _cells_at_last_restart: dict[int, set[Cell]] = field(default_factory=dict)

    def add(self, frame: Frame) -> None:
        """Count the next turn. A frame at turn 0 begins a new game."""
        turn = frame.state.turn
        if turn == 0:
            self._begin_game()
        self.turns += 1

        lost_ghosts = set(frame.lost)
        self.losses += len(lost_ghosts - self._lost_ghosts)
        self._lost_ghosts = lost_ghosts
        if lost_ghosts:
            self.lost_turns += 1
            if self.first_loss is None:
                self.first_loss = turn

        if frame.estimate.restarts:
            self.restarts += frame.estimate.restarts
            self.last_restart = turn
        self._count_repeats(frame)

    def document(self) -> dict[str, int]:
        """Return the counts that appear in JSON output."""
        return {"restarts": self.restarts, "losses": self.losses, "lost_turns": self.lost_turns}

    def sentences(self, subject: str = "The filter", one_game: bool = True) -> list[str]:
        """Return sentences about the losses and restarts, or an empty list if there were none."""
        sentences = []
        if self.losses:
            when = ""
            if one_game and self.first_loss == 0:
                when = ", counting any that it missed from the start"
            elif one_game:
                when = f", first at turn {self.first_loss}"
            percent = 100 * self.lost_turns / self.turns
            sentences.append(
                f"{subject} lost a ghost {times(self.losses)}{when}. "
                f"In {percent:.3g}% of turns, some ghost's true cell had probability 0."
            )
            subject = "It"
        if self.restarts:
            sentences.append(
                f"{subject} started again {times(self.restarts)}, all ghosts counted, "
                "because a reading fitted no cell that it believed in."
            )
        if self.repeats:
            sentences.append(
                f"In {plural(self.repeats, 'turn')}, it started again on the very same cells as "
                "the time before."
            )
        return sentences

    def _begin_game(self) -> None:
        self.first_loss = None
        self.last_restart = None
        self._lost_ghosts = set()
        self._cells_at_last_restart = {}

    def _count_repeats(self, frame: Frame) -> None:
        """Count a restart on the same cells as last time, unless they are the whole maze."""
        self.repeated_cells = 0
        for ghost in frame.estimate.restarted:
            belief = frame.estimate.posteriors[ghost]
            cells = {cell for cell, probability in belief.items() if probability > 0}
            if cells == self._cells_at_last_restart.get(ghost) and cells < frame.state.layout.floor:
                self.repeated_cells = len(cells)
            self._cells_at_last_restart[ghost] = cells
        if self.repeated_cells:
            self.repeats += 1


def times(count: int) -> str:
    """Return how often something happened, such as "once" or "3 times"."""
    return "once" if count == 1 else f"{count:,} times"
