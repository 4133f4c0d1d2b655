"""Cutting the answers out of a reference file.

The lines from `# BEGIN ANSWER q1` to `# END ANSWER` are the answer to that question. Those from
`# BEGIN ANSWER SUPPORT` are imports and helpers that only answers use.
"""

import ast
import re
import textwrap
from collections.abc import Collection
from pathlib import Path

from autograder.grader.pack_modules import read_source
from ghostbusters.errors import InputError

SUPPORT = "SUPPORT"
MARKER = re.compile(r"#[ \t]*(BEGIN|END)[ \t]+ANSWER", re.IGNORECASE)

_ANSWER = re.compile(
    r"^([ \t]*)#[ \t]*BEGIN ANSWER[ \t]+([\w-]+)[ \t]*\n(.*?)^[ \t]*#[ \t]*END ANSWER\b[^\n]*\n",
    re.MULTILINE | re.DOTALL | re.IGNORECASE,
)


def placeholder(question: str) -> str:
    """The line that stands where a question's answer was."""
    return f'raise NotImplementedError("{question} is not implemented yet")'


def read_reference(path: Path, questions: Collection[str]) -> str:
    """A reference file, if its markers are sure to cut out the answers to these questions."""
    if not path.is_file():
        raise InputError(f"{path}: the reference answer to {', '.join(questions)} is not there.")
    source = read_source(path).rstrip() + "\n"
    blocks = list(_ANSWER.finditer(source))
    if len(MARKER.findall(source)) != 2 * len(blocks):
        raise InputError(
            f"{path}: each `# BEGIN ANSWER NAME` needs its `# END ANSWER`, on lines of their own."
        )
    for name in sorted(set(questions) - {block[2] for block in blocks}):
        raise InputError(
            f"{path}: students would get the answer to {name}. "
            f"Put it between the lines `# BEGIN ANSWER {name}` and `# END ANSWER`."
        )
    return source


def cut(source: str, asked: Collection[str] | None = None, given: Collection[str] = ()) -> str:
    """The file with a place to write each answer, but for the `given` answers, which stay."""
    blocks = list(_ANSWER.finditer(source))
    kept = [block[3] for block in blocks if block[2] in given]
    for text in kept:  # The list grows, as one helper may use another.
        used = set(re.findall(r"\w+", text))
        kept += [
            block[3]
            for block in blocks
            if block[2] == SUPPORT and block[3] not in kept and used & _defined(block[3])
        ]

    def blank(block: re.Match[str]) -> str:
        indent, question, text = block.groups()
        if question in given or question == SUPPORT:
            return text if text in kept else ""
        remark = f"Your code for {question} goes here, in place of the next line."
        if asked is not None and question not in asked:
            remark = f"{question} is not part of your assignment. You can leave this as it is."
        return f"{indent}# {remark}\n{indent}{placeholder(question)}\n"

    text = re.sub(r"\n{3,}(?=from|import)", "\n\n", _ANSWER.sub(blank, source))
    return re.sub(r"\n{4,}", "\n\n\n", text).rstrip() + "\n"


def _defined(block: str) -> set[str]:
    """The names that a block of support makes, and not those within its functions."""
    tree = ast.parse(textwrap.dedent(block))
    names = {getattr(node, "name", "") for node in tree.body}
    for statement in (node for node in tree.body if not hasattr(node, "name")):
        for node in ast.walk(statement):
            if isinstance(node, ast.alias):
                names.add((node.asname or node.name).partition(".")[0])
            elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
                names.add(node.id)
    return names
