"""Choosing which of a student's files count, when they handed in more than once.

Platforms show this in two ways. Blackboard and Brightspace put a time in each name, and then only
the latest attempt counts. Canvas renames a file that it has seen before, and then each answer is
taken from the latest upload that has it. `entries_from` handles both.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import PurePosixPath

from autograder.course.downloads.entries import Details, Entry, work_in
from autograder.course.downloads.platforms import ParsedItem, as_work
from autograder.course.downloads.times import ParsedTimes, interpret_times
from autograder.run.collect import Contents
from autograder.run.tree import Folder
from ghostbusters import InputError
from ghostbusters.answers import ALL_MODULES, reference_file

ASSIGNED_FILES = {
    *(reference_file(name).stem.lower() for name in ALL_MODULES),
    *("inference", "bustersagents", "factoroperations"),
}
"""The files that our handout or Berkeley's asks for, in lower case and without `.py`."""


def entries_from(items: Sequence[ParsedItem]) -> list[Entry]:
    """Return one entry for each student whom the items name, with the files that count."""
    by_student: dict[tuple[str, str], list[ParsedItem]] = defaultdict(list)
    for item in items:
        by_student[item.id, item.student].append(item)
    interpretations = interpret_times({item.time for item in items})
    return [_make_entry(own_items, interpretations) for own_items in by_student.values()]


def _make_entry(items: list[ParsedItem], interpretations: list[ParsedTimes]) -> Entry:
    """Return one student's entry. It is in doubt if their latest attempt cannot be determined."""
    student_id = items[0].id
    student = items[0].student or student_id
    times = sorted({item.time for item in items})
    latest = _latest_time(times, interpretations)
    if latest is None:
        doubt = (
            f"the dates of {len(times)} attempts cannot be put in order without doubt: "
            f"{'; '.join(times)}. Remove all but the latest from the download."
        )
        return Entry(student, Folder.of(student, []), Details(student_id), doubt)

    counted = [item for item in items if item.time == latest]
    if counted[0].upload_id is not None:
        counted = _resolve_repeated_uploads(counted)
    work = counted[0].work
    if len(counted) > 1:
        work = Folder(student, lambda: [file for item in counted for file in item.work.items()])

    notes = list(dict.fromkeys(item.note for item in counted if item.note))
    if len(times) > 1:
        notes.append(f"the latest of {len(times)} attempts counts")
        if dropped := _file_names(items) - _file_names(counted):
            notes.append(f"only an earlier one has {', '.join(sorted(dropped))}")
    submitted = latest
    meanings = {parsed_times.get(latest) for parsed_times in interpretations}
    if len(meanings) == 1 and None not in meanings:
        submitted = str(meanings.pop())
    elif latest:
        notes.append("the date cannot be read without doubt, and is given as written")
    late = None if counted[0].late is None else any(item.late for item in counted)
    details = Details(student_id, late, submitted, "; ".join(notes))
    return Entry(student, work, details, items=tuple(items))


def _latest_time(times: list[str], interpretations: list[ParsedTimes]) -> str | None:
    """Return the time that is the latest under every interpretation, or None if there is none."""
    if len(times) == 1:
        return times[0]
    if not all(time in parsed_times for parsed_times in interpretations for time in times):
        return None
    latest = {max(times, key=parsed_times.__getitem__) for parsed_times in interpretations}
    return latest.pop() if len(latest) == 1 else None


def _file_names(items: list[ParsedItem]) -> set[str]:
    return {file.name for item in items for file in work_in(item.work)}


# Repeated uploads

_CANVAS_SUFFIX = re.compile(r"(?:-[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}|-\d+)+(?=\.\w+$)")
_DEFINITION = re.compile(r"^(?:class|def)[ \t]+(\w+)", re.MULTILINE)


def _resolve_repeated_uploads(items: list[ParsedItem]) -> list[ParsedItem]:
    """Return one student's uploads, with the work removed from those that later ones replace.

    Canvas calls a second `exact.py` `exact-1.py`, and after several tries `exact-{uuid}.py`. A
    student may also have chosen such names for different answers, so the content decides.
    """
    versions: dict[str, list[ParsedItem]] = defaultdict(list)
    for item in sorted(items, key=lambda item: item.upload_id or 0):
        versions[_CANVAS_SUFFIX.sub("", item.file_name)].append(item)
    return [item for name in versions for item in _resolve_versions(name, versions[name])]


def _resolve_versions(name: str, versions: list[ParsedItem]) -> Iterator[ParsedItem]:
    """Yield what counts of each upload that may be the file `name`. `versions` is oldest first."""
    *older, latest = versions
    is_assigned = PurePosixPath(name).stem.lower() in ASSIGNED_FILES
    is_surely_one_file = is_assigned or any(item.file_name == name for item in versions)
    defined_later = _defined_names(latest) if older else set()
    has_separate_files = False
    for item in reversed(older):
        defined = _defined_names(item)
        if defined <= defined_later and (defined or is_surely_one_file):
            note = f"the latest of {len(versions)} {name} counts"
            yield replace(item, work=Folder.of(name, []), note=note)
        elif defined & defined_later:
            # The grader takes from a zip only the answers that no loose file has.
            as_zip = Folder.of(f"upload {item.upload_id}.zip", item.work.items())
            note = f"{item.file_name} counts only for what later uploads lack"
            yield replace(item, work=Folder.of(name, [as_zip]), note=note)
        else:
            has_separate_files = True
            yield item
        defined_later |= defined
    if has_separate_files:
        yield latest
    else:
        # The file gets its original name back, since the student's other files may import it.
        (file,) = latest.work.listing()
        yield replace(latest, work=as_work(file, name))


def _defined_names(item: ParsedItem) -> set[str]:
    """Return the answers that an upload defines or, if it has none, its other definitions."""
    try:
        code = "\n".join(Contents(item.work).files.values())
    except InputError:
        return set()
    names = set(_DEFINITION.findall(code))
    answers = names & ALL_MODULES.keys()
    return answers or names
