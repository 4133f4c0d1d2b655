"""Reading a Jupyter notebook as one text, in which a heading stands before each code cell.

Cells are numbered by their place in the notebook, from 1, and text cells count too.
"""

import json
import re
from typing import Any

from ghostbusters.errors import InputError
from ghostbusters.files import decode

HANDOUT_NOTEBOOK = "ghostbusters.ipynb"

_HEADING = re.compile(r"^# %% cell (\d+)$\n?", re.MULTILINE)
_UNREADABLE = "# unreadable: "


def is_notebook(file: str) -> bool:
    """Whether a file of this name is a notebook."""
    return file.lower().endswith(".ipynb")


def read_notebook(data: bytes, name: str) -> str:
    """The notebook's code, without its outputs. `cells` takes it apart again."""
    try:
        return "".join(
            f"# %% cell {number}\n{_code(cell)}\n"
            for number, cell in enumerate(_all_cells(json.loads(decode(data), strict=False)), 1)
            if cell["cell_type"] == "code"
        )
    except json.JSONDecodeError as error:
        fault = f"its JSON breaks at line {error.lineno}"
    except (AttributeError, LookupError, TypeError, ValueError, RecursionError):
        fault = "it has no list of cells in Jupyter's format"
    raise InputError(f"{name}: this is not a readable notebook, as {fault}. Save it again.")


def cells(text: str) -> dict[int, str]:
    """The code cells of what `read_notebook` returned, by number."""
    _, *parts = _HEADING.split(text)
    return {int(number): code for number, code in zip(parts[::2], parts[1::2], strict=True)}


def unreadable(error: InputError) -> str:
    """The text for a notebook that could not be read: no cells, and the reason."""
    return _UNREADABLE + " ".join(str(error).split())


def damage(text: str) -> str:
    """The reason that `unreadable` kept, or nothing."""
    return text.removeprefix(_UNREADABLE) if text.startswith(_UNREADABLE) else ""


def _all_cells(notebook: Any) -> Any:
    if "worksheets" in notebook:  # Format 3.
        return [cell for sheet in notebook["worksheets"] for cell in sheet["cells"]]
    return notebook["cells"]


def _code(cell: Any) -> str:
    source = "".join(cell.get("source") or cell.get("input") or "")
    source = decode(source.encode("utf-8", "replace")).rstrip()
    # A line of the student's that looks like a heading must not split the cell.
    return _HEADING.sub(r"# %%  cell \1\n", source)
