"""The grader's side of running a student's filter through a scene.

A `FilterRun` sends the request, which `drivers/filters.py` carries out beside the student's code,
and turns the reply into `Snapshot`s. A `FailingCall` identifies the call at which a run failed.

A scene has one joint filter, or one filter for each ghost. A "step" is one call of one filter,
so with three filters, steps 0 to 2 are their starts and steps 3 to 5 are their next calls.
"""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from math import isfinite
from typing import Any, Literal

from autograder.core.failure import Failure, Replay
from autograder.core.student import GARBLED, Reply, Student, error_in
from autograder.packs.tracking.judge.distributions import Distribution, World
from autograder.packs.tracking.scenes import Call, Scene
from ghostbusters import Layout
from ghostbusters.game.geometry import is_jail

Symptom = Literal["count", "spread", "sum", ""]
"""What is wrong with some particles.

- "count": their number is wrong.
- "spread": the particles of one call do not fit the expected distribution.
- "sum": the particles of many calls, added together, do not fit it.
- "": anything else.
"""


@dataclass(frozen=True)
class Snapshot:
    """The state of one filter after one call."""

    belief: Distribution | None
    """The result of `getBeliefDistribution`, or None if it was not asked for or not readable."""
    particles: Distribution | None
    """The number of particles in each state, or None for an exact filter."""
    supplied: bool = False
    """Whether the grader put this state into the filter, in place of the student's call."""
    belief_error: Failure | None = None
    """The error that a particle filter gave when it was asked for its belief."""
    is_unsteady: bool = False
    """Whether the belief changed when it was asked for twice in a row."""


@dataclass(frozen=True)
class FilterRun:
    """A scene, together with the choice of which calls the student's code makes in it."""

    student: Student
    scene: Scene
    joint: bool
    supplied: Mapping[int, Distribution] = field(default_factory=dict)
    """For each step that the grader makes itself, the belief that it puts into the filter."""
    borrowed: Collection[str] = ()
    """The methods that cannot cost this question a mark, and so get only a share of its time."""

    @property
    def filter_count(self) -> int:
        """Return the number of filters in the scene, which is the number of steps in a call."""
        return 1 if self.joint else len(self.scene.ghosts)

    def snapshots(self) -> tuple[list[Snapshot], Reply]:
        """Run every repeat, and return a snapshot for each step that was completed.

        If the student's code stopped early, the reply's `mishap` says why.
        """
        reply = self.student.ask("track", **self._arguments(range(self.scene.repeats)))
        all_steps = len(self.scene.calls()) * self.filter_count * self.scene.repeats
        if len(reply.results) != all_steps and not reply.mishap:
            raise Failure.of_error(GARBLED)
        return self._read_snapshots(reply), reply

    def snapshots_if_cheap(self) -> tuple[list[Snapshot], Reply]:
        """Run the first repeat, but return no snapshot and no error if it takes too much work."""
        reply = self.student.ask("track_if_cheap", **self._arguments([0]))
        return self._read_snapshots(reply), reply

    def record(self, repeat: int, step: int) -> tuple[list[Snapshot], Reply]:
        """Run one repeat up to `step`. The reply's `watched` says how it used the library there."""
        reply = self.student.ask("track", **self._arguments([repeat]), watched=step)
        return self._read_snapshots(reply), reply

    def replay(self, repeat: int, step: int) -> Replay:
        """Return the request with which the debugger can make one step again."""
        return Replay([{"do": "track", **self._arguments([repeat])}], step)

    def _arguments(self, repeats: Collection[int]) -> dict[str, Any]:
        """Return the arguments for the driver's `track` function."""
        scene = self.scene
        return {
            "maze": maze_without_ghost_positions(scene.layout),
            "ghosts": scene.ghosts,
            "joint": self.joint,
            "particles": scene.particles,
            "calls": scene.calls(),
            "repeats": list(repeats),
            "seed": f"{scene.layout.name} {scene.steps[0]}",
            "whole_turns": scene.mode == "turns",
            "supplied": [(step, list(belief.items())) for step, belief in self.supplied.items()],
            "borrowed": list(self.borrowed),
        }

    def _read_snapshots(self, reply: Reply) -> list[Snapshot]:
        """Return the snapshots in a reply, which the student's process may have tampered with."""
        try:
            return [
                Snapshot(
                    belief=self._read_distribution(result.get("belief")),
                    particles=self._read_distribution(result.get("particles")),
                    supplied=bool(result.get("supplied")),
                    belief_error=error_in(result),
                    is_unsteady=bool(result.get("unsteady")),
                )
                for result in reply.results
            ]
        except (TypeError, ValueError, AttributeError, OverflowError):
            raise Failure.of_error(GARBLED) from None

    def _read_distribution(self, pairs: Any) -> Distribution | None:
        """Return (state, weight) pairs as a distribution, or raise `ValueError` for a bad pair."""
        if pairs is None:
            return None
        distribution = {tuple(map(tuple, state)): float(weight) for state, weight in pairs}
        floor = self.scene.layout.floor
        ghost_count = len(self.scene.ghosts) if self.joint else 1
        for state, weight in distribution.items():
            has_cells = all(cell in floor or (len(cell) == 2 and is_jail(cell)) for cell in state)
            if not (has_cells and len(state) == ghost_count and isfinite(weight)):
                raise ValueError(state)
        return distribution


@dataclass(frozen=True)
class FailingCall:
    """The call at which a filter failed, with all that is needed to make the call again.

    It is the `findings` of a filter's failure, from which `explain/` looks for the cause.
    """

    run: FilterRun
    filter_index: int
    """Which of the scene's filters failed."""
    world: World
    criterion: str
    call: Call
    index: int
    """The place of the call in `scene.calls()`."""
    repeat: int
    before: Distribution
    """The student's belief, or their particle counts, before the call."""
    after: Distribution | None
    """The same after the call, or None if the call gave no result."""
    symptom: Symptom = ""

    @property
    def step(self) -> int:
        """Return the number of this call among the steps of its repeat."""
        return self.index * self.run.filter_count + self.filter_index


def maze_without_ghost_positions(layout: Layout) -> str:
    """Return the text of a maze, with the ghosts' marks moved to the first free cells.

    The ghosts' real starting cells would give the answer away to the student's code.
    """
    rows = [list(re.sub("[G1-9]", " ", row)) for row in reversed(layout.rows)]
    for x, y in sorted(layout.floor - {layout.pacman})[: len(layout.ghosts)]:
        rows[y][x] = "G"
    return "\n".join("".join(row) for row in reversed(rows))
