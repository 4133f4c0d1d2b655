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
    """One item of a download, and what the platform says of it, on one reading of its name."""

    origin: str
    """The item's name in the download."""
    student: str
    id: str
    """As the download has it. Whether it is a person's or a team's is not yet known."""
    work: Folder
    """The student's own files in it, under their own names."""
    time: str = ""
    """As the platform wrote it. One student's pieces with one time are one attempt."""
    late: bool | None = None
    note: str = ""
    upload: int | None = None
    """The file's own id, if the platform numbers files. A later upload has a higher one."""
    file: str = ""
    """That upload's name."""


def unwrapped(item: Item, name: str | None) -> Folder:
    """The work in an item: a folder as it is, or else the item under the student's name for it."""
    if isinstance(item, Folder) and not name:
        return item
    own_name = name or "submission" + PurePosixPath(item.name).suffix
    return Folder.of(item.name, [replace(item, name=own_name)])
