"""Measure how often a wrong solution is given a cause.

`python -m benchmarks.causes` makes one small mechanical change at a time to two right solutions,
and grades a sample of these mutants. It prints each change with the causes that it was given,
because only a reader can tell whether a cause is true. It ends with the share that got a cause.
"""

import argparse
import ast
import difflib
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from random import Random
from typing import Any

from autograder.grader.grading import Grader
from autograder.packs.tracking.questions import QUESTIONS
from autograder.run.process import Limits
from autograder.run.submission import Submission

CATALOGUE = Path(__file__).parent.parent / "tests" / "autograder" / "catalogue"
SOLUTION_FILES = sorted([*CATALOGUE.glob("plain/*.py"), *CATALOGUE.glob("terse/*.py")])

_SIMILAR_OPERATORS = {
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
}
_SIMILAR_NAMES = {
    "min": "max",
    "max": "min",
    "legalPositions": "allPositions",
    "allPositions": "legalPositions",
    "argMax": "sample",
    "sample": "argMax",
    "items": "keys",
    "numParticles": "numGhosts",
    "numGhosts": "numParticles",
    "particles": "legalPositions",
}


def changes_to(node: ast.AST, variables: list[str], rng: Random) -> Iterator[dict[str, Any]]:
    """Yield each small change to one node, as new values for its fields."""
    if isinstance(node, ast.BinOp | ast.AugAssign) and type(node.op) in _SIMILAR_OPERATORS:
        yield {"op": _SIMILAR_OPERATORS[type(node.op)]()}
    if isinstance(node, ast.Compare) and type(node.ops[0]) in _SIMILAR_OPERATORS:
        yield {"ops": [_SIMILAR_OPERATORS[type(node.ops[0])]()]}
    if isinstance(node, ast.Constant) and isinstance(node.value, int | float):
        yield {"value": node.value - 1}
        yield {"value": node.value + 1}
    if isinstance(node, ast.Attribute) and node.attr in _SIMILAR_NAMES:
        yield {"attr": _SIMILAR_NAMES[node.attr]}
    if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load):
        if node.id in _SIMILAR_NAMES:
            yield {"id": _SIMILAR_NAMES[node.id]}
        elif node.id in variables and len(variables) > 1:
            yield {"id": rng.choice([name for name in variables if name != node.id])}
    if isinstance(node, ast.Call):
        for k in range(len(node.args) - 1):
            yield {"args": [*node.args[:k], node.args[k + 1], node.args[k], *node.args[k + 2 :]]}
    if isinstance(node, ast.For | ast.comprehension):
        for shortening in "[1:]", "[:-1]":
            shortened = ast.parse(f"list({ast.unparse(node.iter)}){shortening}", mode="eval")
            yield {"iter": shortened.body}
    for field in "body", "orelse":
        block = getattr(node, field, None)
        if isinstance(block, list):
            yield from ({field: changed} for changed in _changed_blocks(block))


def _changed_blocks(block: list[ast.stmt]) -> Iterator[list[ast.stmt]]:
    """Yield the block with a statement left out, without its operator, or wrongly indented."""
    for k, statement in enumerate(block):
        before, after = block[:k], block[k + 1 :]
        if not isinstance(statement, ast.For | ast.While):
            yield [*before, *after] or [ast.Pass()]
        if isinstance(statement, ast.AugAssign):
            yield [*before, ast.Assign([statement.target], statement.value, lineno=0), *after]
        if isinstance(statement, ast.For):
            body = statement.body
            if len(body) > 1:
                yield [*before, _with_body(statement, body[:-1]), body[-1], *after]
            if after:
                yield [*before, _with_body(statement, [*body, after[0]]), *after[1:]]
            if before:
                yield [*before[:-1], _with_body(statement, [before[-1], *body]), *after]


def _with_body(loop: ast.For, body: list[ast.stmt]) -> ast.For:
    return ast.For(loop.target, loop.iter, body, [], lineno=0)


def mutants_of(source: str, rng: Random) -> Iterator[str]:
    """Yield the source with one change in a method that students write."""
    given_methods = {"__init__", "getBeliefDistribution"}
    if "class ExactInference" in source:
        given_methods.add("initializeUniformly")
    tree = ast.parse(source)
    for method in ast.walk(tree):
        if not isinstance(method, ast.FunctionDef) or method.name in given_methods:
            continue
        variables = _variables_of(method)
        for node in list(ast.walk(method)):
            for change in list(changes_to(node, variables, rng)):
                original_fields = dict(vars(node))
                vars(node).update(change)
                yield ast.unparse(tree)
                vars(node).update(original_fields)


def _variables_of(method: ast.FunctionDef) -> list[str]:
    names = {parameter.arg for parameter in method.args.args}
    for node in ast.walk(method):
        if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            names.add(node.id)
    return sorted(names - {"self", "_"})


def grade_mutant(grader: Grader, path: Path, mutant: str) -> tuple[str, bool]:
    """Print a mutant's change and causes. Return its outcome, and whether it got a cause."""
    questions = [question.name for question in QUESTIONS if question.answer_file == path.name]
    report = grader.grade(Submission({path.name: mutant}, (path.name,)), questions)
    lost_marks = [mark for mark in report.marks if not mark.passed]

    print(f"{path.parent.name}/{path.name}")
    original = ast.unparse(ast.parse(path.read_text("utf-8")))
    for line in difflib.ndiff(original.splitlines(), mutant.splitlines()):
        if line.startswith(("+", "-")):
            print(line)
    if not lost_marks:
        print("  This mutant passes.")
        return "pass", False
    for mark in lost_marks:
        causes = {criterion.misconception for criterion in mark.criteria} - {None}
        for sentence in sorted(map(str, causes)) or ["No cause is named."]:
            print(f"  {mark.name}: {sentence}", flush=True)
    outcome = "give no result" if lost_marks[0].mishap else "give a wrong result"
    return outcome, lost_marks[0].cause is not None


def main() -> None:
    """Grade a sample of the mutants, and print how many were given a cause."""
    parser = argparse.ArgumentParser("python -m benchmarks.causes", description=__doc__)
    parser.add_argument("--seed", default="1", help="chooses the sample")
    parser.add_argument("--count", type=int, default=200, help="the size of the sample")
    options = parser.parse_args()

    rng = Random(options.seed)
    mutants = [
        (path, mutant)
        for path in SOLUTION_FILES
        for mutant in mutants_of(path.read_text("utf-8"), rng)
    ]
    sample = rng.sample(mutants, min(options.count, len(mutants)))
    grader = Grader(limits=Limits(seconds=15))
    outcomes = Counter(grade_mutant(grader, path, mutant) for path, mutant in sample)

    print(f"Of {len(sample)} mutants, drawn from {len(mutants)}, a cause was named for:")
    for outcome in "give a wrong result", "give no result":
        with_cause = outcomes[outcome, True]
        print(f"  {with_cause} of the {with_cause + outcomes[outcome, False]} that {outcome}")


if __name__ == "__main__":
    main()
