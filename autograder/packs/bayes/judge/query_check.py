"""The check for `inferenceByVariableElimination`."""

from collections.abc import Iterator
from dataclasses import dataclass
from random import Random

from autograder.core.exam import Criterion, Exam
from autograder.core.failure import Failure
from autograder.editions.tracking_rules import Leniency, rules_of
from autograder.packs.bayes.drivers.contraction import contracted
from autograder.packs.bayes.drivers.factors import packed
from autograder.packs.bayes.judge.cases import Case, random_shape
from autograder.packs.bayes.judge.eliminations import disorder, eliminations_in
from autograder.packs.bayes.judge.results import (
    NUMBERS,
    FactorCall,
    FactorJudge,
)
from ghostbusters.bayes import normalize
from ghostbusters.bayes.domains import listed, spelt
from ghostbusters.bayes.ordering import hidden_variables

ORDER = Criterion("order", "each variable in turn is summed out of the join of its own factors")


@dataclass(frozen=True)
class _Query:
    name: str
    case: Case
    query: str
    order: str | None
    watched: bool = False
    """Whether every hidden variable bears on the answer, so that none can be skipped."""


def check_query(exam: Exam) -> str:
    """Ask queries of small nets, and watch the eliminations on a ring of variables."""
    judge = FactorJudge(exam)
    for scene in _scenes(exam.rng):
        if not exam.wants(scene.name):
            continue
        call = _call(scene)
        reply = exam.student.ask("infer", **call.request)
        steps = judge.eliminations[scene.name] = eliminations_in(reply.watched)
        excused = scene.order == "" and Leniency.NOTHING_HIDDEN in rules_of(exam.edition).tolerates
        if excused and reply.mishap and not (exam.student.gone or exam.failed(NUMBERS.name)):
            note = f"your code fails when the order is empty. The error: {reply.mishap.mishap}"
            exam.verdicts[NUMBERS.name].chargeable_notes.append(note)
            continue
        if judge.judge(call, reply) and scene.watched:
            with exam.judging(ORDER.name, scene.name):
                if found := disorder(steps, scene.case.tables(), call.request["order"]):
                    raise Failure(
                        [call.where, found[0]], found[1], findings=judge.results_for(ORDER)
                    )
    return "Every answer is right, and the order is followed."


def _scenes(rng: Random) -> Iterator[_Query]:
    yield _Query("cause and effect", Case(rng, "AB BC", seen="C"), "A", "B")
    yield _Query("no evidence", Case(rng, "AB BC"), "C", "AB")
    yield _Query("a factor drops", Case(rng, "AB AC AD", seen="B"), "A", "CD")
    yield _Query("evidence above", Case(rng, "AB AC CD", seen="A", wide="D"), "D", "BC")
    yield _Query("two parts", Case(rng, "AB CD DE", seen="E"), "BC", "DA")
    ring, order = Case(rng, "AB BC CD AE EF FG DG", seen="G", wide="C"), rng.sample("BCDEF", 5)
    yield _Query("ring", ring, "A", "".join(order), watched=True)
    yield _Query("ring backwards", ring, "A", "".join(order[::-1]), watched=True)
    yield _Query("no order given", Case(rng, "AC BC CD CE", seen="DE"), "A", None)
    for number in 1, 2, 3:
        shape, letters = random_shape(rng, 6)
        case = Case(rng, shape, seen=letters[1:number], wide=letters[-1])
        yield _Query(f"random net {number}", case, letters[0], letters[number:])
    yield _Query("nothing to eliminate", Case(rng, "AB", seen="B"), "A", "")


def _call(scene: _Query) -> FactorCall:
    net, evidence, query = scene.case.net, scene.case.evidence, scene.case.names(scene.query)
    order = None if scene.order is None else scene.case.names(scene.order)
    hidden, tables = hidden_variables(net, query, evidence), net.getAllCPTsWithEvidence()
    joint = contracted(scene.case.tables(), scene.case.domains, hidden)
    right = normalize(joint)
    given = f" | {spelt(evidence)}" if evidence else ""
    return FactorCall(
        scene.name,
        f"finding P({listed(query)}{given}) with the order {order}",
        {"tables": list(map(packed, tables)), "query": query, "evidence": evidence, "order": order},
        scene.case.tables() if len(tables) <= 3 else [],
        right,
        scene.case,
    )
