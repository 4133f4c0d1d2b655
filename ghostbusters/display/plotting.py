"""Making and saving plots with matplotlib, which is optional and is imported only when needed."""

import io
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from ghostbusters.errors import InputError
from ghostbusters.files import write_atomically
from ghostbusters.picture import GHOST_COLOURS

_FORMATS = (".png", ".svg", ".pdf", ".jpg", ".jpeg")


def check_plottable(path: Path) -> None:
    """Raise `InputError` if no plot could be written to this path. Call it before any long work."""
    if find_spec("matplotlib") is None:
        raise InputError(
            "--plot needs matplotlib. Install it with `python -m pip install matplotlib`, "
            'or in a clone with `python -m pip install ".[plot]"`.'
        )
    if path.suffix.lower() not in _FORMATS:
        raise InputError(f"{path}: a plot's name must end in one of {', '.join(_FORMATS)}.")


def new_figure(rows: int, columns: int, size: tuple[float, float]) -> tuple[Any, list[Any]]:
    """Return a matplotlib figure of `size` inches, and a list of its panels, row by row."""
    # Unlike pyplot, a bare Figure needs no window and has no global state.
    figure = import_module("matplotlib.figure").Figure(figsize=size, layout="constrained")
    panels = list(figure.subplots(rows, columns, squeeze=False).flat)
    for axes in panels:
        axes.set_prop_cycle(color=GHOST_COLOURS)
    return figure, panels


def save_figure(figure: Any, path: Path) -> None:
    """Write a figure to a file, in the format that the file's extension names."""
    image = io.BytesIO()
    figure.savefig(image, format=path.suffix[1:].lower(), dpi=110)
    write_atomically(path, image.getvalue())
