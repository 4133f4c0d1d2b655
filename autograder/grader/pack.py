"""A pack is a folder whose questions.py has the list QUESTIONS. It is what `--with` names."""

import os
import traceback
from dataclasses import dataclass, field
from functools import cache
from importlib import import_module
from pathlib import Path
from types import ModuleType

from autograder import packs
from autograder.core.question import Question
from autograder.grader.pack_modules import PackModules, read_source
from autograder.run.driver import Driver
from autograder.run.process import ROOT
from ghostbusters.errors import InputError

OURS = Path(packs.__file__).resolve().parent
MAIN = "tracking"
"""The pack that counts unless a suite says otherwise."""
MAX_BYTES = 20_000_000


@dataclass(frozen=True)
class Pack:
    """One subject's questions."""

    name: str
    folder: Path = field(repr=False)
    questions: tuple[Question, ...] = field(repr=False, compare=False)

    @property
    def is_ours(self) -> bool:
        """Whether it is part of the project, and so of every copy of the grader."""
        return self.folder.parent == OURS

    def reference(self, question: Question) -> Path:
        """A question's reference answer: in this folder, or else in the project."""
        here = self.folder / question.answer_file
        there = ROOT.joinpath(*question.answer.split(".")[:-1], question.answer_file)
        return here if here.exists() or there.parent == ROOT else there

    def driver(self, question: Question) -> Driver:
        """A question's driver: a file of this folder, or else a module of the project."""
        path = self.folder / f"{question.driver.removesuffix('.py')}.py"
        return Driver(str(path), read_source(path)) if path.is_file() else Driver(question.driver)

    def files(self) -> dict[str, bytes]:
        """All of the folder, without what is hidden, cached or installed, and without suites."""
        found, size = {}, 0
        for folder, subfolders, names in os.walk(self.folder):
            subfolders[:] = sorted(one for one in subfolders if _is_content(Path(folder, one)))
            for path in (Path(folder, name) for name in sorted(names) if name[0] != "."):
                if (size := size + path.stat().st_size) > MAX_BYTES:
                    raise InputError(
                        f"{self.folder}: a pack may hold {MAX_BYTES:,} bytes. "
                        "Keep it in a folder of its own."
                    )
                found[path.relative_to(self.folder).as_posix()] = path.read_bytes()
        return found


def our_names() -> list[str]:
    """The words that name our own packs, the main one first."""
    names = [path.parent.name for path in OURS.glob("*/questions.py")]
    return sorted(names, key=lambda name: (name != MAIN, name))


def load_pack(given: str | os.PathLike[str]) -> Pack:
    """One of ours by its word, or an instructor's by its folder. A word is never a folder."""
    if isinstance(given, str) and given.strip().lower() in our_names():
        return _load_ours(given.strip().lower())
    path = Path(given).expanduser()
    folder = (path.parent if path.name == "questions.py" else path).resolve()
    if not (folder / "questions.py").is_file():
        raise InputError(
            f"{given}: this is neither a folder with a questions.py in it, "
            f"nor one of the packs {', '.join(our_names())}."
        )
    if folder.parent == OURS:
        return _load_ours(folder.name)
    try:
        module = PackModules(folder).load("questions")
    except (Exception, SystemExit) as error:
        raise InputError(f"the pack cannot be loaded. {located(error, folder)}") from None
    return _pack_of(module, folder)


def located(error: BaseException, folder: Path) -> str:
    """An error, with the last line of a pack that it passed through."""
    places = [(one.filename, one.lineno) for one in traceback.extract_tb(error.__traceback__)]
    what = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
    if isinstance(error, SyntaxError):
        places, what = [*places, (error.filename or "", error.lineno)], f"SyntaxError: {error.msg}"
    for file, line in reversed(places):
        if Path(file).is_relative_to(folder):
            return f"{Path(file).relative_to(folder.parent).as_posix()}, line {line}: {what}"
    return f"{folder.name}/questions.py: {what}"


@cache
def _load_ours(name: str) -> Pack:
    return _pack_of(import_module(f"{packs.__name__}.{name}.questions"), OURS / name)


def _pack_of(module: ModuleType, folder: Path) -> Pack:
    questions, where = getattr(module, "QUESTIONS", None), folder / "questions.py"
    is_list = isinstance(questions, list | tuple) and questions
    if not (is_list and all(isinstance(one, Question) for one in questions or ())):
        raise InputError(f"{where}: this must define QUESTIONS, a list of one or more Questions.")
    return Pack(folder.name, folder, tuple(questions or ()))


def _is_content(folder: Path) -> bool:
    marks = "pyvenv.cfg", "scenes.json", "autograder.py"
    return (
        folder.name[0] != "."
        and folder.name != "__pycache__"
        and not any((folder / mark).exists() for mark in marks)
    )
