"""gradebook.csv: the file from which Canvas or Moodle imports a class's marks.

An importer writes whatever the file holds, so anything copied from the export could undo a change
that was made on the platform since. The file therefore holds as little as possible:

- It has only the identifying columns and the column of our marks. Canvas would write every other
  assignment, custom column and override. Moodle's feedback comments are there only if the column
  is known by its heading, and they then keep what the instructor had written.
- It has only the students to whom we give a mark. Canvas would put back anybody else's old mark,
  and would take an empty cell as an order to delete their mark.
- It lacks Canvas's optional "Points Possible" row, which would set the assignment's maximum.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from autograder.course.downloads.entries import Entry
from autograder.course.grades.grade_table import GradeRow
from autograder.course.grades.notices import Notice, notice_about
from autograder.course.grades.results import report_paths
from autograder.course.sheets.gradebook import Gradebook, GradebookRow
from autograder.course.sheets.moodle_comment import moodle_comment
from autograder.course.sheets.spreadsheet import csv_bytes, format_score, parse_number


@dataclass(frozen=True)
class ImportFile:
    """gradebook.csv, and what to read before importing it."""

    content: bytes
    mark_count: int
    notices: list[Notice]


def make_import_file(
    gradebook: Gradebook, entries: Sequence[Entry], grades: Sequence[GradeRow], out: Path
) -> ImportFile:
    """Return gradebook.csv. If it has a column for comments, the reports in `out` go there."""
    totals = {grade.label: grade.final_total for grade in grades}
    entries_by_row: dict[GradebookRow, list[Entry]] = defaultdict(list)
    for entry in entries:
        for row in entry.gradebook_rows:
            entries_by_row[row].append(entry)

    new_cells: dict[GradebookRow, dict[int, str]] = {}
    skipped = []
    replaced = []
    for row, claimants in entries_by_row.items():
        total = totals.get(claimants[0].label)
        if reason := _reason_to_skip(gradebook, row, claimants, total):
            skipped.append(f"{row.label}: {reason}")
            continue
        new_cells[row] = {gradebook.mark_column: format_score(total)}
        if (column := gradebook.comment_column) is not None:
            text_report, _ = report_paths(out, claimants[0])
            report = text_report.read_text("utf-8")
            new_cells[row][column] = moodle_comment(row.cells[column], report)
        old_mark = row.cells[gradebook.mark_column].strip()
        if old_mark and parse_number(old_mark) != total:
            replaced.append(f"{row.label}: was {old_mark}, now {format_score(total)}")

    unlisted = [entry.label for entry in entries if not (entry.owner or entry.doubt)]
    without_work = [row.label for row in gradebook.students if row not in entries_by_row]
    notices = [
        *notice_about("Not filled", skipped),
        *notice_about("Only in the download", unlisted),
        *notice_about("Only in the gradebook, and left as they were", without_work),
        *notice_about("Marks that the import will replace", replaced),
    ]
    return ImportFile(_import_csv(gradebook, new_cells), len(new_cells), notices)


def gradebook_warnings(
    gradebook: Gradebook, entries: Sequence[Entry], points: float
) -> list[Notice]:
    """Return what to check before importing marks that are out of `points`."""
    warnings = []
    maximum = gradebook.maximum.strip()
    if not maximum:
        warnings.append(f"The gradebook gives no maximum. Marks are out of {format_score(points)}.")
    elif parse_number(maximum) != points:
        warnings.append(
            f"The gradebook's column is out of {maximum} and the suite out of "
            f"{format_score(points)}. Marks are not scaled, so change one of the two."
        )
    if gradebook.table.encoding == "cp1252":
        warnings.append(
            "The gradebook is not in Unicode, and is read as Windows-1252. If its names come "
            'out wrong, save it as "CSV UTF-8".'
        )
    drafts = [entry.label for entry in entries if any(row.is_draft for row in entry.gradebook_rows)]
    return [
        *map(Notice, warnings),
        *notice_about("Still a draft in Moodle, and marked as it stands", drafts),
    ]


def _import_csv(gradebook: Gradebook, new_cells: Mapping[GradebookRow, dict[int, str]]) -> bytes:
    """Return a CSV file of the rows that have new cells, which are given by their columns."""
    columns = list(gradebook.import_columns)
    if gradebook.comment_column is not None:
        columns.append(gradebook.comment_column)
    table = [[gradebook.table.header[column].strip() for column in columns]]
    for row in gradebook.students:
        if row in new_cells:
            cells = dict(enumerate(row.cells)) | new_cells[row]
            table.append([cells[column].strip() for column in columns])
    return csv_bytes(table, gradebook.table.has_byte_order_mark)


def _reason_to_skip(
    gradebook: Gradebook, row: GradebookRow, claimants: list[Entry], total: float | None
) -> str:
    """Return the reason why this row gets no mark, or an empty string if it gets one."""
    if len(claimants) > 1:
        labels = " and ".join(entry.as_downloaded.label for entry in claimants)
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
