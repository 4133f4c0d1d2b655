"""The check for `eliminate`."""

from collections.abc import Iterator
from random import Random

from autograder.core.exam import Exam
from autograder.packs.bayes.drivers.contraction import contracted
from autograder.packs.bayes.drivers.factors import packed
from autograder.packs.bayes.judge.cases import Case, random_shape
from autograder.packs.bayes.judge.results import (
    FactorCall,
    FactorJudge,
)


def check_sum(exam: Exam) -> str:
    """Ask for sums over joins from small nets."""
    judge = FactorJudge(exam)
    for call in _calls(exam.rng):
        if exam.wants(call.scene):
            judge.judge(call, exam.student.ask("eliminate", **call.request))
    return "Every sum has the right variables and numbers."


def _calls(rng: Random) -> Iterator[FactorCall]:
    yield _call("two variables", Case(rng, "AB"), "AB", "A")
    yield _call("three values", Case(rng, "AB", wide="A"), "BA", "A")
    yield _call("conditioned", Case(rng, "AB BC"), "BC", "B")
    yield _call("evidence", Case(rng, "AB BC CD", seen="AD", wide="B"), "BCD", "B")
    yield _call("only evidence is left", Case(rng, "AB BC", seen="C", wide="B"), "BC", "B")
    for number in 1, 2, 3:
        shape, letters = random_shape(rng, 5)
        case = Case(rng, shape, wide=letters[2:4])
        yield _call(f"random net {number}", case, letters[:3], letters[number - 1])


def _call(scene: str, case: Case, joined: str, letter: str) -> FactorCall:
    factor, [variable] = contracted(case.tables(joined), case.domains), case.names(letter)
    right = contracted([factor], case.domains, [variable])
    return FactorCall(
        scene,
        f"eliminating {variable} from {factor.title}",
        {"factor": packed(factor), "variable": variable},
        [factor],
        right,
    )
