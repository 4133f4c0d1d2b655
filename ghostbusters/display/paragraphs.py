"""Prose for a terminal: wrapped to its width, and spelt in the characters that it has."""

import textwrap

from ghostbusters.display.style import Style
from ghostbusters.files import printable

UNBROKEN = "\N{NO-BREAK SPACE}"
"""A space at which no line may end."""

_IN_ASCII = str.maketrans(
    {"∝": "is in proportion to", "Σ": "sum of", "√": "sqrt ", "×": "x", "−": "-", "…": "..."}
)


def wrapped(
    text: str, style: Style, columns: int, label: str = "", bold: bool = False
) -> list[str]:
    """A paragraph's lines. The first starts with the label, and the others are indented as far."""
    text = text if style.unicode else text.translate(_IN_ASCII)
    text = UNBROKEN.join(map(printable, text.split(UNBROKEN)))
    text = text.replace(" | ", f"{UNBROKEN}|{UNBROKEN}")  # As in P(a | b).
    margin = " " * len(label)
    lines = textwrap.wrap(
        text, columns, initial_indent=label, subsequent_indent=margin, break_on_hyphens=False
    )
    lines = [line.replace(UNBROKEN, " ") for line in lines]
    return [style.paint(line, bold=True) if bold else line for line in lines]
