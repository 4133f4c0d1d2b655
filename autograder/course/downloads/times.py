"""Reading the dates and times that a platform writes in the instructor's language and form."""

import re
import unicodedata
from collections.abc import Collection
from datetime import datetime, timedelta, timezone

ParsedTimes = dict[str, datetime]
"""One interpretation of the times in a download. It lacks any text that it cannot read."""

_MONTH_PREFIXES = (
    *("jan|ene|gen", "feb|fev", "mar(?!r)|mrt|maa|mrz", "apr|avr|abr", "may|mai|mei|mag"),
    *("jun|juin|giu", "jul|juil|lug", "aug|aou|ago", "sep|set", "oct|okt|out|ott"),
    *("nov", "dec|dic|dez"),
)
"""How each month begins in English, French, Spanish, Portuguese, German, Dutch and Italian."""
_FILLER_WORDS = ("de", "a", "as", "at", "om", "um", "h", "t", "uhr", "st", "nd", "rd", "th", "er")
_FRACTION_AND_ZONE = re.compile(
    r"(?:(?<=:\d\d)(?:\.\d+)?|(?<=[ap]m)) ?"
    r"(?P<zone>z|utc|(?P<sign>[+-])(?P<hours>[01]\d):?(?P<minutes>[0-5]\d))?$",
    re.IGNORECASE,
)
_AM_OR_PM = re.compile(r"(?<![a-z])([ap])\.? ?m\.?$")


def interpret_times(texts: Collection[str]) -> list[ParsedTimes]:
    """Return the possible interpretations of these times: day first, month first, or both.

    05-12-2026 alone allows both. Beside 13-12-2026, only the one that reads both dates is kept.
    """
    day_first = {text: time for text in texts if (time := _parse_time(text, day_first=True))}
    month_first = {text: time for text in texts if (time := _parse_time(text, day_first=False))}
    if month_first.keys() < day_first.keys():
        return [day_first]
    if day_first.keys() < month_first.keys():
        return [month_first]
    return [day_first, month_first]


def split_offset(text: str) -> tuple[str, timezone | None]:
    """Return a time without its zone or any fraction of a second, and the zone if it has one.

    >>> print(*split_offset("2027-03-01 10:11:12.5 -08:00"))
    2027-03-01 10:11:12 UTC-08:00
    """
    ending = _FRACTION_AND_ZONE.search(text)
    if not ending:
        return text, None
    offset = timedelta(hours=int(ending["hours"] or 0), minutes=int(ending["minutes"] or 0))
    zone = timezone(-offset if ending["sign"] == "-" else offset)
    return text[: ending.start()], zone if ending["zone"] else None


def _parse_time(text: str, day_first: bool) -> datetime | None:
    """Return the local date and time in a text, or None. The day of the week may come first."""
    first_word, _, rest = text.partition(" ")
    time = _parse_date_and_clock(text, day_first)
    if time is None and not any(char.isdigit() for char in first_word):
        return _parse_date_and_clock(rest, day_first)
    return time


def _parse_date_and_clock(text: str, day_first: bool) -> datetime | None:
    decomposed = unicodedata.normalize("NFKD", text.lower())
    unaccented = "".join(char for char in decomposed if not unicodedata.combining(char))
    text, _ = split_offset(unaccented)
    am_or_pm = _AM_OR_PM.search(text)
    words = re.findall(r"[^\W\d_]+", _AM_OR_PM.sub("", text))
    month_words = [word for word in words if word not in _FILLER_WORDS]
    numbers = re.findall(r"\d+", text)
    try:
        if month_words:
            (month_word,) = month_words
            month = str(_month_number(month_word))
            day, year = sorted(numbers[:2], key=len)
            clock = numbers[2:]
        elif len(numbers[0]) == 4:
            year, month, day, *clock = numbers
        elif day_first:
            day, month, year, *clock = numbers
        else:
            month, day, year, *clock = numbers
        if len(year) != 4:
            return None
        hour, minute, second = _parse_clock(clock, am_or_pm[1] if am_or_pm else "")
        return datetime(int(year), int(month), int(day), hour, minute, second)
    except (ValueError, IndexError, OverflowError):
        return None


def _month_number(word: str) -> int:
    for number, prefixes in enumerate(_MONTH_PREFIXES, start=1):
        if re.match(prefixes, word):
            return number
    raise ValueError(f"{word} is not a month")


def _parse_clock(numbers: list[str], half_of_day: str) -> tuple[int, int, int]:
    """Return the hour, minute and second. `half_of_day` is "a", "p" or empty."""
    if len(numbers) == 1:  # A file name cannot hold a colon, so 1:05 is written as 105.
        numbers = [numbers[0][:-2], numbers[0][-2:]]
    if len(numbers) == 2:
        numbers = [*numbers, "0"]
    hour, minute, second = map(int, numbers)
    if half_of_day and hour <= 12:
        hour = hour % 12 + (12 if half_of_day == "p" else 0)
    return hour, minute, second
