"""Who is in a class, and which work counts for each."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path, PurePosixPath

from autograder.course.downloads.dates import Calendar, calendars
from autograder.course.downloads.owner import Owner
from autograder.course.downloads.platforms.piece import Piece
from autograder.course.downloads.repeated_uploads import without_older_uploads
from autograder.run.collect import is_code
from autograder.run.notebooks.reading import is_notebook, notebook_stem
from autograder.run.tree import Folder, Item, on_disk
from ghostbusters import InputError


@dataclass(frozen=True)
class Details:
    """What a platform says of a submission. These are the last columns of grades.csv."""

    id: str = ""
    late: bool | None = None
    submitted: str = ""
    note: str = ""

    def label(self, student: str) -> str:
        """A name with this id, which tells two of one name apart."""
        return student if self.id in ("", student) else f"{student} ({self.id})"


@dataclass(frozen=True)
class Entry:
    """One student. The members of a team have the same `path`."""

    student: str
    path: Path | Item
    details: Details = Details()
    doubt: str = ""
    """Why it is not known which work counts, or whose it is. There is then no mark."""
    owner: Owner | None = None
    """Whose it is in the gradebook, if there is one."""

    @property
    def label(self) -> str:
        """The name with the id."""
        return self.details.label(self.student)


def check_apart(download: Path, out: Path) -> None:
    """Refuse to write results among the submissions."""
    inside = download.resolve().is_relative_to(out.resolve())
    if inside and download.name in ("reports", "full-reports", "results"):
        raise InputError(f"{download}: the results would be written into this folder. Rename it.")
    if download.resolve() == out.resolve():
        raise InputError(f"{out}: --out must not be the folder of submissions itself.")


def top_items(folder: Path, out: Path) -> list[Item]:
    """What a class's folder holds. A link here is the instructor's, and so it is followed."""
    return [on_disk(path) for path in sorted(folder.iterdir()) if path.resolve() != out.resolve()]


def is_work(item: Item) -> bool:
    """Whether this could hold a student's code."""
    return isinstance(item, Folder) or item.suffix == ".zip" or is_code(item)


def stem(item: Item) -> str:
    """A folder's name, or a file's without its ending."""
    if isinstance(item, Folder):
        return item.name
    return PurePosixPath(item.name).stem if not is_notebook(item.name) else notebook_stem(item.name)


def plain_entries(items: Iterable[Item], where: str) -> list[Entry]:
    """Each item is a student. Its ending is dropped, unless two names would then be the same."""
    work = list(filter(is_work, items))
    if not work:
        raise InputError(f"{where}: there is no folder, .zip, .py or .ipynb in here to grade.")
    clashes = Counter(stem(item).casefold() for item in work)
    return distinct(
        Entry(item.name if clashes[stem(item).casefold()] > 1 else stem(item), item.path or item)
        for item in work
    )


def distinct(entries: Iterable[Entry]) -> list[Entry]:
    """Entries whose labels differ in any letter case, since their reports are named by them."""
    unique: dict[str, Entry] = {}
    for entry in entries:
        while entry.label.casefold() in unique:
            entry = replace(entry, student=entry.student + "_")
        unique[entry.label.casefold()] = entry
    return list(unique.values())


def platform_entries(pieces: Sequence[Piece]) -> list[Entry]:
    """One entry for each student whom the pieces name."""
    students: dict[tuple[str, str], list[Piece]] = {}
    for piece in pieces:
        students.setdefault((piece.id, piece.student), []).append(piece)
    ways = calendars({piece.time for piece in pieces})
    return [_entry(own, ways) for own in students.values()]


def _entry(pieces: list[Piece], ways: list[Calendar]) -> Entry:
    number = pieces[0].id
    student = pieces[0].student or number
    times = sorted({piece.time for piece in pieces})
    latest = _latest(times, ways)
    if latest is None:
        doubt = (
            f"the dates of {len(times)} attempts cannot be put in order without doubt: "
            f"{'; '.join(times)}. Remove all but the latest from the download."
        )
        return Entry(student, Folder.of(student, []), Details(number), doubt)
    counted = [piece for piece in pieces if piece.time == latest]
    if counted[0].upload is not None:
        counted = without_older_uploads(counted)
    work = counted[0].work
    if len(counted) > 1:
        work = Folder(student, lambda: [item for piece in counted for item in piece.work.items()])
    notes = list(dict.fromkeys(piece.note for piece in counted if piece.note))
    if len(times) > 1:
        notes.append(f"the latest of {len(times)} attempts counts")
        if dropped := _names(pieces) - _names(counted):
            notes.append(f"only an earlier one has {', '.join(sorted(dropped))}")
    readings = {way.get(latest) for way in ways}
    if len(readings) == 1 and None not in readings:
        latest = str(readings.pop())
    elif latest:
        notes.append("the date cannot be read without doubt, and is given as written")
    late = None if counted[0].late is None else any(piece.late for piece in counted)
    return Entry(student, work, Details(number, late, latest, "; ".join(notes)))


def _latest(times: list[str], ways: list[Calendar]) -> str | None:
    """The time that is the last however the dates are read, if there is one."""
    if len(times) == 1:
        return times[0]
    if not all(time in way for way in ways for time in times):
        return None
    lasts = {max(times, key=way.__getitem__) for way in ways}
    return lasts.pop() if len(lasts) == 1 else None


def _names(pieces: list[Piece]) -> set[str]:
    return {item.name for piece in pieces for item in piece.work.items() if is_work(item)}
