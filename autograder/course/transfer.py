"""Putting a class's marks into the instructor's own gradebook export."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress

from autograder.course.download import Download
from autograder.course.exports import Export, Line, tidy
from autograder.course.gradebook import Row, figure
from autograder.course.roster import Entry
from ghostbusters import InputError

Pairs = list[tuple[Entry, Line]]


class Transfer:
    """Which line of an export is which student's. This is known before anybody is graded."""

    def __init__(self, export: Export, download: Download) -> None:
        self._export, self._entries = export, download.entries
        if download.platform in {"Canvas", "Moodle"} - {export.platform}:
            raise InputError(
                f"the download is from {download.platform} and the gradebook from "
                f"{export.platform}, whose ids differ. Export it from {download.platform}."
            )
        pairs = self._by_id(download.platform)
        if download.platform == "Moodle":
            pairs = self._teams() or _if_people(pairs)
        if not pairs:
            raise InputError(
                f"nobody in the download has an id that is in the gradebook, as with "
                f"{self._entries[0].label} and {_label(export.lines[0])}. Are they from one "
                "assignment? Anonymous downloads from Canvas have no ids to match."
            )
        claims = Counter(id(line) for _, line in pairs)
        self._pairs = [(entry, line) for entry, line in pairs if claims[id(line)] == 1]
        self._disputed = [(entry, line) for entry, line in pairs if claims[id(line)] > 1]

    def fill(self, rows: Sequence[Row]) -> tuple[bytes, list[str]]:
        """The export with the marks in it, and what the instructor should know before importing."""
        export, column = self._export, self._export.column
        marks = {(row.student, row.details.id): row.total for row in rows if row.scores}
        filled, replaced, excused = 0, [], []
        for entry, line in self._pairs:
            total, old = marks.get((entry.student, entry.details.id)), line.cells[column].strip()
            if old.upper() == "EX":
                excused.append(_label(line))
            elif total is not None:
                if old and _number(old) != total:
                    replaced.append(f"{_label(line)}: was {old}, now {figure(total)}")
                line.cells[column] = figure(total)
                filled += 1
        pairs = self._pairs + self._disputed
        matched = {id(one) for pair in pairs for one in pair}
        lists = {
            "Only in the download": [e.label for e in self._entries if id(e) not in matched],
            "Only in the gradebook, and left as they were": [
                _label(line) for line in export.lines if id(line) not in matched
            ],
            "Several students have one id, and none is filled in": [
                entry.label for entry, _ in self._disputed
            ],
            "Excused, and left so": excused,
            "Marks that were replaced": replaced,
        }
        told = [f'Marks filled into "{export.table.header[column].strip()}": {filled}.']
        for title, names in lists.items():
            if names:
                told += [f"{title} ({len(names)}):", *(f"  {name}" for name in names)]
        return export.table.as_csv(), told

    def warnings(self, points: float) -> list[str]:
        """What is worth mending before the class is graded."""
        found, out_of = [], self._export.out_of.strip()
        if out_of and _number(out_of) != points:
            found.append(
                f"the gradebook's column is out of {out_of} and the suite out of {figure(points)}. "
                "Marks are not scaled, so change one of the two."
            )
        if self._export.table.encoding == "cp1252":
            found.append(
                "the gradebook is not in Unicode, and is read as Windows-1252. If its names come "
                'out wrong, save it as "CSV UTF-8".'
            )
        return found

    def _by_id(self, platform: str | None) -> Pairs:
        """Another platform's ids are sought in the column that has most of them."""
        own = [self._pair(lambda line: line.id)]
        others = [self._pair(_cell(column)) for column in self._export.other_ids]
        if platform == self._export.platform:
            return own[0]
        return max(others + ([] if platform else own), key=len, default=[])

    def _teams(self) -> Pairs:
        """Moodle gives a team its group's id, which is not a participant's, so its name counts."""
        names = {_letters(entry.student): entry for entry in self._entries}
        own_names = {_letters(line.name) for line in self._export.lines}
        best: Pairs = []
        if own_names.isdisjoint(names) and len(names) == len(self._entries):
            for column in range(1, len(self._export.table.header)):
                cells = [(_letters(line.cells[column]), line) for line in self._export.lines]
                pairs = [(names[cell], line) for cell, line in cells if cell and cell in names]
                best = max(best, pairs, key=len)
        return best

    def _pair(self, id_of: Callable[[Line], str]) -> Pairs:
        lines: dict[str, list[Line]] = {}
        for line in self._export.lines:
            lines.setdefault(_key(id_of(line)), []).append(line)
        lines.pop("", None)
        return [
            (entry, line)
            for entry in self._entries
            for line in lines.get(_key(entry.details.id or entry.student), [])
        ]


def _if_people(pairs: Pairs) -> Pairs:
    """Refuse ids that agree while no name does. They are then groups' ids, and agree by chance."""

    def words(text: str) -> set[str]:
        return set(re.findall(r"[^\W\d_]+", tidy(text)))

    named = [(entry, line) for entry, line in pairs if line.name != line.cells[0].strip()]
    if named and not any(words(one.student) & words(" ".join(line.cells)) for one, line in named):
        entry, line = named[0]
        raise InputError(
            f"no name in the download is the worksheet's for that id: {entry.label} would be "
            f"{line.name}. For teams, the worksheet needs its Group column."
        )
    return pairs


def _cell(column: int) -> Callable[[Line], str]:
    return lambda line: line.cells[column]


def _label(line: Line) -> str:
    return f"{line.name} ({line.id or 'no id'})"


def _letters(name: str) -> str:
    """A name without whatever a file name cannot hold."""
    return re.sub(r"[\W_]", "", tidy(name))


def _key(number: str) -> str:
    """An id, as it is both before and after a spreadsheet has taken it for a number."""
    text = tidy(number).lstrip("'")
    if found := re.fullmatch(r"(\d{1,3}(?:[,. '’]\d{3})+|\d+)(?:[.,]00?)?", text):
        return re.sub(r"\D", "", found[1]).lstrip("0") or "0"
    return text


def _number(text: str) -> float | None:
    with suppress(ValueError):
        return float(tidy(text).replace(",", "."))
    return None
