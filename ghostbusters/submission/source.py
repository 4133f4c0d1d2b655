"""A submission's source, and which file holds which class."""

import re
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from ghostbusters.answers import ANSWER_MODULES, PACKAGE, in_handout, reference_file
from ghostbusters.errors import InputError
from ghostbusters.submission.collect import collect

# Patterns rather than a parser, so that a class is found in a file that has a syntax error.
_DEFINES = r"^(?:[ \t]*class[ \t]+{0}\b[ \t]*[(:\[]|class[ \t]+{0}\b|{0}[ \t]*=)"
_IMPORTS = r"^from[ \t]+{1}[\w.]*[ \t]+import[ \t]+(?:\([^)]*|[^\n]*)\b{0}\b"


@dataclass(frozen=True)
class Submission:
    """Python files by name. Classes are sought in `candidates`, and any file can be imported."""

    files: dict[str, str]
    candidates: tuple[str, ...]

    @classmethod
    def read(cls, path: Path) -> "Submission":
        """The code in a folder, a zip or one file."""
        files, handouts = collect(path)
        if not files:
            raise InputError(f"{path}: there is no Python file here.")
        four = {reference_file(name).stem for name in ANSWER_MODULES}
        # In a whole handout, backups and experiments beside the four files do not compete.
        handed_in = [
            name
            for name in files
            if str(PurePosixPath(name).parent) in handouts and module_name(name).lower() in four
        ]
        return cls(files, tuple(handed_in or files))

    @classmethod
    def default(cls) -> "Submission":
        """In a handout the student's own files, and in the project the reference solutions."""
        if in_handout():
            paths = sorted(PACKAGE.parent.glob("*.py"))
        else:
            paths = [reference_file(name) for name in ANSWER_MODULES]
        files = {name: text for path in paths for name, text in collect(path)[0].items()}
        four = [reference_file(name).name for name in ANSWER_MODULES]
        return cls(files, tuple(name for name in four if name in files))

    def locate(self, class_name: str) -> str:
        """The one file that has this class. Identical copies count as one."""
        found = self._matching(_DEFINES.format(class_name))
        found = found or self._matching(_IMPORTS.format(class_name, r"(?!ghostbusters\b)"))
        if len(found) > 1:
            raise InputError(
                f"there are different versions of {class_name}, in {' and in '.join(found)}. "
                "Keep only the one that should count."
            )
        if not found:
            borrowed = self._matching(_IMPORTS.format(class_name, "ghostbusters"))
            raise InputError(
                f"there is no class named {class_name} in the submission."
                + (" Importing the reference solution earns nothing." if borrowed else "")
            )
        return found[0]

    def mentions(self, class_name: str) -> bool:
        """Whether any file defines this class, in however many versions."""
        return bool(self._matching(_DEFINES.format(class_name)))

    def _matching(self, pattern: str) -> list[str]:
        by_text: dict[str, str] = {}
        for name in sorted(self.candidates, key=len):
            if re.search(pattern, self.files[name], re.MULTILINE):
                by_text.setdefault(self.files[name].strip(), name)
        return sorted(by_text.values())


def module_name(file: str) -> str:
    """The name to import a file by. A download's "exact (1).py" is still `exact`."""
    return re.sub(r"\s*\(\d+\)$|-\d+$", "", PurePosixPath(file).stem)
