"""How late each submission is, and what that costs.

Lateness comes from the first of these that applies:

1. a "days late" row in the instructor's file of adjustments;
2. the time of the submission, measured against `--due` or against the student's own due date;
3. the lateness that Moodle's worksheet states.

If none settles it, as with a Canvas file that is only called LATE, nothing is charged and the
instructor gets a notice. The penalty is an ordinary `Adjustment` of the total by a percentage.
"""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from enum import Enum

from autograder.course.downloads.entries import Entry
from autograder.course.downloads.times import interpret_times, split_offset
from autograder.course.grades.adjustments import Adjustment, AdjustmentSheet, LatenessRow
from autograder.course.grades.deadlines import Deadline
from autograder.course.grades.notices import Notice, notice_about
from ghostbusters import InputError
from ghostbusters.display.style import plural

_DAY = timedelta(days=1)
_ON_TIME = timedelta(0)
_ADD_A_ROW = 'add a row such as "ID,days late,2,REASON" to the --adjust file'


class _Concern(Enum):
    """A reason to check a student's lateness. Its value is a notice's text and its advice."""

    ONLY_CALLED_LATE = (
        "Late, but the download does not say by how much, so no penalty is applied",
        f"If Canvas has a late policy, it deducts by itself. Otherwise {_ADD_A_ROW}.",
    )
    EXTENSION_UNCHECKED = (
        "Late on Canvas, whose download cannot show whether they kept to their extension",
        'They are charged nothing. If one missed it, change their row to "days late".',
    )
    NO_TIME = (
        "With no time of submission that can be read without doubt, so no penalty is applied",
        f"If one of them was late, {_ADD_A_ROW}.",
    )
    EARLIER_ATTEMPT = (
        "Late, but with an earlier attempt that was on time",
        "The latest attempt counts. To count the earlier one, remove the later from the download.",
    )
    ROUNDED_DOWN = (
        "Charged for the whole days that Moodle states, which leave out up to 59 minutes",
        'Those minutes would start another day. To count them, add --due or a "days late" row.',
    )
    MEMBERS_DIFFER = (
        "Teams whose members are not equally late on Moodle, and who are charged the least",
        f"To charge one member more, {_ADD_A_ROW}.",
    )
    NOT_CONFIRMED = (
        "Late by --due, which their status on Moodle does not confirm",
        "If they have a later due date there, give them an extension in the --adjust file.",
    )


@dataclass(frozen=True)
class LatePolicy:
    """The instructor's rules for late work. Either part may be missing."""

    due: Deadline | None = None
    percent_per_day: float | None = None

    def add_penalties(
        self, entries: Sequence[Entry], sheet: AdjustmentSheet
    ) -> tuple[dict[str, list[Adjustment]], list[Notice]]:
        """Return each student's adjustments with their late penalty, and what to check."""
        adjustments = dict(sheet.by_student)
        if self.percent_per_day is None:
            text = "Their extension or days late change no mark without --late-penalty"
            return adjustments, notice_about(text, list(sheet.lateness))
        charged_twice = []
        for entry in entries:
            percent = min(100, round(self.percent_per_day * (entry.details.days_late or 0), 9))
            if not percent:
                continue
            reason = f"{entry.details.late_by} late"
            if sheet.lateness.get(entry.label, LatenessRow()).is_extension:
                reason += " after an extension"
            reason += f", at {self.percent_per_day:g}% for each day or part of a day"
            own_rows = adjustments.get(entry.label, [])
            if any(row.points < 0 for row in own_rows):
                charged_twice.append(entry.label)
            adjustments[entry.label] = [
                Adjustment("", -percent, reason, is_percentage=True),
                *own_rows,
            ]
        return adjustments, notice_about(
            "With both a late penalty and a deduction in the --adjust file",
            charged_twice,
            "Both apply. If that row is for lateness too, delete it.",
        )


def assess_lateness(
    entries: Sequence[Entry], policy: LatePolicy, rows: Mapping[str, LatenessRow]
) -> tuple[list[Entry], list[Notice]]:
    """Return the entries with their lateness filled in, and what the instructor should check.

    `rows` has the instructor's extensions and days late, by the label of the entry. Raise
    `InputError` if the policy cannot be applied to this download.
    """
    clock = _Clock(entries, policy)
    assessed = []
    labels_by_concern: dict[_Concern, list[str]] = defaultdict(list)
    for entry in entries:
        if entry.doubt:
            assessed.append(entry)
            continue
        delay, concerns = clock.measure(entry, rows.get(entry.label, LatenessRow()))
        assessed.append(entry if delay is None else _with_delay(entry, delay))
        for concern in concerns:
            labels_by_concern[concern].append(entry.label)
    if policy.due is None and policy.percent_per_day is None:
        return assessed, []

    notices = []
    for concern, labels in labels_by_concern.items():
        text, advice = concern.value
        notices.append(Notice(text, labels, advice))
    submissions = [entry for entry in assessed if not entry.team]
    late_count = sum(bool(entry.details.days_late) for entry in submissions)
    if policy.due and late_count > max(1, len(submissions) / 2):
        notices.append(Notice(f"Most of the class is late ({late_count}). Check --due."))
    return assessed, notices


class _Clock:
    """Measures the delay of each submission in one download."""

    def __init__(self, entries: Sequence[Entry], policy: LatePolicy) -> None:
        self._due = policy.due
        texts = {text for entry in entries for text in _attempt_times(entry)}
        self._interpretations = interpret_times(texts)
        if policy.due:
            _check_zones(policy.due, texts)
        elif policy.percent_per_day and texts and not any(map(_stated_delays, entries)):
            raise InputError(
                "--late-penalty needs --due here, because the platform says when each student "
                "handed in, and not how late that was."
            )

    def measure(self, entry: Entry, row: LatenessRow) -> tuple[timedelta | None, list[_Concern]]:
        """Return the delay after any extension, or None if it is unknown, with any concerns."""
        if row.days_late is not None:
            return row.days_late * _DAY, []
        # Moodle's statement allows for an extension that was granted there, and --due does not.
        is_extended_on_moodle = any(timing.has_extension for timing in entry.timings)
        due = row.new_due or (None if is_extended_on_moodle else self._due)
        extension = row.extra_days * _DAY
        if due and _attempt_times(entry):
            return self._measure_against(due, extension, entry)
        # Moodle states a delay from its own due date, which says nothing about a new one.
        if (stated := _stated_delays(entry)) and not row.new_due:
            delay = min(stated) - extension
            concerns = [_Concern.MEMBERS_DIFFER] if len(stated) > 1 else []
            # "2 days late" may be 2 days and 59 minutes, which would cost a third day.
            is_whole_days = delay >= _ON_TIME and not delay % _DAY
            if min(stated) >= _DAY and is_whole_days:
                concerns.append(_Concern.ROUNDED_DOWN)
            return delay, concerns
        is_from_canvas = entry.details.late is not None  # No other download says LATE.
        if not is_from_canvas:
            return None, [_Concern.NO_TIME]
        if not entry.details.late:
            return None, []
        concern = _Concern.EXTENSION_UNCHECKED if row.is_extension else _Concern.ONLY_CALLED_LATE
        return None, [concern]

    def _measure_against(
        self, due: Deadline, extension: timedelta, entry: Entry
    ) -> tuple[timedelta | None, list[_Concern]]:
        """Return the delay of the latest attempt, with any concerns.

        A date such as 02-03-2027 has two meanings. Unless both cost the same, the delay is None.
        """
        texts = _attempt_times(entry)
        delays_by_interpretation = []
        for parsed_times in self._interpretations:
            if not texts <= parsed_times.keys():
                return None, [_Concern.NO_TIME]
            times = [_with_zone(parsed_times[text], text) for text in texts]
            delays_by_interpretation.append([due.delay_of(time) - extension for time in times])
        if len({_days_charged(max(delays)) for delays in delays_by_interpretation}) > 1:
            return None, [_Concern.NO_TIME]

        delays = delays_by_interpretation[0]
        concerns = []
        is_late = max(delays) > _ON_TIME
        if is_late and min(delays) <= _ON_TIME:
            concerns.append(_Concern.EARLIER_ATTEMPT)
        is_from_moodle = bool(entry.timings)
        if is_late and is_from_moodle and not any(_stated_delays(entry)):
            concerns.append(_Concern.NOT_CONFIRMED)
        return max(delays), concerns


def _attempt_times(entry: Entry) -> set[str]:
    """Return the time of each attempt as it is written in the download, or else the worksheet."""
    in_download = {item.time for item in entry.items if item.time}
    return in_download or {timing.submitted for timing in entry.timings if timing.submitted}


def _stated_delays(entry: Entry) -> set[timedelta]:
    """Return the delays that Moodle states. A team's members may differ, if one has more time."""
    return {timing.delay for timing in entry.timings if timing.delay is not None}


def _with_zone(time: datetime, text: str) -> datetime:
    return time.replace(tzinfo=split_offset(text)[1])


def _check_zones(due: Deadline, texts: set[str]) -> None:
    """Refuse a deadline that could be compared with these times only by guessing a time zone."""
    for text in sorted(texts):
        has_zone = split_offset(text)[1] is not None
        if has_zone and not due.zone:
            raise InputError(
                f'the times in this download have a time zone, as in "{text}", and it may not be '
                "yours. Put your zone at the end of --due, such as -05:00, UTC or America/New_York."
            )
        if due.zone and not has_zone:
            raise InputError(
                f'the platform\'s times have no time zone, as in "{text}". Give --due without a '
                "zone, in the time that the platform shows you."
            )


def _days_charged(delay: timedelta) -> int:
    return max(0, math.ceil(delay / _DAY))


def _with_delay(entry: Entry, delay: timedelta) -> Entry:
    days = _days_charged(delay)
    late_by = describe_delay(delay) if days else ""
    details = replace(entry.details, late=days > 0, days_late=days, late_by=late_by)
    return replace(entry, details=details)


def describe_delay(delay: timedelta) -> str:
    """Return a positive delay in words, rounded up to a whole minute.

    >>> describe_delay(timedelta(hours=48, seconds=1))
    '2 days 1 minute'
    """
    hours, minutes = divmod(math.ceil(delay / timedelta(minutes=1)), 60)
    days, hours = divmod(hours, 24)
    counts = {"day": days, "hour": hours, "minute": minutes}
    return " ".join(plural(count, unit) for unit, count in counts.items() if count)
