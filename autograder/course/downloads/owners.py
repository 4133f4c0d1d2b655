"""Deciding whose work each item of a download is. No other module decides that.

A name is evidence and never proof. Every interpretation of a name is kept until the rest of the
download or the gradebook rules it out. If two interpretations remain, the entry gets a `doubt`
instead of a mark, with advice on how to settle it.

There are two steps. `identify_students` works out which user each file is from, which is only hard
on Canvas. `match_gradebook` then finds the rows of the gradebook that get each entry's mark.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from unicodedata import normalize

from autograder.course.downloads.attempts import entries_from
from autograder.course.downloads.entries import Entry, Owner, Person, Team, TeamId
from autograder.course.downloads.platforms import (
    CANVAS_ANONYMOUS,
    ParsedItem,
    is_canvas_spelling,
    unambiguous_canvas_name,
)
from autograder.course.sheets.gradebook import Gradebook, GradebookRow
from autograder.course.sheets.spreadsheet import id_key, name_words, text_key
from autograder.run.tree import Folder
from ghostbusters import InputError

Interpretations = list[ParsedItem]
"""The possible interpretations of one file's name."""

Matcher = Callable[[Entry], list[Owner]]
"""One theory of how a download names its students. It returns an entry's possible owners."""

_CORRECT_THE_ID = "Correct the id, in the download or the gradebook, so that it fits only one."


# Step 1: which user each file is from


def identify_students(items: Sequence[ParsedItem], gradebook: Gradebook | None) -> list[Entry]:
    """Return an entry for each student, and an entry in doubt for each file of unknown origin.

    Canvas joins a name, a user's id, an upload's id and the file's own name with underscores. So
    `a_1_2_3_x.py` is either the `3_x.py` of user 1, or the `x.py` of user 2, whose name is `a_1`.
    """
    if all(item.upload_id is None for item in items):
        return entries_from(items)  # On other platforms, only a team's members share an item.
    files: dict[str, Interpretations] = defaultdict(list)
    for item in items:
        files[item.origin].append(item)
    evidence = _CanvasEvidence(list(files.values()), gradebook)
    remaining = [evidence.narrow(options) for options in files.values()]
    entries = entries_from([options[0] for options in remaining if len(options) == 1])
    for options in remaining:
        if len(options) == 1:
            continue
        doubt = _describe_ambiguous_file(options, gradebook)
        # Each possible author's other files get no mark either, as that mark might be too low.
        authors = {option.id for option in options}
        entries = [
            replace(entry, doubt=doubt) if entry.details.id in authors else entry
            for entry in entries
        ]
        file_name = options[0].origin
        entries.append(Entry(file_name, Folder.of(file_name, []), doubt=doubt))
    return entries


class _CanvasEvidence:
    """What the whole download and the gradebook say about the interpretations of a file's name."""

    def __init__(self, files: list[Interpretations], gradebook: Gradebook | None) -> None:
        self._gradebook = gradebook
        unambiguous = [options[0] for options in files if len(options) == 1]
        self._unambiguous_files = {item.origin for item in unambiguous}
        self._names_by_id = {item.id: item.student for item in unambiguous}
        self._by_upload_id: dict[int | None, list[ParsedItem]] = defaultdict(list)
        for options in files:
            for option in options:
                if option.upload_id:
                    self._by_upload_id[option.upload_id].append(option)
        # A team's files have the team's name with one member's id, so they fail this test.
        with_listed_name = sum(any(map(self._has_listed_name, options)) for options in files)
        self._names_are_of_people = 2 * with_listed_name > len(files)

    def narrow(self, options: Interpretations) -> Interpretations:
        """Return the interpretations that the evidence does not rule out. At least one remains."""
        if len(options) == 1:
            return options
        options = _prefer(options, self._agrees_with_other_files)
        options = _prefer(options, self._has_unique_upload_id)
        if self._names_are_of_people:
            options = _prefer(options, self._has_listed_name)
        elif with_listed_id := [option for option in options if self._listed_rows(option)]:
            return with_listed_id
        return _prefer(options, lambda option: self._names_by_id.get(option.id) == option.student)

    def _agrees_with_other_files(self, option: ParsedItem) -> bool:
        """Return whether this user's other files, if there are any, start with the same name."""
        return is_canvas_spelling(option.student, self._names_by_id.get(option.id, option.student))

    def _listed_rows(self, option: ParsedItem) -> list[GradebookRow]:
        return self._gradebook.rows_with_id(option.id) if self._gradebook else []

    def _has_listed_name(self, option: ParsedItem) -> bool:
        """Return whether the gradebook has this name for this id."""
        return any(
            is_canvas_spelling(option.student, row.name) for row in self._listed_rows(option)
        )

    def _has_unique_upload_id(self, option: ParsedItem) -> bool:
        """Return whether no other file has this upload id, apart from a teammate's copy."""
        for other in self._by_upload_id.get(option.upload_id, []):
            # An interpretation of another ambiguous name may be false, and agree only by chance.
            is_reliable = other.origin in self._unambiguous_files or other.student == option.student
            is_teammates_copy = other.id != option.id and other.file_name == option.file_name
            if is_reliable and other.origin != option.origin and not is_teammates_copy:
                return False
        return True


def _prefer(options: Interpretations, test: Callable[[ParsedItem], bool]) -> Interpretations:
    """Return the options that pass a test. If none does, the test says nothing, so return all."""
    return [option for option in options if test(option)] or options


def _describe_ambiguous_file(options: Interpretations, gradebook: Gradebook | None) -> str:
    meanings = ", or ".join(
        f'{option.file_name} from user {option.id}, "{option.student}"' for option in options
    )
    new_names = " or to ".join(unambiguous_canvas_name(option) for option in options)
    advice = "Unpack" if gradebook else "Add --gradebook, or unpack"
    return (
        f"{options[0].origin} could be {meanings}. "
        f"{advice} the download and rename the file to {new_names}."
    )


# Step 2: which rows of the gradebook get each mark


def match_gradebook(
    entries: Sequence[Entry], added: Sequence[Entry], platform: str | None, gradebook: Gradebook
) -> list[Entry]:
    """Return `entries` and then `added`, each with its owner, with a doubt, or with neither.

    `entries` are named as `platform` names them. `added` are the items that the instructor put into
    the download, such as work that came by email. Raise `InputError` if nobody can be matched.
    """
    if platform == gradebook.platform == "Moodle":
        matched = _match_moodle(entries, gradebook)
    elif platform == gradebook.platform:
        matched = _match_canvas(entries, gradebook)
    elif platform in ("Canvas", "Moodle"):
        raise InputError(
            f"the download is from {platform} and the gradebook from {gradebook.platform}, whose "
            f"ids differ. Export it from {platform}."
        )
    else:
        matched = _match_other_platform(entries, gradebook, try_platform_ids=platform is None)

    # Among teams, a folder called 4 could be meant for group 4 as well as for participant 4.
    has_teams = any(isinstance(entry.owner, Team) for entry in matched)
    matchers = _id_matchers(gradebook, try_platform_ids=not has_teams)
    matched += [_assign(entry, _possible_owners(entry, matchers)) for entry in added]
    if not any(entry.owner or entry.doubt for entry in matched):
        raise InputError(
            "nobody in the download has an id that is in the gradebook, as with "
            f"{matched[0].label} and {gradebook.students[0].label}. Are they from one assignment? "
            "Anonymous downloads from Canvas have no ids to match."
        )
    return matched


def _match_canvas(entries: Sequence[Entry], gradebook: Gradebook) -> list[Entry]:
    if all(entry.student == CANVAS_ANONYMOUS for entry in entries):
        return list(entries)  # An anonymous id that equals a user's id does so by chance.
    by_id = _platform_id_matcher(gradebook)
    return [_assign(entry, by_id(entry)) for entry in entries]


def _match_other_platform(
    entries: Sequence[Entry], gradebook: Gradebook, try_platform_ids: bool
) -> list[Entry]:
    """Match ids from outside the gradebook's platform, by the column that has most of them."""
    all_matchers = _id_matchers(gradebook, try_platform_ids)
    best_matchers = _best_matchers(all_matchers, entries)
    matched = []
    for entry in entries:
        owners = _possible_owners(entry, best_matchers)
        # Numbers can agree by chance, but an email address is one person's in any column.
        if not owners and not id_key(_id_of(entry)).isdigit():
            owners = _possible_owners(entry, all_matchers)
        matched.append(_assign(entry, _add_namesakes(entry, owners, gradebook)))
    return matched


def _id_of(entry: Entry) -> str:
    """Return an entry's id. If no platform gave it one, its folder's name serves as the id."""
    return entry.details.id or entry.student


def _id_matchers(gradebook: Gradebook, try_platform_ids: bool) -> list[Matcher]:
    """Return a matcher for each column of ids in the gradebook."""
    matchers = [_platform_id_matcher(gradebook)] if try_platform_ids else []
    return matchers + [
        _column_matcher(gradebook, column) for column in gradebook.external_id_columns
    ]


def _platform_id_matcher(gradebook: Gradebook) -> Matcher:
    return lambda entry: [Person(row) for row in gradebook.rows_with_id(_id_of(entry))]


def _column_matcher(gradebook: Gradebook, column: int) -> Matcher:
    people: dict[str, list[Owner]] = defaultdict(list)
    for row in gradebook.students:
        if key := id_key(row.cells[column]):
            people[key].append(Person(row))
    return lambda entry: people.get(id_key(_id_of(entry)), [])


def _best_matchers(matchers: list[Matcher], entries: Sequence[Entry]) -> list[Matcher]:
    """Return the matchers that find an owner for the most entries."""
    counts = {matcher: sum(bool(matcher(entry)) for entry in entries) for matcher in matchers}
    return [matcher for matcher in matchers if counts[matcher] == max(counts.values())]


def _possible_owners(entry: Entry, matchers: Iterable[Matcher]) -> list[Owner]:
    """Return the owners that any matcher finds. Owners with the same rows count as one."""
    owners: dict[tuple[GradebookRow, ...], Owner] = {}
    for matcher in matchers:
        for owner in matcher(entry):
            owners.setdefault(owner.rows, owner)
    return list(owners.values())


def _add_namesakes(entry: Entry, owners: list[Owner], gradebook: Gradebook) -> list[Owner]:
    """Return the owners found by id and, if none has the entry's name, the students who do.

    If the id is one student's and the name is another's, either of the two could be the mistake.
    """
    name = name_words(entry.student)
    if not owners or not name or entry.student == _id_of(entry):
        return owners
    if any(name_words(owner.rows[0].name) == name for owner in owners):
        return owners
    return [*owners, *(Person(row) for row in gradebook.students if name_words(row.name) == name)]


def _assign(entry: Entry, owners: list[Owner], advice: str = _CORRECT_THE_ID) -> Entry:
    """Return the entry with its owner if there is exactly one, or in doubt if there are several."""
    if entry.doubt or not owners:
        return entry
    if len(owners) > 1:
        return _put_in_doubt(entry, owners, advice)
    (owner,) = owners
    notes = [entry.details.note] if entry.details.note else []
    if isinstance(owner, Team):
        notes.append(str(owner))
    if any(row.is_draft for row in owner.rows):
        notes.append("still a draft, which was never submitted")
    # The worksheet's times are not those of work that came some other way, such as by email.
    timings = tuple(row.timing for row in owner.rows if row.timing and entry.details.id)
    details = replace(entry.details, note="; ".join(notes))
    return replace(entry, owner=owner, details=details, timings=timings)


def _put_in_doubt(entry: Entry, owners: Sequence[Owner | str], advice: str) -> Entry:
    names = ", or of ".join(str(owner) for owner in owners)
    return replace(entry, doubt=f"{entry.label} could be the work of {names}. {advice}")


# Step 2 on Moodle, whose ids may be those of people or of teams


def _match_moodle(entries: Sequence[Entry], gradebook: Gradebook) -> list[Entry]:
    """Match a Moodle download as people or as teams, whichever explains more of it.

    `Name_4` is either participant 4, or the team whose group has the id 4. The worksheet does not
    give the groups' ids, so a team can only be found by its name.
    """
    as_people = _participant_matcher(gradebook)
    as_teams = [_team_matcher(gradebook, column) for column in gradebook.group_columns]
    best = _best_matchers([as_people, *as_teams], entries)
    if gradebook.has_group_heading and len(best) > 1:
        best.remove(as_people)  # Only an assignment for teams has that heading.
    is_tied = len(best) > 1 and any(as_people(entry) for entry in entries)
    if as_people in best and not is_tied:
        return _match_participants(entries, as_people, gradebook)
    advice = "Give the groups names that differ in a letter, and download both files again."
    return [_assign(entry, _possible_owners(entry, best), advice) for entry in entries]


def _match_participants(
    entries: Sequence[Entry], by_id_and_name: Matcher, gradebook: Gradebook
) -> list[Entry]:
    """Match a Moodle download whose ids seem to be those of participants.

    A student may have changed their name. So an id alone is enough, but only if at least half of
    the entries have the worksheet's name for their id. Otherwise the ids could be those of teams.
    """
    by_id = _platform_id_matcher(gradebook)
    agreeing = sum(bool(by_id_and_name(entry)) for entry in entries)
    if not agreeing and (example := next(filter(by_id, entries), None)):
        raise InputError(
            f"no name in the download is the worksheet's for that id: {example.label} would be "
            f"{by_id(example)[0]}. For teams, the worksheet needs its Group column."
        )
    can_trust_ids = 2 * agreeing >= len(entries)
    advice = "Download both files again, or correct the name and the id in the folder's name."
    matched = []
    for entry in entries:
        if owners := by_id_and_name(entry):
            matched.append(_assign(entry, owners))
        elif by_id(entry) and not can_trust_ids:
            team = f"a team whose group has the id {entry.details.id}"
            matched.append(_put_in_doubt(entry, [*by_id(entry), team], advice))
        else:
            matched.append(_assign(entry, _add_namesakes(entry, by_id(entry), gradebook), advice))
    return matched


def _participant_matcher(gradebook: Gradebook) -> Matcher:
    """Return a matcher that takes each id for a participant's, whose name must agree too."""

    def find_participants(entry: Entry) -> list[Owner]:
        rows = gradebook.rows_with_id(entry.details.id)
        return [Person(row) for row in rows if _name_agrees(entry.student, row, gradebook)]

    return find_participants


def _name_agrees(name: str, row: GradebookRow, gradebook: Gradebook) -> bool:
    """Return whether a name in a Moodle download could be that of the student in this row.

    A site can add the username to a name, and Moodle before 4.1 put the group's name in front.
    """
    if row.name == row.identifier and not gradebook.has_group_heading:
        return True  # Blind marking leaves no name to compare.
    downloaded = _as_moodle_file_name(name)
    word_for_participant = row.identifier.rstrip("0123456789")
    for listed in map(_as_moodle_file_name, (row.name, word_for_participant)):
        if downloaded == listed or downloaded.endswith(f"-{listed}"):
            return True
        fewer_words, more_words = sorted((name_words(downloaded), name_words(listed)), key=len)
        if fewer_words and fewer_words <= more_words:
            return True
    return False


def _team_matcher(gradebook: Gradebook, column: int) -> Matcher:
    """Return a matcher that takes each name for that of a group in this column."""
    members: dict[str, list[GradebookRow]] = defaultdict(list)
    for row in gradebook.students:
        if row.id and row.cells[column].strip():
            members[row.cells[column].strip()].append(row)
    groups_by_spelling: dict[str, list[str]] = defaultdict(list)
    groups_by_key: dict[str, list[str]] = defaultdict(list)
    for group in members:
        spellings = {_as_moodle_file_name(group), _as_moodle_file_name(_escape_html(group))}
        for spelling in spellings:
            groups_by_spelling[spelling].append(group)
        for key in {text_key(spelling) for spelling in spellings}:
            groups_by_key[key].append(group)

    def find_teams(entry: Entry) -> list[Owner]:
        name = _as_moodle_file_name(entry.student)
        groups = groups_by_spelling.get(name) or groups_by_key.get(text_key(name), [])
        authors = {
            group: [row for row in members[group] if not row.has_no_work] for group in groups
        }
        if not any(authors.values()):  # The worksheet is merely older than the download.
            authors = {group: members[group] for group in groups}
        team_id = TeamId(entry.details.id)
        return [Team(team_id, group, tuple(rows)) for group, rows in authors.items() if rows]

    return find_teams


def _escape_html(name: str) -> str:
    """Escape a group's name as Moodle does before it makes a file name, so `&` becomes `amp;`."""
    return re.sub(r"&(?!#?\w{1,8};)", "&amp;", name).replace("<", "&lt;").replace(">", "&gt;")


def _as_moodle_file_name(name: str) -> str:
    """Return a name without the signs that Moodle drops, or that a zip program turns into `_`.

    Any other difference, such as that between `C` and `C++`, tells two teams apart.
    """
    kept = re.sub(r"""[\x00-\x1f\x7f&<>"`|':\\/]""", "", normalize("NFC", name))
    return " ".join(re.sub(r"[_*?]", " ", kept).split())
