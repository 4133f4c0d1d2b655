"""Cutting the answers out of a reference file.

The lines from `# BEGIN ANSWER q1` to `# END ANSWER` are the answer to that question. A block that
starts with `# BEGIN ANSWER SUPPORT` holds imports and functions that only answers use.
"""

import ast
import re
import textwrap
from collections.abc import Collection
from pathlib import Path

from autograder.grader.pack import read_source
from ghostbusters.errors import InputError

SUPPORT = "SUPPORT"
MARKER = re.compile(r"#[ \t]*(BEGIN|END)[ \t]+ANSWER", re.IGNORECASE)

_BLOCK = re.compile(
    r"^(?P<indent>[ \t]*)#[ \t]*BEGIN ANSWER[ \t]+(?P<name>[\w-]+)[ \t]*\n"
    r"(?P<code>.*?)"
    r"^[ \t]*#[ \t]*END ANSWER\b[^\n]*\n",
    re.MULTILINE | re.DOTALL | re.IGNORECASE,
)


def placeholder(question: str) -> str:
    """Return the line that takes the place of a question's answer."""
    return f'raise NotImplementedError("{question} is not implemented yet")'


def read_reference(path: Path, questions: Collection[str]) -> str:
    """Return a reference file's source, after checking that it marks each of these answers."""
    if not path.is_file():
        raise InputError(f"{path}: the reference answer to {', '.join(questions)} is not there.")
    source = read_source(path).rstrip() + "\n"
    block_names = [block["name"] for block in _BLOCK.finditer(source)]
    if len(MARKER.findall(source)) != 2 * len(block_names):
        raise InputError(
            f"{path}: each `# BEGIN ANSWER NAME` needs its `# END ANSWER`, on lines of their own."
        )
    for name in questions:
        if name not in block_names:
            raise InputError(
                f"{path}: students would get the answer to {name}. "
                f"Put it between the lines `# BEGIN ANSWER {name}` and `# END ANSWER`."
            )
    return source


def cut_answers(
    source: str, asked: Collection[str] | None = None, given: Collection[str] = ()
) -> str:
    """Return the source with a placeholder for each answer, except that the `given` ones stay.

    If `asked` is not None, the comment on any other question says that it is not assigned.

    >>> print(cut_answers("# BEGIN ANSWER q1\\nx = 1\\n# END ANSWER\\n"), end="")
    # Your code for q1 goes here, in place of the next line.
    raise NotImplementedError("q1 is not implemented yet")
    """
    kept_code = _code_to_keep(source, given)

    def replacement(block: re.Match[str]) -> str:
        indent, name, code = block.groups()
        if name in given or name == SUPPORT:
            return code if code in kept_code else ""
        comment = f"Your code for {name} goes here, in place of the next line."
        if asked is not None and name not in asked:
            comment = f"{name} is not part of your assignment. You can leave this as it is."
        return f"{indent}# {comment}\n{indent}{placeholder(name)}\n"

    text = _BLOCK.sub(replacement, source)
    # Close the gaps that the removed support blocks leave.
    text = re.sub(r"\n{3,}(?=from|import)", "\n\n", text)
    return re.sub(r"\n{4,}", "\n\n\n", text).rstrip() + "\n"


def _code_to_keep(source: str, given: Collection[str]) -> list[str]:
    """Return the code of the given answers, and of the support blocks that they use."""
    blocks = list(_BLOCK.finditer(source))
    support = [block["code"] for block in blocks if block["name"] == SUPPORT]
    kept = [block["code"] for block in blocks if block["name"] in given]
    for code in kept:  # The list grows during the loop, as one support block may use another.
        used_names = set(re.findall(r"\w+", code))
        kept += [
            block for block in support if block not in kept and used_names & _defined_names(block)
        ]
    return kept


def _defined_names(code: str) -> set[str]:
    """Return the names that a block defines or imports, without those local to its functions."""
    names = set()
    for statement in ast.parse(textwrap.dedent(code)).body:
        if isinstance(statement, ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef):
            names.add(statement.name)
            continue
        for node in ast.walk(statement):
            if isinstance(node, ast.alias):
                names.add((node.asname or node.name).partition(".")[0])
            elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
                names.add(node.id)
    return names
