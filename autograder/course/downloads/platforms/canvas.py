"""Canvas: `{name}[_LATE]_{user id}_{attachment id}_{file}`, all in one folder."""

import re
from collections.abc import Iterator

from autograder.course.downloads.platforms.piece import Piece, unwrapped
from autograder.course.sheets.spelling import tidy
from autograder.run.tree import Folder, Item

ANONYMOUS = "anon"
"""Everybody's name, if the assignment is graded anonymously."""

_FILE = r"_(?:(?P<attachment>[1-9]\d*)_(?P<file>.+)|(?P<entry>(?:text|link)\.html))"
_ANONYMOUS = re.compile(rf"(?P<late>LATE_)?{ANONYMOUS}_(?P<id>[A-Za-z0-9]{{5}}){_FILE}")
_AFTER_NAME = re.compile(rf"(?P<late>_LATE|_late)?_(?P<id>[1-9]\d*){_FILE}")
_NAME = re.compile(r"[^\sA-Z]*")
_INNER_NUMBERS = re.compile(r"_\d+_\d+_\d*[^\d_]")
"""Canvas breaks these up in a name. It leaves numbers at the end, as in team_1."""


def read(download: Folder) -> Iterator[Piece]:
    """A piece for each way to read each file's name."""
    items = [readings for item in download.items() if (readings := _readings(item))]
    if all(readings[0].student == ANONYMOUS for readings in items):
        items = [readings[:1] for readings in items]
    plain = [readings for readings in items if len(readings) == 1]
    if any(_are_ids([readings[end] for readings in plain or items]) for end in (0, -1)):
        yield from (piece for readings in items for piece in readings)


def is_spelling(spelled: str, name: str) -> bool:
    """Whether a file's name could start so, for a student with this name."""
    return re.sub(r"[\W_]", "", tidy(spelled)) == re.sub(r"[\W_]", "", tidy(name))


def plain_name(piece: Piece) -> str:
    """A name for the item that can be read only as this piece."""
    name = re.sub(r"_(?=\d)", "-", piece.student) + "_LATE" * bool(piece.late)
    file = re.sub(r"^(\d+)_", r"\1-", piece.file)
    if not piece.upload:
        return f"{name}_{piece.id}_{file}"
    return f"{name}_{piece.id}_{piece.upload}_{re.sub('^(?=text|link)', 'my-', file)}"


def _readings(item: Item) -> list[Piece]:
    ways = [(ANONYMOUS, found)] if (found := _ANONYMOUS.fullmatch(item.name)) else []
    for joint in re.finditer("_", item.name):
        name, found = item.name[: joint.start()], _AFTER_NAME.fullmatch(item.name, joint.start())
        if found and _NAME.fullmatch(name) and not (ways and _INNER_NUMBERS.search(name)):
            ways.append((name, found))
    pieces: dict[tuple[str, int], Piece] = {}
    for name, found in ways:
        file, upload = found["file"] or found["entry"], int(found["attachment"] or 0)
        work, late = unwrapped(item, file), bool(found["late"])
        piece = Piece(item.name, name, found["id"], work, late=late, upload=upload, file=file)
        pieces.setdefault((piece.id, upload), piece)
    return list(pieces.values())


def _are_ids(pieces: list[Piece]) -> bool:
    """The numbers in `one_2026_10_hw.zip` or `hw_2026_10_one.zip` are the same for everybody."""
    users = {(piece.id, piece.student) for piece in pieces}
    uploads = {(piece.id, piece.upload) for piece in pieces}
    shared_upload = len({name for _, name in users}) == 1 and len(uploads) < len(pieces)
    return len(users) == len({number for number, _ in users}) and not shared_upload
