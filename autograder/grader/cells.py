"""Working with an answer that a notebook's cells have defined in the running kernel.

This module finds the functions that make up such an answer, compares them with saved source code,
and makes the kernel behave as the grader's child process would.
"""

import builtins
import dis
import linecache
import os
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from types import CodeType, FunctionType, ModuleType
from typing import Any, NoReturn

from ghostbusters.submission.imports import global_names

_CELL_FILE = re.compile(r"ipykernel_\d+|ipython-input-")
"""Part of the name of the temporary file under which IPython runs a cell."""
_SEEDING_FUNCTIONS = ("random", "seed"), ("numpy.random", "seed"), ("numpy.random", "default_rng")


def kernel() -> Any:
    """Return IPython's shell, or None if this process has none."""
    get_ipython = getattr(sys.modules.get("IPython"), "get_ipython", None)
    return get_ipython() if get_ipython else None


@contextmanager
def as_when_graded() -> Iterator[None]:
    """Within a `with` block, make `input()` fail and let the grader vary the cells' seeds.

    The runner replaces `random.seed`, so that a student's fixed seed gives other draws in each
    repeat of a scene. A cell that has run `from random import seed` still holds the original,
    and its draws would look biased. So such names are pointed at whatever `random.seed` is now.
    """
    cell_globals = vars(sys.modules["__main__"])
    with ExitStack() as undo:

        def replace(namespace: dict[str, Any], name: str, value: Callable[..., object]) -> None:
            undo.callback(namespace.__setitem__, name, namespace[name])
            namespace[name] = value

        replace(vars(builtins), "input", _no_keyboard)
        for module_name, function_name in _SEEDING_FUNCTIONS:
            module = sys.modules.get(module_name)
            if module is None:
                continue
            original = getattr(module, function_name)
            for alias in [name for name, value in cell_globals.items() if value is original]:
                replace(cell_globals, alias, partial(_call_by_name, module, function_name))
        yield


def _no_keyboard(prompt: object = "") -> NoReturn:
    raise EOFError


def _call_by_name(module: ModuleType, name: str, *arguments: object, **keywords: object) -> object:
    """Call whichever function the module has under this name at the time of the call."""
    return getattr(module, name)(*arguments, **keywords)


def with_cell_names(text: str) -> str:
    """Return a message with "cell [7]" in place of the name of that cell's temporary file."""
    for file in filter(_CELL_FILE.search, list(linecache.cache)):
        short_name = os.path.basename(file)
        if short_name in text:
            text = text.replace(f'File "{file}"', f"In {_cell_name(file)}")
            place = rf"{re.escape(short_name)}, line (\d+)(: `)?"
            text = re.sub(place, partial(_place_in_cell, file), text)
    return text


def _cell_name(file: str) -> str:
    """Return a name such as "cell [7]" for the cell that ran under this temporary file's name."""
    try:
        label = kernel().compile.format_code_name(file)[1]
    except (LookupError, AttributeError, TypeError):  # An older IPython does not tell the number.
        return "your cell"
    return f"cell {label.removeprefix('In')}"


def _place_in_cell(file: str, place: re.Match[str]) -> str:
    """Return words for a line of a cell. Notebooks hide line numbers, so the line is quoted.

    `place` has matched "123.py, line 4", and also ": `" if the message quotes that line already.
    """
    number, start_of_quotation = place.groups()
    if start_of_quotation:
        return f"{_cell_name(file)}, line {number}{start_of_quotation}"
    line = linecache.getline(file, int(number)).strip()
    return f"{_cell_name(file)}, line {number} (`{line}`)"


def is_from_a_cell(value: object) -> bool:
    """Return whether this is a function or a class that a cell defined."""
    if isinstance(value, FunctionType):
        is_generated = value.__code__.co_filename == "<string>"  # As a dataclass's methods are.
        return value.__globals__.get("__name__") == "__main__" and not is_generated
    return isinstance(value, type) and value.__module__ == "__main__"


def functions_of(answer: object) -> list[FunctionType]:
    """Return the answer's own functions from cells: itself if it is a function, or its methods.

    Inherited methods count, unless they are overridden.
    """
    members: dict[str, object] = {}
    if isinstance(answer, type):
        for base in reversed(answer.__mro__):
            members.update(vars(base))
    return _cell_functions([answer, *members.values()])


def functions_used_by(answer: object) -> list[FunctionType]:
    """Return every function from a cell that the answer has or uses, helpers included."""
    return _cell_functions(_all_used_by(answer))


def packages_used_by(answer: object) -> set[str]:
    """Return the names of the packages that an answer from cells uses."""
    packages = set()
    for value in _all_used_by(answer):
        is_module = isinstance(value, ModuleType)
        module_name = getattr(value, "__name__" if is_module else "__module__", None)
        if isinstance(module_name, str):
            packages.add(module_name.partition(".")[0])
    return packages - {"__main__"}


def _cell_functions(values: list[object]) -> list[FunctionType]:
    return [value for value in values if isinstance(value, FunctionType) and is_from_a_cell(value)]


def _all_used_by(answer: object) -> list[object]:
    """Return the answer and every value that it uses, directly or through code in other cells."""
    values = [answer]
    seen_ids = {id(answer)}
    for value in values:  # The list grows during the loop, which makes this a breadth-first search.
        for used in _directly_used_by(value):
            if id(used) not in seen_ids:
                seen_ids.add(id(used))
                values.append(used)
    return values


def _directly_used_by(value: object) -> list[object]:
    """Return what a value wraps and, if a cell defined it, its globals or its bases and members."""
    if isinstance(value, property):
        return [value.fget, value.fset]
    used: list[object] = []
    if callable(value) or isinstance(value, classmethod):
        used.append(getattr(value, "__wrapped__", None))
    if isinstance(value, FunctionType) and is_from_a_cell(value):
        used += [value.__globals__.get(name) for name in sorted(global_names(value.__code__))]
    elif isinstance(value, type) and is_from_a_cell(value):
        used += [*value.__bases__, *vars(value).values()]
    return used


def fingerprint(code: CodeType) -> object:
    """Return a value that is equal for two compilations of one function, and seldom otherwise.

    A kernel and the grader compile a cell differently, so the bytecode itself cannot be compared.
    Names, operators and constants stay the same. Strings are left out, as docstrings may differ.
    """
    operators = tuple(
        (instruction.opname, instruction.arg)
        for instruction in dis.get_instructions(code)
        if instruction.opname.startswith(("BINARY", "INPLACE", "COMPARE"))
    )
    constants = tuple(
        fingerprint(constant) if isinstance(constant, CodeType) else constant
        for constant in code.co_consts
        if not isinstance(constant, str)
    )
    return code.co_name, code.co_names, code.co_varnames, operators, constants


def nested_code(code: object) -> Iterator[CodeType]:
    """Yield a code object and that of every function and class inside it."""
    if isinstance(code, CodeType):
        yield code
        for constant in code.co_consts:
            yield from nested_code(constant)
