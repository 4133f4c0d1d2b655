"""The rules about filters and agents that differ between editions of the assignment.

The packs read these rules through `rules_of`, so they never need to know which edition they grade.
In the methods, `joint` says whether the filter is the joint one, and `module` is an instance of a
filter. A tool is a helper method, which an edition has students write before their filters.
"""

from enum import Enum
from typing import Any

from autograder.core.failure import Cause
from autograder.core.rules import Rules
from ghostbusters.game.models import CALIBRATED


class Leniency(Enum):
    """Something that is wrong by our handout, and that another handout may not forbid."""

    MISCOUNT = "the number of particles is off by at most one pass over the states"
    UNEVEN = "a start or a restart is unbiased, but not even"
    REWEIGH = "after a restart, the new particles are weighed"
    HANDFUL = "a failure shows only with a handful of particles"
    NOISY = "resampling is unbiased, but noisier than one independent draw for each particle"
    UNSAMPLED = "the belief is worked out from the weights, or from numParticles"
    AFTER_THE_WIN = "a joint filter stops once every ghost is captured"
    NOTHING_HIDDEN = "a query fails only when it has no variable to eliminate"


class TrackingRules(Rules):
    """Our own handout's rules for filters and agents. Another edition overrides what differs."""

    model = CALIBRATED
    """The sensor and transition model that the edition's game uses."""
    none_means_jail = True
    """Whether a reading of None jails the ghost directly, and not only through its likelihood."""
    restart_jails = True
    """Whether a restart must keep a captured ghost in jail."""
    moves_the_captured = True
    """Whether a one-ghost particle filter's move is judged after its ghost has been captured."""
    hears_impossible = True
    """Whether a filter must cope with a reading that no cell could have produced."""
    strict_moves = True
    """Whether each particle must make its own move, and not be drawn from the whole prediction."""
    tolerates: frozenset[Leniency] = frozenset()
    """The leniencies that this edition grants. Code that needs one passes with a note."""
    allows: frozenset[tuple[Leniency, str]] = frozenset()
    """The leniencies that the handout asks for, each with its criterion. They get no note.

    For example, `(Leniency.UNEVEN, "start")` suits a handout that says to start at random.
    """
    start_methods: tuple[str, ...] = ("initializeUniformly",)
    """The names that a filter's starting method may have."""
    tools: tuple[str, ...] = ()
    """The helper methods that the handout has students write first, such as `normalize`."""

    def spoken(self, method: str, joint: bool = False) -> str:
        """Return the edition's name for one of our methods, as "observeUpdate" for "observe"."""
        return method

    def shown_call(self, method: str, joint: bool, reading: object) -> str:
        """Return the text of a call to one of our methods, as the student's file receives it."""
        arguments = f"{reading}, gameState" if method == "observe" else "gameState"
        return f"{self.spoken(method, joint)}({arguments})"

    def remarks(self, module: Any) -> list[str]:
        """Return notes on how a filter stores its particles, which only an adapter can see."""
        return []

    def move_remarks(self, module: Any) -> list[str]:
        """Return notes on how a filter has moved its particles, which only an adapter can see."""
        return []

    def tool_cause(self, code: Any, tool: str) -> Cause | None:
        """Test one of the `tools` of a loaded class, and return its mistake if it has one."""
        return None

    def wrong_tool(self, class_name: str) -> tuple[str, Cause] | None:
        """Return the first wrong one of the `tools` that this class uses, with its cause."""
        return None


_OUR_RULES = TrackingRules()


def rules_of(edition: Rules) -> TrackingRules:
    """Return an edition's rules for filters and agents. They are ours unless it has its own."""
    return edition if isinstance(edition, TrackingRules) else _OUR_RULES
