"""Which of one student's uploads count, where a platform renames a file that it has seen before.

Canvas calls a second `exact.py` `exact-1.py`, and after several tries `exact-{uuid}.py`. A student
may also have chosen such names, for files that hold different answers. So the content decides.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from pathlib import PurePosixPath

from autograder.course.downloads.platforms.piece import ASSIGNED_FILES, Piece, unwrapped
from autograder.run.collect import Contents
from autograder.run.tree import Folder
from ghostbusters import InputError
from ghostbusters.answers import ALL_MODULES

_ADDITION = re.compile(r"(?:-[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}|-\d+)+(?=\.\w+$)")
_DEFINITION = re.compile(r"^(?:class|def)[ \t]+(\w+)", re.MULTILINE)


def without_older_uploads(pieces: list[Piece]) -> list[Piece]:
    """One student's pieces, in which a file that a later one replaces holds no work."""
    versions: dict[str, list[Piece]] = defaultdict(list)
    for piece in sorted(pieces, key=lambda piece: piece.upload or 0):
        versions[_ADDITION.sub("", piece.file)].append(piece)
    return [piece for name, same in versions.items() for piece in _versions(name, same)]


def _versions(name: str, same: list[Piece]) -> Iterator[Piece]:
    *older, latest = same
    is_one_file = PurePosixPath(name).stem.lower() in ASSIGNED_FILES or any(
        piece.file == name for piece in same
    )
    later, stands_alone = _defined(latest) if older else set(), True
    for piece in reversed(older):
        defined = _defined(piece)
        if defined <= later and (defined or is_one_file):
            note = f"the latest of {len(same)} {name} counts"
            yield replace(piece, work=Folder.of(name, []), note=note)
        elif defined & later:
            # What lies in a zip counts only for the answers that no loose file has.
            packed = Folder.of(f"upload {piece.upload}.zip", piece.work.items())
            note = f"{piece.file} counts only for what later uploads lack"
            yield replace(piece, work=Folder.of(name, [packed]), note=note)
        else:
            stands_alone = False
            yield piece
        later |= defined
    (item,) = latest.work.listing()
    yield replace(latest, work=unwrapped(item, name)) if stands_alone else latest


def _defined(piece: Piece) -> set[str]:
    """The answers in an upload. If it has none, whatever else it defines."""
    try:
        code = "\n".join(Contents(piece.work).files.values())
    except InputError:
        return set()
    names = set(_DEFINITION.findall(code))
    return names & ALL_MODULES.keys() or names
