"""Reading the cells of a Jupyter notebook, and the files that its `%%writefile` cells create.

A submission stores a notebook as one text, in which a heading such as `# %% cell 3` stands above
each code cell. Cells are numbered from 1 by their place in the notebook, and text cells count too.
"""

import json
import posixpath
import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from autograder.run.file_kinds import is_notebook, text_cell_record
from autograder.run.notebooks.exports import exported_cells
from autograder.run.notebooks.magics import CellMagic, body_of
from ghostbusters.errors import InputError
from ghostbusters.files import decode
from ghostbusters.submission.importer import wrong_format_hint

_CELL_HEADING = re.compile(r"^# %% cell (\d+)$\n?", re.MULTILINE)
_FENCED_CODE = re.compile(r"^```.*?^```", re.MULTILINE | re.DOTALL)
_DEFINITION = re.compile(r"^(?:class[ \t]+(\w+)[ \t]*[(:]|def[ \t]+(\w+)\()", re.MULTILINE)


class Write(NamedTuple):
    """The effect of a cell that writes a file."""

    cell: int
    """The cell's index among the code cells."""
    file: str
    text: str
    """Everything that the file holds afterwards."""


def read_notebook(data: bytes, name: str) -> str:
    """Return the text that stands for a notebook file, or raise `InputError` if it is damaged.

    The text has the code cells without their outputs. It also records the classes and functions
    that are defined in text cells, for `text_cell_hint`.
    """
    text = decode(data)
    try:
        return _notebook_text(json.loads(text, strict=False))
    except json.JSONDecodeError as error:
        if hint := wrong_format_hint(name, text):
            raise InputError(hint) from None
        reason = f"its JSON breaks at line {error.lineno}"
    except (AttributeError, LookupError, TypeError, ValueError, RecursionError):
        reason = "it has no list of cells in Jupyter's format"
    raise InputError(f"{name}: this is not a readable notebook, as {reason}. Save it again.")


def text_of(sources: Iterable[str]) -> str:
    """Return what `read_notebook` would return for a notebook that has these code cells."""
    return _notebook_text({"cells": [{"cell_type": "code", "source": code} for code in sources]})


def cells(text: str) -> dict[int, str]:
    """Return the code cells, by number, of a text that `read_notebook` returned."""
    _, *parts = _CELL_HEADING.split(text)
    numbers, sources = parts[::2], parts[1::2]
    return dict(zip(map(int, numbers), sources, strict=True))


def named_cells(file: str, text: str) -> list[tuple[str, str]]:
    """Return a pair for each code cell: the name that it has in tracebacks, and its code.

    The name is like "hw.ipynb, cell 3" in a notebook. In an export it is just the file's name.
    """
    if is_notebook(file):
        return [(f"{file}, cell {number}", code) for number, code in cells(text).items()]
    return [(file, code) for code in exported_cells(text)]


def writes(notebook: str, files: Mapping[str, str]) -> Iterator[Write]:
    """Yield the effect of each `%%writefile` cell in one of these files, from top to bottom."""
    texts = {name: text for name, text in files.items() if name.endswith(".py")}
    for index, (_, code) in enumerate(named_cells(notebook, files[notebook])):
        magic = body_of(code)
        if isinstance(magic, CellMagic) and (name := _written_file(magic)):
            file = posixpath.normpath(posixpath.join(posixpath.dirname(notebook), name))
            # IPython accepts `-a`, and any abbreviation of `--append`.
            appends = any(word == "-a" or word.startswith("--a") for word in magic.arguments)
            earlier_text = texts.get(file, "") if appends else ""
            texts[file] = earlier_text + magic.body
            yield Write(index, file, texts[file])


def python_in(notebook: str, text: str) -> str:
    """Return all the code that could define an answer: the cells, and the modules they write."""
    parts = []
    for _, code in named_cells(notebook, text):
        body = body_of(code)
        if isinstance(body, str):
            parts.append(body.lstrip("\n"))
        elif _written_file(body).endswith(".py"):
            parts.append(body.body)
    return "\n".join(parts)


def _written_file(magic: CellMagic) -> str:
    """Return the name of the file that a cell magic writes, or "" if it writes none."""
    names = [word for word in magic.arguments if not word.startswith("-")]
    if magic.name not in ("writefile", "file") or len(names) != 1:
        return ""
    return names[0].replace("\\", "/").removeprefix("/content/")  # Colab's working folder.


def _notebook_text(notebook: Any) -> str:
    if "worksheets" in notebook:  # This is version 3 of the format.
        all_cells = [cell for sheet in notebook["worksheets"] for cell in sheet["cells"]]
    else:
        all_cells = notebook["cells"]
    records, code_cells = [], []
    for number, cell in enumerate(all_cells, 1):
        source = _source_of(cell)
        if cell["cell_type"] == "code":
            code_cells.append(f"# %% cell {number}\n{source}\n")
        else:
            for class_name, function_name in _DEFINITION.findall(_FENCED_CODE.sub("", source)):
                records.append(text_cell_record(number, class_name or function_name))
    return "".join(records + code_cells)


def _source_of(cell: Any) -> str:
    """Return a cell's text. The file holds either one string or a list of lines."""
    source = "".join(cell.get("source") or cell.get("input") or "")  # "input" is in version 3.
    source = decode(source.encode("utf-8", "replace")).rstrip()
    # A student's line that looks like a heading gets an extra space, so that it splits nothing.
    return _CELL_HEADING.sub(r"# %%  cell \1\n", source)
