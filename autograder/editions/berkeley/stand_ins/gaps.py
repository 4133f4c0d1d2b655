"""What a stand-in says when it is asked for something that it does not have."""

from collections.abc import Iterable
from difflib import get_close_matches
from typing import Any, NoReturn

from ghostbusters.errors import InputError


class Gap(InputError, AttributeError):
    """A limit of the grader. It is an AttributeError too, so that `hasattr` works."""


def unknown(owner: str, name: str, known: Iterable[str]) -> Gap:
    """The error for a name that no edition known to us has."""
    nearest = "".join(f" Did you mean {one}?" for one in get_close_matches(name, known, n=1))
    return Gap(
        f"The grader's stand-in for {owner} has no {name}.{nearest} If your course's {owner} has "
        "it, this is a gap in the grader and not your error: tell your instructor."
    )


def needs_engine(name: str) -> Any:
    """For a class or function that runs Berkeley's own game. It can be imported or subclassed."""

    def refuse(*arguments: object, **keywords: object) -> NoReturn:
        raise Gap(
            f"The grader has no working {name}, which is part of your course's game engine. "
            "This is a gap in the grader and not your error: tell your instructor."
        )

    lookup = {"__getattr__": lambda _, attribute: refuse()}
    return type("Engine", (type,), lookup)(name, (), {"__init__": refuse})


class StandIn:
    """An object that students are handed."""

    def __getattr__(self, name: str) -> Any:
        raise unknown(type(self).__name__, name, [*dir(type(self)), *vars(self)])
