"""Blackboard: `{assignment}_{username}_attempt_{time}_{file}`, and a receipt for each attempt."""

import os
import re
from collections.abc import Iterator
from contextlib import suppress

from autograder.course.downloads.platforms.piece import Piece, unwrapped
from autograder.run.tree import MACOS_TWIN, File, Folder, Item
from ghostbusters import InputError
from ghostbusters.files import decode

# "attempt" is in the instructor's language.
_NAME = re.compile(
    r"(?P<head>.+?_.+?)_[^\W\d_]+_(?P<time>\d{4}(?:-\d\d){5})(?:_(?P<file>.+)|\.txt)"
)
_FIRST_LINE = re.compile(
    r"\s*[^:\n]+: *(?P<name>.*?) *\((?P<username>[^()\n]+)\)\s*$", re.MULTILINE
)


def read(download: Folder) -> Iterator[Piece]:
    """A piece for each file. A receipt gives the student's name, and may hold a typed answer."""
    items = [item for item in download.listing() if not item.name.startswith(MACOS_TWIN)]
    named = [(found, item) for item in items if (found := _NAME.fullmatch(item.name))]
    people = {
        found["head"]: person
        for found, item in named
        if not found["file"] and (person := _receipt(item, found["head"]))
    }
    # Both the assignment and a username can hold an underscore. A receipt shows where they meet.
    titles = [head.removesuffix(f"_{username}") for head, (_, username) in people.items()]
    words = [title.split("_") for title in titles] or [f["head"].split("_")[:-1] for f, _ in named]
    assignment = os.path.commonprefix(words)  # noqa: RUF071
    for found, _ in named:
        people.setdefault(found["head"], (found["head"].split("_", len(assignment))[-1],) * 2)
    for found, item in named:
        name, username = people[found["head"]]
        work = unwrapped(item, found["file"] or "Blackboard's receipt.txt")
        yield Piece(item.name, name, username, work, found["time"])


def _receipt(item: Item, head: str) -> tuple[str, str] | None:
    """The name and the username that a receipt gives."""
    with suppress(InputError):
        text = decode(item.read(1_000_000))[:500] if isinstance(item, File) else ""
        if (line := _FIRST_LINE.match(text)) and head.endswith(f"_{line['username']}"):
            return line["name"] or line["username"], line["username"]
    return None
