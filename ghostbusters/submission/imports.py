"""Putting off the error of a failed import until the imported name is used.

Editors add imports that nothing uses, such as `from turtle import position`. Whether such an import
works depends on what is installed where the code is graded, and a mark must not depend on that.
So each imported name gets a `try` of its own, and

    from turtle import position

runs as

    try:
        from turtle import position
    except ImportError:
        position = __failed_import__("position", "from turtle import position")

That call records a note for the student, and returns an object that raises the error when used.
"""

import ast
import dis
import sys
import traceback
from types import CodeType, FrameType
from typing import Any, NoReturn

HANDLER_NAME = "__failed_import__"
"""The global name under which guarded code finds `FailedImports.handle`."""

_GLOBAL_READS = ("LOAD_NAME", "LOAD_GLOBAL", "LOAD_FROM_DICT_OR_GLOBALS")


def global_names(code: CodeType) -> set[str]:
    """Return the global names that some code reads, including in the functions within it."""
    names = {step.argval for step in dis.get_instructions(code) if step.opname in _GLOBAL_READS}
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            names |= global_names(constant)
    return names


class FailedImports:
    """Guards the imports in one submission's files, and remembers those that failed.

    If `lenient` is true, every kind of exception is put off, and a failed `import *` is skipped
    even if the file may need it.
    """

    def __init__(self, lenient: bool = False) -> None:
        self._lenient = lenient
        self._notes: dict[tuple[str, str], str] = {}
        self._star_errors: dict[str, BaseException] = {}
        self._protected_lines: set[tuple[str, int]] = set()
        """The file and line of all code whose exceptions the student handles."""

    @property
    def notes(self) -> list[str]:
        """A note for the student about each import that has failed so far."""
        return list(self._notes.values())

    def guard(self, tree: ast.Module, file: str) -> None:
        """Rewrite a file's syntax tree in place, so that each import has a `try` of its own."""
        guard = _ImportGuard("Exception" if self._lenient else "ImportError")
        guard.visit(tree)
        self._protected_lines.update((file, line) for line in guard.protected_lines)

    def handle(self, name: str, statement: str) -> Any:
        """Return the value for a name whose import has just failed. Guarded code calls this.

        The error is raised again at once if the student's own `try` is waiting for it.
        """
        frame = sys._getframe(1)  # This is the student's code, in the `except` that we added.
        _, error, _ = sys.exc_info()
        assert error is not None
        if self._is_protected(frame):
            raise error
        file = frame.f_code.co_filename
        if name == "*":
            self._star_errors.setdefault(file, error)
        self._notes[file, statement] = (
            f"{file}, line {frame.f_lineno}: `{statement}` fails where your code is graded "
            f"({error}). That costs nothing unless your code uses what it imports. "
            "If your editor added this import, delete it."
        )
        # A failed `from numpy import random` or `from torch import max` hides no working name.
        visible_names = {**frame.f_builtins, **frame.f_globals}
        return visible_names.get(name, _Unavailable(error))

    def check_star_imports(self, file: str, code: CodeType, namespace: dict[str, Any]) -> None:
        """Raise the error of a file's failed `import *`, if the file reads an undefined name."""
        if self._lenient or file not in self._star_errors:
            return
        undefined = global_names(code) - namespace.keys() - namespace["__builtins__"].keys()
        if any(not name.startswith("__") for name in undefined):
            raise self._star_errors[file]

    def _is_protected(self, frame: FrameType) -> bool:
        """Return whether the import is inside a `try` of the student's.

        Unless this is lenient, so is an import that a call or another import inside one led to.
        """
        stack = [(frame, frame.f_lineno)] if self._lenient else traceback.walk_stack(frame)
        places = ((caller.f_code.co_filename, line) for caller, line in stack)
        return not self._protected_lines.isdisjoint(places)


class _Unavailable:
    """The value of a name whose import failed. Using it raises the import's error."""

    def __init__(self, error: BaseException) -> None:
        self._error = error
        self._traceback = error.__traceback__

    def _fail(self, *arguments: object, **keywords: object) -> NoReturn:
        raise self._error.with_traceback(self._traceback)

    __getattr__ = __call__ = __instancecheck__ = __enter__ = __exit__ = _fail
    __getitem__ = __setitem__ = __iter__ = __len__ = __contains__ = _fail
    __bool__ = __float__ = __index__ = __neg__ = __abs__ = _fail
    __lt__ = __le__ = __gt__ = __ge__ = _fail
    __add__ = __sub__ = __mul__ = __truediv__ = __floordiv__ = __mod__ = __pow__ = _fail
    __radd__ = __rsub__ = __rmul__ = __rtruediv__ = __rfloordiv__ = __rmod__ = __rpow__ = _fail


class _ImportGuard(ast.NodeTransformer):
    """Wraps each imported name in a `try`, and finds the lines that the student has protected."""

    def __init__(self, exception: str) -> None:
        self._exception = exception
        self.protected_lines: set[int] = set()

    def visit(self, node: ast.AST) -> Any:
        if isinstance(node, ast.expr):  # An expression cannot contain an import.
            return node
        if isinstance(node, ast.Try | ast.With) and _catches_exceptions(node):
            last_line = node.body[-1].end_lineno or node.body[-1].lineno
            self.protected_lines.update(range(node.body[0].lineno, last_line + 1))
        return super().visit(node)

    def visit_Import(self, node: ast.Import) -> list[ast.stmt]:
        return [self._guarded(ast.Import([alias]), node) for alias in node.names]

    def visit_ImportFrom(self, node: ast.ImportFrom) -> list[ast.stmt]:
        if node.module == "__future__":
            return [node]
        imports = [ast.ImportFrom(node.module, [alias], node.level) for alias in node.names]
        return [self._guarded(statement, node) for statement in imports]

    def _guarded(self, statement: ast.Import | ast.ImportFrom, original: ast.stmt) -> ast.stmt:
        """Return a `try` around the import of one name, with the original's line number."""
        alias = statement.names[0]
        name = alias.asname or alias.name.partition(".")[0]
        call = f"{HANDLER_NAME}({name!r}, {ast.unparse(statement)!r})"
        fallback = call if name == "*" else f"{name} = {call}"
        attempt = ast.parse(f"try: pass\nexcept {self._exception}: {fallback}").body[0]
        assert isinstance(attempt, ast.Try)
        attempt.body = [statement]
        for part in ast.walk(attempt):
            ast.copy_location(part, original)
        return attempt


def _catches_exceptions(node: ast.Try | ast.With) -> bool:
    """Return whether this is a `try` that has an `except`, or a `with suppress(...)`."""
    if isinstance(node, ast.Try):
        return bool(node.handlers)
    return any("suppress(" in ast.unparse(item) for item in node.items)
