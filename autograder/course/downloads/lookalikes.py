"""Signs that a layout is not what it seems: one student in many items, or many in one."""

import re
from collections import Counter
from contextlib import suppress

from autograder.course.downloads.platforms.piece import ASSIGNED_FILES
from autograder.course.downloads.roster import is_work, stem
from autograder.run.collect import Contents
from autograder.run.tree import File, Folder
from ghostbusters import InputError
from ghostbusters.submission.importer import module_name

CROWD = 4
"""So many versions of one class are not one student's drafts."""

_PART = re.compile(
    rf"(?<![a-z])(?:{'|'.join(sorted(ASSIGNED_FILES))}|(?:attempt|revision)[\W_]*\d+)(?![a-z])"
)
_DRAFT = re.compile(r"(?<![a-z])(?:old|new|backup|copy|draft|final|v\d+)(?![a-z])")
_CLASS = re.compile(r"^class\s+(\w*(?:Inference|Filter|Agent))\b", re.MULTILINE)


def parts_of_one(folder: Folder) -> list[str]:
    """Names that differ only in which file or attempt they are: a_exact.py and a_greedy.py."""
    owners: dict[str, dict[str, str]] = {}
    for item in filter(is_work, folder.items()):
        name = stem(item).lower()
        if part := _PART.search(name):
            # A platform may number each file, so the numbers count only if they are all there is.
            rest = _PART.sub("", name)
            owner = re.sub(r"[\W\d_]", "", rest) or re.sub(r"\D", "", rest)
            owners.setdefault(owner, {})[part[0]] = item.name
    return next((list(parts.values()) for parts in owners.values() if len(parts) > 1), [])


def count_students(folder: Folder) -> int:
    """How many of a folder's items each define the same class. The count stops at a crowd."""
    work = list(filter(is_work, folder.items()))
    loose = {module_name(item.name).lower() for item in work if isinstance(item, File)}
    if loose & ASSIGNED_FILES:
        return 1
    definitions: Counter[str] = Counter()
    for item in work:
        if not _DRAFT.search(item.name.lower()):
            with suppress(InputError):
                definitions.update(set(_CLASS.findall("\n".join(Contents(item).files.values()))))
        if CROWD in definitions.values():
            break
    return max(definitions.values(), default=1)
