"""The check for `joinFactors`."""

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
from ghostbusters.bayes import Factor


def check_join(exam: Exam) -> str:
    """Ask for joins of tables from small nets."""
    judge = FactorJudge(exam)
    for scene, factors in _scenes(exam.rng):
        if exam.wants(scene):
            call = _call(scene, factors)
            judge.judge(call, exam.student.ask("join", **call.request))
    return "Every join has the right variables and numbers."


def _scenes(rng: Random) -> Iterator[tuple[str, list[Factor]]]:
    yield "product rule", Case(rng, "AB").tables("AB")
    yield "child first", Case(rng, "AB BC").tables("CB")
    yield "shared parent", Case(rng, "AB AC").tables("BC")
    yield "nothing shared", Case(rng, "AB C", wide="C").tables("BC")
    yield "three factors", Case(rng, "AB AC").tables("BAC")
    yield "evidence", Case(rng, "AB BC", seen="AC", wide="B").tables("BC")
    yield "one factor", Case(rng, "AB").tables("B")
    case = Case(rng, "AB BC AD CD", wide="D")
    yield "earlier join", [case.tables("D")[0], contracted(case.tables("BC"), case.domains)]
    for number in 1, 2:
        shape, letters = random_shape(rng, 5)
        yield f"random net {number}", Case(rng, shape, wide=letters[-2:]).tables(letters[:4])


def _call(scene: str, factors: list[Factor]) -> FactorCall:
    right = contracted(factors, factors[0].domains)
    return FactorCall(
        scene,
        f"joining {' and '.join(factor.title for factor in factors)}",
        {"factors": list(map(packed, factors))},
        factors,
        right,
    )
