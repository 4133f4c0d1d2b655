"""Reading a due date that the instructor typed, and measuring a submission's time against it."""

import re
from dataclasses import dataclass
from datetime import datetime, timedelta, tzinfo
from zoneinfo import ZoneInfo

from autograder.course.downloads.times import interpret_times, split_offset
from ghostbusters import InputError

_EXAMPLE = '"2027-03-01 23:59"'
_NAMED_ZONE = re.compile(r" (?P<name>[A-Za-z]+/[\w/+-]+)$")
_ENDS_WITH_CLOCK = re.compile(r"[ T]\d\d?:\d\d(?P<seconds>:\d\d)?( ?[ap]\.?m\.?)?$", re.IGNORECASE)


@dataclass(frozen=True)
class Deadline:
    """The last second at which a submission is on time."""

    last_second: datetime

    @classmethod
    def parse(cls, text: str, default_zone: tzinfo | None = None) -> "Deadline":
        """Return the deadline in a text. Raise `InputError` unless it has exactly one meaning.

        A time with no seconds includes that whole minute.

        >>> print(Deadline.parse("2027-03-01 23:59").last_second)
        2027-03-01 23:59:59
        """
        local_text, zone = _split_zone(" ".join(text.split()))
        clock = _ENDS_WITH_CLOCK.search(local_text)
        meanings = {times.get(local_text) for times in interpret_times([local_text])}
        if len(meanings) > 1:
            raise InputError(
                f'in "{text}", either number could be the month. Start with the year, as in '
                f"{_EXAMPLE}."
            )
        (time,) = meanings
        if not (time and clock):
            raise InputError(
                f'"{text}" is not a date and a time of day. Write it as {_EXAMPLE}. A time zone '
                "may follow, such as -05:00, UTC or America/New_York."
            )
        time = time.replace(tzinfo=zone or default_zone)
        if time.utcoffset() != time.replace(fold=1).utcoffset():
            raise InputError(
                f'the clocks change at "{text}", so that time comes twice or never. Give its zone '
                "as an offset, such as -05:00."
            )
        return cls(time if clock["seconds"] else time.replace(second=59))

    @property
    def zone(self) -> tzinfo | None:
        """The deadline's time zone, or None if it is in the platform's local time."""
        return self.last_second.tzinfo

    def delay_of(self, submitted: datetime) -> timedelta:
        """Return how long after the deadline a time is. Both have a zone, or neither has.

        The delay is read off the local clock, so a day late always ends at the same time of day,
        even if the clocks have changed in between.
        """
        if self.zone:
            submitted = submitted.astimezone(self.zone)
        return submitted - self.last_second


def _split_zone(text: str) -> tuple[str, tzinfo | None]:
    """Return a time without its zone, and that zone. It may be an offset or a place's name."""
    named = _NAMED_ZONE.search(text)
    if not named:
        return split_offset(text)
    try:
        return text[: named.start()], ZoneInfo(named["name"])
    except (KeyError, ValueError, OSError):  # Windows has no list of zones, unless one is added.
        raise InputError(
            f'this computer knows no time zone "{named["name"]}". Check its spelling, or give an '
            "offset such as -05:00."
        ) from None
