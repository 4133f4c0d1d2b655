"""Run one of the lab's examples."""

from importlib import import_module
from types import ModuleType

from ghostbusters.answers import in_handout
from ghostbusters.cli import lab_robot
from ghostbusters.errors import InputError, suggest

_LECTURES = ("weather", "clockwise", "corridor", "landmarks")


def run(argv: list[str]) -> int:
    """Run the example that is named first."""
    name = argv[0].lower() if argv else ""
    lectures = () if in_handout() else _LECTURES
    if name == "robot":
        return lab_robot.run(argv[1:])
    if name in lectures:
        return int(_lectures().run(name, argv[1:]))
    if name in _LECTURES:
        raise InputError(f"`lab {name}` is part of the full project, and not of the handout.")
    if name not in ("-h", "--help"):
        advice = suggest(name, [*lectures, "robot"])
        raise InputError(f"`lab` needs an example's name first. {advice}")
    summaries = {one: _lectures().summary(one) for one in lectures} | {"robot": lab_robot.__doc__}
    print(f"usage: python -m ghostbusters lab NAME [--help]\n\n{__doc__}\n")
    print("\n".join(f"  {one:<10} {summary}" for one, summary in summaries.items()))
    return 0


def _lectures() -> ModuleType:
    return import_module("ghostbusters.cli.lab_lectures")
