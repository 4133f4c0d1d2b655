"""The two questions. Their sections of the assignment are in questions.md."""

from pathlib import Path

from autograder.core.question import Question, sections
from autograder.packs.robot.explain.move_causes import explain_move
from autograder.packs.robot.explain.weigh_causes import explain_weigh
from autograder.packs.robot.judge.move_check import MOVE_CRITERIA, check_move
from autograder.packs.robot.judge.weigh_check import WEIGH_CRITERIA, check_weigh

_TEXTS = sections(Path(__file__).with_suffix(".md"))

QUESTIONS = [
    Question(
        "r1",
        "move a robot",
        3,
        "move_particles",
        criteria=MOVE_CRITERIA,
        examine=check_move,
        explain=explain_move,
        driver="autograder.packs.robot.drivers.calls",
        answer="ghostbusters.inference.robot_models",
        text=_TEXTS["r1"],
    ),
    Question(
        "r2",
        "weigh by a sighting",
        3,
        "weigh_particles",
        criteria=WEIGH_CRITERIA,
        examine=check_weigh,
        explain=explain_weigh,
        driver="autograder.packs.robot.drivers.calls",
        answer="ghostbusters.inference.robot_models",
        text=_TEXTS["r2"],
    ),
]
