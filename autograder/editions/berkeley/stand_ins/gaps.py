"""The errors that a stand-in raises when it lacks something that a student's code asks for."""

from collections.abc import Iterable
from difflib import get_close_matches
from typing import Any, NoReturn

from ghostbusters.errors import InputError


class Gap(InputError, AttributeError):
    """A limit of the grader. It is an AttributeError too, so that `hasattr` works."""


def missing_name(owner: str, name: str, known_names: Iterable[str]) -> Gap:
    """Return the error for a name that none of the known editions has."""
    similar = get_close_matches(name, known_names, n=1)
    suggestion = f" Did you mean {similar[0]}?" if similar else ""
    return Gap(
        f"The grader's stand-in for {owner} has no {name}.{suggestion} If your course's {owner} "
        "has it, this is a gap in the grader and not your error: tell your instructor."
    )


def needs_engine(name: str) -> Any:
    """Return a placeholder for a class or function that is part of Berkeley's own game engine.

    It can be imported and subclassed. Calling it, or reading an attribute of it, raises `Gap`.
    """

    def refuse(*arguments: object, **keywords: object) -> NoReturn:
        raise Gap(
            f"The grader has no working {name}, which is part of your course's game engine. "
            "This is a gap in the grader and not your error: tell your instructor."
        )

    class RefusingType(type):
        __getattr__ = refuse

    return RefusingType(name, (), {"__init__": refuse})


class StandIn:
    """The base of the objects that students' code is given. A missing attribute raises `Gap`."""

    def __getattr__(self, name: str) -> Any:
        raise missing_name(type(self).__name__, name, [*dir(type(self)), *vars(self)])
