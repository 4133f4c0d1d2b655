"""Putting a class's marks into the instructor's own gradebook export."""

from collections import defaultdict
from collections.abc import Sequence

from autograder.course.downloads.roster import Entry
from autograder.course.grades.gradebook import Row
from autograder.course.sheets.exports import Export, Line
from autograder.course.sheets.spelling import figure, number


def fill(export: Export, entries: Sequence[Entry], rows: Sequence[Row]) -> tuple[bytes, list[str]]:
    """The export with the marks in it, and what the instructor should know before importing."""
    marks = {row.label: row.final for row in rows}
    claims: dict[Line, list[Entry]] = defaultdict(list)
    for entry in entries:
        for line in entry.owner.lines if entry.owner else ():
            claims[line].append(entry)
    filled, skipped, replaced = 0, [], []
    for line, claimants in claims.items():
        mark = marks.get(claimants[0].label)
        if obstacle := _obstacle(export, line, claimants, mark):
            skipped.append(f"{line.label}: {obstacle}")
            continue
        old = line.cells[export.column].strip()
        if old and number(old) != mark:
            replaced.append(f"{line.label}: was {old}, now {figure(mark)}")
        line.cells[export.column] = figure(mark)
        filled += 1
    lists = {
        "Not filled": skipped,
        "In doubt, and so with no mark": [e.label for e in entries if e.doubt],
        "Only in the download": [e.label for e in entries if not (e.owner or e.doubt)],
        "Only in the gradebook, and left as they were": [
            line.label for line in export.lines if line not in claims
        ],
        "Marks that were replaced": replaced,
    }
    told = [f'Marks filled into "{export.table.header[export.column].strip()}": {filled}.']
    for title, names in lists.items():
        if names:
            told += [f"{title} ({len(names)}):", *(f"  {name}" for name in names)]
    return export.table.as_csv(), told


def warnings(export: Export, entries: Sequence[Entry], points: float) -> list[str]:
    """What is worth mending before the class is graded."""
    found, out_of = [], export.out_of.strip()
    if not out_of:
        found.append(f"the gradebook gives no maximum. Marks are out of {figure(points)}.")
    elif number(out_of) != points:
        found.append(
            f"the gradebook's column is out of {out_of} and the suite out of {figure(points)}. "
            "Marks are not scaled, so change one of the two."
        )
    if export.table.encoding == "cp1252":
        found.append(
            "the gradebook is not in Unicode, and is read as Windows-1252. If its names come "
            'out wrong, save it as "CSV UTF-8".'
        )
    return found + [
        f"{entry.label} is still a draft in Moodle, and is marked as it stands."
        for entry in entries
        if entry.owner and any(line.is_draft for line in entry.owner.lines)
    ]


def _obstacle(export: Export, line: Line, claimants: list[Entry], mark: float | None) -> str:
    """Why this line gets no mark, if it does not."""
    if len(claimants) > 1:
        labels = " and ".join(entry.label for entry in claimants)
        return f"{labels} would each go here. Take out of the download what should not count."
    if mark is None:
        return "there is no mark"
    if line.closed:
        return line.closed
    most = number(export.out_of)
    if export.is_capped and most is not None and mark > most:
        return (
            f"{figure(mark)} is above the maximum of {figure(most)}, and {export.platform}'s "
            "import would skip it. Lower it with --adjust, or enter it in the gradebook yourself."
        )
    return ""
