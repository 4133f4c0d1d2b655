"""A student's file that has the name of a standard module, such as `statistics.py`."""

import re
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from types import ModuleType
from typing import Any


class Namesake(ModuleType):
    """Both modules in one, since `import random` may mean either.

    The student's functions and classes come first, then the standard module, and then the rest
    of the student's. So a scratch file of that name is never run.
    """

    def __init__(self, name: str, text: str, load: Callable[[], ModuleType]) -> None:
        super().__init__(name)
        self.__load = load
        self.__own = re.findall(r"^(?:def|class)[ \t]+(\w+)", text, re.MULTILINE)
        self.__standard = ModuleType(name)
        with suppress(ImportError):  # Not every system has all of them.
            self.__standard = import_module(name)

    def __getattr__(self, name: str) -> Any:
        if name == "__all__":
            standard = getattr(self.__standard, name, dir(self.__standard))
            own = dir(self.__load()) if self.__own else []
            return [one for one in (*standard, *own) if not one.startswith("_")]
        is_standard = name.startswith("__") or hasattr(self.__standard, name)
        use_standard = is_standard and name not in self.__own
        return getattr(self.__standard if use_standard else self.__load(), name)
