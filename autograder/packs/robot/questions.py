"""The two robot questions. What students read about each is in questions.md."""

from pathlib import Path

from autograder.core.question import Question, sections
from autograder.packs.robot import judge
from autograder.packs.robot.explain import find_cause

_TEXTS = sections(Path(__file__).with_suffix(".md"))

QUESTIONS = [
    Question(
        "r1",
        "move a robot",
        points=3,
        class_name="move_particles",
        criteria=judge.MOVE_CRITERIA,
        examine=judge.judge_moves,
        explain=find_cause,
        driver="autograder.packs.robot.driver",
        answer="ghostbusters.inference.robot_models",
        text=_TEXTS["r1"],
    ),
    Question(
        "r2",
        "weigh by a sighting",
        points=3,
        class_name="weigh_particles",
        criteria=judge.WEIGH_CRITERIA,
        examine=judge.judge_weights,
        explain=find_cause,
        driver="autograder.packs.robot.driver",
        answer="ghostbusters.inference.robot_models",
        text=_TEXTS["r2"],
    ),
]
