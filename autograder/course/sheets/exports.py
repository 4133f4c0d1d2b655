"""An instructor's gradebook, whichever platform exported it."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from typing import NewType

from autograder.course.sheets.spelling import id_key, tidy
from autograder.course.sheets.spreadsheet import Cells, Spreadsheet

PersonId = NewType("PersonId", str)
"""A Canvas user's id, or a Moodle participant's."""

_OTHER_IDS = ("sis user id", "sis login id", "id number", "username", "email address")


@dataclass(frozen=True, eq=False)
class Line:
    """One student's row of an export."""

    name: str
    id: PersonId
    """Empty if the row has none, as with a total that somebody added."""
    cells: Cells
    closed: str = ""
    """Why no mark may go in, if none may."""
    identifier: str = ""
    """Moodle's name for a student whose own is hidden, such as Participant 4."""
    has_no_work: bool = False
    is_draft: bool = False
    is_late: bool | None = None

    @property
    def label(self) -> str:
        """The name with the id."""
        return f"{self.name} ({self.id or 'no id'})"


@dataclass(frozen=True)
class Export:
    """An instructor's gradebook, as a platform wrote it."""

    platform: str
    table: Spreadsheet
    lines: list[Line]
    column: int
    """Where the marks go."""
    out_of: str
    """The most that this column can give, as written, if the export says."""
    is_capped: bool = False
    """Whether the import skips a mark that is higher than that."""
    groups: tuple[int, ...] = ()
    """The columns that could name each student's team."""
    names_teams: bool = False
    """Whether a heading says that one does."""

    @property
    def other_ids(self) -> list[int]:
        """The columns that hold an id from outside the platform, such as a student number."""
        return [i for i, title in enumerate(self.table.header) if tidy(title) in _OTHER_IDS]

    def lines_of(self, person: PersonId) -> list[Line]:
        """The lines with this id. There are two only if the file was edited."""
        return self._by_id.get(id_key(person), []) if person else []

    @cached_property
    def _by_id(self) -> dict[str, list[Line]]:
        lines = defaultdict(list)
        for line in self.lines:
            lines[id_key(line.id)].append(line)
        return lines
