"""Asking for a filter to be taken through a scene, and checking the form of what comes back."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from math import isfinite
from typing import Any

from autograder.core.failure import Failure, Replay
from autograder.core.student import GARBLED, Reply, Student, error_in
from autograder.packs.tracking.judge.distributions import Distribution, World
from autograder.packs.tracking.scenes import Call, Scene
from ghostbusters import Layout


@dataclass(frozen=True)
class Snapshot:
    """One filter after one call. Either part is None if it was not asked for."""

    belief: Distribution | None
    particles: Distribution | None
    """How many particles are in each state."""
    supplied: bool = False
    """Whether this state is the grader's, and not the student's work."""
    unreadable: Failure | None = None
    """Why there is no belief, though there are particles."""
    is_unsteady: bool = False
    """Whether the belief was another when it was asked for again at once."""


@dataclass(frozen=True)
class FilterRun:
    """One way of running a scene. A step is one call of one filter."""

    student: Student
    scene: Scene
    joint: bool
    supplied: Mapping[int, Distribution] = field(default_factory=dict)
    """The steps that the grader makes itself, with the belief after each."""
    borrowed: Collection[str] = ()
    """The methods that are another question's."""

    @property
    def filter_count(self) -> int:
        """How many steps make a call."""
        return 1 if self.joint else len(self.scene.ghosts)

    def snapshots(self) -> tuple[list[Snapshot], Reply]:
        """One for each step of each repeat, as far as the student's code got."""
        reply = self.student.ask(**self._request(range(self.scene.repeats)))
        whole = len(self.scene.calls()) * self.filter_count * self.scene.repeats
        if len(reply.results) != whole and not reply.mishap:
            raise Failure.of_error(GARBLED)
        return self._read(reply), reply

    def record(self, repeat: int, step: int) -> tuple[list[Snapshot], Reply]:
        """One repeat again, as far as one step, which is watched."""
        reply = self.student.ask(**self._request([repeat]), watched=step)
        return self._read(reply), reply

    watch, filters = record, filter_count  # TEMPORARY

    def replay(self, repeat: int, step: int) -> Replay:
        """For the debugger."""
        return Replay([self._request([repeat])], step)

    def _request(self, repeats: Collection[int]) -> dict[str, Any]:
        scene = self.scene
        return {
            "do": "track",
            "maze": without_truth(scene.layout),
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

    def _read(self, reply: Reply) -> list[Snapshot]:
        try:
            return [
                Snapshot(
                    self._measure(data.get("belief")),
                    self._measure(data.get("particles")),
                    bool(data.get("supplied")),
                    error_in(data),
                    bool(data.get("unsteady")),
                )
                for data in reply.results
            ]
        except (TypeError, ValueError, AttributeError, OverflowError):
            raise Failure.of_error(GARBLED) from None

    def _measure(self, pairs: Any) -> Distribution | None:
        if pairs is None:
            return None
        found = {tuple(map(tuple, state)): float(weight) for state, weight in pairs}
        floor, size = self.scene.layout.floor, len(self.scene.ghosts) // self.filter_count
        for state, weight in found.items():
            placed = all(cell in floor or cell[1:] == (1,) for cell in state)
            if not (placed and len(state) == size and isfinite(weight)):
                raise ValueError(state)
        return found


@dataclass(frozen=True)
class FailingCall:
    """The call at which a filter failed, with all that is needed to make it again."""

    run: FilterRun
    filter_index: int
    criterion: str
    world: World
    call: Call
    index: int
    repeat: int
    before: Distribution
    after: Distribution | None
    symptom: str = ""

    @property
    def step(self) -> int:
        """Return the number of this call among the steps of its repeat."""
        return self.index * self.run.filter_count + self.filter_index

    @property
    def wrong_call(self) -> "FailingCall":  # TEMPORARY
        """Return this record."""
        return self

    @property
    def about(self) -> str:  # TEMPORARY
        """Return the symptom."""
        return self.symptom


def without_truth(layout: Layout) -> str:
    """The maze with its ghosts' marks on the first free cells, as their starts are the truth."""
    rows = [list(re.sub("[G1-9]", " ", row)) for row in reversed(layout.rows)]
    for x, y in sorted(layout.floor - {layout.pacman})[: len(layout.ghosts)]:
        rows[y][x] = "G"
    return "\n".join("".join(row) for row in reversed(rows))
