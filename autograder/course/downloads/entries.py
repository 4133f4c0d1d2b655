"""The entries of a class. Each entry is one student or team, with the work that counts."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from pathlib import Path, PurePosixPath
from typing import NewType

from autograder.course.downloads.platforms import ParsedItem
from autograder.course.sheets.gradebook import GradebookRow, Timing
from autograder.run.collect import is_code
from autograder.run.file_kinds import is_notebook, notebook_stem
from autograder.run.tree import Folder, Item, on_disk

TeamId = NewType("TeamId", str)
"""The id of a group. Groups and people are numbered separately, so it may equal a `PersonId`."""


@dataclass(frozen=True)
class Person:
    """One student of the gradebook, as the owner of some work."""

    row: GradebookRow

    @property
    def name(self) -> str:
        """The student's name as the gradebook spells it."""
        return self.row.name

    @property
    def rows(self) -> tuple[GradebookRow, ...]:
        """The rows of the gradebook that get the mark."""
        return (self.row,)

    def __str__(self) -> str:
        return self.row.label


@dataclass(frozen=True)
class Team:
    """A group of the gradebook, as the owner of some work. Each member's row gets the mark."""

    id: TeamId
    name: str
    rows: tuple[GradebookRow, ...]

    def __str__(self) -> str:
        return f'the team "{self.name}" of {" and ".join(row.label for row in self.rows)}'


Owner = Person | Team


@dataclass(frozen=True)
class Details:
    """What a platform says about a submission. Each field is a column of grades.csv."""

    id: str = ""
    late: bool | None = None
    """None if that is unknown. Of the downloads, only Canvas's says it."""
    submitted: str = ""
    note: str = ""
    days_late: int | None = None
    """The number of days or parts of a day after any extension, or None if that is unknown."""
    late_by: str = ""
    """The same delay in words, such as "1 day 3 hours"."""

    def label(self, student: str) -> str:
        """Return the name followed by this id, which tells two students of one name apart."""
        return student if self.id in ("", student) else f"{student} ({self.id})"


@dataclass(frozen=True)
class Entry:
    """One student's work. If a platform lists a team's members, they share the same `path`."""

    student: str
    path: Path | Item
    details: Details = Details()
    doubt: str = ""
    """The reason why it is not known which work counts, or whose it is. It then gets no mark."""
    owner: Owner | None = None
    """The student or team in the gradebook, if a gradebook was given and lists them."""
    items: tuple[ParsedItem, ...] = field(default=(), compare=False, repr=False)
    """The student's items in a platform's download. Work that the instructor added has none."""
    team: str = ""
    """The label of the team, if this entry is for one member who has adjustments of their own."""
    timings: tuple[Timing, ...] = ()
    """What Moodle's worksheet says about when this work came, in each of its owner's rows."""
    before_renaming: "Entry | None" = field(default=None, compare=False, repr=False)
    """The entry with the download's spelling of the name, if it now has the gradebook's."""

    @property
    def as_downloaded(self) -> "Entry":
        """The entry under the download's name, which is the same with or without a gradebook."""
        return self.before_renaming or self

    def open_work(self) -> Item:
        """Return the file or folder that holds the work, whether it is on disk or in a zip."""
        return on_disk(self.path) if isinstance(self.path, Path) else self.path

    @property
    def label(self) -> str:
        """The student's name and id. No two entries of a class have the same label."""
        return self.details.label(self.student)

    @property
    def gradebook_rows(self) -> tuple[GradebookRow, ...]:
        """The rows of the gradebook that get this entry's mark."""
        return self.owner.rows if self.owner else ()


def is_work(item: Item) -> bool:
    """Return whether an item could hold a student's code."""
    return isinstance(item, Folder) or item.suffix == ".zip" or is_code(item)


def work_in(folder: Folder) -> list[Item]:
    """Return the items of a folder that could hold a student's code."""
    return [item for item in folder.items() if is_work(item)]


def item_stem(item: Item) -> str:
    """Return the name of a folder, or the name of a file without its extension."""
    if isinstance(item, Folder):
        return item.name
    if is_notebook(item.name):
        return notebook_stem(item.name)
    return PurePosixPath(item.name).stem


def entry_for_each(items: list[Item]) -> list[Entry]:
    """Return an entry for each item, named after it. A file keeps its extension only if needed."""
    stem_counts = Counter(item_stem(item).casefold() for item in items)
    entries = []
    for item in items:
        stem = item_stem(item)
        name = item.name if stem_counts[stem.casefold()] > 1 else stem
        entries.append(Entry(name, item.path or item))
    return with_distinct_labels(entries)


def with_gradebook_names(entries: Iterable[Entry]) -> list[Entry]:
    """Return the entries under their owners' names, with distinct labels before and after."""
    renamed = []
    for entry in with_distinct_labels(entries):
        if entry.owner and entry.owner.name:
            # If no platform gave the entry an id, it was matched by the name of its folder.
            details = replace(entry.details, id=entry.details.id or entry.student)
            entry = replace(entry, student=entry.owner.name, details=details, before_renaming=entry)
        renamed.append(entry)
    return with_distinct_labels(renamed)


def with_distinct_labels(entries: Iterable[Entry]) -> list[Entry]:
    """Return the entries, with underscores added to names until all the labels differ.

    Reports are named after the labels, and many file systems ignore letter case, so this does too.
    """
    by_label: dict[str, Entry] = {}
    for entry in entries:
        while entry.label.casefold() in by_label:
            entry = replace(entry, student=entry.student + "_")
        by_label[entry.label.casefold()] = entry
    return list(by_label.values())
