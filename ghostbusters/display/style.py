"""Finding out what an output stream can show, and styling text to suit it.

A terminal gets colour and Unicode if it has them. A file, a pipe or an editor's output window gets
plain text, and plain ASCII unless its encoding is one of Unicode's.
"""

import os
import sys
import textwrap
from dataclasses import dataclass
from typing import TextIO

from ghostbusters.files import printable
from ghostbusters.picture import heat

FLOOR = "#10131c"
WALL = "#39426b"

SHADE_STEPS = (0.0005, 0.005, 0.03, 0.1, 0.3)
"""The smallest probability that gets each shade, from the faintest to the strongest."""

NO_BREAK_SPACE = "\N{NO-BREAK SPACE}"
"""`Style.wrap` prints this as an ordinary space, and never ends a line at it."""

_ASCII_SPELLINGS = {
    "∝": "is in proportion to",
    "Σ": "sum of",
    "√": "sqrt ",
    "×": "x",
    "÷": "/",
    "−": "-",
    "±": "+/-",
    "²": "^2",
    "½": "1/2",
    "π": "pi",
    "σ": "sigma",
    "…": "...",
}
_CUBE_LEVELS = (0, 95, 135, 175, 215, 255)
"""The six levels of red, green and blue that a 256-colour terminal can mix."""

_ENABLE_VIRTUAL_TERMINAL_PROCESSING = 0x0004


def is_terminal(stream: TextIO | None) -> bool:
    """Return whether the stream is connected to a real terminal.

    The stream's own word is not enough. IDLE's streams say that they are terminals, but they have
    no file descriptor, and they print escape codes as text.
    """
    try:
        return stream is not None and stream.isatty() and os.isatty(stream.fileno())
    except (AttributeError, OSError, ValueError):
        return False


def is_screen(stream: TextIO) -> bool:
    """Return whether the stream is a terminal that obeys escape codes, and so can be redrawn.

    A Windows console obeys them only on request, so this also makes that request.
    """
    if not is_terminal(stream) or os.environ.get("TERM") == "dumb":
        return False
    return _enable_escape_codes(stream)


def _enable_escape_codes(terminal: TextIO) -> bool:
    """Switch on a terminal's escape codes, and return whether that worked.

    On Windows it fails for a legacy console, and for the device NUL, which passes for a terminal.
    """
    if sys.platform != "win32":
        return True
    import ctypes
    import msvcrt

    kernel = ctypes.windll.kernel32
    handle = ctypes.c_void_p(msvcrt.get_osfhandle(terminal.fileno()))
    mode = ctypes.c_ulong()
    if not kernel.GetConsoleMode(handle, ctypes.byref(mode)):
        return False
    return bool(kernel.SetConsoleMode(handle, mode.value | _ENABLE_VIRTUAL_TERMINAL_PROCESSING))


@dataclass(frozen=True)
class Style:
    """The features that output may use. The default is plain ASCII, which suits any stream."""

    colour: bool = False
    true_colour: bool = False
    """Whether any RGB colour can be shown, and not only a palette of 256."""
    unicode: bool = False

    @classmethod
    def of(cls, stream: TextIO) -> "Style":
        """Return the richest style that the stream and the user's settings allow."""
        colour = is_screen(stream) and not os.environ.get("NO_COLOR")
        true_colour = colour and os.environ.get("COLORTERM") in ("truecolor", "24bit")
        encoding = getattr(stream, "encoding", None) or "ascii"
        return cls(colour, true_colour, unicode="utf" in encoding.lower())

    def paint(
        self, text: str, foreground: str = "", background: str = "", bold: bool = False
    ) -> str:
        """Return the text in the given `#rrggbb` colours, or unchanged in a style without any."""
        if not self.colour:
            return text
        # In an ANSI escape code, 1 is bold, 38 and 48 set the two colours, and 0 resets them all.
        codes = ["1"] if bold else []
        if foreground:
            codes.append(f"38;{self._colour_code(foreground)}")
        if background:
            codes.append(f"48;{self._colour_code(background)}")
        return f"\x1b[{';'.join(codes)}m{text}\x1b[0m"

    def wall(self) -> str:
        """Return a wall cell. Every cell is two characters wide, which makes it about square."""
        if self.colour:
            return self.paint("  ", background=WALL)
        return "██" if self.unicode else "%%"

    def shade(self, probability: float, colour: str, label: str = "") -> str:
        """Return a floor cell whose shade shows a probability.

        In a style without colour, the one-character `label` says whose probability it is.
        """
        if self.true_colour:
            return self.paint("  ", background=_blend(FLOOR, colour, heat(probability)))
        level = sum(probability >= step for step in SHADE_STEPS)
        glyphs = " ·░▒▓█" if self.colour and self.unicode else " .:+*#"
        glyph = glyphs[level]
        if level < 2:  # The faintest shade is a single dot, with no label.
            text = " " + glyph
        elif label and not self.colour:
            text = label + glyph
        else:
            text = glyph + glyph
        return self.paint(text, colour, FLOOR)

    def legend(self, colour: str) -> str:
        """Return one line that shows each shade beside the probability at which it starts."""
        return "  ".join(f"{self.shade(step, colour)} {step * 100:g}%" for step in SHADE_STEPS)

    def wrap(self, paragraph: str, columns: int, label: str = "", bold: bool = False) -> list[str]:
        """Return a paragraph as lines that fit in `columns`, using only this style's characters.

        The first line starts with `label`, and the other lines are indented by the label's width.
        """
        if not self.unicode:
            paragraph = spell_out_symbols(paragraph)
        # `printable` would escape a no-break space, so it is applied to the text between them.
        paragraph = NO_BREAK_SPACE.join(map(printable, paragraph.split(NO_BREAK_SPACE)))
        # A conditional probability such as P(a | b) stays on one line.
        paragraph = paragraph.replace(" | ", f"{NO_BREAK_SPACE}|{NO_BREAK_SPACE}")
        lines = textwrap.wrap(
            paragraph,
            columns,
            initial_indent=label,
            subsequent_indent=" " * len(label),
            break_on_hyphens=False,
        )
        lines = [line.replace(NO_BREAK_SPACE, " ") for line in lines]
        return [self.paint(line, bold=True) for line in lines] if bold else lines

    def _colour_code(self, colour: str) -> str:
        """Return the part of an escape code that selects this colour, or the nearest to it."""
        red, green, blue = _rgb(colour)
        if self.true_colour:
            return f"2;{red};{green};{blue}"
        if max(red, green, blue) < 48:
            return "5;233"  # This is a dark grey. The colour cube has only black here.
        # In the palette of 256, the colours from 16 on are a cube with six levels on each side.
        index = 16 + 36 * _cube_level(red) + 6 * _cube_level(green) + _cube_level(blue)
        return f"5;{index}"


def spell_out_symbols(text: str) -> str:
    """Return the text with each mathematical symbol replaced by its spelling in ASCII."""
    return "".join(_ASCII_SPELLINGS.get(character, character) for character in text)


def plural(count: int, noun: str) -> str:
    """Return a count with its noun, such as "1 turn" or "3 turns"."""
    return f"1 {noun}" if count == 1 else f"{count:,} {noun}s"


def _rgb(colour: str) -> bytes:
    return bytes.fromhex(colour.removeprefix("#"))


def _cube_level(channel: int) -> int:
    """Return the index of the level in `_CUBE_LEVELS` that is nearest to a channel's value."""
    return min(range(len(_CUBE_LEVELS)), key=lambda index: abs(_CUBE_LEVELS[index] - channel))


def _blend(start: str, end: str, fraction: float) -> str:
    """Return the colour that lies this fraction of the way from `start` to `end`."""
    channels = zip(_rgb(start), _rgb(end), strict=True)
    return "#" + bytes(round(low + (high - low) * fraction) for low, high in channels).hex()
