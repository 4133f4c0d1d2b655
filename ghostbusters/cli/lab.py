"""Run one of the lab's examples."""

from importlib import import_module
from importlib.util import find_spec
from types import ModuleType

from ghostbusters.cli.shell import not_in_handout
from ghostbusters.errors import InputError, suggest

_MODULE_BY_EXAMPLE = {
    "weather": "lab_lectures",
    "clockwise": "lab_lectures",
    "corridor": "lab_lectures",
    "landmarks": "lab_lectures",
    "robot": "lab_robot",
}
"""Each module has `run(name, argv)` and `summary(name)`. A handout may lack either module."""


def run(argv: list[str]) -> int:
    """Run the example that the first argument names, and return its exit status."""
    name = argv[0].lower() if argv else ""
    available = [
        example
        for example, module in _MODULE_BY_EXAMPLE.items()
        if find_spec(f"ghostbusters.cli.{module}")
    ]
    if name in available:
        return int(_module_of(name).run(name, argv[1:]))
    if name in _MODULE_BY_EXAMPLE:
        raise not_in_handout(f"`lab {name}`")
    if name not in ("-h", "--help"):
        raise InputError(f"`lab` needs an example's name first. {suggest(name, available)}")
    print(f"usage: python -m ghostbusters lab NAME [--help]\n\n{__doc__}\n")
    for example in available:
        print(f"  {example:<10} {_module_of(example).summary(example)}")
    return 0


def _module_of(example: str) -> ModuleType:
    return import_module(f"ghostbusters.cli.{_MODULE_BY_EXAMPLE[example]}")
