"""Finding the student whom a row of the instructor's file of adjustments names.

A row may use the gradebook's spelling of a name, the download's spelling, an id, or a name and an
id together. If it could mean two students it is refused, even if one of them handed in nothing.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from difflib import get_close_matches

from autograder.course.downloads.entries import Entry, Person, Team, with_distinct_labels
from autograder.course.sheets.gradebook import Gradebook, GradebookRow
from autograder.course.sheets.spreadsheet import id_key, text_cell
from ghostbusters import InputError

Named = Entry | GradebookRow
"""Whom a row names. It is a row of the gradebook if that student has no submission."""

_MOST_SUGGESTIONS = 20
"""Each suggestion searches the whole class, so a file full of unknown names gets only a few."""


class AmbiguousName(InputError):
    """A cell could mean several students or teams."""

    def __init__(self, message: str, candidates: Sequence[Named]) -> None:
        entries = [named for named in candidates if isinstance(named, Entry)]
        self.only_submission = entries[0] if len(entries) == 1 else None
        """The entry of the one candidate who handed in, if the others did not."""
        if self.only_submission:
            message += f' Only "{self.only_submission.label}" has a submission.'
        super().__init__(message)


class StudentIndex:
    """The students, teams and team members of a class, under each of their names and ids."""

    def __init__(self, entries: Sequence[Entry], gradebook: Gradebook | None) -> None:
        self._gradebook = gradebook
        self._by_spelling: dict[str, list[Named]] = defaultdict(list)
        self._by_key: dict[str, list[Named]] = defaultdict(list)
        """The same spellings after `id_key`, so that "ANN  LEE" finds Ann Lee, and 7 finds 007."""
        self._by_other_id: dict[str, list[Named]] = defaultdict(list)
        """The gradebook's ids. They give way to the ids in grades.csv, which may be different."""
        self._ids_in_grades = {id_key(entry.details.id) for entry in entries}
        self._work_by_row = {row: entry for entry in entries for row in entry.gradebook_rows}
        self._suggestions_left = _MOST_SUGGESTIONS

        for entry in entries:
            downloaded = entry.as_downloaded
            names = [entry.student, entry.label, downloaded.student, downloaded.label]
            # A member's name stands for the team only if the team has no other member.
            only_row = entry.gradebook_rows[0] if len(entry.gradebook_rows) == 1 else None
            self._add(entry, [*names, entry.details.id], only_row)
        for member in _member_entries(entries):
            self._add(member, [member.label], member.gradebook_rows[0])

        labels = {entry.label for entry in entries}
        for row in gradebook.students if gradebook else ():
            if row.id and row not in self._work_by_row and row.label not in labels:
                self._add(row, [], row)

    def find(self, text: str) -> Named:
        """Return the student whom a cell names. Raise `InputError` unless there is exactly one."""
        key = id_key(text)
        if not key:
            raise InputError("this row names no student.")
        # An exact spelling wins, except that 7 may be what a spreadsheet made of 007.
        is_bare_number = text == key and key.isdigit()
        if text in self._by_spelling and not is_bare_number:
            matches = self._by_spelling[text]
        else:
            matches = self._by_key.get(key, [])
        if key not in self._ids_in_grades:
            matches = matches + [
                named for named in self._by_other_id.get(key, []) if named not in matches
            ]
        if not matches:
            raise InputError(
                f'nobody in this download has the name or id "{text}". {self._suggest(key)}'
            )
        if len(matches) > 1:
            labels = " or ".join(f'"{match.label}"' for match in matches)
            raise AmbiguousName(f'"{text}" could be {labels}. Write one of those.', matches)
        self._refuse_id_of_team_and_person(key, matches[0])
        return matches[0]

    def _add(self, named: Named, spellings: Iterable[str], row: GradebookRow | None = None) -> None:
        """Index a student under these spellings, and under the name and the ids in their row."""
        all_spellings = set(spellings)
        if row and self._gradebook:
            all_spellings |= {row.name, row.label}
            ids = [row.id, *(row.cells[column] for column in self._gradebook.external_id_columns)]
            for key in set(map(id_key, ids)):
                self._by_other_id[key].append(named)
        all_spellings.discard("")
        all_spellings |= {text_cell(spelling) for spelling in all_spellings}
        for spelling in all_spellings:
            self._by_spelling[spelling].append(named)
        for key in set(map(id_key, all_spellings)):
            self._by_key[key].append(named)

    def _suggest(self, key: str) -> str:
        """Return advice on an unknown name. A similar id is no typo, but another student's."""
        if self._suggestions_left and not any(char.isdigit() for char in key):
            self._suggestions_left -= 1
            if similar := get_close_matches(key, self._by_key, n=1):
                return f'Did you mean "{self._by_key[similar[0]][0].label}"?'
        return "If they have no submission, delete the row. Otherwise copy one from grades.csv."

    def _refuse_id_of_team_and_person(self, key: str, named: Named) -> None:
        """Refuse a team's id if a student has it too, as Moodle numbers the two separately."""
        team = named.owner if isinstance(named, Entry) else None
        if not (self._gradebook and isinstance(team, Team) and id_key(team.id) == key):
            return
        for person in self._gradebook.rows_with_id(key):
            raise AmbiguousName(
                f"{key} is the id of a team, and also of {person.name}. Write "
                f'"{named.label}" for the team, or "{person.label}" for the student.',
                [named, self._work_by_row.get(person, person)],
            )


def _member_entries(entries: Sequence[Entry]) -> list[Entry]:
    """Return an entry for each member of each team that has several, with the team's work."""
    members = [
        Entry(
            row.name,
            team.path,
            replace(team.details, id=row.id, note=f"a member of {team.label}"),
            owner=Person(row),
            team=team.label,
            timings=team.timings,  # An appeal must not make a member later than their team.
            before_renaming=team.as_downloaded,
        )
        for team in entries
        if len(team.gradebook_rows) > 1
        for row in team.gradebook_rows
    ]
    return with_distinct_labels([*entries, *members])[len(entries) :]


def with_members_apart(entries: Sequence[Entry], members: Sequence[Entry]) -> list[Entry]:
    """Return the entries followed by these team members, who no longer get their team's mark."""
    rows_apart = {row for member in members for row in member.gradebook_rows}
    remaining = []
    for entry in entries:
        if isinstance(entry.owner, Team):
            rows = tuple(row for row in entry.owner.rows if row not in rows_apart)
            entry = replace(entry, owner=replace(entry.owner, rows=rows))
        remaining.append(entry)
    return [*remaining, *members]
