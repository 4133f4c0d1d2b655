"""How often a mechanical mutant of a right solution is told its cause.

`python -m benchmarks.causes` prints each mutant with what it was told, to be read for truth.
"""

import argparse
import ast
import copy
import difflib
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from random import Random
from typing import Any

from autograder.grader.assignment import main_assignment
from autograder.grader.grading import Grader
from autograder.run.process import Limits
from autograder.run.submission import Submission
from benchmarks.mazes import ROOT

SOLUTIONS = [ROOT / "tests/autograder/catalogue" / name for name in ("plain", "terse")]
_NEAR = {
    ast.Add: ast.Sub,
    ast.Sub: ast.Add,
    ast.Mult: ast.Add,
    ast.Div: ast.Mult,
    ast.FloorDiv: ast.Div,
    ast.Mod: ast.FloorDiv,
    ast.Is: ast.IsNot,
    ast.IsNot: ast.Is,
    ast.Eq: ast.NotEq,
    ast.Lt: ast.Gt,
    ast.Gt: ast.Lt,
    ast.NotIn: ast.In,
    "min": "max",
    "max": "min",
    "legalPositions": "allPositions",
    "argMax": "sample",
    "allPositions": "legalPositions",
    "sample": "argMax",
    "items": "keys",
    "numParticles": "numGhosts",
    "numGhosts": "numParticles",
    "particles": "legalPositions",
}


def edits(node: ast.AST, names: list[str], rng: Random) -> Iterator[dict[str, Any]]:
    """Each small change to one node, as new values for its fields."""
    if isinstance(node, ast.BinOp | ast.AugAssign) and type(node.op) in _NEAR:
        yield {"op": _NEAR[type(node.op)]()}
    if isinstance(node, ast.Compare) and type(node.ops[0]) in _NEAR:
        yield {"ops": [_NEAR[type(node.ops[0])]()]}
    if isinstance(node, ast.Constant) and type(node.value) in (int, float):
        yield from ({"value": node.value + step} for step in (-1, 1))
    if isinstance(node, ast.Attribute) and node.attr in _NEAR:
        yield {"attr": _NEAR[node.attr]}
    if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load):
        others = [name for name in names if name != node.id]
        if node.id in _NEAR or (node.id in names and others):
            yield {"id": _NEAR.get(node.id) or rng.choice(others)}
    if isinstance(node, ast.Call):
        for k in range(len(node.args) - 1):
            yield {"args": [*node.args[:k], node.args[k + 1], node.args[k], *node.args[k + 2 :]]}
    if isinstance(node, ast.For | ast.comprehension):
        for part in "[1:]", "[:-1]":
            yield {"iter": ast.parse(f"list({ast.unparse(node.iter)}){part}", mode="eval").body}
    for field in "body", "orelse":
        if isinstance(block := getattr(node, field, None), list):
            yield from ({field: changed} for changed in _blocks(block))


def _blocks(block: list[Any]) -> Iterator[list[Any]]:
    """A statement is left out, loses its operator, or slips into or out of a loop."""
    for k, statement in enumerate(block):
        before, after = block[:k], block[k + 1 :]
        if not isinstance(statement, ast.For | ast.While):
            yield [*before, *after] or [ast.Pass()]
        if isinstance(statement, ast.AugAssign):
            yield [*before, ast.Assign([statement.target], statement.value, lineno=0), *after]
        if isinstance(statement, ast.For):
            *body, last = statement.body
            if body:
                yield [*before, _with(statement, body), last, *after]
            if after:
                yield [*before, _with(statement, [*body, last, after[0]]), *after[1:]]
            if before:
                yield [*before[:-1], _with(statement, [before[-1], *body, last]), *after]


def _with(loop: ast.For, body: list[Any]) -> ast.For:
    return ast.For(loop.target, loop.iter, body, [], lineno=0)


def mutants(source: str, rng: Random) -> Iterator[str]:
    """The source with one change in a method that a student writes."""
    tree = ast.parse(source)
    given = ("__init__", "getBeliefDistribution")
    given += ("initializeUniformly",) * ("class ExactInference" in source)
    for method in ast.walk(tree):
        if isinstance(method, ast.FunctionDef) and method.name not in given:
            nodes = list(ast.walk(method))
            stored = {n.id for n in nodes if isinstance(n, ast.Name) and type(n.ctx) is ast.Store}
            names = sorted({*stored, *(a.arg for a in method.args.args)} - {"self", "_"})
            for node in nodes:
                for edit in list(edits(node, names, rng)):
                    former = copy.copy(vars(node))
                    vars(node).update(edit)
                    yield ast.unparse(tree)
                    vars(node).update(former)


def main() -> None:
    """Grade a sample of the mutants."""
    parser = argparse.ArgumentParser("python -m benchmarks.causes", description=__doc__)
    parser.add_argument("--seed", default="1")
    parser.add_argument("--count", type=int, default=200)
    options = parser.parse_args()
    rng, grader = Random(options.seed), Grader(limits=Limits(seconds=15))
    paths = [path for folder in SOLUTIONS for path in sorted(folder.glob("*.py"))]
    everything = [(path, text) for path in paths for text in mutants(path.read_text(), rng)]

    def grade(mutant: tuple[Any, str]) -> tuple[str, bool, str]:
        path, text = mutant
        names = [
            k for k, one in main_assignment().questions.items() if one.answer_file == path.name
        ]
        marks = grader.grade(Submission({path.name: text}, (path.name,)), names, 1).marks
        lost = [mark for mark in marks if not mark.passed]
        lines = ast.unparse(ast.parse(path.read_text())).splitlines(), text.splitlines()
        change = [line for line in difflib.ndiff(*lines) if line[0] in "+-"]
        told = [
            f"  {mark.name} {one.name}: {one.misconception or f'NO CAUSE ({mark.mishap})'}"
            for mark in lost
            for one in mark.criteria
            if one.verdict == "wrong"
        ]
        outcome = "named" if lost and lost[0].misconception else "unnamed" if lost else "passed"
        report = "\n".join([f"{outcome} {path.parent.name}/{path.name}", *change, *told])
        return outcome, bool(lost and lost[0].mishap), report

    outcomes = Counter[tuple[str, bool]]()
    with ThreadPoolExecutor(2) as pool:
        sample = rng.sample(everything, min(options.count, len(everything)))
        for outcome, stops, report in pool.map(grade, sample):
            outcomes[outcome, stops] += 1
            print(report, flush=True)
    print(f"{len(sample)} of {len(everything)} mutants. Told a cause:")
    for stops, kind in (False, "give a wrong result"), (True, "give no result to judge"):
        named, unnamed = outcomes["named", stops], outcomes["unnamed", stops]
        print(f"  {named} of the {named + unnamed} that {kind}")


if __name__ == "__main__":
    main()
