"""Counting how often a filter loses a ghost or starts again, and saying so.

Nothing here tells where a ghost is. As everywhere in a game, ghosts are named from 1.
"""

from dataclasses import dataclass, field

from ghostbusters.agents.hunt import Frame


@dataclass
class Losses:
    """A tally over the frames of one or more games."""

    losses: int = 0
    """How often a ghost's true cell went to probability 0."""
    lost_turns: int = 0
    """The turns in which that was so of any ghost."""
    restarts: int = 0
    first_loss: int | None = None
    last_restart: int | None = None
    """Turns of the latest game."""
    _lost: set[int] = field(default_factory=set)

    def add(self, frame: Frame) -> None:
        """The next turn."""
        turn, lost = frame.state.turn, set(frame.lost)
        if not turn:
            self._lost, self.first_loss, self.last_restart = set(), None, None
        self.losses += len(lost - self._lost)
        self.lost_turns += bool(lost)
        self.restarts += frame.estimate.restarts
        self._lost = lost
        if lost and self.first_loss is None:
            self.first_loss = turn
        if frame.estimate.restarts:
            self.last_restart = turn

    def document(self) -> dict[str, int]:
        """The counts, for JSON."""
        return {"restarts": self.restarts, "losses": self.losses, "lost_turns": self.lost_turns}

    def sentences(self, whose: str = "The filter", one_game: bool = True) -> list[str]:
        """What went wrong, if anything did."""
        said = []
        if self.losses:
            when = f", first at turn {self.first_loss}" * one_game
            said.append(
                f"{whose} lost a ghost {_times(self.losses)}{when}: it gave a ghost's true cell "
                f"probability 0 in {self.lost_turns:,} turn{'s' * (self.lost_turns > 1)}."
            )
        if self.restarts:
            said.append(
                f"{'It' if said else whose} started again {_times(self.restarts)}, "
                "after a reading that was impossible under all that it believed."
            )
        return said


def _times(count: int) -> str:
    return "once" if count == 1 else f"{count:,} times"
