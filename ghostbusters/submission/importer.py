"""Importing a submission's files from memory."""

import ast
import builtins
import linecache
import os
import re
import sys
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import partial
from importlib import import_module
from importlib.machinery import ModuleSpec
from importlib.util import module_from_spec
from io import StringIO
from pathlib import Path, PurePosixPath
from types import CodeType, ModuleType
from typing import Any

from ghostbusters.errors import InputError
from ghostbusters.submission.imports import HANDLER_NAME, FailedImports

_NOT_SOURCE_CODE = {
    r"\A\s*\{\\rtf": (
        "was saved as rich text (RTF), which Python cannot read. Save it as plain text. "
        "In TextEdit, choose Format > Make Plain Text."
    ),
    r"\A(?:PK\x03\x04|%PDF-)": (
        "is a word processor's document, a PDF or a zip, and only its name was changed. "
        "Save your code as plain text."
    ),
    r"(?i)\A\s*<(?:!doctype html|html)\b": (
        "is a web page. If you saved it from a website, download the raw file instead."
    ),
}
_CONFLICT_MARKER = re.compile(r"^(?:<{7}|>{7})(?: |$)", re.MULTILINE)


def module_name(file: str) -> str:
    """Return the name by which a file is imported. A downloaded "exact (1).py" is still `exact`."""
    return re.sub(r"\s*\(\d+\)$|-\d+$", "", PurePosixPath(file).stem)


def remember_source(name: str, text: str) -> None:
    """Let tracebacks, `inspect` and debuggers show source code that is not on disk under `name`."""
    lines = StringIO(text if text.endswith("\n") else f"{text}\n").readlines()
    modified_time = None  # Without one, `linecache` never checks the entry against the disk.
    linecache.cache[name] = (len(text), modified_time, lines, name)


def wrong_format_hint(file: str, text: str) -> str:
    """Return a hint if a file is in another format or has an unfinished merge, or else ""."""
    for pattern, reason in _NOT_SOURCE_CODE.items():
        if re.match(pattern, text):
            return f"{file} {reason}"
    if marker := _CONFLICT_MARKER.search(text):
        line = text.count("\n", 0, marker.start()) + 1
        return (
            f"{file}, line {line}, has one of git's conflict markers, left by an unfinished merge. "
            "Keep one of the two versions, and delete the lines <<<<<<<, ======= and >>>>>>>."
        )
    return ""


class Importer:
    """A finder and loader for Python's import system, so that a student's files import each other.

    `files` maps each file's relative name to its text. `root` is the folder that has the same
    files on disk, if there is one.
    """

    reserved = frozenset({*sys.stdlib_module_names, "ghostbusters"})
    """The modules that a student's file cannot replace."""

    def __init__(self, files: Mapping[str, str], root: Path | None = None) -> None:
        self.files = files
        self.root = root
        self.failed_imports = FailedImports()
        self._folder = PurePosixPath()

    def load(self, file: str) -> ModuleType:
        """Return a file's module, running the file the first time.

        The modules that it imports are looked for in its own folder.
        """
        if self not in sys.meta_path:
            sys.meta_path.insert(0, self)
        self._folder = PurePosixPath(file).parent
        name = module_name(file)
        # A file such as random.py, or a notebook, must not take the place of a real module.
        if name in self.reserved or not self.is_importable(file):
            name = f"student_{name}"
        spec = getattr(sys.modules.get(name), "__spec__", None)
        if spec and spec.loader is self and spec.origin == file:
            return sys.modules[name]
        module = sys.modules[name] = module_from_spec(self._spec(name, file))
        try:
            self.exec_module(module)
        except BaseException:
            sys.modules.pop(name, None)
            raise
        return module

    def compile(self, file: str) -> CodeType:
        """Return a file's compiled code. An edition may override this to rewrite the code."""
        tree = ast.parse(self.files[file], file)
        self.failed_imports.guard(tree, file)
        return compile(tree, file, "exec", dont_inherit=True)

    def run(self, file: str, namespace: dict[str, Any]) -> None:
        """Run a file's code in a module's namespace."""
        remember_source(file, self.files[file])
        try:
            code = self.compile(file)
        except (SyntaxError, ValueError):
            if hint := wrong_format_hint(file, self.files[file]):
                raise InputError(hint) from None
            raise
        namespace[HANDLER_NAME] = self.failed_imports.handle
        try:
            exec(code, namespace)
        except NameError:  # The name may be one that a failed `import *` should have given.
            self.failed_imports.check_star_imports(file, code, namespace)
            raise
        self.failed_imports.check_star_imports(file, code, namespace)

    def is_importable(self, file: str) -> bool:
        """Return whether the other files may import this file by its name."""
        return True

    # Python's import system calls the next three methods.

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        """Return the spec of a module or package of the submission, or None for any other."""
        if name.partition(".")[0] in self.reserved:
            return None
        places = [folder.joinpath(*name.split(".")) for folder in self._search_path()]
        for place in places:
            if file := self._file_for(place):
                return self._spec(name, file)
        # No file has this name, so look for a folder of that name which holds Python files.
        sources = [PurePosixPath(file) for file in self.files if self.is_importable(file)]
        for place in places:
            if any(place in source.parents for source in sources):
                return self._spec(name, f"{place}/__init__.py", is_package=True)
        return None

    def create_module(self, spec: ModuleSpec) -> None:
        """Return None, which asks the import system for an ordinary module."""

    def exec_module(self, module: ModuleType) -> None:
        """Run the module's file."""
        assert module.__spec__ is not None
        file = str(module.__spec__.origin)
        module.__file__ = str(self.root / file) if self.root else file
        if file not in self.files:  # A package does not need an __init__.py.
            return
        namespace = vars(module)
        built_ins = namespace.setdefault("__builtins__", vars(builtins))
        # A student's own statistics.py, for example, needs the special import of `_import`.
        if any(module_name(other) in sys.stdlib_module_names for other in self.files):
            import_function = partial(self._import, built_ins["__import__"], file)
            namespace["__builtins__"] = {**built_ins, "__import__": import_function}
        self.run(file, namespace)

    def _import(
        self, plain_import: Any, importing_file: str, name: str, *arguments: Any, **keywords: Any
    ) -> Any:
        """Replace `__import__` in a submission that has a file named like a standard module."""
        if name in sys.stdlib_module_names:
            file = self._file_for(PurePosixPath(importing_file).with_name(name))
            if file and file != importing_file:
                return _MergedModule(name, self.files[file], partial(self.load, file))
        return plain_import(name, *arguments, **keywords)

    def _search_path(self) -> list[PurePosixPath]:
        """Return the loaded file's folder, and those of the submission that are in `sys.path`."""
        folders = [self._folder]
        if self.root is None:
            return folders
        for entry in filter(None, sys.path):
            path = Path(os.path.abspath(entry))
            if path.is_relative_to(self.root):
                folders.append(PurePosixPath(path.relative_to(self.root).as_posix()))
                # For a debugger, the files are known by their absolute paths.
                folders.append(PurePosixPath(path.as_posix()))
        return folders

    def _file_for(self, module: PurePosixPath) -> str | None:
        """Return the file for a module's path. "exact.py" is preferred to "exact (1).py"."""
        for file in sorted(filter(self.is_importable, self.files), key=len):
            if PurePosixPath(file).parent / module_name(file) == module:
                return file
        return None

    def _spec(self, name: str, file: str, is_package: bool = False) -> ModuleSpec:
        return ModuleSpec(name, self, origin=file, is_package=is_package)  # type: ignore[arg-type]


class _MergedModule(ModuleType):
    """A student's file, such as `statistics.py`, merged with the standard module of that name.

    `import statistics` may mean either module. A name is looked up first among the student's
    functions and classes, then in the standard module, and last in the rest of the student's file.
    In this way, a scratch file that happens to be called `random.py` is never run.
    """

    def __init__(self, name: str, text: str, load: Callable[[], ModuleType]) -> None:
        super().__init__(name)
        self.__load = load
        self.__own_names = re.findall(r"^(?:def|class)[ \t]+(\w+)", text, re.MULTILINE)
        self.__standard = ModuleType(name)
        with suppress(ImportError):  # Not every system has every standard module.
            self.__standard = import_module(name)

    def __getattr__(self, name: str) -> Any:
        if name == "__all__":  # `from statistics import *` gets the names of both modules.
            standard_names = getattr(self.__standard, "__all__", dir(self.__standard))
            own_names = dir(self.__load()) if self.__own_names else []
            return [key for key in (*standard_names, *own_names) if not key.startswith("_")]
        is_standard = name.startswith("__") or hasattr(self.__standard, name)
        if is_standard and name not in self.__own_names:
            return getattr(self.__standard, name)
        return getattr(self.__load(), name)
