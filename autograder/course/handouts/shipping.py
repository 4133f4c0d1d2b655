"""Choosing the files that may leave the instructor's machine, in a handout or for Gradescope.

Two separate rules apply:

- Nothing that gives away an answer is ever shipped. `WITHHELD` lists such code, and
  `project_files` is the whole project without such files. Gradescope gets all of those.
- A handout holds only what its questions need. `handout_files` finds that by following imports,
  starting from the commands, the packs and the code that students are given. `child_files` does the
  same for the process that runs a student's code on Gradescope.
"""

import ast
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from fnmatch import fnmatchcase
from functools import cache
from pathlib import Path, PurePosixPath

from autograder.core.question import Question
from autograder.course.handouts.cutting import MARKER
from autograder.grader.grading import CHILD_MAIN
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
    "ghostbusters.game.variant_probabilities",
    "ghostbusters.lab",
    "ghostbusters.cli.lab_lectures",
    "ghostbusters.display.lab",
    "ghostbusters.experiments",
    "autograder.packs.models.authoring",
    "autograder.packs.tracking.authoring",
    # The instructor's tools.
    "autograder.course",
)
"""These modules and packages are never shipped, and nor is a module that needs one to load."""

OTHER_EDITIONS = "autograder.editions.berkeley"
"""Gradescope needs this package. Handouts leave it out, and their grader does without it."""

_LOADER = "autograder/ghostbusters_loader.py"

_HANDOUT_ENTRY_POINTS = (
    "ghostbusters/__main__.py",
    "ghostbusters/cli/play.py",
    "ghostbusters/cli/replay.py",
    "ghostbusters/cli/lesson.py",
    "ghostbusters/lessons/parts.py",  # A lesson that was copied from version 1.0 imports this.
    "autograder/__main__.py",
    "autograder/cli/grade.py",
    _LOADER,
)
"""The files that every handout needs, although no import statement leads to them."""

_CHILD_ENTRY_POINTS = (
    "ghostbusters/",
    "autograder/core/",
    "autograder/run/",
    "autograder/editions/",
    _LOADER,
    # The driver of an instructor's pack may import these older names.
    "autograder/berkeley/",
    "autograder/drivers/",
    "autograder/isolation/",
)
"""The folders and files that a student's code or a driver may import in a child process."""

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
    """Yield the project's files that the usual commands, these modules and this code need."""
    project = _Project()

    def imports_to_follow(module: str) -> Iterable[str]:
        imports = project.imports_of(module).anywhere
        return [name for name in imports if not _is_within(name, OTHER_EDITIONS)]

    imported = [name for source in programs for name in _imports_in(source).anywhere]
    starts = [*project.modules_at(_HANDOUT_ENTRY_POINTS), *modules, *imported]
    return project.files_of(project.reachable(starts, imports_to_follow))


def child_files(questions: Iterable[Question]) -> list[str]:
    """Return the names of the files that a child process needs in order to run these questions.

    On Gradescope, a student's code can read only these. No suite is among them, and no judge.
    """
    project = _Project()

    def imports_to_follow(module: str) -> Iterable[str]:
        imports = project.imports_of(module)
        # These two import the whole grader inside functions, which a child never calls.
        offers_grader = module in ("autograder", _module_name(_LOADER))
        return imports.on_loading if offers_grader else imports.anywhere

    drivers = [question.driver for question in questions]
    modules = [CHILD_MAIN, *drivers, *project.modules_at(_CHILD_ENTRY_POINTS)]
    files = project.files_of(project.reachable(modules, imports_to_follow))
    return [name for name, _ in files if not name.endswith((".json", ".md"))]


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
            _module_name(name): path for name, path in self._paths.items() if path.suffix == ".py"
        }
        self._contents = {name: path.read_bytes() for name, path in self.modules.items()}
        self._is_withheld: dict[str, bool] = {}

    def modules_at(self, prefixes: tuple[str, ...]) -> list[str]:
        """Return the modules whose relative file names start with any of these prefixes."""
        names = [name for name in self._paths if name.startswith(prefixes)]
        return [_module_name(name) for name in names if name.endswith(".py")]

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

    def reachable(
        self, modules: Iterable[str], imports_to_follow: Callable[[str], Iterable[str]]
    ) -> set[str]:
        """Return these modules with all that they import and their packages, unless withheld."""
        reached: set[str] = set()
        pending = list(modules)
        while pending:
            name = pending.pop()
            if name in self.modules and name not in reached and not self.is_withheld(name):
                reached.add(name)
                pending += [_parent(name), *imports_to_follow(name)]
        return reached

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

        Its package must be among them. If any module has the file's name as a string, then one
        such module must be among them too. A file with answer markers goes with no module.
        """
        path = PurePosixPath(data_file)
        folders = (".".join(folder.parts) for folder in path.parents)
        package = next(name for name in folders if name in self.modules)
        if package not in modules or has_answer_markers(self._paths[data_file].read_bytes()):
            return False
        quoted_name = f'"{path.name}"'.encode()
        users = {name for name, content in self._contents.items() if quoted_name in content}
        return not users or not users.isdisjoint(modules)


def _module_name(file_name: str) -> str:
    """Return "a.b" for the file "a/b.py" or "a/b/__init__.py"."""
    return file_name.removesuffix(".py").removesuffix("/__init__").replace("/", ".")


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
    try:
        tree = ast.parse(source)
    except SyntaxError:  # An instructor's unfinished file in the project can import nothing.
        return _Imports(frozenset(), frozenset())
    on_loading = {name for statement in tree.body for name in _imported_names(statement)}
    anywhere = set()
    strings = set()
    stand_ins = set()
    for node in ast.walk(tree):
        if isinstance(node, ast.Import | ast.ImportFrom):
            anywhere.update(_imported_names(node))
        elif isinstance(node, ast.Constant) and str(node.value).startswith(_PACKAGES):
            strings.add(str(node.value))  # A driver, for example, is imported by its name.
        elif isinstance(node, ast.Subscript) and isinstance(node.slice, ast.Constant):
            stand_ins.add(node.slice.value)  # `sys.modules["name"] = ...` replaces a module.
    return _Imports(frozenset(on_loading), frozenset(anywhere | (strings - stand_ins)))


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


def is_private(pack: Pack) -> bool:
    """Return whether an instructor's pack needs an answer in order to grade.

    Students then get none of its files, and its questions are checked after they hand in.
    """
    if pack.is_ours:
        return False
    references = {question.answer_file for question in pack.questions}
    files = pack_files(pack).items()
    return any(name in references or has_answer_markers(content) for name, content in files)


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
    # Only a string with a real extension can name a data file: "cases.json" can, and "*.*" cannot.
    patterns = [path.name for path in map(PurePosixPath, strings) if path.suffix.strip(".*")]
    for name in file_names:
        if name.endswith(".py"):
            if name.removesuffix(".py") in modules:
                yield name
        elif any(fnmatchcase(PurePosixPath(name).name, pattern) for pattern in patterns):
            yield name
