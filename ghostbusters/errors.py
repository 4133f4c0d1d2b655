"""The exceptions that this library raises on purpose, and helpers for their messages."""

from collections.abc import Iterable
from typing import TypeVar

Error = TypeVar("Error", bound=Exception)


class InputError(ValueError):
    """Raised for input that cannot be used. The message says where, what, and what to do."""


class ImpossibleEvidence(ValueError):
    """Raised for evidence that has probability 0 in every state that is still possible."""


def tagged(tag: str, error: Error) -> Error:
    """Mark an exception with a tag, and return it. Code can test the tag instead of the wording."""
    vars(error)["tag"] = tag
    return error


def tag_of(error: BaseException) -> str:
    """Return the tag that `tagged` gave an exception, or an empty string."""
    return str(vars(error).get("tag", ""))


def suggest(word: str, choices: Iterable[str]) -> str:
    """Return a sentence that suggests the choice nearest to `word`, or else lists all choices."""
    from difflib import get_close_matches  # Imported late, to keep start-up fast.

    spelling = {choice.lower(): choice for choice in choices}
    nearest = get_close_matches(word.lower(), spelling, n=1)
    if nearest:
        return f"Did you mean {spelling[nearest[0]]}?"
    return f"Choose from {', '.join(spelling.values())}."
