"""Moodle: `{name}_{participant id}_assignsubmission_{kind}`, as a folder or before `_{file}`."""

import re
from collections.abc import Iterator

from autograder.course.downloads.platforms.piece import Piece, unwrapped
from autograder.run.tree import MACOS_TWIN, Folder

# A team has its group's name and id. The default team has no id.
_NAME = re.compile(r"(?P<name>.*?)(?:_(?P<id>\d+))?_assignsubmission_[a-z0-9]+(?:_(?P<file>.*))?")


def read(download: Folder) -> Iterator[Piece]:
    """A piece for each folder or file."""
    for item in download.listing():  # A name can start with a dot, as .NET Ninjas does.
        if (found := _NAME.fullmatch(item.name)) and not found["name"].startswith(MACOS_TWIN):
            yield Piece(item.name, found["name"], found["id"] or "", unwrapped(item, found["file"]))
