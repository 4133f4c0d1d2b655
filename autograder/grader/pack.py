"""Loading a pack: a folder whose questions.py defines the list QUESTIONS.

`--with` names either one of the project's own packs, by a word, or an instructor's, by its folder.
"""

import builtins
import os
import re
import sys
import traceback
from dataclasses import dataclass, field
from functools import cache
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any

from autograder import packs
from autograder.core.question import Question
from autograder.run.collect import MAX_FILE_BYTES, decode_source
from autograder.run.host import Driver
from autograder.run.process import ROOT
from ghostbusters.answers import ALL_MODULES, in_handout
from ghostbusters.errors import InputError
from ghostbusters.files import read_bytes

OURS = Path(packs.__file__).resolve().parent
"""The folder that holds the project's own packs."""
MAIN = "tracking"
"""The pack that counts unless a suite says otherwise."""
MAX_BYTES = 20_000_000


@dataclass(frozen=True)
class Pack:
    """One subject's questions, and the folder that they came from."""

    name: str
    folder: Path = field(repr=False)
    questions: tuple[Question, ...] = field(repr=False, compare=False)

    @property
    def is_ours(self) -> bool:
        """Whether this pack is part of the project, and not an instructor's."""
        return self.folder.parent == OURS

    def reference(self, question: Question) -> Path:
        """Return the path of a question's reference answer, in this folder or in the project."""
        in_this_pack = self.folder / question.answer_file
        packages = question.answer.removesuffix(".py").split(".")[:-1]
        if in_this_pack.exists() or not packages:
            return in_this_pack
        return ROOT.joinpath(*packages, question.answer_file)

    def reference_problem(self, question: Question) -> str | None:
        """Return a message if an instructor's reference answer imports one of the project's."""
        path = self.reference(question)
        if self.is_ours or not path.is_file():
            return None
        source = read_source(path)
        for name, module in ALL_MODULES.items():
            # This matches an import on one line, or on several lines in brackets.
            by_import = rf"from ghostbusters[\w.]* import (\([^)]*|.*)\b{name}\b"
            if re.search(by_import, source) or f"ghostbusters.{name}" in source:
                students_module = module.rpartition(".")[2]
                return (
                    f"{path}: this uses our reference {name}, which graded code cannot use. "
                    f"To build on the student's own, write `from {students_module} import {name}`."
                )
        return None

    def driver(self, question: Question) -> Driver:
        """Return a question's driver, which is a file in this folder or a module of the project."""
        path = self.folder / f"{question.driver.removesuffix('.py')}.py"
        if path.is_file():
            return Driver(str(path), read_source(path))
        return Driver(question.driver)

    def files(self) -> dict[str, bytes]:
        """Return the content of each file in the pack, by its path within the pack.

        Hidden files, caches, virtual environments, suites and handouts are left out.
        """
        contents = {}
        size = 0
        for folder, subfolders, names in os.walk(self.folder):
            subfolders[:] = sorted(name for name in subfolders if _is_content(Path(folder, name)))
            for name in sorted(names):
                if name.startswith("."):
                    continue
                path = Path(folder, name)
                size += path.stat().st_size
                if size > MAX_BYTES:
                    raise InputError(
                        f"{self.folder}: a pack may hold {MAX_BYTES:,} bytes. "
                        "Keep it in a folder of its own."
                    )
                contents[path.relative_to(self.folder).as_posix()] = path.read_bytes()
        return contents


def our_names() -> list[str]:
    """Return the names of the project's own packs, with the main one first."""
    names = [path.parent.name for path in OURS.glob("*/questions.py")]
    return sorted(names, key=lambda name: (name != MAIN, name))


def load_pack(given: str | os.PathLike[str]) -> Pack:
    """Return one of our packs by its name, or an instructor's by its folder.

    A string that is the name of one of ours means that pack, even if such a folder exists.
    """
    if isinstance(given, str) and given.strip().lower() in our_names():
        return _load_ours(given.strip().lower())
    path = Path(given).expanduser()
    folder = (path.parent if path.name == "questions.py" else path).resolve()
    if not (folder / "questions.py").is_file():
        reason = " A handout has only the packs that were assigned." if in_handout() else ""
        raise InputError(
            f"{given}: this is neither a folder with a questions.py in it, "
            f"nor one of the packs {', '.join(our_names())}.{reason}"
        )
    if folder.parent == OURS:
        return _load_ours(folder.name)
    try:
        module = _PackImporter(folder).load("questions")
    except (Exception, SystemExit) as error:
        raise InputError(f"the pack cannot be loaded. {describe_error(error, folder)}") from None
    return _pack_of(module, folder)


def describe_error(error: BaseException, folder: Path) -> str:
    """Return an exception's message, after the last line of this pack that it passed through."""
    frames = traceback.extract_tb(error.__traceback__)
    places = [(frame.filename, frame.lineno) for frame in frames]
    if isinstance(error, SyntaxError):
        places.append((error.filename or "", error.lineno))
        message = f"SyntaxError: {error.msg}"
    elif isinstance(error, InputError):
        message = str(error)
    else:
        message = f"{type(error).__name__}: {error}"
    for file, line in reversed(places):
        if Path(file).is_relative_to(folder):
            return f"{Path(file).relative_to(folder.parent).as_posix()}, line {line}: {message}"
    return f"{folder.name}/questions.py: {message}"


def read_source(path: Path) -> str:
    """Return the text of a Python file, whatever its encoding and its line ends."""
    return decode_source(read_bytes(path, MAX_FILE_BYTES))


@cache
def _load_ours(name: str) -> Pack:
    return _pack_of(import_module(f"{packs.__name__}.{name}.questions"), OURS / name)


def _pack_of(module: ModuleType, folder: Path) -> Pack:
    """Return the pack that a loaded questions.py defines."""
    listed = getattr(module, "QUESTIONS", None)
    questions = tuple(listed) if isinstance(listed, list | tuple) else ()
    if not questions or not all(isinstance(question, Question) for question in questions):
        raise InputError(
            f"{folder / 'questions.py'}: this must define QUESTIONS, "
            "a list of one or more Questions."
        )
    return Pack(folder.name, folder, questions)


def _is_content(folder: Path) -> bool:
    """Return whether a subfolder is part of its pack, and not something that a tool put there."""
    if folder.name.startswith(".") or folder.name == "__pycache__":
        return False
    # These files identify a virtual environment, a suite and a handout.
    signs = "pyvenv.cfg", "scenes.json", "autograder.py"
    return not any((folder / sign).exists() for sign in signs)


class _PackImporter:
    """Runs the Python files of an instructor's pack, and lets them import each other.

    The folder is not put on `sys.path`, and its modules are not in `sys.modules` under their own
    names. So a student's file of the same name is never confused with one of them.
    """

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._modules: dict[str, ModuleType] = {}

    def load(self, name: str) -> ModuleType:
        """Return the module for the pack's file `name`.py, running that file the first time."""
        if name not in self._modules:
            path = self._folder / f"{name}.py"
            module = self._modules[name] = ModuleType(f"pack_{id(self)}_{name}")
            module.__file__ = str(path)
            vars(module)["__builtins__"] = {**vars(builtins), "__import__": self._import}
            sys.modules[module.__name__] = module  # A dataclass looks for its module there.
            exec(compile(read_source(path), path, "exec", dont_inherit=True), vars(module))
        return self._modules[name]

    def _import(
        self, name: str, globals: Any = None, locals: Any = None, fromlist: Any = (), level: int = 0
    ) -> Any:
        """Carry out an import statement in a pack's file, preferring the pack's own modules."""
        is_relative = level > 0
        if is_relative and not name:  # As in `from . import helper`.
            package = ModuleType("pack")
            vars(package).update({member: self.load(member) for member in fromlist})
            return package
        may_be_in_pack = is_relative or name not in sys.stdlib_module_names
        if may_be_in_pack and (self._folder / f"{name}.py").is_file():
            return self.load(name)
        return __import__(name, globals, locals, fromlist, level)
