"""A submission's source code, and the rules that decide which file holds each answer.

An answer is a class or function that a question asks for, such as `ExactInference`. A candidate is
a file in which answers are looked for. Any other file can only be imported or opened by them.
"""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from pathlib import Path, PurePosixPath

from autograder.run.blanks import written_methods
from autograder.run.collect import Contents, collect, collect_in_handout
from autograder.run.file_kinds import (
    ANSWER_FILES,
    HANDOUT_NOTEBOOK,
    as_data,
    has_cells,
    is_data,
    is_export,
    is_notebook,
    misnamed_file_hints,
    text_cell_hint,
    unreadable_reason,
)
from autograder.run.tree import on_disk
from ghostbusters.answers import ALL_MODULES, PACKAGE, in_handout, reference_file
from ghostbusters.errors import InputError
from ghostbusters.submission.importer import module_name, wrong_format_hint


@dataclass(frozen=True)
class Submission:
    """A student's Python files and notebooks, and the data files that they name."""

    files: dict[str, str]
    """The text of each file by its relative name. Any of the Python files can be imported."""
    candidates: tuple[str, ...]
    """The files in which answers are looked for."""
    folder: Path | None = field(default=None, compare=False, repr=False)
    """The folder from which the files were read, if there is one."""
    versions: Mapping[str, int] = field(default_factory=dict)
    """For an answer in a notebook, the index of the version to load. The default is the first."""
    hints: tuple[str, ...] = field(default=(), compare=False, repr=False)
    """Hints about files that were left out although they look like code, such as exact.py.txt."""

    @classmethod
    def read(cls, path: Path) -> "Submission":
        """Return the submission in a folder, a zip or a single file."""
        contents = Contents(on_disk(path))
        if not contents.files:
            hints = misnamed_file_hints(contents.others)
            raise InputError(" ".join([f"{path}: there is no Python file here.", *hints]))
        submission = cls.of(contents.files, contents.handouts, contents.others)
        folder = path if path.is_dir() else path.parent
        return replace(submission, folder=folder.resolve())

    @classmethod
    def of(
        cls, files: dict[str, str], handouts: set[str], others: Iterable[str] = ()
    ) -> "Submission":
        """Return the submission that has these files, given as their texts by relative name.

        `handouts` are the folders that hold a whole handout, and `others` are the names of the
        files that are not code. Raises `InputError` if every file is an unreadable notebook.
        """
        reasons = [unreadable_reason(text) for text in files.values()]
        if reasons and all(reasons):
            raise InputError(" ".join(reasons))
        code = [name for name in files if not is_data(files[name])]
        loose = [name for name in code if not _is_zipped(name)]
        zipped = [name for name in code if _is_zipped(name)]
        # The two are searched apart, so that a zipped handout does not hide the loose files.
        candidates = _candidates_among(loose, handouts) + _candidates_among(zipped, handouts)
        return cls._build(files, candidates, others)

    @classmethod
    def default(cls, references: Iterable[Path] = ()) -> "Submission":
        """Return the student's own files in a handout, and elsewhere the reference solutions.

        `references` are the reference solutions of questions from other packs.
        """
        if in_handout():
            contents = collect_in_handout(PACKAGE.parent)
            files, others = contents.files, contents.others
        else:
            files, others = {}, []
            for path in dict.fromkeys([*map(reference_file, ALL_MODULES), *references]):
                reference_files, _ = collect(path)
                files |= reference_files
        answer_files = [name for name in ANSWER_FILES if name in files]
        notebooks = [name for name in files if is_notebook(name) and "/" not in name]
        submission = cls._build(files, answer_files + notebooks, others)
        return replace(submission, folder=PACKAGE.parent if in_handout() else None)

    @classmethod
    def _build(
        cls, files: dict[str, str], candidates: list[str], others: Iterable[str]
    ) -> "Submission":
        """Add the files that notebooks write, and drop the notebooks that hold no answer.

        A scratch notebook then has no say in which edition the other files were written for.
        """
        complete = cls(files | _files_written_by_notebooks(files), tuple(candidates))
        with_answers = {file for name in ALL_MODULES for file in complete._best_files(name)}
        kept = [file for file in candidates if file in with_answers or not is_notebook(file)]
        hints = tuple(misnamed_file_hints(others))
        return cls(complete.files, tuple(kept or candidates), hints=hints)

    def seeking(self, answers: Mapping[str, str]) -> "Submission":
        """Return this submission with more candidates, for the answers of other packs.

        `answers` maps the name of each class or function to the file that the handout has for it.
        """
        candidates = list(self.candidates)
        for name, answer_file in answers.items():
            if name in ALL_MODULES:  # Its file is a candidate already.
                continue
            for file, text in self.files.items():
                is_answer_file = module_name(file).lower() == module_name(answer_file).lower()
                is_in_notebook = is_notebook(file) and _definition_of(name).search(self.code(file))
                if (is_answer_file or is_in_notebook) and not is_data(text):
                    candidates.append(file)
        return replace(self, candidates=tuple(dict.fromkeys(candidates)))

    def code(self, file: str) -> str:
        """Return a file's Python code. For a notebook, that omits cells in other languages."""
        return _python_code(file, self.files[file])

    def locate(self, class_name: str) -> str:
        """Return the one file that has this class or function, or raise `InputError`."""
        files = self._best_files(class_name)
        if len(files) > 1:
            raise InputError(
                f"there are different versions of {class_name}, in {' and in '.join(files)}. "
                "Keep only the one that should count."
            )
        if not files:
            raise InputError(self._why_missing(class_name))
        return files[0]

    def mentions(self, class_name: str) -> bool:
        """Return whether at least one candidate defines this class or function."""
        return bool(self._candidates_matching(_definition_of(class_name)))

    def _why_missing(self, name: str) -> str:
        """Return the message for an answer that no file has, with every hint that may apply."""
        kind = "class" if name[0].isupper() else "function"
        sentences = [f"there is no {kind} named {name} in the submission."]
        if self._candidates_matching(_import_of(name, "ghostbusters")):
            sentences.append("Importing the reference solution earns nothing.")
        sentences.append(text_cell_hint(self.files, name))
        for file, text in self.files.items():
            sentences.append(unreadable_reason(text) or wrong_format_hint(file, text))
        return " ".join(filter(None, [*sentences, *self.hints]))

    def _best_files(self, name: str) -> list[str]:
        """Return the files that have the best claim to hold an answer. Several files are a tie."""
        files = self._files_offering(name)
        if len(files) < 2:
            return files
        written = {file: written_methods(self.code(file), name) for file in files}
        blanks = {method for file in files for method, done in written[file].items() if not done}

        def rank(file: str) -> tuple[int, ...]:
            return (
                # The file that fills in the most blanks wins, so an untouched file never does.
                sum(written[file].get(method, False) for method in blanks),
                # The remaining rules break ties, in this order.
                not _is_zipped(file),  # A loose file wins over one in a zip.
                is_notebook(file) or not is_export(self.files[file]),  # An export loses.
                not is_notebook(file),  # A plain Python file wins over a notebook.
                # The handout's own notebook wins over other notebooks.
                is_notebook(file) and module_name(file) == module_name(HANDOUT_NOTEBOOK),
                name in written[file],  # A function's `def` wins over an alias for it.
            )

        best_rank = max(map(rank, files))
        return [file for file in files if rank(file) == best_rank]

    def _files_offering(self, name: str) -> list[str]:
        """Return the candidates that define a name.

        A candidate may instead import the name, as in `from my_filters import ExactInference`.
        Such candidates are returned too, in two cases:

        - No candidate defines the name.
        - Only notebooks define it, and a file that is not a candidate does too. The notebook may
          then be the untouched one from the handout, while the real work is in that other file.
        """
        definition = _definition_of(name)
        defining = self._candidates_matching(definition)
        if any(not is_notebook(file) for file in defining):
            return defining
        helpers = [file for file in self.files if file not in self.candidates]
        if defining and not any(definition.search(self.code(file)) for file in helpers):
            return defining
        importing = self._candidates_matching(_import_of(name, r"(?!ghostbusters\b)"))
        return sorted({*defining, *importing})

    def _candidates_matching(self, pattern: re.Pattern[str]) -> list[str]:
        """Return the candidates whose code has a pattern. Identical copies count once."""
        file_by_text: dict[str, str] = {}
        for file in sorted(self.candidates, key=lambda file: (_is_zipped(file), len(file))):
            if pattern.search(self.code(file)):
                file_by_text.setdefault(self.files[file].strip(), file)
        return sorted(file_by_text.values())


# Regular expressions, unlike a parser, find a class even in a file that has a syntax error.
def _definition_of(name: str) -> re.Pattern[str]:
    """Return a pattern for a class at any depth, or a top-level function or assignment."""
    any_class = rf"[ \t]*class[ \t]+{name}\b[ \t]*[(:\[]"
    top_level = rf"(?:class|def)[ \t]+{name}\b|{name}[ \t]*=(?!=)"
    return re.compile(f"^(?:{any_class}|{top_level})", re.MULTILINE)


def _import_of(name: str, module_start: str) -> re.Pattern[str]:
    """Return a pattern for `from module import name`, where the module matches `module_start`."""
    return re.compile(
        rf"^from[ \t]+{module_start}[\w.]*[ \t]+import[ \t]+(?:\([^)]*|[^\n]*)\b{name}\b",
        re.MULTILINE,
    )


@lru_cache(maxsize=32)
def _python_code(file: str, text: str) -> str:
    if not has_cells(file, text):
        return text
    from autograder.run.notebooks.reading import python_in

    return python_in(file, text)


def _is_zipped(file: str) -> bool:
    return any(part.lower().endswith(".zip") for part in PurePosixPath(file).parent.parts)


def _candidates_among(files: list[str], handouts: set[str]) -> list[str]:
    """Return the files in which to look for answers.

    If a whole handout was handed in, the backups and experiments beside its answer files are
    left out, so that they do not compete.
    """
    scripts = [file for file in files if not is_notebook(file)]
    answer_files = [
        file
        for file in scripts
        if str(PurePosixPath(file).parent) in handouts
        and f"{module_name(file).lower()}.py" in ANSWER_FILES
    ]
    return [*(answer_files or scripts), *filter(is_notebook, files)]


def _files_written_by_notebooks(files: dict[str, str]) -> dict[str, str]:
    """Return the files that `%%writefile` cells create, except modules that were handed in too."""
    notebooks = [file for file, text in files.items() if has_cells(file, text)]
    if not notebooks:
        return {}
    from autograder.run.notebooks.reading import writes

    written = {}
    for notebook in notebooks:
        for write in writes(notebook, files):
            if write.file.endswith(".py"):
                if write.file not in files:
                    written[write.file] = write.text
            elif not is_notebook(write.file):
                written[write.file] = as_data(write.text.encode())
    return written
