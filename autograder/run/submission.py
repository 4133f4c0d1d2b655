"""A submission's source, and which file holds which class or function."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from pathlib import Path, PurePosixPath

from autograder.run.collect import collect, collect_beside
from autograder.run.data_files import as_data, is_data
from autograder.run.notebooks.reading import (
    HANDOUT_NOTEBOOK,
    damage,
    has_cells,
    is_export,
    is_notebook,
    text_cell_hint,
)
from autograder.run.notebooks.written import python_in, writes
from autograder.run.progress import methods
from ghostbusters.answers import ALL_MODULES, PACKAGE, in_handout, reference_file
from ghostbusters.errors import InputError
from ghostbusters.submission.importer import module_name

# Patterns rather than a parser, so that a class is found in a file that has a syntax error.
_DEFINES = r"^(?:[ \t]*class[ \t]+{0}\b[ \t]*[(:\[]|(?:class|def)[ \t]+{0}\b|{0}[ \t]*=(?!=))"
_IMPORTS = r"^from[ \t]+{1}[\w.]*[ \t]+import[ \t]+(?:\([^)]*|[^\n]*)\b{0}\b"


@dataclass(frozen=True)
class Submission:
    """Python files, notebooks and the data files that they name, each by its name.

    Answers are sought in `candidates`, and any Python file can be imported.
    """

    files: dict[str, str]
    candidates: tuple[str, ...]
    folder: Path | None = field(default=None, compare=False, repr=False)
    """Where the files lie, if they were read from a folder."""

    @classmethod
    def read(cls, path: Path) -> "Submission":
        """The code in a folder, a zip or one file."""
        files, handouts = collect(path)
        if not files:
            raise InputError(f"{path}: there is no Python file here.")
        return replace(
            cls.of(files, handouts), folder=(path if path.is_dir() else path.parent).resolve()
        )

    @classmethod
    def of(cls, files: dict[str, str], handouts: set[str]) -> "Submission":
        """The submission in what `collect` found."""
        if files and all(map(damage, files.values())):
            raise InputError(" ".join(map(damage, files.values())))
        code = [name for name in files if not is_data(files[name])]
        loose = [name for name in code if not _is_zipped(name)]
        zipped = [name for name in code if _is_zipped(name)]
        return cls._settled(files, _handed_in(loose, handouts) + _handed_in(zipped, handouts))

    @classmethod
    def default(cls, references: Iterable[Path] = ()) -> "Submission":
        """In a handout the student's own files, and in the project the reference solutions.

        `references` are those of questions from elsewhere.
        """
        if in_handout():
            files = collect_beside(PACKAGE.parent)
        else:
            paths = dict.fromkeys([*map(reference_file, ALL_MODULES), *references])
            files = {name: text for path in paths for name, text in collect(path)[0].items()}
        answers = dict.fromkeys(reference_file(name).name for name in ALL_MODULES)
        notebooks = [name for name in files if is_notebook(name) and "/" not in name]
        found = cls._settled(files, [*filter(files.__contains__, answers), *notebooks])
        return replace(found, folder=PACKAGE.parent if in_handout() else None)

    @classmethod
    def _settled(cls, files: dict[str, str], candidates: list[str]) -> "Submission":
        """Add the files that notebooks write, and drop the notebooks that hold no answer.

        A scratch notebook then has no say in which edition the other files are for.
        """
        everything = cls(files | _written_by_notebooks(files), tuple(candidates))
        best = {file for name in ALL_MODULES for file in everything._best(name)}
        kept = [file for file in candidates if file in best or not is_notebook(file)]
        return cls(everything.files, tuple(kept or candidates))

    def seeking(self, answers: Mapping[str, str]) -> "Submission":
        """The same files, in which these answers are sought too. Each name is given its file."""
        more = [
            file
            for name, home in answers.items()
            for file, text in self.files.items()
            if name not in ALL_MODULES and not is_data(text)
            if (is_notebook(file) and re.search(_DEFINES.format(name), self.code(file), re.M))
            or module_name(file).lower() == module_name(home).lower()
        ]
        return replace(self, candidates=tuple(dict.fromkeys([*self.candidates, *more])))

    def code(self, file: str) -> str:
        """A file's Python. In a notebook that leaves out prompts, and cells of other kinds."""
        return _code(file, self.files[file])

    def locate(self, class_name: str) -> str:
        """The one file that has this class, or this top-level function."""
        found = self._best(class_name)
        if len(found) > 1:
            raise InputError(
                f"there are different versions of {class_name}, in {' and in '.join(found)}. "
                "Keep only the one that should count."
            )
        if not found:
            kind = "class" if class_name[0].isupper() else "function"
            borrowed = self._matching(_IMPORTS.format(class_name, "ghostbusters"))
            raise InputError(
                f"there is no {kind} named {class_name} in the submission."
                + (" Importing the reference solution earns nothing." if borrowed else "")
                + f" {text_cell_hint(self.files, class_name)}".rstrip()
                + "".join(f" {damage(text)}" for text in self.files.values() if damage(text))
            )
        return found[0]

    def mentions(self, class_name: str) -> bool:
        """Whether any file defines this class or function, in however many versions."""
        return bool(self._matching(_DEFINES.format(class_name)))

    def _best(self, name: str) -> list[str]:
        """The versions that no other outranks.

        First counts how many of the handout's blanks are filled in, so an untouched file gives
        way. Then a loose file wins over one in a zip, anything over a notebook's export, a
        Python file over a notebook, the handout's notebook over another, and a function's `def`
        over another name for it.
        """
        found = self._versions(name)
        if len(found) < 2:
            return found
        written = {file: methods(self.code(file), name) for file in found}
        blanks = {method for one in written.values() for method in one if not one[method]}
        rank = {
            file: (
                sum(written[file].get(method, False) for method in blanks),
                not _is_zipped(file),
                is_notebook(file) or not is_export(self.files[file]),
                not is_notebook(file),
                is_notebook(file) and module_name(file) == module_name(HANDOUT_NOTEBOOK),
                name in written[file],
            )
            for file in found
        }
        return [file for file in found if rank[file] == max(rank.values())]

    def _versions(self, name: str) -> list[str]:
        """The candidates that define a name. Failing those, the ones that import it."""
        defines = _DEFINES.format(name)
        found = self._matching(defines)
        if any(not is_notebook(file) for file in found):
            return found
        importing = self._matching(_IMPORTS.format(name, r"(?!ghostbusters\b)"))
        helpers = [file for file in self.files if file not in self.candidates]
        has_helper = any(re.search(defines, self.code(file), re.M) for file in helpers)
        return sorted({*found, *importing}) if has_helper or not found else found

    def _matching(self, pattern: str) -> list[str]:
        """The candidates in which a pattern is found. Identical copies count as one."""
        by_text: dict[str, str] = {}
        for name in sorted(self.candidates, key=lambda name: (_is_zipped(name), len(name))):
            if re.search(pattern, self.code(name), re.MULTILINE):
                by_text.setdefault(self.files[name].strip(), name)
        return sorted(by_text.values())


@lru_cache(maxsize=32)
def _code(file: str, text: str) -> str:
    return python_in(file, text) if has_cells(file, text) else text


def _is_zipped(file: str) -> bool:
    return any(part.lower().endswith(".zip") for part in PurePosixPath(file).parent.parts)


def _handed_in(names: list[str], handouts: set[str]) -> list[str]:
    """In a whole handout, backups and experiments beside the answer files do not compete."""
    answers = {reference_file(name).stem.lower() for name in ALL_MODULES}
    scripts = [name for name in names if not is_notebook(name)]
    in_place = [
        name
        for name in scripts
        if str(PurePosixPath(name).parent) in handouts and module_name(name).lower() in answers
    ]
    return [*(in_place or scripts), *filter(is_notebook, names)]


def _written_by_notebooks(files: dict[str, str]) -> dict[str, str]:
    """The files that `%%writefile` cells make. A module that was handed in too stays as it is."""
    notebooks = [file for file in files if has_cells(file, files[file])]
    made = {write.file: write.text for file in notebooks for write in writes(file, files)}
    return {
        name: text if name.endswith(".py") else as_data(text.encode())
        for name, text in made.items()
        if not (name in files and name.endswith(".py")) and not is_notebook(name)
    }
