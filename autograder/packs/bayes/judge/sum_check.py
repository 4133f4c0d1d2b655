"""## b3: eliminate a variable (2 points)

In `factor_operations.py`, write `eliminate`. It returns a new factor without one of the
unconditioned variables. Each of its rows is the sum of the old rows that agree with it:

    g(y) = Σₓ f(x, y)      Σ_b P(A, b | C) = P(A | C)

The other variables stay on their side of the bar. `domains[variable]` holds the values to sum over.

```sh
python -m autograder -q b3
```
"""

from collections.abc import Iterator
from math import prod
from random import Random
from statistics import fmean

from autograder.packs.bayes.judge.results import NUMBERS, VARIABLES, Judge, Trial, filling_slips, has_numbers, has_sides
from autograder.packs.bayes.judge.cases import Case, random_shape
from autograder.packs.bayes.drivers.factors import packed
from autograder.packs.bayes.drivers.contraction import Fold, contracted
from autograder.core.exam import Exam
from autograder.core.question import Question
from ghostbusters.answers import BAYES_MODULES

_FOLDS: dict[str, Fold] = {
    "Each row keeps only the last of its terms. Add to the row instead of overwriting it.": (
        lambda ps: ps[-1]
    ),
    "Each row keeps only the first of its terms. Sum over every value.": lambda ps: ps[0],
    "Only two values are summed. A variable may have any number.": lambda ps: sum(ps[:2]),
    "The terms are multiplied. Eliminating adds them.": prod,
    "The terms are averaged. Eliminating only adds them.": fmean,
    "Each row keeps the largest of its terms. Eliminating adds them.": max,
    "The sum starts from 1. It should start from 0.": lambda ps: 1 + sum(ps),
}


def examine(exam: Exam) -> str:
    """Ask for sums over joins from small nets."""
    judge = Judge(exam, {})
    for trial in _trials(exam.rng):
        if exam.wants(trial.scene):
            judge.judge(trial, exam.student.ask("eliminate", **trial.request))
    return "Every sum has the right variables and numbers."


def _trials(rng: Random) -> Iterator[Trial]:
    yield _trial("two variables", Case(rng, "AB"), "AB", "A")
    yield _trial("three values", Case(rng, "AB", wide="A"), "BA", "A")
    yield _trial("conditioned", Case(rng, "AB BC"), "BC", "B")
    yield _trial("evidence", Case(rng, "AB BC CD", seen="AD", wide="B"), "BCD", "B")
    yield _trial("only evidence is left", Case(rng, "AB BC", seen="C", wide="B"), "BC", "B")
    for number in 1, 2, 3:
        shape, letters = random_shape(rng, 5)
        case = Case(rng, shape, wide=letters[2:4])
        yield _trial(f"random net {number}", case, letters[:3], letters[number - 1])


def _trial(scene: str, case: Case, joined: str, letter: str) -> Trial:
    factor, [variable] = contracted(case.tables(joined), case.domains), case.names(letter)
    right = contracted([factor], case.domains, [variable])
    left, given = right.unconditionedVariables(), right.conditionedVariables()
    sides = {
        "The variable is still in the result. Take it out of the unconditioned variables.": (
            has_sides(left | {variable}, given)
        ),
        "The variable has become conditioned. It should be gone altogether.": (
            has_sides(left, given | {variable})
        ),
        "The conditioned variables are lost. They stay as they were.": has_sides(left, set()),
        "The conditioned variables have become unconditioned. They stay as they were.": (
            has_sides(left | given, set())
        ),
        "The two sides are swapped. Factor takes the unconditioned variables first.": (
            has_sides(given, left)
        ),
    }
    numbers = {
        cause: has_numbers(contracted([factor], case.domains, [variable], add=fold))
        for cause, fold in _FOLDS.items()
    }
    return Trial(
        scene,
        f"eliminating {variable} from {factor.title}",
        {"factor": packed(factor), "variable": variable},
        [factor],
        right,
        {VARIABLES: sides, NUMBERS: {**numbers, **filling_slips(right, sum)}},
    )


QUESTION = Question(
    "b3",
    "eliminate a variable",
    2,
    "eliminate",
    criteria=(VARIABLES, NUMBERS),
    examine=examine,
    driver="autograder.drivers.bayes",
    answer=BAYES_MODULES["eliminate"],
    text=__doc__,
    group="bayes",
)
