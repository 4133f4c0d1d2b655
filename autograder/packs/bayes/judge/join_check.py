"""## b2: join factors (3 points)

A `Factor` is a table such as P(A, B | C), with a number for each assignment of its variables. Those
to the left of the bar are *unconditioned*, and the rest *conditioned*. `print(factor)` shows it.

| | |
|---|---|
| `Factor(unconditioned, conditioned, domains)` | a new factor, with every row 0 |
| `factor.unconditionedVariables()`, `factor.conditionedVariables()` | sets, which are yours to change |
| `factor.variableDomainsDict()` | each variable's values, for every variable of the net |
| `factor.getAllPossibleAssignmentDicts()` | a dict for each row, such as `{"A": "yes", "B": 0, "C": 1}` |
| `factor.getProbability(row)`, `factor.setProbability(row, p)` | `row` may have more variables than the factor |

In `factor_operations.py`, write `joinFactors`. It returns the product of one or more factors, row
by row:

    f(x) = Πᵢ fᵢ(x)      P(A | B) · P(B | C) = P(A, B | C)

A variable is unconditioned in the result if it is so in any of the factors. Do not normalize.

```sh
python -m autograder -q b2
```
"""  # noqa: E501

from collections.abc import Iterator
from math import prod
from random import Random

from autograder.packs.bayes.judge.results import NUMBERS, VARIABLES, Judge, Trial, filling_slips, has_numbers, has_sides
from autograder.packs.bayes.judge.cases import Case, random_shape
from autograder.packs.bayes.drivers.factors import packed
from autograder.packs.bayes.drivers.contraction import Fold, contracted
from autograder.core.exam import Exam
from autograder.core.question import Question
from ghostbusters.answers import BAYES_MODULES
from ghostbusters.bayes import Factor

_REFUSALS = {
    "cannot be both unconditioned and conditioned": (
        "A variable is on both sides of the bar. One that is unconditioned in any factor must be "
        "taken out of the conditioned."
    ),
}
_FOLDS: dict[str, Fold] = {
    "The factors' numbers are added. A join multiplies them.": sum,
    "The factors' numbers are added to 1. A join multiplies them.": lambda ps: 1 + sum(ps),
    "Only the last factor counts. Multiply each one into the product.": lambda ps: ps[-1],
    "Only the first factor counts. Multiply each one into the product.": lambda ps: ps[0],
    "Only the first two factors count. There may be any number.": lambda ps: prod(ps[:2]),
    "The first factor is multiplied in twice.": lambda ps: ps[0] * prod(ps),
}


def examine(exam: Exam) -> str:
    """Ask for joins of tables from small nets."""
    judge = Judge(exam, _REFUSALS)
    for scene, factors in _scenes(exam.rng):
        if exam.wants(scene):
            trial = _trial(scene, factors)
            judge.judge(trial, exam.student.ask("join", **trial.request))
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


def _trial(scene: str, factors: list[Factor]) -> Trial:
    domains = factors[0].domains
    right = contracted(factors, domains)
    left, every = right.unconditionedVariables(), right.variablesSet()
    given = {name for factor in factors for name in factor.conditionedVariables()}
    sides = {
        "Every variable is unconditioned. One that is only ever conditioned stays so.": (
            has_sides(every, set())
        ),
        "A variable that is on both sides ends up conditioned. It should be unconditioned.": (
            has_sides(every - given, given)
        ),
        "The two sides are swapped. Factor takes the unconditioned variables first.": (
            has_sides(every - left, left)
        ),
    }
    numbers = {
        cause: has_numbers(contracted(factors, domains, multiply=fold))
        for cause, fold in _FOLDS.items()
    }
    return Trial(
        scene,
        f"joining {' and '.join(factor.title for factor in factors)}",
        {"factors": list(map(packed, factors))},
        factors,
        right,
        {VARIABLES: sides, NUMBERS: {**numbers, **filling_slips(right, prod)}},
    )


QUESTION = Question(
    "b2",
    "join factors",
    3,
    "joinFactors",
    criteria=(VARIABLES, NUMBERS),
    examine=examine,
    driver="autograder.drivers.bayes",
    answer=BAYES_MODULES["joinFactors"],
    text=__doc__,
    group="bayes",
)
