"""Running the Python files of an instructor's pack, which may import each other.

They are kept out of `sys.path`, and out of `sys.modules` under their own names. So a student's
file of the same name is never taken for one of them, nor one of them for the student's.
"""

import builtins
import sys
from pathlib import Path
from types import ModuleType
from typing import Any

from autograder.run.collect import MAX_FILE_BYTES, decode_source
from ghostbusters.files import read_bytes


def read_source(path: Path) -> str:
    """A Python file, in whatever encoding and with whatever line ends it was saved."""
    return decode_source(read_bytes(path, MAX_FILE_BYTES))


class PackModules:
    """The modules of one folder."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._loaded: dict[str, ModuleType] = {}

    def load(self, name: str) -> ModuleType:
        """Run `name`.py, once."""
        if name not in self._loaded:
            path = self._folder / f"{name}.py"
            module = self._loaded[name] = ModuleType(f"pack_{id(self)}_{name}")
            module.__file__ = str(path)
            vars(module)["__builtins__"] = {**vars(builtins), "__import__": self._import}
            sys.modules[module.__name__] = module  # A dataclass looks for its module there.
            exec(compile(read_source(path), path, "exec", dont_inherit=True), vars(module))
        return self._loaded[name]

    def _import(
        self, name: str, globals: Any = None, locals: Any = None, fromlist: Any = (), level: int = 0
    ) -> Any:
        if level and not name:  # As in `from . import helper`.
            package = ModuleType("pack")
            vars(package).update({one: self.load(one) for one in fromlist})
            return package
        is_own = level or name not in sys.stdlib_module_names
        if is_own and (self._folder / f"{name}.py").is_file():
            return self.load(name)
        return __import__(name, globals, locals, fromlist, level)
