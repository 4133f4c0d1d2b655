"""Counting how often a filter loses a ghost or starts again, and saying so.

Nothing here tells where a ghost is. As everywhere in a game, ghosts are named from 1.
"""

from dataclasses import dataclass, field

from ghostbusters.agents.hunt import Frame
from ghostbusters.game.geometry import Cell


@dataclass
class Losses:
    """A tally over the frames of one or more games."""

    losses: int = 0
    """How often a ghost's true cell went to probability 0."""
    lost_turns: int = 0
    """The turns in which that was so of any ghost."""
    turns: int = 0
    restarts: int = 0
    repeats: int = 0
    """The turns in which a belief started again on just the cells of its last restart."""
    repeated_cells: int = 0
    """How many cells those were, if it happened in the latest turn."""
    first_loss: int | None = None
    last_restart: int | None = None
    """Turns of the latest game."""
    _lost: set[int] = field(default_factory=set)
    _restarted_on: dict[int, set[Cell]] = field(default_factory=dict)

    def add(self, frame: Frame) -> None:
        """The next turn."""
        turn, lost = frame.state.turn, set(frame.lost)
        if not turn:
            self._lost, self.first_loss, self.last_restart = set(), None, None
            self._restarted_on = {}
        self.turns += 1
        self.losses += len(lost - self._lost)
        self.lost_turns += bool(lost)
        self.restarts += frame.estimate.restarts
        self._lost = lost
        if lost and self.first_loss is None:
            self.first_loss = turn
        if frame.estimate.restarts:
            self.last_restart = turn
        self.repeated_cells = 0
        for i in frame.estimate.restarted:
            cells = {cell for cell, chance in frame.estimate.posteriors[i].items() if chance > 0}
            if cells == self._restarted_on.get(i) and cells < frame.state.layout.floor:
                self.repeated_cells = len(cells)
            self._restarted_on[i] = cells
        self.repeats += bool(self.repeated_cells)

    def document(self) -> dict[str, int]:
        """The counts, for JSON."""
        return {"restarts": self.restarts, "losses": self.losses, "lost_turns": self.lost_turns}

    def sentences(self, whose: str = "The filter", one_game: bool = True) -> list[str]:
        """What went wrong, if anything did."""
        said = []
        if self.losses:
            when = f", first at turn {self.first_loss}" * one_game
            said.append(
                f"{whose} lost a ghost {times(self.losses)}{when}. In "
                f"{100 * self.lost_turns / self.turns:.3g}% of turns, some ghost's true cell had "
                "probability 0."
            )
        if self.restarts:
            said.append(
                f"{'It' if said else whose} started again {times(self.restarts)}, all ghosts "
                "counted, because a reading fitted no cell that it believed in."
            )
        if self.repeats:
            said.append(
                f"In {self.repeats:,} turn{'s' * (self.repeats > 1)}, it started again on the very "
                "same cells as the time before."
            )
        return said


def times(count: int) -> str:
    """Such as "once" or "3 times"."""
    return "once" if count == 1 else f"{count:,} times"
