"""Brightspace: `{user id}-{folder id} - {name} - {time}`, as a folder or before ` - {file}`."""

import re
from collections.abc import Iterator

from autograder.course.downloads.platforms.piece import Piece, unwrapped
from autograder.run.tree import Folder

_WORDS = r"(?:(?! - ).)*?"
_DATE = r"(?=(?:(?:(?! - )\D)*\d+(?!\d)){3})"
"""A time has at least three numbers, so the 101 of `Team - 101` is none."""
_NAME = re.compile(
    r"(?P<id>\d+)-\d+ - (?P<name>.+?) ?- "
    rf"(?P<time>{_DATE}{_WORDS}(?:\d{{3}}|\d[:_.]\d\d){_WORDS})(?: - (?P<file>.+)|\.zip)?"
)


def read(download: Folder) -> Iterator[Piece]:
    """A piece for each folder or file."""
    for item in download.items():
        if found := _NAME.fullmatch(item.name):
            work = unwrapped(item, found["file"])
            yield Piece(item.name, found["name"], found["id"], work, found["time"])
