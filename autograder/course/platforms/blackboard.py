"""Blackboard: `{assignment}_{username}_attempt_{time}_{file}`, and a receipt for each attempt."""

import os
import re
from collections.abc import Iterator
from contextlib import suppress

from autograder.course.platforms.piece import Piece, unwrapped
from autograder.run.tree import File, Folder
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
    named = [(found, item) for item in download.items() if (found := _NAME.fullmatch(item.name))]
    # Both the assignment and a username can hold an underscore.
    words = [found["head"].split("_")[:-1] for found, _ in named]
    assignment = os.path.commonprefix(words)  # noqa: RUF071
    people = {
        found["head"]: (found["head"].split("_", len(assignment))[-1],) * 2 for found, _ in named
    }
    for found, item in named:
        if isinstance(item, File) and not found["file"]:
            with suppress(InputError):
                line = _FIRST_LINE.match(decode(item.read(1_000_000))[:500])
                if line and found["head"].endswith(f"_{line['username']}"):
                    people[found["head"]] = line["name"] or line["username"], line["username"]
    for found, item in named:
        name, username = people[found["head"]]
        work = unwrapped(item, found["file"] or "Blackboard's receipt.txt")
        yield Piece(item.name, name, username, work, found["time"])
