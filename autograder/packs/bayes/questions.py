"""The four questions. Their sections of the assignment are in questions.md."""

from pathlib import Path

from autograder.core.exam import Criterion
from autograder.core.question import Question, sections
from autograder.packs.bayes.explain.factor_causes import explain_join, explain_query, explain_sum
from autograder.packs.bayes.explain.net_causes import explain_net
from autograder.packs.bayes.judge.join_check import check_join
from autograder.packs.bayes.judge.net_check import check_net
from autograder.packs.bayes.judge.query_check import ORDER, check_query
from autograder.packs.bayes.judge.results import NUMBERS, VARIABLES
from autograder.packs.bayes.judge.sum_check import check_sum

_TEXTS = sections(Path(__file__).with_suffix(".md"))

QUESTIONS = [
    Question(
        "b1",
        "the hunt's net",
        2,
        "constructBayesNet",
        criteria=(
            Criterion("graph", "the net has the five variables and the four edges"),
            Criterion("positions", "a position is any cell of the grid"),
            Criterion("readings", "a reading runs from 0 to the largest distance plus the noise"),
        ),
        examine=check_net,
        explain=explain_net,
        driver="autograder.packs.bayes.drivers.factors",
        answer="ghostbusters.bayes.hunt_net",
        text=_TEXTS["b1"],
    ),
    Question(
        "b2",
        "join factors",
        3,
        "joinFactors",
        criteria=(VARIABLES, NUMBERS),
        examine=check_join,
        explain=explain_join,
        driver="autograder.packs.bayes.drivers.factors",
        answer="ghostbusters.bayes.factor_operations",
        text=_TEXTS["b2"],
    ),
    Question(
        "b3",
        "eliminate a variable",
        2,
        "eliminate",
        criteria=(VARIABLES, NUMBERS),
        examine=check_sum,
        explain=explain_sum,
        driver="autograder.packs.bayes.drivers.factors",
        answer="ghostbusters.bayes.factor_operations",
        text=_TEXTS["b3"],
    ),
    Question(
        "b4",
        "variable elimination",
        2,
        "inferenceByVariableElimination",
        criteria=(VARIABLES, NUMBERS, ORDER),
        examine=check_query,
        explain=explain_query,
        driver="autograder.packs.bayes.drivers.query",
        answer="ghostbusters.bayes.variable_elimination",
        text=_TEXTS["b4"],
        needs=("b2", "b3"),
    ),
]
