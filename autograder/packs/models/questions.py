"""The two questions on a variant's models. What students read about each is in questions.md."""

from pathlib import Path

from autograder.core.exam import Criterion
from autograder.core.question import Question, sections
from autograder.packs.models import judge

_TEXTS = sections(Path(__file__).with_suffix(".md"))

QUESTIONS = [
    Question(
        "m1",
        "the sensor model",
        3,
        "reading_probability",
        criteria=(Criterion(judge.CRITERION, "each reading has its exact probability"),),
        examine=judge.judge,
        explain=judge.find_cause,
        driver="autograder.packs.models.driver",
        answer="ghostbusters.inference.models",
        text=_TEXTS["m1"],
        needs=("m2",),  # A variant's game needs both models. Each question is graded alone.
        uses_variant=True,
    ),
    Question(
        "m2",
        "the transition model",
        3,
        "move_probabilities",
        criteria=(Criterion(judge.CRITERION, "each move has its exact probability"),),
        examine=judge.judge,
        explain=judge.find_cause,
        driver="autograder.packs.models.driver",
        answer="ghostbusters.inference.models",
        text=_TEXTS["m2"],
        needs=("m1",),
        uses_variant=True,
    ),
]
