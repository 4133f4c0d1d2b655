"""What a terminal can show, and the escape codes that show it."""

import os
import sys
from dataclasses import dataclass
from typing import TextIO

from ghostbusters.picture import heat

FLOOR = "#10131c"
WALL = "#39426b"

SHADE_STEPS = (0.0005, 0.005, 0.03, 0.1, 0.3)
"""The least probability of each shade."""

_CUBE_LEVELS = (0, 95, 135, 175, 215, 255)


@dataclass(frozen=True)
class Style:
    """The default is plain ASCII, which any screen or file can hold."""

    colour: bool = False
    true_colour: bool = False
    unicode: bool = False

    @classmethod
    def of(cls, stream: TextIO) -> "Style":
        """The richest style that this stream and the user's settings allow."""
        colour = is_screen(stream) and not os.environ.get("NO_COLOR")
        if colour:
            switch_on_escape_codes()
        true_colour = colour and os.environ.get("COLORTERM") in ("truecolor", "24bit")
        return cls(colour, true_colour, "utf" in (stream.encoding or "").lower())

    def paint(self, text: str, ink: str = "", ground: str = "", bold: bool = False) -> str:
        """Text in `#rrggbb` colours, or unchanged if there is no colour."""
        if not self.colour:
            return text
        codes = ["1"] if bold else []
        codes += [f"{to};{self._code(rgb)}" for to, rgb in ((38, ink), (48, ground)) if rgb]
        return f"\x1b[{';'.join(codes)}m{text}\x1b[0m"

    def wall(self) -> str:
        """A wall. Each cell is two characters wide, which makes it about square."""
        if self.colour:
            return self.paint("  ", ground=WALL)
        return "██" if self.unicode else "%%"

    def shade(self, probability: float, colour: str, label: str = "") -> str:
        """A floor cell that holds this much belief. Without colour, `label` says whose."""
        level = sum(probability >= step for step in SHADE_STEPS)
        if self.true_colour:
            return self.paint("  ", ground=_mix(FLOOR, colour, heat(probability)))
        glyph = (" ·░▒▓█" if self.colour and self.unicode else " .:+*#")[level]
        text = " " + glyph if level < 2 else (label if label and not self.colour else glyph) + glyph
        return self.paint(text, colour, FLOOR)

    def legend(self, colour: str) -> str:
        """Each shade with the probability at which it starts."""
        return "  ".join(f"{self.shade(step, colour)} {step * 100:g}%" for step in SHADE_STEPS)

    def _code(self, colour: str) -> str:
        red, green, blue = _channels(colour)
        if self.true_colour:
            return f"2;{red};{green};{blue}"
        if max(red, green, blue) < 48:
            return "5;233"  # The colour cube has nothing this dark but black.
        r, g, b = (
            min(range(6), key=lambda level: abs(_CUBE_LEVELS[level] - channel))
            for channel in (red, green, blue)
        )
        return f"5;{16 + 36 * r + 6 * g + b}"


def is_screen(stream: TextIO) -> bool:
    """Whether this is a terminal that can move its cursor."""
    return stream.isatty() and os.environ.get("TERM") != "dumb"


def switch_on_escape_codes() -> None:
    """A Windows console prints escape codes as text, until it has run a command."""
    if sys.platform == "win32":
        os.system("")


def _channels(colour: str) -> bytes:
    return bytes.fromhex(colour[1:])


def _mix(ground: str, colour: str, amount: float) -> str:
    pairs = zip(_channels(ground), _channels(colour), strict=True)
    return "#" + bytes(round(low + (high - low) * amount) for low, high in pairs).hex()
