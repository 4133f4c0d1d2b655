"""What every platform's reader yields."""

from dataclasses import dataclass, replace
from pathlib import PurePosixPath

from autograder.run.tree import Folder, Item
from ghostbusters.answers import ALL_MODULES, reference_file

ASSIGNED_FILES = {
    *(reference_file(name).stem.lower() for name in ALL_MODULES),
    *("inference", "bustersagents", "factoroperations"),
}
"""The files that a handout asks for, ours or Berkeley's, in lower case and without `.py`."""


@dataclass(frozen=True)
class Piece:
    """One item of a download, and what the platform says of it."""

    origin: str
    """The item's name in the download."""
    student: str
    id: str
    work: Folder
    """The student's own files in it, under their own names."""
    time: str = ""
    """As the platform wrote it. One student's pieces with one time are one attempt."""
    late: bool | None = None
    note: str = ""


def unwrapped(item: Item, name: str | None) -> Folder:
    """The work in an item: a folder as it is, or else the item under the student's name for it."""
    if isinstance(item, Folder) and not name:
        return item
    own_name = name or "submission" + PurePosixPath(item.name).suffix
    return Folder.of(item.name, [replace(item, name=own_name)])
