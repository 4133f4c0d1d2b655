"""## b4: variable elimination (2 points)

In `variable_elimination.py`, write `inferenceByVariableElimination`. It returns P(query |
evidence). Start from the net's tables. For each variable of `eliminationOrder` in turn, join the
factors that mention it, and put back their join with the variable summed out. If it is that join's
only unconditioned variable, the sum would be 1, so put nothing back. Last, join what is left and
normalize. The order may be empty.

| | |
|---|---|
| `bayesNet.getAllCPTsWithEvidence(evidenceDict)` | a list of the tables, with only the rows that fit the evidence |
| `bayes.joinFactorsByVariable(factors, variable)` | a pair: the factors that do not mention it, and the join of the rest |
| `bayes.joinFactors(factors)`, `bayes.eliminate(factor, variable)` | as in b2 and b3 |
| `bayes.normalize(factor)` | a new factor that sums to 1, with the evidence conditioned |

The grader lends you a right `joinFactors` and `eliminate`, so b2 and b3 cost nothing here. It
watches your calls of `eliminate`: joining everything first gives the right numbers, and does not
pass.

```sh
python -m autograder -q b4
```
"""  # noqa: E501

from collections.abc import Iterator
from dataclasses import dataclass
from random import Random

from autograder.packs.bayes.judge.eliminations import check_order, loss, steps_in
from autograder.packs.bayes.judge.results import NUMBERS, VARIABLES, Judge, Slips, Trial, has_numbers
from autograder.packs.bayes.judge.cases import Case, random_shape
from autograder.packs.bayes.drivers.factors import packed
from autograder.packs.bayes.drivers.contraction import contracted
from autograder.core.exam import Criterion, Exam
from autograder.core.question import Question
from ghostbusters.answers import BAYES_MODULES
from ghostbusters.bayes import normalize
from ghostbusters.bayes.domains import listed, spelt
from ghostbusters.bayes.ordering import hidden_variables
from autograder.run.edition import NOTHING_HIDDEN

ORDER = Criterion("order", "each variable in turn is summed out of the join of its own factors")

_REFUSALS = {
    "is the only unconditioned variable": (
        "eliminate is called on a factor's only unconditioned variable. Drop that factor instead."
    ),
    "so it cannot be summed out": (
        "A variable is eliminated from a factor that lacks the variable's own table. Join all the "
        "factors that mention it first."
    ),
    "so their product is no probability": (
        "A table is joined in twice. Go on with only the factors that were left out of the join, "
        "and the new one."
    ),
}


@dataclass(frozen=True)
class _Scene:
    name: str
    case: Case
    query: str
    order: str | None
    watched: bool = False
    """Whether every hidden variable bears on the answer, so that none can be skipped."""


def examine(exam: Exam) -> str:
    """Ask queries of small nets, and watch the eliminations on a ring of variables."""
    judge, seen = Judge(exam, _REFUSALS), {}
    for scene in _scenes(exam.rng):
        if not exam.wants(scene.name):
            continue
        trial = _trial(scene)
        reply = exam.student.ask("infer", **trial.request)
        steps = seen[scene.name] = steps_in(reply.watched)
        excused = scene.order == "" and NOTHING_HIDDEN in exam.edition.tolerates
        if excused and reply.mishap and not (exam.student.gone or exam.failed(NUMBERS.name)):
            note = f"your code fails when the order is empty. The error: {reply.mishap.mishap}"
            exam.verdicts[NUMBERS.name].departures.append(note)
            continue
        if judge.judge(trial, reply) and scene.watched:
            with exam.judging(ORDER.name, scene.name):
                check_order(steps, scene.case.tables(), trial.request["order"], trial.where)
    for criterion in VARIABLES, NUMBERS:
        if failure := exam.verdicts[criterion.name].failure:
            failure.misconception = failure.misconception or loss(failure, seen[failure.scene])
    return "Every answer is right, and the order is followed."


def _scenes(rng: Random) -> Iterator[_Scene]:
    yield _Scene("cause and effect", Case(rng, "AB BC", seen="C"), "A", "B")
    yield _Scene("no evidence", Case(rng, "AB BC"), "C", "AB")
    yield _Scene("a factor drops", Case(rng, "AB AC AD", seen="B"), "A", "CD")
    yield _Scene("evidence above", Case(rng, "AB AC CD", seen="A", wide="D"), "D", "BC")
    yield _Scene("two parts", Case(rng, "AB CD DE", seen="E"), "BC", "DA")
    ring, order = Case(rng, "AB BC CD AE EF FG DG", seen="G", wide="C"), rng.sample("BCDEF", 5)
    yield _Scene("ring", ring, "A", "".join(order), watched=True)
    yield _Scene("ring backwards", ring, "A", "".join(order[::-1]), watched=True)
    yield _Scene("no order given", Case(rng, "AC BC CD CE", seen="DE"), "A", None)
    for number in 1, 2, 3:
        shape, letters = random_shape(rng, 6)
        case = Case(rng, shape, seen=letters[1:number], wide=letters[-1])
        yield _Scene(f"random net {number}", case, letters[0], letters[number:])
    yield _Scene("nothing to eliminate", Case(rng, "AB", seen="B"), "A", "")


def _trial(scene: _Scene) -> Trial:
    net, evidence, query = scene.case.net, scene.case.evidence, scene.case.names(scene.query)
    order = None if scene.order is None else scene.case.names(scene.order)
    hidden, tables = hidden_variables(net, query, evidence), net.getAllCPTsWithEvidence()
    joint = contracted(scene.case.tables(), scene.case.domains, hidden)
    right = normalize(joint)
    blind = normalize(contracted(tables, net.domains, hidden))
    whole = normalize(contracted(scene.case.tables(), scene.case.domains))
    unnormalized: Slips = {
        "The result is not normalized. Return what normalize returns.": joint.__eq__
    }
    sides: Slips = {
        **unnormalized,
        "The evidence is ignored. Pass evidenceDict to getAllCPTsWithEvidence.": blind.__eq__,
        "The hidden variables are joined, and never summed out.": whole.__eq__,
        "The numbers are right, but the evidence is still unconditioned. normalize moves it.": (
            lambda theirs: has_numbers(right)(theirs) and not theirs.conditionedVariables()
        ),
    }
    given = f" | {spelt(evidence)}" if evidence else ""
    return Trial(
        scene.name,
        f"finding P({listed(query)}{given}) with the order {order}",
        {"tables": list(map(packed, tables)), "query": query, "evidence": evidence, "order": order},
        scene.case.tables() if len(tables) <= 3 else [],
        right,
        {VARIABLES: sides, NUMBERS: unnormalized},
    )


QUESTION = Question(
    "b4",
    "variable elimination",
    2,
    "inferenceByVariableElimination",
    criteria=(VARIABLES, NUMBERS, ORDER),
    examine=examine,
    driver="autograder.drivers.bayes_query",
    answer=BAYES_MODULES["inferenceByVariableElimination"],
    text=__doc__,
    group="bayes",
)
