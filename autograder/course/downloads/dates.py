"""Reading the times in a download, which are in the instructor's local form, without guessing."""

import re
import unicodedata
from collections.abc import Collection
from datetime import datetime

Calendar = dict[str, datetime]
"""One way to read a download's times. Those that it cannot read are left out."""

# How each month begins in English, French, Spanish, Portuguese, German, Dutch and Italian.
_MONTHS = (
    *("jan|ene|gen", "feb|fev", "mar(?!r)|mrt|maa|mrz", "apr|avr|abr", "may|mai|mei|mag"),
    *("jun|juin|giu", "jul|juil|lug", "aug|aou|ago", "sep|set", "oct|okt|out|ott"),
    *("nov", "dec|dic|dez"),
)
_FILLERS = ("de", "a", "at", "om", "um", "h", "t", "uhr", "st", "nd", "rd", "th", "er")
_ZONE = re.compile(r"(?<=:\d\d)(?:\.\d+)? ?(?:z|utc|[+-]\d\d:?\d\d)?$")
_HALF_DAY = re.compile(r"(?<![a-z])([ap])\.? ?m\.?$")


def calendars(texts: Collection[str]) -> list[Calendar]:
    """Every way to read these times. 05-12-2026 has two, unless a 13-12-2026 is beside it."""
    ways = [
        {text: time for text in texts if (time := _read(text, day_first))}
        for day_first in (True, False)
    ]
    return [way for way in ways if not any(way.keys() < other.keys() for other in ways)]


def _read(text: str, day_first: bool) -> datetime | None:
    """A date and then a time. A zone is dropped, as one download has one."""
    letters = unicodedata.normalize("NFKD", text.lower())
    plain = _ZONE.sub("", "".join(char for char in letters if not unicodedata.combining(char)))
    half = _HALF_DAY.search(plain)
    words = re.findall(r"[^\W\d_]+", _HALF_DAY.sub("", plain))
    months = [_month(word) for word in words if word not in _FILLERS]
    numbers = re.findall(r"\d+", plain)
    try:
        if months:
            (month,), (day, year), clock = months, sorted(numbers[:2], key=len), numbers[2:]
        elif len(numbers[0]) == 4:
            year, month, day, *clock = numbers
        elif day_first:
            day, month, year, *clock = numbers
        else:
            month, day, year, *clock = numbers
        if len(year) != 4:
            return None
        return datetime(int(year), int(month), int(day), *_clock(clock, half[1] if half else ""))
    except (ValueError, IndexError, OverflowError):
        return None


def _month(word: str) -> str:
    """Its number, or "0", which no date accepts."""
    return next((str(n) for n, start in enumerate(_MONTHS, 1) if re.match(start, word)), "0")


def _clock(numbers: list[str], half: str) -> tuple[int, int, int]:
    """The hour, minute and second. A file name has no colon, so 1:05 is written 105."""
    if len(numbers) == 1:
        numbers = [numbers[0][:-2], numbers[0][-2:]]
    hour, minute, second = map(int, numbers if len(numbers) > 2 else [*numbers, "0"])
    if half and hour <= 12:
        hour = hour % 12 + 12 * (half == "p")
    return hour, minute, second
