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
            text = re.sub(rf"{re.escape(short)}, line (\d+)", partial(_quoted, file), text)
    return text


def packages_used(thing: object, seen: set[int] | None = None) -> Iterator[str]:
    """The packages that code from the cells uses, by itself or through other cells."""
    seen = set() if seen is None else seen
    if id(thing) in seen:
        return
    seen.add(id(thing))
    if callable(thing) or isinstance(thing, classmethod):
        thing = getattr(thing, "__wrapped__", thing)
    home = thing.__name__ if isinstance(thing, ModuleType) else getattr(thing, "__module__", None)
    parts: list[object] = []
    if home != "__main__":
        yield from [home.partition(".")[0]] if isinstance(home, str) else []
    elif isinstance(thing, FunctionType):
        parts = [thing.__globals__.get(name) for name in global_names(thing.__code__)]
    elif isinstance(thing, type):
        parts = [*thing.__bases__, *vars(thing).values()]
    for part in parts:
        yield from packages_used(part, seen)


def _no_keyboard(prompt: object = "") -> NoReturn:
    raise EOFError


def _call(module: ModuleType, name: str, *arguments: object, **keywords: object) -> object:
    return getattr(module, name)(*arguments, **keywords)


def _cell_name(file: str) -> str:
    try:
        label = sys.modules["IPython"].get_ipython().compile.format_code_name(file)[1]
    except (LookupError, AttributeError, TypeError):  # An older IPython does not tell the number.
        return "your cell"
    return f"cell {label.removeprefix('In')}"


def _quoted(file: str, place: re.Match[str]) -> str:
    line = linecache.getline(file, int(place[1])).strip()
    return f"{_cell_name(file)}, line {place[1]} (`{line}`)"
