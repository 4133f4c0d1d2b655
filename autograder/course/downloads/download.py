"""Finding the class in whatever was downloaded: a zip or a folder, from any platform or none."""

import re
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path

from autograder.course.downloads.lookalikes import CROWD, count_students, parts_of_one
from autograder.course.downloads.owners.file_names import settled_entries
from autograder.course.downloads.owners.matching import with_owners
from autograder.course.downloads.platforms import READERS
from autograder.course.downloads.platforms.gradescope import METADATA
from autograder.course.downloads.platforms.piece import Piece
from autograder.course.downloads.roster import (
    Entry,
    check_apart,
    distinct,
    is_work,
    plain_entries,
    top_items,
)
from autograder.course.sheets.exports import Export
from autograder.run.collect import MAX_ZIP_DEPTH, Contents
from autograder.run.tree import File, Folder, Item, is_litter, on_disk, unzip
from ghostbusters import InputError

_PLATFORMS_OWN = (METADATA, "index.html")
_ADVICE = (
    "Give `class` a platform's download as it came, or a folder with one folder or zip for each "
    "student. If each item here is one student, add --plain."
)


@dataclass(frozen=True)
class Download:
    """A class."""

    platform: str | None
    entries: list[Entry]
    notes: list[str]
    """What the instructor should know of it."""

    def __str__(self) -> str:
        kind = f"{self.platform} download" if self.platform else "One folder or file each"
        return f"{kind}: {len(self.entries)} student{'s' * (len(self.entries) != 1)}"


@contextmanager
def open_download(
    path: Path, out: Path, plain: bool = False, export: Export | None = None
) -> Iterator[Download]:
    """A context in which the entries can be read. If `plain`, each item is one student.

    A gradebook helps to tell whose an item is, and gives the entries their owners.
    """
    check_apart(path, out)
    with ExitStack() as closing:
        item = on_disk(path)
        if isinstance(item, Folder):
            top = Folder.of(path.resolve().name, top_items(path, out))
        elif item.suffix == ".zip":
            top = unzip(item, closing)
        else:
            raise InputError(f"{path}: there is no folder or .zip of submissions here.")
        if plain:
            yield _plain(top, export)
            return
        layers = [
            Folder.of(layer.name, top_items(layer.path, out)) if layer.path else layer
            for layer in _layers(top, closing)
        ]
        yield _find(layers, isinstance(item, File), export)


def _find(layers: list[Folder], is_zip: bool, export: Export | None) -> Download:
    """Look through any wrapping for a platform's names, and else for one item for each student."""
    for layer in layers:
        if found := _recognise(layer):
            return _from_platform(layer, *found, export)
    last = list(filter(is_work, layers[-1].items()))
    if len(last) == 1 and _is_named_as_a_class(last[0]):
        Contents(last[0])  # If it is a zip that would not open, this says why.
    wrappers = list(filter(_is_named_as_a_class, layers[1:]))
    if (is_zip or wrappers) and count_students(layers[-1]) > 1:
        top = layers[-1]
    else:
        top = wrappers[-1] if wrappers else layers[0]
    _refuse_one_in_many(top)
    _refuse_many_in_one(top)
    return _plain(top, export)


def _is_named_as_a_class(item: Item) -> bool:
    return "submissions" in item.name.lower()


def _layers(item: Item, closing: ExitStack) -> Iterator[Folder]:
    """An item as a folder, and then each folder or zip that is alone in the last."""
    zips = 0
    while isinstance(item, Folder) or (item.suffix == ".zip" and zips < MAX_ZIP_DEPTH):
        if isinstance(item, File):
            zips += 1
            try:
                item = unzip(item, closing)
            except InputError:
                return  # Its own row will say what is wrong.
        yield item
        work = list(filter(is_work, item.items()))
        if len(work) != 1:
            return
        item = work[0]


def _recognise(folder: Folder) -> tuple[str, list[Piece]] | None:
    """The platform that explains most of the items that could hold code."""
    folder = Folder.of(folder.name, folder.listing())
    work = {item.name for item in folder.listing() if is_work(item)}
    for platform, read in READERS.items():
        pieces = list(read(folder))
        named = {piece.origin for piece in pieces}
        strangers = {name for name in work - named if not is_litter(name)}
        if pieces and (not strangers or len(strangers) < len(work & named)):
            return platform, pieces
    return None


def _from_platform(
    folder: Folder, platform: str, pieces: list[Piece], export: Export | None
) -> Download:
    known = {*_PLATFORMS_OWN, *(piece.origin for piece in pieces)}
    added, notes = [], _hidden(folder, known)
    for item in folder.items():
        if item.name in known:
            continue
        if not is_work(item):
            notes.append(f"{item.name} is nobody's in this download, and is not graded.")
        elif _platform_within(item):
            notes.append(f"{item.name} is a whole download too, and is not graded.")
        else:
            notes.append(f"{item.name} is not named as {platform} does, and has a row of its own.")
            added.append(item)
    entries = settled_entries(pieces, export if export and export.platform == platform else None)
    by_hand = plain_entries(added, folder.name) if added else []
    everybody = with_owners(entries, by_hand, platform, export) if export else entries + by_hand
    return Download(platform, distinct(everybody), notes)


def _plain(folder: Folder, export: Export | None) -> Download:
    notes = [
        f"{item.name} is not a folder, a .zip, a .py or a .ipynb, and is not graded."
        for item in folder.items()
        if not is_work(item)
    ]
    entries = plain_entries(folder.items(), folder.name)
    if export:
        entries = with_owners(entries, [], None, export)
    return Download(None, entries, notes + _hidden(folder, set()))


def _hidden(folder: Folder, known: set[str]) -> list[str]:
    """Notes on what may be a student's work. What a tool hides has no space in its name."""
    return [
        f"{item.name} is hidden by the dot in front, and is not graded. Rename it if it should be."
        for item in folder.listing()
        if re.match(r"\.(?!_).* ", item.name) and is_work(item) and item.name not in known
    ]


def _platform_within(item: Item) -> str | None:
    """The platform whose download of several students this item is, if it is one."""
    with ExitStack() as closing:
        for platform, pieces in filter(None, map(_recognise, _layers(item, closing))):
            if sum(bool(entry.details.id) for entry in settled_entries(pieces, None)) > 1:
                return platform
    return None


def _refuse_one_in_many(folder: Folder) -> None:
    if parts := parts_of_one(folder):
        raise InputError(
            f"{folder.name}: {' and '.join(parts[:2])} look like one student's work, and each "
            f"would get a row. {_ADVICE} To grade one student, use --student-code."
        )


def _refuse_many_in_one(folder: Folder) -> None:
    """One student may keep two versions. If most seem to, or one has many, they are people."""
    counts = {}
    for item in filter(is_work, folder.items()):
        if platform := _platform_within(item):
            raise InputError(
                f"{folder.name}: {item.name} is a whole {platform} download, and would get one "
                "row. Give `class` that download by itself."
            )
        with ExitStack() as closing:
            layers = list(_layers(item, closing))
            counts[item.name] = count_students(layers[-1]) if layers else 1
    crowds = sorted((name for name in counts if counts[name] > 1), key=lambda name: -counts[name])
    if crowds and (2 * len(crowds) > len(counts) or counts[crowds[0]] >= CROWD):
        raise InputError(
            f"{folder.name}: {crowds[0]} looks like several students' work, and would get one "
            f"row. {_ADVICE}"
        )
