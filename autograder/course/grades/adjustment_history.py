"""Which code each adjustment to a question was first applied to.

An appeal is about the code that the instructor read. If the student hands in again, the adjustment
still applies, and the instructor is told.
"""

import json
from dataclasses import replace
from pathlib import Path

from autograder.course.grades.gradebook import Row
from autograder.course.grades.results import digest
from autograder.course.sheets.spelling import tidy
from ghostbusters import InputError
from ghostbusters.documents import Field
from ghostbusters.files import read_text, write_atomically

FORMAT = "ghostbusters-adjustment-history"
VERSION = 1


class AdjustmentHistory:
    """adjusted.json, in the folder of results. It forgets nothing, so a row can be put back."""

    def __init__(self, out: Path) -> None:
        self._path = out / "adjusted.json"
        self._code: dict[str, str] = {}
        self.exists = self._path.exists()
        if self.exists:
            try:
                stored = Field.parse(read_text(self._path, 100_000_000), str(self._path))
                stored.check_format(FORMAT, VERSION)
                code = stored["code"]
                keys = code.keys(code.value if isinstance(code.value, dict) else ())
                self._code = {key: code[key].text() for key in keys}
            except InputError as error:
                raise InputError(f"{error} Deleting this file changes no mark.") from None

    def checked(self, row: Row) -> Row:
        """The row, with the questions that were adjusted for other code than it now has."""
        outdated = []
        for one, _ in row.adjusted.told if row.adjusted else ():
            # Rewording the reason makes a new adjustment, which is how one is confirmed.
            key = digest([row.label, one.question, one.points, tidy(one.reason)])
            if one.question and self._code.setdefault(key, row.code) != row.code:
                outdated.append(one.question)
        return replace(row, outdated=tuple(outdated))

    def save(self) -> None:
        """Keep what `checked` has seen."""
        document = {"format": FORMAT, "version": VERSION, "code": self._code}
        write_atomically(self._path, json.dumps(document, indent=1) + "\n")
