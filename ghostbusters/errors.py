"""The errors that this library raises on purpose."""

from collections.abc import Iterable
from typing import TypeVar

Error = TypeVar("Error", bound=Exception)


class InputError(ValueError):
    """Input that cannot be used. The message says where, what, and what to do."""


class ImpossibleEvidence(ValueError):
    """Evidence that has probability 0 in every state that is still believed possible."""


def tagged(tag: str, error: Error) -> Error:
    """The error, with a fixed word by which code can know it however it is worded."""
    vars(error)["tag"] = tag
    return error


def tag_of(error: BaseException) -> str:
    """The word that `tagged` gave an error, or else nothing."""
    return str(vars(error).get("tag", ""))


def suggest(word: str, choices: Iterable[str]) -> str:
    """The end of a message about an unknown name: the nearest choice, or else all of them."""
    from difflib import get_close_matches

    spelling = {choice.lower(): choice for choice in choices}
    nearest = get_close_matches(word.lower(), spelling, n=1)
    if nearest:
        return f"Did you mean {spelling[nearest[0]]}?"
    return f"Choose from {', '.join(spelling.values())}."
