"""Finding the class in a download, which is a zip or a folder from any platform or from none.

`open_download` looks through any wrapping folders and zips for names that a platform would give.
If there are none, each item is one student. That guess could merge or split students' work, so a
layout that looks like one student in many items, or many students in one, is refused.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from autograder.course.downloads.attempts import ASSIGNED_FILES
from autograder.course.downloads.entries import (
    Entry,
    Team,
    entry_for_each,
    is_work,
    item_stem,
    with_gradebook_names,
    work_in,
)
from autograder.course.downloads.owners import identify_students, match_gradebook
from autograder.course.downloads.platforms import GRADESCOPE_METADATA, READERS, ParsedItem
from autograder.course.sheets.gradebook import Gradebook
from autograder.run.collect import MAX_ZIP_DEPTH, Contents
from autograder.run.tree import MACOS_TWIN, File, Folder, Item, is_litter, on_disk, unzip
from ghostbusters import InputError
from ghostbusters.display.style import plural
from ghostbusters.submission.importer import module_name

_PLATFORMS_OWN_FILES = (GRADESCOPE_METADATA, "index.html")
_LAYOUT_ADVICE = (
    "Give `class` a platform's download as it came, or a folder with one folder or zip for each "
    "student. If each item here is one student, add --plain."
)


@dataclass(frozen=True)
class Download:
    """The submissions of a class."""

    platform: str | None
    entries: list[Entry]
    notes: list[str]
    """Remarks for the instructor, such as which items are not graded."""

    def __str__(self) -> str:
        kind = f"{self.platform} download" if self.platform else "One folder or file each"
        has_teams = any(isinstance(entry.owner, Team) for entry in self.entries)
        noun = "team" if has_teams else "student"
        return f"{kind}: {plural(len(self.entries), noun)}"


@contextmanager
def open_download(
    path: Path, out: Path, plain: bool = False, gradebook: Gradebook | None = None
) -> Iterator[Download]:
    """Open a download. The files of its entries can be read until the context ends.

    `out` is the folder for the results, which is never taken for a student. If `plain` is true,
    each item is one student, whatever it looks like. A gradebook helps to tell whose an item is,
    and gives the entries their owners and its spelling of their names.
    """
    _check_apart(path, out)
    with ExitStack() as open_zips:
        item = on_disk(path)
        if isinstance(item, Folder):
            top = _class_folder(path.resolve().name, path, out)
        elif item.suffix == ".zip":
            top = unzip(item, open_zips)
        else:
            raise InputError(f"{path}: there is no folder or .zip of submissions here.")
        if plain:
            yield _one_student_per_item(top, gradebook)
            return
        layers = [
            _class_folder(layer.name, layer.path, out) if layer.path else layer
            for layer in _unwrap(top, open_zips)
        ]
        yield _find_class(layers, isinstance(item, File), gradebook)


def _check_apart(download: Path, out: Path) -> None:
    """Refuse to write the results among the submissions."""
    is_inside_out = download.resolve().is_relative_to(out.resolve())
    if is_inside_out and download.name in ("reports", "full-reports", "results"):
        raise InputError(f"{download}: the results would be written into this folder. Rename it.")
    if download.resolve() == out.resolve():
        raise InputError(f"{out}: --out must not be the folder of submissions itself.")


def _class_folder(name: str, path: Path, out: Path) -> Folder:
    """Return a folder without `out`. Links in it are followed, since the instructor made them."""
    in_order = sorted(path.iterdir(), key=str)  # Windows would sort paths without regard to case.
    children = [child for child in in_order if child.resolve() != out.resolve()]
    return Folder.of(name, [on_disk(child) for child in children])


def _unwrap(item: Item, open_zips: ExitStack) -> Iterator[Folder]:
    """Yield an item as a folder, and descend for as long as there is exactly one work item.

    For `download.zip/submissions/{ann,bob}`, this yields the zip and then `submissions`.
    """
    zip_depth = 0
    while isinstance(item, Folder) or (item.suffix == ".zip" and zip_depth < MAX_ZIP_DEPTH):
        if isinstance(item, File):
            zip_depth += 1
            try:
                item = unzip(item, open_zips)
            except InputError:
                return  # The student's row in grades.csv will say what is wrong with this zip.
        yield item
        work = work_in(item)
        if len(work) != 1:
            return
        item = work[0]


def _find_class(layers: list[Folder], is_zip: bool, gradebook: Gradebook | None) -> Download:
    """Return the class in the outermost layer that has a platform's names.

    If no layer has such names, the students are the items of one layer. With several layers, that
    could be a wrapped class or a class of one student:

        download.zip/hw4/{ann,bob}/exact.py   the innermost layer, as its items repeat an answer
        term/submissions/ann/exact.py         the layer that is named like a class
        term/ann/{old,new}/exact.py           the outermost layer, so `ann` is the one student
    """
    for layer in layers:
        if recognised := _recognise_platform(layer):
            platform, items = recognised
            return _from_platform(layer, platform, items, gradebook)

    innermost = layers[-1]
    work = work_in(innermost)
    if len(work) == 1 and _is_named_like_a_class(work[0]):
        _refuse_if_unreadable(work[0])
    wrappers = [layer for layer in layers[1:] if _is_named_like_a_class(layer)]
    # An instructor's own folder is taken at its word, unless a name in it says otherwise.
    may_be_wrapped = is_zip or bool(wrappers)
    if may_be_wrapped and _count_apparent_students(innermost) > 1:
        folder = innermost
    elif wrappers:
        folder = wrappers[-1]
    else:
        folder = layers[0]
    _refuse_one_student_in_many_items(folder)
    _refuse_many_students_in_one_item(folder)
    return _one_student_per_item(folder, gradebook)


def _refuse_if_unreadable(item: Item) -> None:
    """Raise the `InputError` that says why an item, such as a damaged zip, cannot be read."""
    Contents(item)


def _is_named_like_a_class(item: Item) -> bool:
    return "submissions" in item.name.lower()


def _recognise_platform(folder: Folder) -> tuple[str, list[ParsedItem]] | None:
    """Return the first platform that explains most of a folder's work, with its parsed items."""
    folder = Folder.of(folder.name, folder.listing())  # Every reader then shares one listing.
    work = {item.name for item in folder.listing() if is_work(item)}
    for platform, read in READERS.items():
        items = list(read(folder))
        explained = work & {item.origin for item in items}
        unexplained = {name for name in work - explained if not is_litter(name)}
        if items and (not unexplained or len(unexplained) < len(explained)):
            return platform, items
    return None


def _from_platform(
    folder: Folder, platform: str, items: list[ParsedItem], gradebook: Gradebook | None
) -> Download:
    """Return the class in a platform's download, with any work that the instructor added to it."""
    known_names = {*_PLATFORMS_OWN_FILES, *(item.origin for item in items)}
    notes = _notes_on_hidden_work(folder, known_names)
    added_items = []
    for item in folder.items():
        if item.name in known_names:
            continue
        if not is_work(item):
            notes.append(f"{item.name} is nobody's in this download, and is not graded.")
        elif _platform_of_whole_download(item):
            notes.append(f"{item.name} is a whole download too, and is not graded.")
        else:
            notes.append(f"{item.name} is not named as {platform} does, and has a row of its own.")
            added_items.append(item)
    has_same_ids = gradebook is not None and gradebook.platform == platform
    entries = identify_students(items, gradebook if has_same_ids else None)
    added = entry_for_each(added_items)
    if gradebook:
        entries = match_gradebook(entries, added, platform, gradebook)
    else:
        entries += added
    return Download(platform, with_gradebook_names(entries), notes)


def _one_student_per_item(folder: Folder, gradebook: Gradebook | None) -> Download:
    entries = entry_for_each(work_in(folder))
    if not entries:
        raise InputError(
            f"{folder.name}: there is no folder, .zip, .py or .ipynb in here to grade."
        )
    if gradebook:
        entries = with_gradebook_names(match_gradebook(entries, [], None, gradebook))
    notes = [
        f"{item.name} is not a folder, a .zip, a .py or a .ipynb, and is not graded."
        for item in folder.items()
        if not is_work(item)
    ]
    return Download(None, entries, notes + _notes_on_hidden_work(folder, set()))


def _notes_on_hidden_work(folder: Folder, known_names: set[str]) -> list[str]:
    """Return a note on each hidden item that could be a team's work, such as ".NET Ninjas".

    Such a name has a space, which `.git` and other tools' files lack. The twin files that macOS
    adds, such as "._Ann Lee.zip", are left out.
    """
    return [
        f"{item.name} is hidden by the dot in front, and is not graded. Rename it if it should be."
        for item in folder.listing()
        if item.name.startswith(".") and not item.name.startswith(MACOS_TWIN)
        if " " in item.name and is_work(item) and item.name not in known_names
    ]


def _platform_of_whole_download(item: Item) -> str | None:
    """Return the platform's name if this one item is a download of several students, else None."""
    with ExitStack() as open_zips:
        for layer in _unwrap(item, open_zips):
            if recognised := _recognise_platform(layer):
                platform, items = recognised
                if sum(bool(entry.details.id) for entry in identify_students(items, None)) > 1:
                    return platform
    return None


# Layouts in which an item is not one student

_TOO_MANY_FOR_DRAFTS = 4
"""This many versions of one Python class are taken for different students' work."""

_FILE_OR_ATTEMPT = re.compile(
    rf"(?<![a-z])(?:{'|'.join(sorted(ASSIGNED_FILES))}|(?:attempt|revision)[\W_]*\d+)(?![a-z])"
)
_DRAFT_NAME = re.compile(r"(?<![a-z])(?:old|new|backup|copy|draft|final|v\d+)(?![a-z])")
_ANSWER_CLASS = re.compile(r"^class\s+(\w*(?:Inference|Filter|Agent))\b", re.MULTILINE)


def _refuse_one_student_in_many_items(folder: Folder) -> None:
    """Refuse names that differ only in their file or attempt, as in a_exact.py and a_greedy.py."""
    names_by_student: dict[str, dict[str, str]] = defaultdict(dict)
    for item in work_in(folder):
        stem = item_stem(item).lower()
        if match := _FILE_OR_ATTEMPT.search(stem):
            file_or_attempt = match[0]
            rest = _FILE_OR_ATTEMPT.sub("", stem)
            # A platform may number each file, so digits count only if there are no letters.
            student = re.sub(r"[\W\d_]", "", rest) or re.sub(r"\D", "", rest)
            names_by_student[student][file_or_attempt] = item.name
    for names in names_by_student.values():
        if len(names) > 1:
            first, second, *_ = names.values()
            raise InputError(
                f"{folder.name}: {first} and {second} look like one student's work, and each "
                f"would get a row. {_LAYOUT_ADVICE} To grade one student, use --student-code."
            )


def _refuse_many_students_in_one_item(folder: Folder) -> None:
    """Refuse a folder whose items look like groups of students, such as a course's sections.

    One student may keep two versions of their work. But if most items seem to, or if one item has
    many versions, then the versions are more likely to be different students.
    """
    counts = {}
    for item in work_in(folder):
        if platform := _platform_of_whole_download(item):
            raise InputError(
                f"{folder.name}: {item.name} is a whole {platform} download, and would get one "
                "row. Give `class` that download by itself."
            )
        with ExitStack() as open_zips:
            layers = list(_unwrap(item, open_zips))
            counts[item.name] = _count_apparent_students(layers[-1]) if layers else 1
    crowded = [name for name, count in counts.items() if count > 1]
    if not crowded:
        return
    fullest = max(crowded, key=counts.__getitem__)
    if 2 * len(crowded) > len(counts) or counts[fullest] >= _TOO_MANY_FOR_DRAFTS:
        raise InputError(
            f"{folder.name}: {fullest} looks like several students' work, and would get one "
            f"row. {_LAYOUT_ADVICE}"
        )


def _count_apparent_students(folder: Folder) -> int:
    """Return how many of a folder's items define one Python class, such as `ExactInference`.

    Counting stops at `_TOO_MANY_FOR_DRAFTS`. A folder that directly holds an assigned file, such as
    exact.py, is one student's, whatever else is in it.
    """
    work = work_in(folder)
    loose_files = {module_name(item.name).lower() for item in work if isinstance(item, File)}
    if loose_files & ASSIGNED_FILES:
        return 1
    definitions: Counter[str] = Counter()
    for item in work:
        if not _DRAFT_NAME.search(item.name.lower()):
            with suppress(InputError):
                code = "\n".join(Contents(item).files.values())
                definitions.update(set(_ANSWER_CLASS.findall(code)))
        if _TOO_MANY_FOR_DRAFTS in definitions.values():
            break
    return max(definitions.values(), default=1)
