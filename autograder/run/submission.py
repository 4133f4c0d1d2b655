"""A submission's source, and which file holds which class or function."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from autograder.run.collect import collect
from autograder.run.notebooks.magics import written_file
from autograder.run.notebooks.reading import HANDOUT_NOTEBOOK, cells, damage, is_notebook
from autograder.run.progress import methods
from ghostbusters.answers import ALL_MODULES, PACKAGE, in_handout, reference_file
from ghostbusters.errors import InputError
from ghostbusters.submission.importer import module_name

# Patterns rather than a parser, so that a class is found in a file that has a syntax error.
_DEFINES = r"^(?:[ \t]*class[ \t]+{0}\b[ \t]*[(:\[]|(?:class|def)[ \t]+{0}\b|{0}[ \t]*=(?!=))"
_IMPORTS = r"^from[ \t]+{1}[\w.]*[ \t]+import[ \t]+(?:\([^)]*|[^\n]*)\b{0}\b"


@dataclass(frozen=True)
class Submission:
    """Python files and notebooks by name.

    Answers are sought in `candidates`, and any Python file can be imported.
    """

    files: dict[str, str]
    candidates: tuple[str, ...]

    @classmethod
    def read(cls, path: Path) -> "Submission":
        """The code in a folder, a zip or one file."""
        files, handouts = collect(path)
        if not files:
            raise InputError(f"{path}: there is no Python file here.")
        return cls.of(files, handouts)

    @classmethod
    def of(cls, files: dict[str, str], handouts: set[str]) -> "Submission":
        """The submission in what `collect` found."""
        if files and all(map(damage, files.values())):
            raise InputError(" ".join(map(damage, files.values())))
        loose = [name for name in files if not _is_zipped(name)]
        zipped = [name for name in files if _is_zipped(name)]
        return cls._settled(files, _handed_in(loose, handouts) + _handed_in(zipped, handouts))

    @classmethod
    def default(cls, references: Iterable[Path] = ()) -> "Submission":
        """In a handout the student's own files, and in the project the reference solutions.

        `references` are those of questions from elsewhere.
        """
        if in_handout():
            paths = sorted([*PACKAGE.parent.glob("*.py"), *PACKAGE.parent.glob("*.ipynb")])
        else:
            paths = list(dict.fromkeys([*map(reference_file, ALL_MODULES), *references]))
        files = {name: text for path in paths for name, text in collect(path)[0].items()}
        answers = dict.fromkeys(reference_file(name).name for name in ALL_MODULES)
        return cls._settled(
            files, [*filter(files.__contains__, answers), *filter(is_notebook, files)]
        )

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
            if name not in ALL_MODULES
            if (is_notebook(file) and re.search(_DEFINES.format(name), text, re.MULTILINE))
            or module_name(file).lower() == module_name(home).lower()
        ]
        return Submission(self.files, tuple(dict.fromkeys([*self.candidates, *more])))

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
                + "".join(f" {damage(text)}" for text in self.files.values() if damage(text))
            )
        return found[0]

    def mentions(self, class_name: str) -> bool:
        """Whether any file defines this class or function, in however many versions."""
        return bool(self._matching(_DEFINES.format(class_name)))

    def _best(self, name: str) -> list[str]:
        """The versions that no other outranks.

        First counts how many of the handout's blanks are filled in, so an untouched file gives
        way. Then a loose file wins over one in a zip, a Python file over a notebook, the
        handout's notebook over another, and a function's `def` over another name for it.
        """
        found = self._versions(name)
        if len(found) < 2:
            return found
        written = {file: methods(self.files[file], name) for file in found}
        blanks = {method for one in written.values() for method in one if not one[method]}
        rank = {
            file: (
                sum(written[file].get(method, False) for method in blanks),
                not _is_zipped(file),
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
        has_helper = any(re.search(defines, self.files[file], re.M) for file in helpers)
        return sorted({*found, *importing}) if has_helper or not found else found

    def _matching(self, pattern: str) -> list[str]:
        """The candidates in which a pattern is found. Identical copies count as one."""
        by_text: dict[str, str] = {}
        for name in sorted(self.candidates, key=lambda name: (_is_zipped(name), len(name))):
            if re.search(pattern, self.files[name], re.MULTILINE):
                by_text.setdefault(self.files[name].strip(), name)
        return sorted(by_text.values())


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
    """The Python files that `%%writefile` cells make, unless they were handed in too."""
    made = {
        str(PurePosixPath(file).with_name(written[0])): written[1]
        for file in filter(is_notebook, files)
        for written in map(written_file, cells(files[file]).values())
        if written
    }
    return {name: text for name, text in made.items() if name not in files}
