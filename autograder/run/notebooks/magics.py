"""Turning a cell into plain Python, although it may hold anything that IPython accepts.

Every line keeps its number, so that errors point at the right line. A magic or shell command that
cannot affect any name becomes `pass`. One that can, such as `%run helpers.py`, becomes Python with
the same effect on the names, which is usually a call of a method of `loading.StandInShell`.

>>> print(ast.unparse(parse_body("!pip install tqdm\\n%time total = 1 + 2", "cell 1")))
pass
total = 1 + 2
"""

import ast
import re
from contextlib import suppress
from textwrap import dedent
from typing import NamedTuple

STRING_OR_COMMENT = (
    r"#[^\n]*"
    r'|"""(?:\\.|[^\\])*?"""'
    r"|'''(?:\\.|[^\\])*?'''"
    r'|"(?:\\.|[^\\"\n])*"'
    r"|'(?:\\.|[^\\'\n])*'"
)
CELL_MAGIC = re.compile(r"(?:[ \t]*(?:#.*)?\n)*[ \t]*%%(?P<name>\w+)(?![\w?])(?P<line>.*)\n?")
"""The start of a cell that has a cell magic. Colab allows comments, such as `#@title`, above it."""

_MAGICS_THAT_RUN_THEIR_BODY = ("time", "capture", "prun", "debug")
_PYTHON_PROMPT = re.compile(r"[ \t]*(?:>>>|\.\.\.)[ \t]?")
_IPYTHON_PROMPT = re.compile(r"^(?:(?:\[\w{3}\])? ?In \[\d+\]: |[ \t]*\.{3,}: ?)", re.MULTILINE)
"""A prompt such as `In [3]: ` or `...: `, in code that was pasted from IPython's terminal."""
_FIRST_MARGIN = re.compile(r"\A(?:[ \t]*\n)*([ \t]+)[^#\s]")
"""The indentation of the first line that is not blank, unless that line is a comment."""
_TOKEN = re.compile(STRING_OR_COMMENT + r"|\\\n|[()\[\]{}\n?]|=[ \t]*(?=!|%\w)", re.DOTALL)
"""A string, a comment, a line break, a bracket, a `?`, or an `=` that a command follows."""
_BEFORE_COMMAND = re.compile(r"[ \t]*(?=[%!?,;/])")
"""The indentation of a line that starts with one of IPython's special characters."""
_REST_OF_LINE = re.compile(r"(?:\\\n|[^\n])*")
_MAGIC_WITHOUT_PERCENT = re.compile(r"\A(\s*)((?:time|run|xdel|reset) +(?:[\w\"'./]|-f).*\s*)\Z")
"""A cell of one line such as `run helpers.py`, which IPython reads as `%run helpers.py`."""
_SHELL_WORD = re.compile(r"\"([^\"]*)\"|'([^']*)'|(\S+)")
_EXPORTED_MAGIC = re.compile(
    r"^(?P<margin>[ \t]*)get_ipython\(\)\.run_(?P<kind>cell|line)_magic(?P<arguments>\(.*\))$",
    re.MULTILINE,
)


class CellMagic(NamedTuple):
    """A cell such as `%%writefile` or `%%bash`, whose body does not run as the notebook's code."""

    name: str
    arguments: list[str]
    body: str


def body_of(cell: str) -> str | CellMagic:
    """Return the code that a cell runs in the notebook's namespace, or else its cell magic."""
    code = _without_margin_or_prompts(_restore_exported_magics(cell))
    while magic := CELL_MAGIC.match(code):
        body = code[magic.end() :]
        if magic["name"] not in _MAGICS_THAT_RUN_THEIR_BODY:
            return CellMagic(magic["name"], _shell_words(magic["line"]), body)
        code = "\n" * magic[0].count("\n") + _without_margin_or_prompts(body)
    return code


def parse_body(code: str, filename: str) -> ast.Module:
    """Parse code that `body_of` returned, translating its line magics and shell commands."""
    with suppress(SyntaxError):
        return ast.parse(code, filename)
    code = _MAGIC_WITHOUT_PERCENT.sub(r"\1%\2", code) + "\n"
    lines = []
    position = 0
    while position < len(code):
        python, position = _translate_logical_line(code, position)
        lines.append(python)
    return ast.parse("".join(lines), filename)


def _restore_exported_magics(code: str) -> str:
    """Replace the calls that Jupyter's export writes for magics by the magics themselves.

    For example, `get_ipython().run_line_magic('run', 'aids.py')` becomes `%run aids.py`. A cell
    magic is restored only if its call is all the code in the cell.
    """
    for call in reversed(list(_EXPORTED_MAGIC.finditer(code))):
        try:
            name, line, *body = ast.literal_eval(call["arguments"])
        except (SyntaxError, ValueError, TypeError):
            continue
        above, below = code[: call.start()], code[call.end() :]
        if call["kind"] == "line":
            code = f"{above}{call['margin']}%{name} {line}{below}"
        elif not call["margin"] and not re.search(r"(?m)^\s*[^#\s]", above + below):
            blank_lines = "\n" * above.count("\n")
            return f"{blank_lines}%%{name} {line}\n{''.join(map(str, body))}"
    return code


def _without_margin_or_prompts(code: str) -> str:
    """Remove a cell's indentation and the prompts of pasted code, as IPython does."""
    code = _without_python_prompts(dedent(code))
    first_lines = code.lstrip("\n").split("\n")[:2]
    if any(_IPYTHON_PROMPT.match(line) for line in first_lines):
        code = _IPYTHON_PROMPT.sub("", code)
    # Older versions of IPython, such as Colab's, remove the margin of the first line.
    if margin := _FIRST_MARGIN.match(code):
        code = re.sub(f"(?m)^{margin[1]}", "", code)
    return code


def _without_python_prompts(code: str) -> str:
    """Remove `>>>` and `...`. Those in a doctest stay, unless its string was itself pasted."""
    if ">>>" not in code:
        return code
    lines = code.split("\n")
    inside_strings: set[int] = set()
    for string in re.finditer(STRING_OR_COMMENT, code, re.DOTALL):
        first = code.count("\n", 0, string.start())
        if not _PYTHON_PROMPT.match(lines[first]):
            inside_strings.update(range(first + 1, first + 1 + string[0].count("\n")))
    prompts = {
        index: prompt[0]
        for index, line in enumerate(lines)
        if index not in inside_strings and (prompt := _PYTHON_PROMPT.match(line))
    }
    if not any(">>>" in text for text in prompts.values()):
        return code
    for index, text in prompts.items():
        lines[index] = lines[index].removeprefix(text)
    return dedent("\n".join(lines))


def _translate_logical_line(code: str, start: int) -> tuple[str, int]:
    """Return the Python for the logical line at `start`, and the position of the next line.

    A logical line goes on past a line break that is inside brackets or follows a backslash.
    """
    if margin := _BEFORE_COMMAND.match(code, start):
        return _translate_command_line(code, start, margin.end())
    depth = 0
    has_question_mark = False
    for token in _TOKEN.finditer(code, start):
        character = token[0][0]
        if character in "([{":
            depth += 1
        elif character in ")]}":
            depth = max(0, depth - 1)
        elif character == "?":
            has_question_mark = True
        elif character == "=" and depth == 0:  # This is `x = !command` or `x = %magic`.
            return _translate_command_line(code, start, token.end())
        elif character == "\n" and depth == 0:
            line = code[start : token.end()]
            if has_question_mark and line.rstrip().endswith("?"):  # It only asks for help.
                line = _margin_of(line) + "pass" + "\n" * line.count("\n")
            return line, token.end()
    return code[start:], len(code)


def _translate_command_line(code: str, start: int, command_start: int) -> tuple[str, int]:
    """Translate a logical line that has IPython's syntax from `command_start` to its end."""
    as_written = next(_REST_OF_LINE.finditer(code, command_start))[0]
    command = as_written.replace("\\\n", " ").strip()
    before = code[start:command_start]
    if before.strip():
        python = _translate_assignment(before, command)
    else:
        python = before + _translate_command(command)
    line_ends = "\n" * (as_written.count("\n") + 1)
    return python + line_ends, command_start + len(as_written) + 1


def _translate_command(command: str) -> str:
    """Return a Python statement that has the same effect on the notebook's names as a command."""
    name, _, rest = command.partition(" ")
    operands = [word for word in _shell_words(rest) if not word.startswith("-")]
    match name[0], name[1:]:  # For example, "%time" is split into "%" and "time".
        case "%", "time" | "prun" if rest.strip() and not rest.lstrip().startswith("-"):
            python, _ = _translate_logical_line(rest.strip() + "\n", 0)
            return python.rstrip()
        case "%", "xdel" if operands:
            return f"del {operands[0]}"
        case "%", "run" if operands:
            return f"get_ipython().run_file({operands[0]!r})"
        case "%", "reset" if not operands:
            return "get_ipython().forget_names('')"
        case "%", "reset_selective" if operands:
            return f"get_ipython().forget_names({operands[0]!r})"
        # These three are IPython's ways to call a function without parentheses.
        case "/", function:
            return f"{function}({', '.join(rest.split())})"
        case ",", function:
            return f"{function}(*{rest.split()!r})"
        case ";", function:
            return f"{function}({rest!r})"
    return "pass"


def _translate_assignment(target: str, command: str) -> str:
    """Return the Python for `x = !command` or `x = %magic`. The `target` includes its `=`."""
    if command.startswith("%time "):
        return target + command.removeprefix("%time ")
    # The stand-in for the output cannot be unpacked, so `a, b =` becomes `a = b =`.
    if "," in target and re.fullmatch(r"[\w\s,()\[\]*=]+", target):
        names = re.findall(r"\w+", target)
        target = _margin_of(target) + "".join(f"{name} = " for name in names)
    return f"{target}get_ipython().output_of({command!r})"


def _margin_of(line: str) -> str:
    return line[: len(line) - len(line.lstrip())]


def _shell_words(line: str) -> list[str]:
    return ["".join(groups) for groups in _SHELL_WORD.findall(line)]
