"""A driver runs beside a student's code. It makes the calls, and judges nothing."""

import traceback
from importlib import import_module
from types import ModuleType
from typing import NamedTuple

from autograder.run import function_driver


class Driver(NamedTuple):
    """A module's name. An instructor's comes with its source, as no child may read its file."""

    name: str = ""
    source: str | None = None

    def load(self) -> ModuleType:
        """The module. With no name, that is the one for a plain function."""
        if self.source is None:
            return import_module(self.name) if self.name else function_driver
        module = ModuleType("driver")
        exec(compile(self.source, self.name, "exec", dont_inherit=True), vars(module))
        return module

    def fault(self, error: BaseException) -> str | None:
        """The line and the error, if an outside driver raised it and none of the student's code."""
        frames = traceback.extract_tb(error.__traceback__)
        if self.source is None or frames[-1].filename != self.name:
            return None
        return f"{self.name}, line {frames[-1].lineno}: {type(error).__name__}: {error}"
