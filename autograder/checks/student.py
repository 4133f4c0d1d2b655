"""The student's class as the checks see it: requests go in, and only checked data comes out."""

import re
from dataclasses import dataclass
from math import isfinite
from typing import Any

from autograder.checks.failure import Failure
from autograder.checks.laws import Measure
from autograder.isolation.process import Child, Stopped
from autograder.questions import Question
from autograder.scenes import Puzzle, Scene
from ghostbusters import Layout

GARBLED = "Your code disturbed the grader's own report, which cannot be read."


@dataclass(frozen=True)
class Snapshot:
    """One filter after one call. Either part is None if it was not asked for."""

    belief: Measure | None
    particles: Measure | None
    """How many particles are in each state."""


class Student:
    """One class in one child process. Methods return the results so far, and any error."""

    def __init__(self, child: Child) -> None:
        self._child = child

    def ask(self, do: str, **request: Any) -> tuple[list[Any], str | None]:
        """Any request."""
        try:
            reply = self._child.ask({"do": do, **request})
        except Stopped as stopped:
            return [], str(stopped)
        results, error = reply.get("results"), reply.get("error")
        if not isinstance(results, list):
            return [], GARBLED
        return results, str(error)[:4_000] if error else None

    def track(self, question: Question, scene: Scene) -> tuple[list[list[Snapshot]], str | None]:
        """For each call of each repeat of a scene, a snapshot of each filter."""
        calls = scene.calls()
        results, error = self.ask(
            "track",
            maze=_blinded(scene.layout),
            ghosts=scene.ghosts,
            joint=question.is_joint,
            particles=scene.particles if question.has_particles else 0,
            repeats=scene.repeats,
            whole_turns=scene.mode == "turns",
            calls=calls,
            seed=f"{scene.layout.name} {scene.steps[0]}",
        )
        filters, size = (1, len(scene.ghosts)) if question.is_joint else (len(scene.ghosts), 1)
        try:
            snapshots = [[_snapshot(one, scene.layout, size) for one in shot] for shot in results]
        except (TypeError, ValueError, AttributeError, OverflowError):
            raise Failure.of_mishap(GARBLED) from None
        complete = len(snapshots) == len(calls) * scene.repeats
        if any(len(shot) != filters for shot in snapshots) or not (complete or error):
            raise Failure.of_mishap(GARBLED)
        return snapshots, error

    def enter(self, layout: Layout) -> None:
        """Make a new agent for a maze."""
        if error := self.ask("enter", maze=_blinded(layout))[1]:
            raise Failure.of_mishap(error, "While your agent was being set up:")

    def choose(self, puzzles: list[Puzzle]) -> tuple[list[Any], str | None]:
        """What the agent returns in each puzzle."""
        plain = [(p.pacman, p.readings, [list(b.items()) for b in p.beliefs]) for p in puzzles]
        moves, error = self.ask("choose", puzzles=plain)
        return moves[: len(puzzles)], error or (None if len(moves) == len(puzzles) else GARBLED)


def _blinded(layout: Layout) -> str:
    """The maze with its ghosts' marks on the first free cells, as their starts are the truth."""
    rows = [list(re.sub("[G1-9]", " ", row)) for row in reversed(layout.rows)]
    for x, y in sorted(layout.floor - {layout.pacman})[: len(layout.ghosts)]:
        rows[y][x] = "G"
    return "\n".join("".join(row) for row in reversed(rows))


def _snapshot(data: dict[str, Any], layout: Layout, size: int) -> Snapshot:
    def measure(pairs: Any) -> Measure | None:
        if pairs is None:
            return None
        found = {tuple(map(tuple, state)): float(weight) for state, weight in pairs}
        for state, weight in found.items():
            placed = all(cell in layout.floor or cell[1:] == (1,) for cell in state)
            if not (placed and len(state) == size and isfinite(weight)):
                raise ValueError(state)
        return found

    return Snapshot(measure(data.get("belief")), measure(data.get("particles")))
