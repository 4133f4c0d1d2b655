"""The edits that change, move or drop a whole statement."""

import ast
from collections.abc import Iterator
from typing import Any

from autograder.run.repair.expressions import OPERATORS, products
from autograder.run.repair.function import Edit, Function, around, like
from autograder.run.repair.kinds import Kind

Block = list[ast.stmt]
_LOOPS = ast.For, ast.While
_IN_PLACE = {
    *("normalize", "shuffle", "sort", "reverse", "initializeUniformly", "setProbability"),
    *("append", "extend", "add", "update", "remove", "discard"),
}


def statement_edits(function: Function) -> Iterator[Edit]:
    """Those of the blocks that the wrong call came to."""
    for owner in ast.walk(function.tree):
        for field in "body", "orelse":
            block = getattr(owner, field, None)
            if not isinstance(block, list) or not any(map(function.ran, block)):
                continue
            block = [statement for statement in block if not _does_nothing(statement)]
            for statement in filter(function.ran, block):
                for kind, new in _in_place(statement, function):
                    yield Edit(kind, statement.lineno, statement, new)
            for kind, moved, other in _rearranged(block):
                yield Edit(kind, moved.lineno, owner, like(owner, **{field: other or [ast.Pass()]}))


def _does_nothing(statement: ast.stmt) -> bool:
    is_prose = isinstance(statement, ast.Expr) and isinstance(statement.value, ast.Constant)
    return is_prose or isinstance(statement, ast.Pass)


def _in_place(statement: ast.stmt, function: Function) -> Iterator[tuple[Kind, ast.AST]]:
    match statement:
        case ast.Assign([target], value):
            if isinstance(target, ast.Name | ast.Attribute | ast.Subscript):
                number = getattr(value, "value", None)  # Adding 0 would only drop the line.
                if number != 0:
                    yield Kind.ASSIGNED_NOT_ADDED, ast.AugAssign(target, ast.Add(), value)
                if number != 1:
                    yield Kind.ASSIGNED_NOT_MULTIPLIED, ast.AugAssign(target, ast.Mult(), value)
                if not isinstance(value, ast.Constant):
                    yield Kind.OLD_VALUE_LOST, ast.AugAssign(target, ast.BitOr(), value)
            if isinstance(target, ast.Subscript):
                for product in products(value, function):
                    yield Kind.ASSIGNED_WITHOUT_FACTOR, ast.AugAssign(target, ast.Add(), product)
            if getattr(getattr(value, "func", None), "attr", "") in _IN_PLACE:
                yield Kind.NONE_STORED, ast.Expr(value)
            if isinstance(value, ast.Name | ast.Attribute | ast.Subscript):
                yield Kind.NOT_A_COPY, like(statement, value=around("{}.copy()", value))
                yield Kind.NOT_A_COPY, like(statement, value=around("list({})", value))
            if isinstance(value, ast.Name | ast.Attribute | ast.Call):
                yield Kind.NOT_EMPTY, like(statement, value=around("type({})()", value))
        case ast.Expr(ast.Call(called, arguments) as call):
            for given in *arguments[:1], getattr(called, "value", None):
                if isinstance(given, ast.Name | ast.Attribute) and ast.unparse(given) != "self":
                    yield Kind.RESULT_DROPPED, ast.Assign([given], call, lineno=0)
        case ast.AugAssign(target, operator, value):
            yield Kind.OLD_VALUE_KEPT, ast.Assign([target], value, lineno=0)
            for other in OPERATORS.get(type(operator), ()):
                yield Kind.WRONG_OPERATOR, like(statement, op=other())
        case ast.For(_, items):
            yield Kind.CHANGED_WHILE_LOOPED, like(statement, iter=around("list({})", items))
        case ast.Break() | ast.Return(None):
            yield Kind.LOOP_LEFT_EARLY, ast.Continue()
        case ast.If(test, body, orelse) if not _is_a_way_out(statement):
            for leave in () if orelse else (ast.Return(None), ast.Continue()):
                yield Kind.FALLS_THROUGH, like(statement, body=[*body, leave])
            for node in ast.walk(test):
                match node:
                    case ast.Compare(a, [ast.Lt() | ast.LtE() | ast.Gt() | ast.GtE()], [b]):
                        for best, new in (a, b), (b, a):
                            update = ast.Assign([best], new, lineno=0)
                            yield Kind.BEST_NOT_UPDATED, like(statement, body=[*body, update])


def _is_a_way_out(statement: ast.stmt) -> bool:
    """Without its `return`, a faulty special case may be put right by the usual steps."""
    last = statement.body[-1] if isinstance(statement, ast.If) else None
    return isinstance(last, ast.Return | ast.Continue)


def _rearranged(block: Block) -> Iterator[tuple[Kind, ast.stmt, Block]]:
    """Each other form of a block, with the statement that was out of place."""
    for k, statement in enumerate(block):
        before, after = block[:k], block[k + 1 :]
        if after or not isinstance(statement, ast.Return):
            yield Kind.EXTRA_STEP, statement, [*before, *after]
        if after and not any(map(_is_a_way_out, [statement, after[0]])):
            yield Kind.STEPS_OUT_OF_ORDER, statement, [*before, after[0], statement, *after[1:]]
        if isinstance(statement, ast.For | ast.While | ast.If):
            for kind, moved, middle in _taken_out(statement):
                yield kind, moved, [*before, *middle, *after]
            yield from _taken_in(before, statement, after)


def _taken_out(outer: Any) -> Iterator[tuple[Kind, ast.stmt, Block]]:
    """What becomes of a loop or a test when some of its statements leave it."""
    is_loop = isinstance(outer, _LOOPS)
    kind = Kind.BELONGS_AFTER_LOOP if is_loop else Kind.BELONGS_AFTER_BRANCH
    for field in "body", "orelse":
        inner = [one for one in getattr(outer, field) if not _does_nothing(one)]
        for k in reversed(range(len(inner))):
            if k or not is_loop:
                yield (
                    kind,
                    inner[k],
                    [like(outer, **{field: inner[:k] or [ast.Pass()]}), *inner[k:]],
                )
            rest = like(outer, **{field: [*inner[:k], *inner[k + 1 :]] or [ast.Pass()]})
            if is_loop and isinstance(inner[k], ast.Assign):
                yield Kind.BELONGS_BEFORE_LOOP, inner[k], [inner[k], rest]
            if is_loop and k < len(inner) - 1:
                yield kind, inner[k], [rest, inner[k]]
    if is_loop and isinstance(inner_loop := outer.body[-1], _LOOPS) and len(inner_loop.body) > 1:
        *body, last = inner_loop.body
        rest = like(outer, body=[*outer.body[:-1], like(inner_loop, body=body)])
        yield kind, last, [rest, last]


def _taken_in(before: Block, outer: Any, after: Block) -> Iterator[tuple[Kind, ast.stmt, Block]]:
    """A statement enters a loop only if they share a variable, as it would else only be slow."""
    is_loop = isinstance(outer, _LOOPS)
    kind = Kind.BELONGS_IN_LOOP if is_loop else Kind.BELONGS_IN_BRANCH
    if after and (not is_loop or _names(after[0], ast.Load) & _names(outer, ast.Store)):
        for n in range(1, min(len(after), 3) + 1):
            for field in ["body", "orelse"] if outer.orelse else ["body"]:
                wider = like(outer, **{field: [*getattr(outer, field), *after[:n]]})
                yield kind, after[0], [*before, wider, *after[n:]]
    for moved in before if is_loop else ():
        used = _names(outer, ast.Load) | _names(outer, ast.Store)
        used -= _names(getattr(outer, "iter", ast.Pass()), ast.Load)
        if isinstance(moved, ast.Assign) and _names(moved, ast.Store) & used:
            yield kind, moved, [*before, like(outer, body=[moved, *outer.body]), *after]


def _names(node: ast.AST, context: type) -> set[str]:
    names = (one for one in ast.walk(node) if isinstance(one, ast.Name))
    return {name.id for name in names if isinstance(name.ctx, context)}
