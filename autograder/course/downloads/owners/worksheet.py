"""The ways in which Moodle's download can name the lines of its grading worksheet.

`Name_4` is participant 4, or else the team whose group has the id 4. The worksheet gives no
group's id, so a team is found by its name alone.
"""

import re
from collections import defaultdict
from collections.abc import Callable
from unicodedata import normalize

from autograder.course.downloads.owner import Owner, Person, Team, TeamId
from autograder.course.downloads.roster import Entry
from autograder.course.sheets.exports import Export, Line, PersonId
from autograder.course.sheets.spelling import tidy, words

Scheme = Callable[[Entry], list[Owner]]
"""One way to read a whole download. It gives all who could own an entry, if that way is right."""


def as_people(export: Export) -> Scheme:
    """Each id is a participant's, whose name must agree."""

    def owners(entry: Entry) -> list[Owner]:
        lines = export.lines_of(PersonId(entry.details.id))
        return [Person(line) for line in lines if _agrees(entry.student, line, export)]

    return owners


def as_teams(export: Export, column: int) -> Scheme:
    """Each name is a group's, in this column."""
    groups: dict[str, list[Line]] = defaultdict(list)
    for line in export.lines:
        if line.id and line.cells[column].strip():
            groups[line.cells[column].strip()].append(line)
    exact: dict[str, list[str]] = defaultdict(list)
    loose: dict[str, list[str]] = defaultdict(list)
    for group in groups:
        spellings = {_cleaned(group), _cleaned(_as_html(group))}
        for spelling in spellings:
            exact[spelling].append(group)
        for spelling in set(map(tidy, spellings)):
            loose[spelling].append(group)

    def owners(entry: Entry) -> list[Owner]:
        name = _cleaned(entry.student)
        teams = {group: groups[group] for group in exact.get(name) or loose.get(tidy(name), [])}
        active = {
            group: [line for line in lines if not line.has_no_work]
            for group, lines in teams.items()
        }
        # If nobody has work, the worksheet is only older than the download.
        members = active if any(active.values()) else teams
        number = TeamId(entry.details.id)
        return [Team(number, group, tuple(lines)) for group, lines in members.items() if lines]

    return owners


def _agrees(name: str, line: Line, export: Export) -> bool:
    """A site can add a username to a name, and Moodle before 4.1 put the group's in front."""
    if line.name == line.identifier and not export.names_teams:
        return True  # Blind marking leaves no name to compare.
    ours = _cleaned(name)
    for theirs in map(_cleaned, (line.name, line.identifier.rstrip("0123456789"))):
        fewer, more = sorted((words(ours), words(theirs)), key=len)
        if ours == theirs or ours.endswith(f"-{theirs}") or (fewer and fewer <= more):
            return True
    return False


def _as_html(name: str) -> str:
    """A group's name is made fit for a page before it is made fit for a file."""
    return re.sub(r"&(?!#?\w{1,8};)", "&amp;", name).replace("<", "&lt;").replace(">", "&gt;")


def _cleaned(name: str) -> str:
    """Without what Moodle drops from a file's name, or what a zip program turns into `_`."""
    kept = re.sub(r"""[\x00-\x1f\x7f&<>"`|':\\/]""", "", normalize("NFC", name))
    return " ".join(re.sub(r"[_*?]", " ", kept).split())
