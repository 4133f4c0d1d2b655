"""gradebook.csv: the file from which Canvas or Moodle imports a class's marks.

An importer writes whatever the file holds, so anything copied from the export could undo a change
that was made on the platform since. The file therefore holds as little as possible:

- It has only the identifying columns and the column of our marks. Canvas would write every other
  assignment, custom column and override, and Moodle would write the feedback comments.
- It has only the students to whom we give a mark. Canvas would put back anybody else's old mark,
  and would take an empty cell as an order to delete their mark.
- It lacks Canvas's optional "Points Possible" row, which would set the assignment's maximum.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from autograder.course.downloads.entries import Entry
from autograder.course.grades.grade_table import GradeRow
from autograder.course.sheets.gradebook import Gradebook, GradebookRow
from autograder.course.sheets.spreadsheet import csv_bytes, format_score, parse_number


def make_import_file(
    gradebook: Gradebook, entries: Sequence[Entry], grades: Sequence[GradeRow]
) -> tuple[bytes, list[str]]:
    """Return the content of gradebook.csv, and the lines to read before importing it."""
    totals = {grade.label: grade.final_total for grade in grades}
    entries_by_row: dict[GradebookRow, list[Entry]] = defaultdict(list)
    for entry in entries:
        for row in entry.gradebook_rows:
            entries_by_row[row].append(entry)

    marks: dict[GradebookRow, str] = {}
    skipped = []
    replaced = []
    for row, claimants in entries_by_row.items():
        total = totals.get(claimants[0].label)
        if reason := _reason_to_skip(gradebook, row, claimants, total):
            skipped.append(f"{row.label}: {reason}")
            continue
        marks[row] = format_score(total)
        old_mark = row.cells[gradebook.mark_column].strip()
        if old_mark and parse_number(old_mark) != total:
            replaced.append(f"{row.label}: was {old_mark}, now {marks[row]}")

    lists = {
        "Not filled": skipped,
        "In doubt, and so with no mark": [entry.label for entry in entries if entry.doubt],
        "Only in the download": [
            entry.label for entry in entries if not (entry.owner or entry.doubt)
        ],
        "Only in the gradebook, and left as they were": [
            row.label for row in gradebook.students if row not in entries_by_row
        ],
        "Marks that were replaced": replaced,
    }
    column_title = gradebook.table.header[gradebook.mark_column].strip()
    lines = [f'Marks filled into "{column_title}": {len(marks)}.']
    for title, items in lists.items():
        if items:
            lines += [f"{title} ({len(items)}):", *(f"  {item}" for item in items)]
    return _import_csv(gradebook, marks), lines


def gradebook_warnings(gradebook: Gradebook, entries: Sequence[Entry], points: float) -> list[str]:
    """Return what the instructor may want to fix before a suite worth `points` is graded."""
    warnings = []
    maximum = gradebook.maximum.strip()
    if not maximum:
        warnings.append(f"the gradebook gives no maximum. Marks are out of {format_score(points)}.")
    elif parse_number(maximum) != points:
        warnings.append(
            f"the gradebook's column is out of {maximum} and the suite out of "
            f"{format_score(points)}. Marks are not scaled, so change one of the two."
        )
    if gradebook.table.encoding == "cp1252":
        warnings.append(
            "the gradebook is not in Unicode, and is read as Windows-1252. If its names come "
            'out wrong, save it as "CSV UTF-8".'
        )
    for entry in entries:
        if any(row.is_draft for row in entry.gradebook_rows):
            warnings.append(
                f"{entry.label} is still a draft in Moodle, and is marked as it stands."
            )
    return warnings


def _import_csv(gradebook: Gradebook, marks: Mapping[GradebookRow, str]) -> bytes:
    """Return a CSV file of these marks, with the students in the export's order."""
    columns = gradebook.import_columns
    table = [[gradebook.table.header[column].strip() for column in columns]]
    for row in gradebook.students:
        if row in marks:
            cells = list(row.cells)
            cells[gradebook.mark_column] = marks[row]
            table.append([cells[column].strip() for column in columns])
    return csv_bytes(table, gradebook.table.has_byte_order_mark)


def _reason_to_skip(
    gradebook: Gradebook, row: GradebookRow, claimants: list[Entry], total: float | None
) -> str:
    """Return the reason why this row gets no mark, or an empty string if it gets one."""
    if len(claimants) > 1:
        labels = " and ".join(entry.label for entry in claimants)
        return f"{labels} would each go here. Take out of the download what should not count."
    if total is None:
        return "there is no mark"
    if row.why_closed:
        return row.why_closed
    maximum = parse_number(gradebook.maximum)
    if gradebook.enforces_maximum and maximum is not None and total > maximum:
        return (
            f"{format_score(total)} is above the maximum of {format_score(maximum)}, and "
            f"{gradebook.platform}'s import would skip it. Lower it with --adjust, or enter it in "
            "the gradebook yourself."
        )
    return ""
