"""What a cell finds in a kernel without importing it, for where there is no kernel."""

import re
from collections.abc import Callable
from typing import Any, NoReturn

from ghostbusters.errors import InputError

CHANGE_ANY_NAME = frozenset({"run_file", "forget_names"})
"""The methods of `StandInShell` whose effect on the names cannot be told beforehand."""


class _Inert:
    """Any part of the shell: it can be called and looked into, and does nothing."""

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):
            raise AttributeError(name)
        return _Inert()

    def __call__(self, *arguments: object, **keywords: object) -> None:
        pass


class _NoOutput:
    """The value of a command that was not run. It costs nothing until it is used."""

    def __init__(self, command: str) -> None:
        self._command = command

    def _refuse(self, *arguments: object) -> NoReturn:
        raise InputError(
            f"Your answer uses the result of `{self._command}`, but shell commands and magics "
            "are not run when a notebook is graded. Work that value out in Python."
        )

    __getattr__ = __getitem__ = __iter__ = __len__ = __float__ = __index__ = __call__ = _refuse


class StandInShell(_Inert):
    """What `get_ipython()` returns. `magics` turns some lines into calls of its methods."""

    def __init__(self, names: dict[str, Any], run_file: Callable[[str], None]) -> None:
        self.user_ns, self.run_file = names, run_file

    def output_of(self, command: str) -> object:
        """For `x = !command` and `x = %magic`."""
        return _NoOutput(command)

    getoutput = output_of

    def forget_names(self, pattern: str) -> None:
        """For `%reset` and `%reset_selective`."""
        for name in list(self.user_ns):
            if not name.startswith("__") and re.search(pattern, name):
                del self.user_ns[name]

    def builtins(self) -> dict[str, Any]:
        """The names that a kernel adds to Python's."""
        return {"get_ipython": lambda: self, "__IPYTHON__": True, "display": _display}


def _display(*things: object, **options: object) -> None:
    print(*things, sep="\n")
