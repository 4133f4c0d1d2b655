"""Canvas: `{name}[_LATE]_{user id}_{attachment id}_{file}`, all in one folder."""

import re
from collections.abc import Iterator
from pathlib import PurePosixPath

from autograder.course.platforms.piece import ASSIGNED_FILES, Piece, unwrapped
from autograder.run.tree import Folder, Item

_FILE = r"_(?:(?P<attachment>[1-9]\d*)_(?P<file>.+)|(?P<entry>(?:text|link)\.html))"
_ANONYMOUS = re.compile(r"(?P<late>LATE_)?(?P<name>anon)_(?P<id>[A-Za-z0-9]+)" + _FILE)
_NAMED = re.compile(
    r"(?P<name>[^\sA-Z]*?(?:_\d\d?(?=_\d{3,}_\d{3,}_))?)"  # A team can be called team_1.
    r"(?P<late>_LATE|_late)?_(?P<id>[1-9]\d*)" + _FILE
)

_Upload = tuple[re.Match[str], Item]


def read(download: Folder) -> Iterator[Piece]:
    """A piece for each file."""
    students: dict[str, list[_Upload]] = {}
    for item in download.items():
        if found := _ANONYMOUS.fullmatch(item.name) or _NAMED.fullmatch(item.name):
            students.setdefault(found["id"], []).append((found, item))
    if _are_ids([found for uploads in students.values() for found, _ in uploads]):
        for uploads in students.values():
            yield from _pieces(uploads)


def _are_ids(names: list[re.Match[str]]) -> bool:
    """The numbers in `one_2026_10_hw.zip` or `hw_2026_10_one.zip` are the same for everybody."""

    def count(*groups: str) -> int:
        return len({found.group(*groups) for found in names})

    shared_attachment = count("name") == 1 and count("id", "attachment") < len(names)
    return count("id", "name") == count("id") and not shared_attachment


def _pieces(uploads: list[_Upload]) -> Iterator[Piece]:
    """Canvas calls a second `exact.py` `exact-1.py`. Of the two, the later attachment counts."""
    versions: dict[str, list[_Upload]] = {}
    for found, item in sorted(uploads, key=lambda upload: int(upload[0]["attachment"] or 0)):
        name = re.sub(r"-\d+(?=\.\w+$)", "", found["file"] or found["entry"])
        versions.setdefault(name, []).append((found, item))
    for name, same in versions.items():
        # But `part-1.py` and `part-2.py` are two files.
        is_one_file = (
            len(same) == 1
            or PurePosixPath(name).stem.lower() in ASSIGNED_FILES
            or any(found["file"] == name for found, _ in same)
        )
        for found, item in same:
            work, note = unwrapped(item, name if is_one_file else found["file"]), ""
            if is_one_file and item is not same[-1][1]:
                work, note = Folder.of(name, []), f"the latest of {len(same)} {name} counts"
            yield Piece(item.name, found["name"], found["id"], work, "", bool(found["late"]), note)
