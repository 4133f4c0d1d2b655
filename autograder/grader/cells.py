"""What differs when an answer comes from a notebook's cells, and not from a file."""

import builtins
import linecache
import os
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from types import FunctionType, ModuleType
from typing import Any, NoReturn

from autograder.run.notebooks.statements import global_names

_CELL_FILE = re.compile(r"ipykernel_\d+|ipython-input-")
_SEEDERS = ("random", "seed"), ("numpy.random", "seed"), ("numpy.random", "default_rng")


@contextmanager
def as_when_graded() -> Iterator[None]:
    """A context in which the cells have no keyboard, and their seeds are the runner's to vary.

    The runner replaces `random.seed` before it loads a file. But a cell has run already, so its
    `from random import seed` would draw the same in every repeat of a scene, and look biased.
    """
    cells = vars(sys.modules["__main__"])
    with ExitStack() as undo:

        def replace(names: dict[str, Any], name: str, value: Callable[..., object]) -> None:
            undo.callback(names.__setitem__, name, names[name])
            names[name] = value

        replace(vars(builtins), "input", _no_keyboard)
        for home, name in _SEEDERS:
            if module := sys.modules.get(home):
                for alias in [one for one in cells if cells[one] is getattr(module, name)]:
                    replace(cells, alias, partial(_call, module, name))
        yield


def with_cell_names(text: str) -> str:
    """The text, with "cell [7]" for the temporary file that IPython makes of that cell.

    Notebooks hide their line numbers, so a line that is only pointed at is quoted too.
    """
    for file in filter(_CELL_FILE.search, list(linecache.cache)):
        if (short := os.path.basename(file)) in text:
            text = text.replace(f'File "{file}"', f"In {_cell_name(file)}")
            text = re.sub(rf"{re.escape(short)}, line (\d+)(: `)?", partial(_quoted, file), text)
    return text


def reached_from(thing: object) -> list[object]:
    """It, and all that its code in the cells uses, by itself or through other cells."""
    found, seen = [thing], {id(thing)}
    for one in found:  # The list grows, as one thing uses another.
        for part in _parts(one):
            if id(part) not in seen:
                seen.add(id(part))
                found.append(part)
    return found


def is_from_a_cell(thing: object) -> bool:
    """Whether this is a function or a class that a cell defined."""
    if isinstance(thing, FunctionType):
        is_generated = thing.__code__.co_filename == "<string>"  # As a dataclass's methods are.
        return thing.__globals__.get("__name__") == "__main__" and not is_generated
    return isinstance(thing, type) and thing.__module__ == "__main__"


def packages_used(thing: object) -> set[str]:
    """The packages that code from the cells uses."""
    homes = (
        one.__name__ if isinstance(one, ModuleType) else getattr(one, "__module__", None)
        for one in reached_from(thing)
    )
    return {home.partition(".")[0] for home in homes if isinstance(home, str)} - {"__main__"}


def kernel() -> Any:
    """IPython's shell, if this process has one."""
    return getattr(sys.modules.get("IPython"), "get_ipython", lambda: None)()


def _parts(thing: object) -> list[object]:
    if isinstance(thing, property):
        return [thing.fget, thing.fset]
    is_wrapper = callable(thing) or isinstance(thing, classmethod)
    parts = [getattr(thing, "__wrapped__", None)] if is_wrapper else []
    if isinstance(thing, FunctionType) and is_from_a_cell(thing):
        parts += [thing.__globals__.get(name) for name in sorted(global_names(thing.__code__))]
    elif isinstance(thing, type) and is_from_a_cell(thing):
        parts += [*thing.__bases__, *vars(thing).values()]
    return parts


def _no_keyboard(prompt: object = "") -> NoReturn:
    raise EOFError


def _call(module: ModuleType, name: str, *arguments: object, **keywords: object) -> object:
    return getattr(module, name)(*arguments, **keywords)


def _cell_name(file: str) -> str:
    try:
        label = kernel().compile.format_code_name(file)[1]
    except (LookupError, AttributeError, TypeError):  # An older IPython does not tell the number.
        return "your cell"
    return f"cell {label.removeprefix('In')}"


def _quoted(file: str, place: re.Match[str]) -> str:
    line = linecache.getline(file, int(place[1])).strip()
    return f"{_cell_name(file)}, line {place[1]}{place[2] or f' (`{line}`)'}"
