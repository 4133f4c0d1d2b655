"""Reading the file of adjustments, however a spreadsheet saved it."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches
from pathlib import Path

from autograder.course.downloads.owner import Team
from autograder.course.downloads.roster import Entry
from autograder.course.grades.adjustments.changes import Adjustment
from autograder.course.sheets.spelling import as_cell, figure, id_key, number, tidy
from autograder.course.sheets.spreadsheet import Cells, Spreadsheet
from ghostbusters import InputError

COLUMNS = ("student", "question", "points", "reason")

_POINTS = re.compile(r"'?(?P<sign>[-+−–]?) ?(?P<size>[\d.,][^ %]*) ?(?P<percent>%?)")
_MOST_FAULTS = 20


@dataclass(frozen=True)
class Sheet:
    """A whole file of adjustments."""

    by_student: dict[str, list[Adjustment]] = field(default_factory=dict)
    """By an entry's label."""
    notes: list[str] = field(default_factory=list)

    @classmethod
    def read(cls, path: Path, entries: Sequence[Entry], maxima: Mapping[str, float]) -> "Sheet":
        """The adjustments, if every row names one student of this class and a possible mark."""
        table = Spreadsheet.read(path, lambda header, _: set(COLUMNS) <= set(map(tidy, header)))
        if not table:
            raise InputError(f"{path}: the first row must name the columns {','.join(COLUMNS)}.")
        titles = list(map(tidy, table.header))
        if twice := [title for title in COLUMNS if titles.count(title) > 1]:
            raise InputError(f'{path}: two columns are called "{twice[0]}". Rename one.')
        sheet, students, faults = cls(), _Students(entries), []
        if table.encoding == "cp1252":
            sheet.notes.append(
                f"{path} is not in Unicode, and is read as Windows-1252. If its reasons come out "
                'wrong, save it as "CSV UTF-8".'
            )
        first_lines: dict[tuple[str, str], int] = {}
        for line, row in zip(table.line_numbers, table.rows, strict=True):
            student, *cells = (row[titles.index(title)] for title in COLUMNS)
            try:
                label, one = students.find(student).label, _adjustment(cells, maxima)
                first = first_lines.setdefault((label, one.question), line)
                if one.question and first != line:
                    raise InputError(f"line {first} sets {one.question} for {label} too. Keep one.")
            except InputError as error:
                faults.append(f"{path}, line {line}: {error}")
                continue
            sheet.by_student.setdefault(label, []).append(one)
            if not one.question and one.points > 0 and "+" not in tidy(cells[1]):
                # A spreadsheet saves +1 as 1, so this cannot be refused.
                sheet.notes.append(
                    f"{path}, line {line}: {cells[1].strip()} is added to the total."
                )
        if faults:
            more = [f"And {len(faults) - _MOST_FAULTS} more."] * (len(faults) > _MOST_FAULTS)
            raise InputError("\n".join(faults[:_MOST_FAULTS] + more))
        return sheet


class _Students:
    """The class, by each text that grades.csv or a report has for a student."""

    def __init__(self, entries: Sequence[Entry]) -> None:
        self._entries = entries
        self._exact: dict[str, list[Entry]] = defaultdict(list)
        self._loose: dict[str, list[Entry]] = defaultdict(list)
        for entry in entries:
            texts = {entry.student, entry.details.id, entry.label} - {""}
            texts |= set(map(as_cell, texts))
            for text in texts:
                self._exact[text].append(entry)
            for key in set(map(id_key, texts)):
                self._loose[key].append(entry)

    def find(self, text: str) -> Entry:
        """The one student whom a cell names."""
        text, key = text.strip(), id_key(text)
        # 7 may be what a spreadsheet made of 007, so it fits both.
        exact = None if text == key and key.isdigit() else self._exact.get(text)
        found = exact or self._loose.get(key)
        if not key:
            raise InputError("this row names no student.")
        if not found:
            near = get_close_matches(key, self._loose, n=1)
            hint = f'Did you mean "{self._loose[near[0]][0].label}"?' if near else ""
            raise InputError(
                f'nobody in this download has the name or id "{text}". '
                + (hint or "Copy one from grades.csv.")
            )
        if len(found) > 1:
            labels = " or ".join(f'"{entry.label}"' for entry in found)
            raise InputError(f'"{text}" could be {labels}. Write one of those.')
        self._refuse_a_members_id(key, found[0])
        return found[0]

    def _refuse_a_members_id(self, key: str, entry: Entry) -> None:
        if isinstance(entry.owner, Team) and id_key(entry.owner.id) == key:
            lines = (line for one in self._entries if one.owner for line in one.owner.lines)
            if person := next((line for line in lines if id_key(line.id) == key), None):
                raise InputError(
                    f"{key} is the id of a team, and also of {person.name}. An adjustment is for "
                    f'a whole team, so write its name, such as "{entry.label}".'
                )


def _adjustment(cells: Cells, maxima: Mapping[str, float]) -> Adjustment:
    question, points, reason = tidy(cells[0]), cells[1].strip(), " ".join(cells[2].split())
    found = _POINTS.fullmatch(tidy(points))
    size = number(found["size"]) if found else None
    if not found or size is None:
        raise InputError(f'the points are "{points}". Write a number, such as 2.5, +1 or -10%.')
    if re.fullmatch(r"\d+%?", reason) and found["size"].isdigit():
        raise InputError(f"the reason is {reason}. If the points are {points},{reason}, use a dot.")
    if not question:
        if size > (100 if found["percent"] else sum(maxima.values())):
            raise InputError(f"{points} is more than the whole assignment is worth.")
        signed = size if found["sign"] in ("", "+") else -size
        return Adjustment("", round(signed, 2) or 0, reason, bool(found["percent"]))
    name = next((name for name in maxima if tidy(name) == question), None)
    if name is None:
        raise InputError(
            f'this suite has no question "{cells[0].strip()}". Write one of {", ".join(maxima)}, '
            "or leave the cell empty to change the total."
        )
    if found["sign"] or found["percent"] or size > maxima[name]:
        raise InputError(
            f"the points are the new mark for {name}, from 0 to {figure(maxima[name])}, and not "
            f"{points}. To change the total by so much, leave the question empty."
        )
    return Adjustment(name, round(size, 2), reason)
