"""The four questions on Bayes nets. What students read about each is in questions.md."""

from pathlib import Path

from autograder.core.question import Question, sections
from autograder.packs.bayes import judge
from autograder.packs.bayes.explain import find_cause

_TEXTS = sections(Path(__file__).with_suffix(".md"))

QUESTIONS = [
    Question(
        "b1",
        "the hunt's net",
        points=2,
        class_name="constructBayesNet",
        criteria=(judge.GRAPH, judge.POSITIONS, judge.READINGS),
        examine=judge.judge_net,
        explain=find_cause,
        driver="autograder.packs.bayes.driver",
        answer="ghostbusters.bayes.hunt_net",
        text=_TEXTS["b1"],
    ),
    Question(
        "b2",
        "join factors",
        points=3,
        class_name="joinFactors",
        criteria=(judge.VARIABLES, judge.NUMBERS),
        examine=judge.judge_join,
        explain=find_cause,
        driver="autograder.packs.bayes.driver",
        answer="ghostbusters.bayes.factor_operations",
        text=_TEXTS["b2"],
    ),
    Question(
        "b3",
        "eliminate a variable",
        points=2,
        class_name="eliminate",
        criteria=(judge.VARIABLES, judge.NUMBERS),
        examine=judge.judge_elimination,
        explain=find_cause,
        driver="autograder.packs.bayes.driver",
        answer="ghostbusters.bayes.factor_operations",
        text=_TEXTS["b3"],
    ),
    Question(
        "b4",
        "variable elimination",
        points=2,
        class_name="inferenceByVariableElimination",
        criteria=(judge.VARIABLES, judge.NUMBERS, judge.ORDER),
        examine=judge.judge_query,
        explain=find_cause,
        driver="autograder.packs.bayes.query_driver",
        answer="ghostbusters.bayes.variable_elimination",
        text=_TEXTS["b4"],
        needs=("b2", "b3"),
    ),
]
