"""Turning a cell into Python, though it may hold anything that IPython accepts.

Every line keeps its number. A magic that defines nothing becomes `pass`.
"""

import ast
import re
from contextlib import suppress
from typing import NamedTuple

from autograder.run.notebooks.cleaning import STRING_OR_COMMENT, cleaned

_CELL_MAGIC = re.compile(r"(\s*)%%(\w+)(?![\w?])(.*)\n?")
_RUN_THEIR_BODY = ("time", "capture", "prun", "debug")
_PIECE = re.compile(STRING_OR_COMMENT + r"|\\\n|[()\[\]{}\n?]|=[ \t]*(?=!|%\w)", re.DOTALL)
_ESCAPE = re.compile(r"[ \t]*(?=[%!?,;/])")
_COMMAND = re.compile(r"(?:\\\n|[^\n])*")
_WITHOUT_PERCENT = re.compile(r"\A(\s*)((?:time|run|xdel|reset) +(?:[\w\"'./]|-f).*\s*)\Z")
_WORD = re.compile(r"\"([^\"]*)\"|'([^']*)'|(\S+)")
_EXPORTED = re.compile(r"^([ \t]*)get_ipython\(\)\.run_(cell|line)_magic(\(.*\))$", re.MULTILINE)


class CellMagic(NamedTuple):
    """A cell that begins with `%%`, and whose body is not the notebook's own code."""

    name: str
    words: list[str]
    body: str


def body_of(code: str) -> str | CellMagic:
    """The part of a cell that runs among the notebook's names, or else the magic that takes it."""
    code = cleaned(_unexported(code))
    while magic := _CELL_MAGIC.match(code):
        body = code[magic.end() :]
        if magic[2] not in _RUN_THEIR_BODY:
            return CellMagic(magic[2], _words(magic[3]), body)
        code = "\n" * magic[0].count("\n") + cleaned(body)
    return code


def parse_body(code: str, name: str) -> ast.Module:
    """What `body_of` returned, as Python."""
    with suppress(SyntaxError):
        return ast.parse(code, name)
    code, parts, start = _WITHOUT_PERCENT.sub(r"\1%\2", code) + "\n", [], 0
    while start < len(code):
        python, start = _logical_line(code, start)
        parts.append(python)
    return ast.parse("".join(parts), name)


def _logical_line(code: str, start: int) -> tuple[str, int]:
    """The Python for the statement that begins here, and where the next begins."""
    if margin := _ESCAPE.match(code, start):
        return _with_command(code, start, margin.end())
    depth, asks_for_help = 0, False
    for piece in _PIECE.finditer(code, start):
        sign = piece[0][0]
        depth = max(0, depth + (sign in "([{") - (sign in ")]}"))
        if sign == "=" and not depth:
            return _with_command(code, start, piece.end())
        if sign == "\n" and not depth:
            line = code[start : piece.end()]
            if asks_for_help and line.rstrip().endswith("?"):
                line = line[: -len(line.lstrip())] + "pass" + "\n" * line.count("\n")
            return line, piece.end()
        asks_for_help |= sign == "?"
    return code[start:], len(code)


def _with_command(code: str, start: int, escape: int) -> tuple[str, int]:
    """The same, for a statement that has IPython's syntax from `escape` on."""
    written = next(_COMMAND.finditer(code, escape))[0]
    before, command = code[start:escape], written.replace("\\\n", " ").strip()
    python = _assignment(before, command) if before.strip() else before + _statement(command)
    return python + "\n" * (written.count("\n") + 1), escape + len(written) + 1


def _statement(command: str) -> str:
    name, _, rest = command.partition(" ")
    files = [word for word in _words(rest) if not word.startswith("-")]
    match name[0], name[1:]:
        case "%", "time" | "prun" if rest.strip() and not rest.lstrip().startswith("-"):
            return _logical_line(rest.strip() + "\n", 0)[0].rstrip()
        case "%", "xdel" if files:
            return f"del {files[0]}"
        case "%", "run" if files:
            return f"get_ipython().run_file({files[0]!r})"
        case "%", "reset" if not files:
            return "get_ipython().forget_names('')"
        case "%", "reset_selective" if files:
            return f"get_ipython().forget_names({files[0]!r})"
        case "/", function:
            return f"{function}({', '.join(rest.split())})"
        case ",", function:
            return f"{function}(*{rest.split()!r})"
        case ";", function:
            return f"{function}({rest!r})"
    return "pass"


def _assignment(target: str, command: str) -> str:
    if command.startswith("%time "):
        return target + command.removeprefix("%time ")
    if "," in target and re.fullmatch(r"[\w\s,()\[\]*=]+", target):  # It has no parts to unpack.
        margin = target[: -len(target.lstrip())]
        target = margin + "".join(f"{name} = " for name in re.findall(r"\w+", target))
    return f"{target}get_ipython().output_of({command!r})"


def _words(line: str) -> list[str]:
    return ["".join(groups) for groups in _WORD.findall(line)]


def _unexported(code: str) -> str:
    """The magics themselves, for the calls that an export to .py makes of them."""
    for call in reversed(list(_EXPORTED.finditer(code))):
        with suppress(SyntaxError, ValueError, TypeError, RecursionError, MemoryError):
            name, line, *body = ast.literal_eval(call[3])
            if call[2] == "cell" and not call[1]:
                lines_above = "\n" * code.count("\n", 0, call.start())
                whole = f"{lines_above}%%{name} {line}\n{''.join(body)}"
                if not re.search(r"(?m)^\s*[^#\s]", code.replace(call[0], "")):
                    return whole
            elif call[2] == "line":
                code = f"{code[: call.start()]}{call[1]}%{name} {line}{code[call.end() :]}"
    return code
