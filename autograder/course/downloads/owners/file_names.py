"""Choosing between the readings of a file's name.

Canvas joins a name, a user's id, an upload's id and the file's own name with underscores. So
`a_1_2_3_x.py` is user 1's `3_x.py`, or else the `x.py` of user 2, whose name is `a_1`.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace

from autograder.course.downloads.platforms import canvas
from autograder.course.downloads.platforms.piece import Piece
from autograder.course.downloads.roster import Entry, platform_entries
from autograder.course.sheets.exports import Export, PersonId
from autograder.run.tree import Folder

Readings = list[Piece]
"""The ways to read one item's name."""


def settled_entries(pieces: Sequence[Piece], export: Export | None) -> list[Entry]:
    """An entry for each student, and one with no mark for each item that could be either's."""
    items: dict[str, Readings] = defaultdict(list)
    for piece in pieces:
        items[piece.origin].append(piece)
    if all(piece.upload is None for piece in pieces):  # Only a team's members share an item.
        return platform_entries(pieces)
    evidence = _Evidence(list(items.values()), export)
    left = [evidence.narrow(readings) for readings in items.values()]
    entries = platform_entries([readings[0] for readings in left if len(readings) == 1])
    for readings in (readings for readings in left if len(readings) > 1):
        doubt, origin = _doubt(readings, export), readings[0].origin
        # A mark for the rest of their files might be too low.
        ids = {piece.id for piece in readings}
        entries = [replace(e, doubt=doubt) if e.details.id in ids else e for e in entries]
        entries.append(Entry(origin, Folder.of(origin, []), doubt=doubt))
    return entries


class _Evidence:
    """What the whole download and the gradebook say of a reading."""

    def __init__(self, items: list[Readings], export: Export | None) -> None:
        self._export = export
        self._plain = {readings[0].origin: readings[0] for readings in items if len(readings) == 1}
        self._names = {piece.id: piece.student for piece in self._plain.values()}
        self._uploads: dict[int | None, list[Piece]] = defaultdict(list)
        for piece in (piece for readings in items for piece in readings if piece.upload):
            self._uploads[piece.upload].append(piece)
        # A team's files have the team's name, and the id of one member.
        named = sum(any(map(self._has_listed_name, readings)) for readings in items)
        self._of_people = 2 * named > len(items)

    def narrow(self, readings: Readings) -> Readings:
        """The readings that stand. A test that none passes says nothing."""

        def keep(test: Callable[[Piece], bool]) -> Readings:
            return list(filter(test, readings)) or readings

        if len(readings) == 1:
            return readings
        readings = keep(self._has_one_name)
        readings = keep(self._is_one_upload)
        if self._of_people:
            readings = keep(self._has_listed_name)
        elif any(map(self._is_listed, readings)):
            return keep(self._is_listed)
        return keep(lambda piece: self._names.get(piece.id) == piece.student)

    def _has_one_name(self, piece: Piece) -> bool:
        """All of a user's files start with the same name."""
        return canvas.is_spelling(piece.student, self._names.get(piece.id, piece.student))

    def _is_listed(self, piece: Piece) -> bool:
        return bool(self._export and self._export.lines_of(PersonId(piece.id)))

    def _has_listed_name(self, piece: Piece) -> bool:
        lines = self._export.lines_of(PersonId(piece.id)) if self._export else []
        return any(canvas.is_spelling(piece.student, line.name) for line in lines)

    def _is_one_upload(self, piece: Piece) -> bool:
        """An upload's id is one file's. Only a team's members can each have a copy of it."""
        return all(
            other.origin == piece.origin or (other.id != piece.id and other.file == piece.file)
            for other in self._uploads.get(piece.upload, [])
            # Any other reading may be a false one, whose number agrees by chance.
            if other.origin in self._plain or other.student == piece.student
        )


def _doubt(readings: Readings, export: Export | None) -> str:
    whose = " or ".join(f'{one.file} from user {one.id}, "{one.student}",' for one in readings)
    names = " or to ".join(map(canvas.plain_name, readings))
    advice = "Unpack" if export else "Add --gradebook, or unpack"
    return (
        f"{readings[0].origin} could be {whose.rstrip(',')}. "
        f"{advice} the download and rename the file to {names}."
    )
