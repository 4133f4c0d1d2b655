"""Parsing the names in each course platform's download. docs/platforms.md lists the layouts.

Each platform has one reader. A reader is given the folder at the top of a download, and yields a
`ParsedItem` for each item whose name it understands. If a name has several interpretations, the
reader yields them all, and `owners.py` chooses among them. To add a platform, write a reader and
list it in `READERS`, at the end of this file.
"""

import os
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from pathlib import PurePosixPath

from autograder.course.sheets.spreadsheet import text_key
from autograder.run.tree import MACOS_TWIN, File, Folder, Item
from ghostbusters import InputError
from ghostbusters.files import decode


@dataclass(frozen=True)
class ParsedItem:
    """One file or folder of a download, under one interpretation of its name."""

    origin: str
    """The item's name in the download."""
    student: str
    id: str
    """The id in the download. It is not yet known whether it is a person's or a team's."""
    work: Folder
    """The student's files in this item, under the names that the student gave them."""
    time: str = ""
    """The time as the platform wrote it. A student's items with the same time are one attempt."""
    late: bool | None = None
    note: str = ""
    upload_id: int | None = None
    """The file's own id, if the platform numbers its files. A later upload has a higher id."""
    file_name: str = ""
    """The name that the student gave to that upload."""


def as_work(item: Item, original_name: str | None) -> Folder:
    """Return a folder that holds the item under its original name.

    If the item is a folder that the platform made, and so has no original name, it is returned.
    """
    if isinstance(item, Folder) and not original_name:
        return item
    name = original_name or "submission" + PurePosixPath(item.name).suffix
    return Folder.of(item.name, [replace(item, name=name)])


# Canvas

CANVAS_ANONYMOUS = "anon"
"""Everybody's name, if the assignment is graded anonymously."""

_CANVAS_FILE = r"_(?:(?P<upload_id>[1-9]\d*)_(?P<file>.+)|(?P<text_entry>(?:text|link)\.html))"
_CANVAS_ANONYMOUS_ITEM = re.compile(
    rf"(?P<late>LATE_)?{CANVAS_ANONYMOUS}_(?P<id>[A-Za-z0-9]{{5}}){_CANVAS_FILE}"
)
_CANVAS_STUDENT = re.compile(r"[^\sA-Z]*")
_CANVAS_AFTER_STUDENT = re.compile(rf"(?P<late>_LATE|_late)?_(?P<id>[1-9]\d*){_CANVAS_FILE}")
_INNER_NUMBERS = re.compile(r"_\d+_\d+_\d*[^\d_]")
"""Two numbers between underscores, which Canvas never leaves in the middle of a student's name.

Without this rule, a file called `hw_4_2027_final.py` would be in doubt. Canvas does leave numbers
at the end of a name, as in `team_1`.
"""


def read_canvas(download: Folder) -> Iterator[ParsedItem]:
    """Yield every interpretation of each `{name}[_LATE]_{user id}_{upload id}_{file}`."""
    files = [options for item in download.items() if (options := _parse_canvas_name(item))]
    if all(options[0].student == CANVAS_ANONYMOUS for options in files):
        files = [options[:1] for options in files]
    sample = [options for options in files if len(options) == 1] or files
    first_options = [options[0] for options in sample]
    last_options = [options[-1] for options in sample]
    if _are_real_ids(first_options) or _are_real_ids(last_options):
        for options in files:
            yield from options


def is_canvas_spelling(spelling: str, name: str) -> bool:
    """Return whether Canvas could start the files of a student called `name` with `spelling`."""
    return re.sub(r"[\W_]", "", text_key(spelling)) == re.sub(r"[\W_]", "", text_key(name))


def unambiguous_canvas_name(parsed: ParsedItem) -> str:
    """Return a new name for a file, for which `parsed` is the only interpretation."""
    student = re.sub(r"_(?=\d)", "-", parsed.student)
    if parsed.late:
        student += "_LATE"
    file_name = re.sub(r"^(\d+)_", r"\1-", parsed.file_name)
    if not parsed.upload_id:
        return f"{student}_{parsed.id}_{file_name}"
    if file_name.startswith(("text", "link")):  # It could be taken for a typed answer.
        file_name = f"my-{file_name}"
    return f"{student}_{parsed.id}_{parsed.upload_id}_{file_name}"


def _parse_canvas_name(item: Item) -> list[ParsedItem]:
    """Return the interpretations of a name. The student's name could end at any underscore."""
    splits = []
    if match := _CANVAS_ANONYMOUS_ITEM.fullmatch(item.name):
        splits.append((CANVAS_ANONYMOUS, match))
    for underscore in re.finditer("_", item.name):
        student = item.name[: underscore.start()]
        match = _CANVAS_AFTER_STUDENT.fullmatch(item.name, underscore.start())
        is_ruled_out = bool(splits and _INNER_NUMBERS.search(student))
        if match and _CANVAS_STUDENT.fullmatch(student) and not is_ruled_out:
            splits.append((student, match))

    by_ids: dict[tuple[str, int], ParsedItem] = {}
    for student, match in splits:
        file_name = match["file"] or match["text_entry"]
        upload_id = int(match["upload_id"] or 0)
        parsed = ParsedItem(
            item.name,
            student,
            match["id"],
            as_work(item, file_name),
            late=bool(match["late"]),
            upload_id=upload_id,
            file_name=file_name,
        )
        by_ids.setdefault((parsed.id, upload_id), parsed)
    return list(by_ids.values())


def _are_real_ids(items: list[ParsedItem]) -> bool:
    """Return whether the numbers in these names differ as users' and uploads' ids would.

    The numbers in `one_2026_10_hw.zip` or `hw_2026_10_one.zip` are the same for every student.
    """
    ids = {item.id for item in items}
    names = {item.student for item in items}
    each_id_has_one_name = len({(item.id, item.student) for item in items}) == len(ids)
    repeats_an_upload = len({(item.id, item.upload_id) for item in items}) < len(items)
    return each_id_has_one_name and not (len(names) == 1 and repeats_an_upload)


# Moodle

# A team has its group's name and id. The default team has no id.
_MOODLE_ITEM = re.compile(
    r"(?P<name>.*?)(?:_(?P<id>\d+))?_assignsubmission_[a-z0-9]+(?:_(?P<file>.*))?"
)


def read_moodle(download: Folder) -> Iterator[ParsedItem]:
    """Yield each `{name}_{id}_assignsubmission_{kind}`, which is a folder or ends in `_{file}`."""
    # This includes hidden items, because a team such as ".NET Ninjas" starts with a dot.
    for item in download.listing():
        match = _MOODLE_ITEM.fullmatch(item.name)
        if match and not match["name"].startswith(MACOS_TWIN):
            work = as_work(item, match["file"])
            yield ParsedItem(item.name, match["name"], match["id"] or "", work)


# Blackboard

# The word before the time is "attempt" in the instructor's language.
_BLACKBOARD_ITEM = re.compile(
    r"(?P<prefix>.+?_.+?)_[^\W\d_]+_(?P<time>\d{4}(?:-\d\d){5})(?:_(?P<file>.+)|\.txt)"
)
_RECEIPT_FIRST_LINE = re.compile(
    r"\s*[^:\n]+: *(?P<name>.*?) *\((?P<username>[^()\n]+)\)\s*$", re.MULTILINE
)


def read_blackboard(download: Folder) -> Iterator[ParsedItem]:
    """Yield each `{assignment}_{username}_attempt_{time}_{file}`, and each attempt's receipt.

    A receipt is a text file that gives the student's name, and may hold a typed answer.
    """
    matches = []
    for item in download.listing():
        match = _BLACKBOARD_ITEM.fullmatch(item.name)
        if match and not item.name.startswith(MACOS_TWIN):
            matches.append((match, item))
    people = {}
    for match, item in matches:
        if not match["file"] and (person := _read_receipt(item, match["prefix"])):
            people[match["prefix"]] = person

    # Both the assignment and a username can hold underscores. A receipt shows where they meet.
    # Without receipts, the assignment is taken to be the words that all the names start with.
    if people:
        titles = [prefix.removesuffix(f"_{user}") for prefix, (_, user) in people.items()]
    else:
        titles = [match["prefix"].rpartition("_")[0] for match, _ in matches]
    title_words = os.path.commonprefix([title.split("_") for title in titles])  # noqa: RUF071

    for match, item in matches:
        guess = match["prefix"].split("_", len(title_words))[-1]
        name, username = people.get(match["prefix"], (guess, guess))
        work = as_work(item, match["file"] or "Blackboard's receipt.txt")
        yield ParsedItem(item.name, name, username, work, match["time"])


def _read_receipt(item: Item, prefix: str) -> tuple[str, str] | None:
    """Return the name and the username in a receipt, or None if it has none that fits `prefix`."""
    if not isinstance(item, File):
        return None
    try:
        match = _RECEIPT_FIRST_LINE.match(decode(item.read(1_000_000))[:500])
    except InputError:
        return None
    if not match or not prefix.endswith(f"_{match['username']}"):
        return None
    return match["name"] or match["username"], match["username"]


# Brightspace

_ONE_FIELD = r"(?:(?! - ).)*?"
"""Any text that does not run into the next field."""
_HAS_THREE_NUMBERS = r"(?=(?:(?:(?! - )\D)*\d+(?!\d)){3})"
"""A date and time has at least three numbers, so the 101 of `Team - 101` is not one."""
_TIME_OF_DAY = r"(?:\d{3}|\d[:_.]\d\d)"
_BRIGHTSPACE_ITEM = re.compile(
    r"(?P<id>\d+)-\d+ - (?P<name>.+?) ?- "
    rf"(?P<time>{_HAS_THREE_NUMBERS}{_ONE_FIELD}{_TIME_OF_DAY}{_ONE_FIELD})"
    r"(?: - (?P<file>.+)|\.zip)?"
)


def read_brightspace(download: Folder) -> Iterator[ParsedItem]:
    """Yield each `{user id}-{folder id} - {name} - {time}`, a folder or followed by ` - {file}`."""
    for item in download.items():
        if match := _BRIGHTSPACE_ITEM.fullmatch(item.name):
            work = as_work(item, match["file"])
            yield ParsedItem(item.name, match["name"], match["id"], work, match["time"])


# GitHub Classroom


def read_github_classroom(download: Folder) -> Iterator[ParsedItem]:
    """Yield each repository of `{assignment}-submissions/{assignment}-{username}/`."""
    folder_name = download.name.removesuffix(".zip")
    if not folder_name.endswith("-submissions"):
        return
    prefix = folder_name.removesuffix("submissions")
    for item in download.items():
        is_clone = item.path is not None and (item.path / ".git").exists()
        if isinstance(item, Folder) and (item.name.startswith(prefix) or is_clone):
            username = item.name.removeprefix(prefix)
            yield ParsedItem(item.name, username, username, item)


# Gradescope

GRADESCOPE_METADATA = "submission_metadata.yml"

_YAML_LINE = re.compile(r"(?P<indent> *)(?P<dash>- +)?:?(?P<key>[\w.]+):(?: +(?P<value>.*))?")
_YAML_ESCAPE = re.compile(r"\\(?:x([0-9A-Fa-f]{2})|u([0-9A-Fa-f]{4})|U(000[0-9A-Fa-f]{5})|(.))")


@dataclass
class _GradescopeRecord:
    """What Gradescope's metadata says about one submission."""

    submitters: list[dict[str, str]] = field(default_factory=list)
    time: str = ""
    attempts: int = 1

    @property
    def note(self) -> str:
        notes = []
        if len(self.submitters) > 1:
            notes.append(f"in a team of {len(self.submitters)}")
        if self.attempts > 1:
            notes.append(f"the active one of {self.attempts} attempts counts")
        return "; ".join(notes)


def read_gradescope(download: Folder) -> Iterator[ParsedItem]:
    """Yield each folder `submission_{id}` once for every submitter that the metadata lists."""
    items = {item.name: item for item in download.items()}
    metadata = items.get(GRADESCOPE_METADATA)
    if not isinstance(metadata, File):
        return
    for folder_name, record in _parse_metadata(metadata).items():
        if folder_name in items:
            work = as_work(items[folder_name], None)
        elif record.submitters:
            work = Folder.of(folder_name, [])
        else:
            continue
        for submitter in record.submitters or [{}]:
            student_id = submitter.get("sid") or submitter.get("email") or folder_name
            name = submitter.get("name") or student_id
            yield ParsedItem(folder_name, name, student_id, work, record.time, note=record.note)


def _parse_metadata(metadata: File) -> dict[str, _GradescopeRecord]:
    """Return the record of each submission, by the name of its folder.

    The file also holds every result that was ever shown, so it is read a line at a time. This
    understands only as much YAML as Gradescope uses for the few fields that we need.
    """
    records: dict[str, _GradescopeRecord] = {}
    record = _GradescopeRecord()
    section = ""
    section_indent = history_indent = 0  # 0 stands for an indentation that is not yet known.
    for text in _stream_lines(metadata):
        line = _YAML_LINE.fullmatch(text)
        if not line:
            continue
        indent = len(line["indent"])
        if indent == 0:
            record = records[line["key"]] = _GradescopeRecord()
            section = ""
            section_indent = 0
            continue
        section_indent = section_indent or indent
        if indent == section_indent and not line["dash"]:
            section = line["key"]
            history_indent = 0
            if section == "created_at":
                record.time = _yaml_scalar(line["value"] or "")
        elif section == "submitters":
            if line["dash"] or not record.submitters:
                record.submitters.append({})
            record.submitters[-1][line["key"]] = _yaml_scalar(line["value"] or "")
        elif section == "history" and line["dash"]:
            history_indent = history_indent or indent
            if indent == history_indent:
                record.attempts += 1
    return records


def _stream_lines(file: File) -> Iterator[str]:
    unfinished_line = b""
    for chunk in file.chunks():
        whole_lines, _, unfinished_line = (unfinished_line + chunk).rpartition(b"\n")
        yield from (line.rstrip() for line in decode(whole_lines).split("\n"))
    yield decode(unfinished_line).rstrip()


def _yaml_scalar(text: str) -> str:
    """Return a YAML value without its anchor, its quotes and its escapes."""

    def unescape(escape: re.Match[str]) -> str:
        hex_code = escape[1] or escape[2] or escape[3]
        return chr(int(hex_code, 16)) if hex_code else escape[4].replace("_", " ")

    text = re.sub(r"^[&!]\w* +", "", text)
    if text.startswith("'"):
        return text[1:].removesuffix("'").replace("''", "'")
    if text.startswith('"'):
        return _YAML_ESCAPE.sub(unescape, text[1:].removesuffix('"'))
    return "" if text in ("~", "null") or text.startswith("*") else text


READERS: dict[str, Callable[[Folder], Iterable[ParsedItem]]] = {
    "Gradescope": read_gradescope,
    "Moodle": read_moodle,
    "Blackboard": read_blackboard,
    "Brightspace": read_brightspace,
    "GitHub Classroom": read_github_classroom,
    "Canvas": read_canvas,
}
"""The readers, in the order that they are tried. Canvas's names are the likeliest by chance."""
