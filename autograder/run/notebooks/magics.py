"""Reading a cell as Python, though it may hold IPython's magics and shell lines."""

import ast
import re
import textwrap

_CELL_MAGIC = re.compile(r"\s*%%(\w+)(.*)")
_WITH_PYTHON_BODY = ("time", "capture", "prun", "debug", "writefile", "file")
_TIMED = re.compile(r"(\s*(?:[\w., ]+=\s*)?)%time\s+(.*)")
_RUN = re.compile(r"(\s*)%run\s+(?:-\w\s+)*(?:\./)?(\w+)(?:\.py)?\s*")
_MAGIC = re.compile(r"(\s*)(?:(?:[\w., ]+=\s*)?[%!].*|\?.*|[\w.*]+\?\??\s*)")


def parse_cell(code: str, name: str) -> ast.Module:
    """The cell's Python, with true line numbers. Magics that define nothing are left out."""
    if magic := _CELL_MAGIC.match(code):
        if magic[1] not in _WITH_PYTHON_BODY:
            return ast.Module([], [])
        code = "\n" * magic[0].count("\n") + code[magic.end() :]
    lines = textwrap.dedent(code).split("\n")
    while True:
        try:
            return ast.parse("\n".join(lines), name)
        except SyntaxError as error:
            # Only a line that Python refuses can be a magic: `% 2` may continue an expression.
            if not _translate(lines, min(error.lineno or 1, len(lines)) - 1):
                raise


def written_file(code: str) -> tuple[str, str] | None:
    """The name and the text of the Python file that a `%%writefile` cell makes."""
    magic = _CELL_MAGIC.match(code)
    if magic and magic[1] in ("writefile", "file") and re.fullmatch(r"\s+\w+\.py\s*", magic[2]):
        return magic[2].strip(), code[magic.end() + 1 :]
    return None


def _translate(lines: list[str], i: int) -> bool:
    """Put Python in place of the magic in line i, if there is one."""
    if timed := _TIMED.fullmatch(lines[i]):
        lines[i] = timed[1] + timed[2]
    elif run := _RUN.fullmatch(lines[i]):
        lines[i] = f"{run[1]}from {run[2]} import *"
    elif magic := _MAGIC.fullmatch(lines[i]):
        if lines[i].endswith("\\") and i + 1 < len(lines):
            lines[i + 1] = f"{magic[1]}!{lines[i + 1]}"
        lines[i] = f"{magic[1]}pass"
    else:
        return False
    return True
