"""Telling whether a function in the kernel is one that a saved notebook defines."""

import dis
from collections.abc import Iterable, Iterator
from types import CodeType, FunctionType

from autograder.grader.cells import is_from_a_cell, reached_from
from autograder.run.notebooks.statements import Statement


def functions_of(answer: object, with_helpers: bool = False) -> list[FunctionType]:
    """The functions from cells that make up an answer. An overridden method is only a helper."""
    classes = answer.__mro__ if isinstance(answer, type) else ()
    members = {name: member for one in reversed(classes) for name, member in vars(one).items()}
    own = [answer, *members.values()]
    parts = reached_from(answer) if with_helpers else own
    return [one for one in parts if isinstance(one, FunctionType) and is_from_a_cell(one)]


def shapes(functions: Iterable[FunctionType]) -> set[object]:
    """Those of functions in the kernel."""
    return {shape(function.__code__) for function in functions}


def shapes_in(steps: Iterable[Statement]) -> set[object]:
    """Those of all the functions that these statements define."""
    return {shape(code) for step in steps for code in _nested(step.code)}


def shape(code: CodeType) -> object:
    """What stays the same of a function, wherever and however its text is compiled."""
    constants = (shape(one) if isinstance(one, CodeType) else one for one in code.co_consts)
    signs = ((one.opname, one.arg) for one in dis.get_instructions(code))
    operators = tuple(one for one in signs if one[0].startswith(("BINARY", "INPLACE", "COMPARE")))
    texts_aside = tuple(one for one in constants if not isinstance(one, str))
    return code.co_name, code.co_names, code.co_varnames, operators, texts_aside


def _nested(code: object) -> Iterator[CodeType]:
    if isinstance(code, CodeType):
        yield code
        for constant in code.co_consts:
            yield from _nested(constant)


def names_in(code: object) -> set[str]:
    """The global names and the attributes that some code mentions."""
    return {name for one in _nested(code) for name in one.co_names}
