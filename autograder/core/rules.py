"""What may differ between editions of an assignment, as far as judging goes."""

from collections.abc import Mapping
from enum import Enum
from types import MappingProxyType
from typing import Any

from autograder.core.failure import Cause
from ghostbusters.game.models import CALIBRATED


class Departure(Enum):
    """A way to break our rules that another handout need not mind."""

    MISCOUNT = "the number of particles is off by at most one pass over the states"
    UNEVEN = "a start or a restart is unbiased, but not even"
    REWEIGH = "after a restart, the new particles are weighed"
    HANDFUL = "a fault shows only with a handful of particles"
    NOISY = "resampling is unbiased, but noisier than one independent draw for each particle"
    UNSAMPLED = "the belief is worked out from the weights, or from numParticles"
    AFTER_THE_WIN = "a joint filter stops once every ghost is captured"
    NOTHING_HIDDEN = "a query fails only when it has no variable to eliminate"


class Rules:
    """This project's own rules. Another edition overrides what differs."""

    name = "the Ghostbusters assignment"
    model = CALIBRATED
    none_means_jail = True
    """False where a None reading acts only through the likelihood."""
    restart_jails = True
    """False where a restart may leave a captured ghost on the floor."""
    moves_the_captured = True
    """False where a lone captured ghost's move cannot matter, as the next reading jails it."""
    hears_impossible = True
    """False where a filter need not expect a reading that no cell could give."""
    strict_moves = True
    """False where particles may move by any draw from the prediction, given the old cells."""
    tolerates: frozenset[Departure] = frozenset()
    """The departures that are only notes."""
    allows: frozenset[tuple[Departure, str]] = frozenset()
    """Those that its handout asks for, each with its criterion. They are not even notes."""
    numbers: Mapping[str, str] = MappingProxyType({})
    """What the edition's own handout calls each of our questions."""
    start_methods: tuple[str, ...] = ("initializeUniformly",)
    """The names that a filter's start may have."""
    tools: tuple[str, ...] = ()
    """The methods that its handout has students write first, for their filters to use."""
    patience = 1
    """How many times the time limit a question may take, so long as no one call takes it all."""

    def spoken(self, method: str, joint: bool = False) -> str:
        """The edition's name for one of our methods."""
        return method

    def shown_call(self, method: str, joint: bool, reading: object) -> str:
        """A call of one of our methods, as the student's file receives it."""
        arguments = f"{reading}, gameState" if method == "observe" else "gameState"
        return f"{self.spoken(method, joint)}({arguments})"

    def reworded(self, text: str, class_name: str) -> str:
        """A sentence about this class, with the edition's names in place of ours."""
        return text

    def source_notes(self, class_name: str) -> Mapping[str, list[str]]:
        """By criterion: what the class would do in its own course's game, and cannot do here."""
        return {}

    def move_remarks(self, module: Any) -> list[str]:
        """Notes on how a filter has moved its particles, which only an adapter can see."""
        return []

    def tool_fault(self, code: Any, tool: str) -> Cause | None:
        """What is wrong with one of the `tools` of a loaded class. This runs student code."""
        return None
