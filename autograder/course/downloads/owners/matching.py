"""Giving each entry of a download its owner in the gradebook, or a reason why it has none."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

from autograder.course.downloads.owner import Owner, Person, Team
from autograder.course.downloads.owners.worksheet import Scheme, as_people, as_teams
from autograder.course.downloads.platforms.canvas import ANONYMOUS
from autograder.course.downloads.roster import Entry
from autograder.course.sheets.exports import Export, Line, PersonId
from autograder.course.sheets.spelling import id_key, words
from ghostbusters import InputError


def with_owners(
    entries: Sequence[Entry], added: Sequence[Entry], platform: str | None, export: Export
) -> list[Entry]:
    """The platform's entries, and then those that the instructor added to its download."""
    if platform == export.platform == "Moodle":
        found = _moodle(entries, export)
    elif platform == export.platform:
        is_anonymous = all(entry.student == ANONYMOUS for entry in entries)
        owners = _by_id(export)
        found = [entry if is_anonymous else _decide(entry, owners(entry)) for entry in entries]
    elif platform in ("Canvas", "Moodle"):
        raise InputError(
            f"the download is from {platform} and the gradebook from {export.platform}, whose ids "
            f"differ. Export it from {platform}."
        )
    else:
        found = _foreign(entries, export, own_ids=platform is None)
    # Among teams, a folder called 4 could as well be meant for group 4.
    has_teams = any(isinstance(entry.owner, Team) for entry in found)
    schemes = _by_ids(export, own_ids=not has_teams)
    found += [_decide(entry, _readings(entry, schemes)) for entry in added]
    if not any(entry.owner or entry.doubt for entry in found):
        raise InputError(
            f"nobody in the download has an id that is in the gradebook, as with {found[0].label} "
            f"and {export.lines[0].label}. Are they from one assignment? Anonymous downloads from "
            "Canvas have no ids to match."
        )
    return found


def _moodle(entries: Sequence[Entry], export: Export) -> list[Entry]:
    people = as_people(export)
    best = _best([people, *(as_teams(export, column) for column in export.groups)], entries)
    if export.names_teams and len(best) > 1:  # Only an assignment for teams has that column.
        best.remove(people)
    if people not in best or (len(best) > 1 and any(map(people, entries))):
        advice = "Give the groups names that differ in a letter, and download both files again."
        return [_decide(entry, _readings(entry, best), advice) for entry in entries]
    by_id, agreeing = _by_id(export), sum(bool(people(entry)) for entry in entries)
    if not agreeing and (entry := next(filter(by_id, entries), None)):
        raise InputError(
            f"no name in the download is the worksheet's for that id: {entry.label} would be "
            f"{by_id(entry)[0]}. For teams, the worksheet needs its Group column."
        )
    is_of_people = 2 * agreeing > len(entries) - 1

    def decide(entry: Entry) -> Entry:
        if owners := people(entry):
            return _decide(entry, owners)
        advice = "Download both files again, or correct the name and the id in the folder's name."
        if by_id(entry) and not is_of_people:
            team = f"a team whose group has the id {entry.details.id}"
            return _in_doubt(entry, [*by_id(entry), team], advice)
        return _decide(entry, _with_namesakes(entry, by_id(entry), export), advice)

    return list(map(decide, entries))


def _foreign(entries: Sequence[Entry], export: Export, own_ids: bool) -> list[Entry]:
    """Ids from elsewhere are sought in the column that has most of them."""
    schemes = _by_ids(export, own_ids)
    best = _best(schemes, entries)

    def decide(entry: Entry) -> Entry:
        # Numbers agree by chance, but an email address is one person's in any column.
        is_number = id_key(entry.details.id or entry.student).isdigit()
        owners = _readings(entry, best) or _readings(entry, [] if is_number else schemes)
        return _decide(entry, _with_namesakes(entry, owners, export))

    return list(map(decide, entries))


def _by_ids(export: Export, own_ids: bool) -> list[Scheme]:
    return [_by_id(export)] * own_ids + [_by_column(export, one) for one in export.other_ids]


def _by_id(export: Export) -> Scheme:
    return lambda entry: list(map(Person, export.lines_of(PersonId(_id(entry)))))


def _by_column(export: Export, column: int) -> Scheme:
    people: dict[str, list[Owner]] = defaultdict(list)
    for line in export.lines:
        if key := id_key(line.cells[column]):
            people[key].append(Person(line))
    return lambda entry: people.get(id_key(_id(entry)), [])


def _id(entry: Entry) -> str:
    """With no platform, a folder's name is the id."""
    return entry.details.id or entry.student


def _best(schemes: list[Scheme], entries: Sequence[Entry]) -> list[Scheme]:
    """The schemes that explain the most entries."""
    counts = [sum(bool(scheme(entry)) for entry in entries) for scheme in schemes]
    return [scheme for scheme, count in zip(schemes, counts, strict=True) if count == max(counts)]


def _readings(entry: Entry, schemes: Iterable[Scheme]) -> list[Owner]:
    """All who could own an entry. Two readings that fill the same lines are one."""
    owners: dict[tuple[Line, ...], Owner] = {}
    for scheme in schemes:
        for owner in scheme(entry):
            owners.setdefault(owner.lines, owner)
    return list(owners.values())


def _with_namesakes(entry: Entry, owners: list[Owner], export: Export) -> list[Owner]:
    """If the id is one student's and the name is another's, either could be the mistake."""
    name = words(entry.student) if entry.student != _id(entry) else None
    if not name or not owners or any(words(o.lines[0].name) == name for o in owners):
        return owners
    return [*owners, *(Person(line) for line in export.lines if words(line.name) == name)]


def _decide(
    entry: Entry,
    owners: list[Owner],
    advice: str = "Correct the id, in the download or the gradebook, so that it fits only one.",
) -> Entry:
    if entry.doubt or not owners:
        return entry
    if len(owners) > 1:
        return _in_doubt(entry, owners, advice)
    (owner,) = owners
    notes = [entry.details.note]
    if isinstance(owner, Team):
        notes.append(str(owner))
    if any(line.is_draft for line in owner.lines):
        notes.append("still a draft, which was never submitted")
    late = entry.details.late
    if late is None and entry.details.id:
        late = owner.lines[0].is_late
    details = replace(entry.details, late=late, note="; ".join(filter(None, notes)))
    return replace(entry, owner=owner, details=details)


def _in_doubt(entry: Entry, readings: Sequence[Owner | str], advice: str) -> Entry:
    whose = ", or of ".join(map(str, readings))
    return replace(entry, doubt=f"{entry.label} could be the work of {whose}. {advice}")
