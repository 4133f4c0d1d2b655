"""Students' code as plain Python files, in the layout that similarity checkers read.

`code/` has one folder for each submission, and one for our public reference. `starter-code/` has
the code that every student was given, which a checker should ignore. The folders are flat, and
their names and those of their files are reduced to letters, digits and a few harmless signs. So no
name can lead out of its folder, or mean anything to a shell or in a checker's web page.
"""

import re
import sys
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from pathlib import PurePosixPath

from autograder.course.downloads.entries import Entry
from autograder.course.handouts.cutting import cut_answers, read_reference
from autograder.course.handouts.notebook_cells import make_notebook
from autograder.course.handouts.plan import HandoutPlan
from autograder.grader.assignment import Assignment, questions_of
from autograder.run.collect import Contents
from autograder.run.file_kinds import (
    HANDOUT_NOTEBOOK,
    has_cells,
    is_data,
    is_notebook,
    notebook_stem,
    unreadable_reason,
)
from autograder.run.notebooks.reading import python_in, read_notebook
from ghostbusters import InputError
from ghostbusters.submission.importer import module_name

CODE = "code"
STARTER_CODE = "starter-code"
REFERENCE = "_public-reference"
"""The folder of our own answers. No student's folder starts with an underscore."""

_NOTEBOOK_COMMAND = re.compile(r"^([ \t]*)([%!]+[A-Za-z].*)", re.MULTILINE)
_IMPORT = re.compile(r"^[ \t]*(?:from|import)[ \t]+(.*)", re.MULTILINE)
_WINDOWS_DEVICE = re.compile(r"con|prn|aux|nul|com\d|lpt\d", re.IGNORECASE)
_LONGEST_PART = 60
"""The most bytes that a name or an id adds to a path. Windows limits the length of a whole path."""


def code_files(entries: Sequence[Entry], assignment: Assignment) -> Iterator[tuple[str, bytes]]:
    """Yield the path and the content of each file of `code/`, reading one submission at a time.

    Work whose owner is in doubt is left out, so that a match is never put down to the wrong person.
    """
    yield from _files_in(f"{CODE}/{REFERENCE}", _public_reference(assignment))
    authors_by_work: dict[object, list[Entry]] = defaultdict(list)
    for entry in entries:
        if not entry.doubt and not entry.team:
            authors_by_work[entry.path].append(entry)
    answer_names = {question.class_name for question in assignment.questions.values()}
    folders = _DistinctNames()
    for authors in authors_by_work.values():
        folder = folders.claim(_folder_name(authors))
        yield from _files_in(f"{CODE}/{folder}", _answer_code(authors[0], answer_names))


def starter_files(assignment: Assignment) -> Iterator[tuple[str, bytes]]:
    """Yield the files of `starter-code/`: the blank answer files, and the notebook's code."""
    blanks = {}
    # A handout may also hold the file of a dropped question, so those are included.
    for question in questions_of(assignment.packs).values():
        with suppress(InputError):  # An instructor's question need not have a reference answer.
            source = read_reference(assignment.reference(question), [question.name])
            blanks[question.answer_file] = cut_answers(source)
    with suppress(InputError, SyntaxError):  # `handout` could not make this notebook either.
        plan = HandoutPlan.of(assignment)
        if all(question.answer_file in blanks for question in plan.questions):
            cells = read_notebook(make_notebook(plan, blanks).encode(), HANDOUT_NOTEBOOK)
            blanks[HANDOUT_NOTEBOOK] = _as_python(HANDOUT_NOTEBOOK, cells)
    yield from _files_in(STARTER_CODE, blanks)


def _public_reference(assignment: Assignment) -> dict[str, str]:
    """Return the answers that anybody can read in this project. An instructor's are private."""
    questions = [
        question
        for question in assignment.questions.values()
        if assignment.pack_of(question).is_ours
    ]
    names = [question.name for question in questions]
    sources = {}
    for question in questions:
        source = read_reference(assignment.reference(question), [question.name])
        sources[question.answer_file] = cut_answers(source, names, given=names)
    return sources


def _answer_code(entry: Entry, answer_names: Iterable[str]) -> dict[str, str]:
    """Return the student's files that define an answer, and those that they import.

    That leaves out the rest of a handout or a repository. If no file defines an answer, return all
    the code. If nothing can be read, return nothing: grades.csv says why.
    """
    try:
        files = Contents(entry.open_work()).files
        sources = {
            name: _as_python(name, text)
            for name, text in files.items()
            if not is_data(text) and not unreadable_reason(text)
        }
    except Exception:  # Whatever one submission holds, the rest of the class gets its files.
        return {}
    any_answer = "|".join(map(re.escape, answer_names))
    definition = re.compile(rf"^[ \t]*(?:class|def)[ \t]+(?:{any_answer})\b", re.MULTILINE)
    chosen = [name for name, source in sources.items() if definition.search(source)]
    if not chosen:
        return sources
    modules = defaultdict(list)
    for name in sources:
        if name not in chosen and not is_notebook(name):
            modules[module_name(name)].append(name)
    for name in chosen:  # The list grows during the loop, as one module imports another.
        for word in re.findall(r"\w+", " ".join(_IMPORT.findall(sources[name]))):
            chosen += modules.pop(word, [])
    return {name: sources[name] for name in chosen}


def _as_python(file: str, text: str) -> str:
    """Return a file's Python code. A notebook's commands, such as `%pip`, become comments."""
    if not has_cells(file, text):
        return text
    return _NOTEBOOK_COMMAND.sub(r"\1pass  # \2", python_in(file, text))


def _files_in(folder: str, sources: Mapping[str, str]) -> Iterator[tuple[str, bytes]]:
    """Yield each source as a .py file directly in the folder. Identical copies count once."""
    names = _DistinctNames()
    seen = set()
    for file, source in sources.items():
        if source.strip() and source not in seen:
            seen.add(source)
            path = PurePosixPath(file)
            stem = notebook_stem(path.name) if is_notebook(file) else path.stem
            name = names.claim(_safe_part(stem) or "code")
            yield f"{folder}/{name}.py", source.encode("utf-8", "replace")


def _folder_name(authors: Sequence[Entry]) -> str:
    """Return the first author's name, followed by the ids of the first few authors."""
    name = authors[0].student
    ids = [entry.details.id for entry in authors[:3] if entry.details.id != name]
    return "_".join(filter(None, map(_safe_part, [name, *ids]))) or "student"


def _safe_part(text: str) -> str:
    """Return the words of a text, joined by hyphens and short enough for any file system."""
    encoding = sys.getfilesystemencoding()
    words = "-".join(re.findall(r"\w+", unicodedata.normalize("NFKC", text)))
    return words.encode(encoding, "ignore")[:_LONGEST_PART].decode(encoding, "ignore").strip("-_")


class _DistinctNames:
    """Gives out the names within one folder. They differ even where letter case is ignored."""

    def __init__(self) -> None:
        self._taken: set[str] = set()
        self._last_number: dict[str, int] = defaultdict(lambda: 1)

    def claim(self, wanted: str) -> str:
        """Return this name, with a number after it if it is taken or if Windows reserves it."""
        name = wanted
        # Windows compares names in upper case, so it takes a dotless i for an i.
        while name.upper().casefold() in self._taken or _WINDOWS_DEVICE.fullmatch(name):
            self._last_number[wanted] += 1
            name = f"{wanted}-{self._last_number[wanted]}"
        self._taken.add(name.upper().casefold())
        return name
