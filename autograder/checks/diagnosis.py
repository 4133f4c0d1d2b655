"""Naming the slip behind a failure, and only if the student's other results bear it out.

On a tiny maze, different slips often give the same wrong result. So each suspect is tried
against the question's other scenes, and dropped as soon as one contradicts it.
"""

from collections.abc import Iterator
from dataclasses import replace

from autograder.checks.beliefs import resembles
from autograder.checks.failure import Suspicion
from autograder.checks.laws import Measure, World, unit
from autograder.checks.misconceptions import OCCASIONAL, slips
from autograder.checks.particles import could_be_drawn_from
from autograder.checks.student import Student
from autograder.questions import Question
from autograder.scenes import Call, Scene
from ghostbusters.game.models import Model

_TURNS = 4


def cross_examine(
    suspicion: Suspicion, student: Student, question: Question, scenes: list[Scene], model: Model
) -> str | None:
    """The first suspect that no scene contradicts."""
    standing = list(suspicion.slips)
    for scene in scenes:
        if not standing or scene.mode == "turns" or scene.has_few_particles:
            break
        for world, call, before, after in _evidence(student, question, scene, model):
            if (call.method, bool(world.captured(call))) != (suspicion.method, suspicion.capture):
                continue
            results = slips(world, call, before, scene.calls()[0])
            standing = [
                name
                for name in standing
                if name in OCCASIONAL
                or not results.get(name)
                or (
                    could_be_drawn_from(after, results[name])
                    if question.has_particles
                    else resembles(call, after, results[name])
                )
            ]
    return min(standing, key=lambda name: name in OCCASIONAL, default=None)


def _evidence(
    student: Student, question: Question, scene: Scene, model: Model
) -> Iterator[tuple[World, Call, Measure, Measure]]:
    """The first calls of a scene, each with the student's own belief before it and result."""
    opening = replace(scene, repeats=1, steps=scene.steps[:_TURNS])
    snapshots, _ = student.track(question, opening)
    for i, world in enumerate(World.of_scene(scene, question.is_joint, model)):
        before: Measure = {}
        for call, shot in zip(opening.calls(), snapshots, strict=False):
            after = shot[i].particles or shot[i].belief or {}
            yield world, call, before, after
            before = unit(after) if question.has_particles else after
            if not before:
                break
