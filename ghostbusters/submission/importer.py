"""Importing a submission's files from memory."""

import builtins
import linecache
import os
import re
import sys
from collections.abc import Mapping
from functools import partial
from importlib.machinery import ModuleSpec
from importlib.util import module_from_spec
from io import StringIO
from pathlib import Path, PurePosixPath
from types import CodeType, ModuleType
from typing import Any

from ghostbusters.submission.namesake import Namesake


def module_name(file: str) -> str:
    """The name to import a file by. A download's "exact (1).py" is still `exact`."""
    return re.sub(r"\s*\(\d+\)$|-\d+$", "", PurePosixPath(file).stem)


def remember_source(name: str, text: str) -> None:
    """Let tracebacks, `inspect` and debuggers show code that is in no file of this name."""
    lines = StringIO(text if text.endswith("\n") else f"{text}\n").readlines()
    linecache.cache[name] = (len(text), None, lines, name)


class Importer:
    """A finder and loader, so that the student's files can import each other."""

    reserved = frozenset({*sys.stdlib_module_names, "ghostbusters"})
    """The modules that no file of a student's can replace."""

    def __init__(self, files: Mapping[str, str], root: Path | None = None) -> None:
        self.files, self.root = files, root
        """`root` is the folder in which the same files lie, if there is one."""
        self._folder = PurePosixPath()

    def load(self, file: str) -> ModuleType:
        """Run a file as a module, once. Its imports are sought in its own folder."""
        if self not in sys.meta_path:
            sys.meta_path.insert(0, self)
        self._folder = PurePosixPath(file).parent
        name = module_name(file)
        name = f"student_{name}" if name in self.reserved or not self.is_importable(file) else name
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
        """A file's code. An edition may rewrite it on the way."""
        return compile(self.files[file], file, "exec", dont_inherit=True)

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        """The import system's question: is this module one of the submission's?"""
        if name.partition(".")[0] in self.reserved:
            return None
        places = [folder.joinpath(*name.split(".")) for folder in self._search_path()]
        for file in filter(None, map(self._file_for, places)):
            return self._spec(name, file)
        code = [PurePosixPath(file) for file in self.files if self.is_importable(file)]
        for place in places:
            if any(place in file.parents for file in code):
                return self._spec(name, f"{place}/__init__.py", is_package=True)
        return None

    def create_module(self, spec: ModuleSpec) -> None:
        """An ordinary module will do."""

    def exec_module(self, module: ModuleType) -> None:
        """Run the module's file."""
        file = str(module.__spec__ and module.__spec__.origin)
        module.__file__ = str(self.root / file) if self.root else file
        if file not in self.files:  # A package needs no __init__.py.
            return
        space = vars(module)
        plain = space.setdefault("__builtins__", vars(builtins))
        if any(module_name(other) in sys.stdlib_module_names for other in self.files):
            importing = partial(self._import, plain["__import__"], file)
            space["__builtins__"] = {**plain, "__import__": importing}
        self.run(file, space)

    def run(self, file: str, space: dict[str, Any]) -> None:
        """Fill a module's namespace from its file."""
        remember_source(file, self.files[file])
        exec(self.compile(file), space)

    def is_importable(self, file: str) -> bool:
        """Whether the other files may import this one by its name."""
        return True

    def _import(self, plain: Any, user: str, name: str, *arguments: Any, **keywords: Any) -> Any:
        """`import` in the student's files, where a helper may be named like a standard module."""
        if name in sys.stdlib_module_names:
            file = self._file_for(PurePosixPath(user).with_name(name))
            if file and file != user:
                return Namesake(name, self.files[file], partial(self.load, file))
        return plain(name, *arguments, **keywords)

    def _search_path(self) -> list[PurePosixPath]:
        """The loaded file's folder, and any of the submission's that its code put in `sys.path`."""
        folders = [self._folder]
        for entry in sys.path if self.root else ():
            path = Path(os.path.abspath(entry))
            if entry and self.root and path.is_relative_to(self.root):
                folders.append(PurePosixPath(path.relative_to(self.root).as_posix()))
                folders.append(
                    PurePosixPath(path.as_posix())
                )  # A debugger's files have full names.
        return folders

    def _file_for(self, module: PurePosixPath) -> str | None:
        for file in sorted(filter(self.is_importable, self.files), key=len):
            if PurePosixPath(file).parent / module_name(file) == module:
                return file
        return None

    def _spec(self, name: str, file: str, is_package: bool = False) -> ModuleSpec:
        return ModuleSpec(name, self, origin=file, is_package=is_package)  # type: ignore[arg-type]
