"""Recovering the cells of a notebook that was exported as a .py file.

Jupyter and VS Code write a heading above each cell. Colab does not. It separates cells by a blank
line, writes each text cell as a string, and comments out the magics under a notice:

    # Commented out IPython magic to ensure Python compatibility.
    # %%time
    # table = build_table()

A cell magic has its whole cell commented out in this way, and a line magic only its own line.
"""

import re
from itertools import pairwise, takewhile

from autograder.run.file_kinds import COLAB_MAGIC_NOTICE, EXPORTED_HEADING, is_from_colab
from autograder.run.notebooks.magics import CELL_MAGIC, STRING_OR_COMMENT

_COMMENTED_LINE_MAGIC = re.compile(r"# \s*%")
_CONTINUATION = re.compile(r"(?:else|elif|except|finally)\b|[\s)\]}]")
"""The start of a line that belongs to the statement above it."""
_TEXT_CELL = re.compile(r'(?:\s|#.*\n)*"""(?:\\[\s\S]|(?!""")[^\\])*"{3,}\s*')
"""A cell that is one triple-quoted string, possibly below some comments."""


def exported_cells(text: str) -> list[str]:
    """Return an export's code cells, each padded with blank lines to keep its line numbers."""
    cells = _colab_cells(text) if is_from_colab(text) else EXPORTED_HEADING.split(text)
    padded_cells = []
    lines_above = 0
    for cell in cells:
        if not _TEXT_CELL.fullmatch(cell):
            padded_cells.append("\n" * lines_above + cell)
        lines_above += cell.count("\n")
    return padded_cells


def _colab_cells(text: str) -> list[str]:
    """Split Colab's export into cells, and restore their magics.

    A blank line may also lie within a cell, so one cell can come back as several. That is harmless,
    because the statements of a notebook are run one by one.
    """
    lines = text.split("\n")
    starts = {0, *_paragraph_starts(text)}
    notices = [index for index, line in enumerate(lines) if line.startswith(COLAB_MAGIC_NOTICE)]
    for notice in notices:
        start = notice + 1
        comments = takewhile(lambda line: line.startswith("#"), lines[start:])
        cell = [line[1:].removeprefix(" ") for line in comments]
        if CELL_MAGIC.match("\n".join(cell)):
            end = start + len(cell)
            lines[start:end] = cell
            starts |= {start, end}
        else:
            _restore_line_magics(lines, start)
    boundaries = sorted({*starts, len(lines)})
    return ["\n".join(lines[start:end]) + "\n" for start, end in pairwise(boundaries)]


def _restore_line_magics(lines: list[str], start: int) -> None:
    """Uncomment the line magics from `start` to the end of the first paragraph that has one.

    Further down, a commented magic may be in another cell, where the student disabled it.
    """
    has_restored = False
    for index in range(start, len(lines)):
        line = lines[index]
        if line.startswith(COLAB_MAGIC_NOTICE) or (has_restored and not line):
            return
        if _COMMENTED_LINE_MAGIC.match(line):
            lines[index] = line.removeprefix("# ")
            has_restored = True


def _paragraph_starts(text: str) -> list[int]:
    """Return the indices of the lines that begin a top-level statement after a blank line."""
    code = re.sub(STRING_OR_COMMENT, _mask, text, flags=re.DOTALL)
    starts = []
    previous_code = ""
    follows_blank_line = False
    for index, (line, code_line) in enumerate(zip(text.split("\n"), code.split("\n"), strict=True)):
        if not code_line.strip():
            follows_blank_line |= not line.strip()
            continue
        is_unfinished = previous_code.startswith("@") or previous_code.rstrip().endswith(",")
        if follows_blank_line and not is_unfinished and not _CONTINUATION.match(code_line):
            starts.append(index)
        previous_code = code_line
        follows_blank_line = False
    return starts


def _mask(string_or_comment: re.Match[str]) -> str:
    """Return nothing for a comment, and for a string one character on each of its lines.

    The lines keep their numbers, and a blank line inside a string no longer looks blank.
    """
    if string_or_comment[0].startswith("#"):
        return ""
    return "_" + "\n_" * string_or_comment[0].count("\n")
