"""Choosing the files that may leave the instructor's machine, in a handout or for Gradescope.

Two separate rules apply:

- Nothing that gives away an answer is ever shipped. `WITHHELD` lists such code, and
  `project_files` is the whole project without such files. Gradescope gets all of those.
- A handout holds only what its questions need. `handout_files` finds that by following imports,
  starting from the commands, the packs and the code that students are given.
"""

import ast
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fnmatch import fnmatchcase
from functools import cache
from pathlib import Path, PurePosixPath

from autograder.course.handouts.cutting import MARKER
from autograder.grader.pack import Pack
from autograder.run.collect import decode_source
from autograder.run.process import ROOT
from ghostbusters.answers import ALL_MODULES
from ghostbusters.game.layout import built_in_folder

WITHHELD = (
    # The reference answers, and other code that performs the steps which students must write.
    *sorted(set(ALL_MODULES.values())),
    "ghostbusters.inference.factored",
    "ghostbusters.agents.planner",
    "ghostbusters.lab",
    "ghostbusters.cli.lab_lectures",
    "ghostbusters.display.lab",
    "ghostbusters.experiments",
    "autograder.packs.tracking.authoring",
    # The instructor's tools.
    "autograder.course",
)
"""These modules and packages are never shipped, and nor is a module that needs one to load."""

OTHER_EDITIONS = "autograder.editions.berkeley"
"""Gradescope needs this package. Handouts leave it out, and their grader does without it."""

_PACKAGES = ("ghostbusters", "autograder")
_DATA_SUFFIXES = (".typed", ".json", ".html", ".css", ".js", ".md")


def has_answer_markers(content: bytes) -> bool:
    """Return whether a file is a reference answer or a copy of one, in any common encoding."""
    return bool(MARKER.search(content.replace(b"\0", b"").decode("ascii", "ignore")))


def project_files() -> Iterator[tuple[str, Path]]:
    """Yield every file of the game and the grader that may be shipped, with its relative name."""
    project = _Project()
    return project.files_of({name for name in project.modules if not project.is_withheld(name)})


def handout_files(modules: Iterable[str], programs: Iterable[str]) -> Iterator[tuple[str, Path]]:
    """Yield the project's files that these modules and this source code need."""
    project = _Project()
    pending = list(modules)
    for source in programs:
        pending += _imports_in(source).anywhere
    needed: set[str] = set()
    while pending:
        name = pending.pop()
        if name in needed or name not in project.modules:
            continue
        if project.is_withheld(name) or _is_within(name, OTHER_EDITIONS):
            continue
        needed.add(name)
        pending += [_parent(name), *project.imports_of(name).anywhere]
    return project.files_of(needed)


class _Project:
    """The source files of the game and the grader."""

    def __init__(self) -> None:
        self._paths = {
            name: path
            for package in _PACKAGES
            for path in sorted((ROOT / package).rglob("*"))
            if "/." not in (name := path.relative_to(ROOT).as_posix())
        }
        self.modules = {
            name.removesuffix(".py").removesuffix("/__init__").replace("/", "."): path
            for name, path in self._paths.items()
            if path.suffix == ".py"
        }
        self._contents = {name: path.read_bytes() for name, path in self.modules.items()}
        self._is_withheld: dict[str, bool] = {}

    def imports_of(self, module: str) -> "_Imports":
        return _imports_in(decode_source(self._contents[module]))

    def is_withheld(self, module: str) -> bool:
        """Return whether a module gives away answers, or cannot load without one that does."""
        if module not in self._is_withheld:
            self._is_withheld[module] = False  # A package and its modules may import each other.
            self._is_withheld[module] = (
                any(_is_within(module, name) for name in WITHHELD)
                or has_answer_markers(self._contents[module])
                or any(
                    self.is_withheld(name)
                    for name in self.imports_of(module).on_loading
                    if name in self.modules
                )
            )
        return self._is_withheld[module]

    def files_of(self, modules: set[str]) -> Iterator[tuple[str, Path]]:
        """Yield these modules' files, their data files and the mazes, with relative names."""
        sources = {self.modules[name] for name in modules}
        for name, path in self._paths.items():
            if path in sources or (path.suffix in _DATA_SUFFIXES and self._is_used(name, modules)):
                yield name, path
        for path in sorted(built_in_folder().glob("*.lay")):
            yield f"layouts/{path.name}", path

    def _is_used(self, data_file: str, modules: set[str]) -> bool:
        """Return whether a data file goes with these modules.

        It does if its package is among them, unless it is mentioned only by other modules.
        """
        path = PurePosixPath(data_file)
        folders = (".".join(folder.parts) for folder in path.parents)
        package = next(name for name in folders if name in self.modules)
        if package not in modules or has_answer_markers(self._paths[data_file].read_bytes()):
            return False
        quoted_name = f'"{path.name}"'.encode()
        users = {name for name, content in self._contents.items() if quoted_name in content}
        return not users or not users.isdisjoint(modules)


def _parent(module: str) -> str:
    return module.rpartition(".")[0]


def _is_within(module: str, package: str) -> bool:
    return module == package or module.startswith(f"{package}.")


@dataclass(frozen=True)
class _Imports:
    """The dotted names that some code may import. Not all of them are modules."""

    on_loading: frozenset[str]
    """The names in its top-level import statements."""
    anywhere: frozenset[str]
    """The names in all its import statements, and its strings that could name our modules."""


@cache
def _imports_in(source: str) -> _Imports:
    tree = ast.parse(source)
    on_loading = {name for statement in tree.body for name in _imported_names(statement)}
    anywhere = set()
    lookup_keys = set()
    for node in ast.walk(tree):
        if isinstance(node, ast.Import | ast.ImportFrom):
            anywhere.update(_imported_names(node))
        elif isinstance(node, ast.Subscript):
            lookup_keys.add(node.slice)  # The string in `sys.modules["name"]` imports nothing.
        elif isinstance(node, ast.Constant) and node not in lookup_keys:
            text = str(node.value)
            # A driver, or the program of a child process, is imported by a name in a string.
            if text.startswith(_PACKAGES):
                anywhere.add(text)
    return _Imports(frozenset(on_loading), frozenset(anywhere))


def _imported_names(node: ast.AST) -> list[str]:
    """Return the modules that a statement may import. `from a import b` may import `a.b` too."""
    if isinstance(node, ast.Import):
        return [alias.name for alias in node.names]
    if not isinstance(node, ast.ImportFrom):
        return []
    if not node.module:  # `from . import helper`, in an instructor's pack.
        return [alias.name for alias in node.names]
    return [node.module, *(f"{node.module}.{alias.name}" for alias in node.names)]


def pack_files(pack: Pack) -> dict[str, bytes]:
    """Return the files that an instructor's pack needs for grading, by their names in the pack.

    Those are questions.py, the drivers, and whatever they import or name in a string. So tests,
    drafts and notes stay behind, and so do the reference answers unless the pack imports them.
    """
    files = pack.files()
    drivers = [f"{question.driver.removesuffix('.py')}.py" for question in pack.questions]
    needed = ["questions.py", *(name for name in dict.fromkeys(drivers) if name in files)]
    for name in needed:  # The list grows during the loop, as one file leads to another.
        if name.endswith(".py"):
            used = _files_used_by(decode_source(files[name]), files)
            needed += [other for other in used if other not in needed]
    return {name: files[name] for name in needed}


def _files_used_by(source: str, file_names: Iterable[str]) -> Iterator[str]:
    """Yield the modules that some code imports, and the data files that its strings match."""
    modules = set()
    strings = set()
    for node in ast.walk(ast.parse(source)):
        modules.update(_imported_names(node))
        if isinstance(node, ast.Constant) and isinstance(node.value, str):
            strings.add(node.value)
        elif isinstance(node, ast.JoinedStr):  # f"case{n}.json" becomes the pattern case*.json.
            parts = [part.value if isinstance(part, ast.Constant) else "*" for part in node.values]
            strings.add("".join(map(str, parts)))
    patterns = [path.name for path in map(PurePosixPath, strings) if path.suffix.strip(".*")]
    for name in file_names:
        if name.endswith(".py"):
            if name.removesuffix(".py") in modules:
                yield name
        elif any(fnmatchcase(PurePosixPath(name).name, pattern) for pattern in patterns):
            yield name
