"""Taking a student's filter through a question's scenes."""

from autograder.checks.beliefs import ExactJudge
from autograder.checks.bounds import FALSE_ALARM
from autograder.checks.diagnosis import cross_examine
from autograder.checks.failure import Failure
from autograder.checks.laws import World
from autograder.checks.particles import ParticleJudge
from autograder.checks.student import Student
from autograder.questions import QUESTIONS, Question
from autograder.scenes import Scene
from ghostbusters.submission.edition import Edition

# The greedy question has a share too, for the chance that a right agent runs out of turns.
_RISK_OF_A_QUESTION = FALSE_ALARM / (1 + sum(q.has_particles for q in QUESTIONS.values()))


def check_filter(
    student: Student, question: Question, scenes: list[Scene], edition: Edition
) -> str:
    """Raise the first `Failure`, or else say what passed."""
    for scene in scenes:
        try:
            _check_scene(student, question, scene, edition, _RISK_OF_A_QUESTION / len(scenes))
        except Failure as failure:
            if failure.suspicion:
                slip = cross_examine(failure.suspicion, student, question, scenes, edition.model)
                failure.misconception = slip or failure.misconception
            raise
    calls = sum(len(scene.calls()) * scene.repeats for scene in scenes)
    return f"Right in all {calls:,} calls, over {len(scenes)} scenes."


def _check_scene(
    student: Student, question: Question, scene: Scene, edition: Edition, risk: float
) -> None:
    worlds = World.of_scene(scene, question.is_joint, edition.model)
    judges = [
        ParticleJudge(scene, world, edition, question.is_joint, risk / len(worlds))
        if question.has_particles
        else ExactJudge(scene, world, edition)
        for world in worlds
    ]
    calls = scene.calls()
    snapshots, error = student.track(question, scene)
    for k, call in enumerate(calls):
        if not all(judge.follows(call) for judge in judges):
            return
        if not (runs := snapshots[k :: len(calls)]):
            break
        for i, judge in enumerate(judges):
            judge.judge(call, [run[i] for run in runs])
    if error:
        raise judges[0].narrator.crash(calls[len(snapshots) % len(calls)], error)
    for judge in judges:
        judge.finish()
