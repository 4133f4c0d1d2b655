"""Reading a table that a platform wrote, and that a spreadsheet may have saved again."""

import csv
import io
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from ghostbusters import InputError
from ghostbusters.files import encoding_of, read_bytes

MAX_BYTES = 100_000_000

_SEPARATORS = ",;\t|"
_WORKBOOK_MARKS = (b"PK\3\4", b"\xd0\xcf\x11\xe0")
_SAVE_AGAIN = 'Export it again, or save it as "CSV UTF-8".'

Cells = list[str]


@dataclass(frozen=True)
class Spreadsheet:
    """A header and its rows, each cell exactly as it was."""

    header: Cells
    rows: list[Cells]
    line_numbers: list[int]
    """Where in the file each row starts."""
    encoding: str
    has_mark: bool
    """Whether the file began with a byte-order mark."""

    @classmethod
    def read(cls, path: Path, is_header: Callable[[Cells, Cells], bool]) -> "Spreadsheet | None":
        """The table whose first two rows `is_header` accepts, under any title, if there is one."""
        data = read_bytes(path, MAX_BYTES)
        if data.startswith(_WORKBOOK_MARKS):
            raise InputError(f"{path}: this is a workbook or a zip, and not a CSV. {_SAVE_AGAIN}")
        text, encoding = _decode(data, path)
        has_mark = text.startswith("\ufeff")
        text = text.lstrip("\ufeff").rstrip("\x1a\0")
        csv.field_size_limit(MAX_BYTES)  # A student's typed answer is one cell.
        for separator in _SEPARATORS:
            rows, damage = _rows(text, separator)
            for start, (_, header) in enumerate(rows[:20]):
                below = rows[start + 1 :]
                if is_header(header, below[0][1] if below else []):
                    if damage:
                        raise InputError(f"{path}, {damage} {_SAVE_AGAIN}")
                    cells = [_fit(row, len(header), f"{path}, line {line}") for line, row in below]
                    return cls(header, cells, [line for line, _ in below], encoding, has_mark)
        return None

    def as_csv(self) -> bytes:
        """In UTF-8 and with commas, which every platform imports."""
        file = io.StringIO()
        csv.writer(file).writerows([self.header, *self.rows])
        return file.getvalue().encode("utf-8-sig" if self.has_mark else "utf-8")


def _decode(data: bytes, path: Path) -> tuple[str, str]:
    """The text and its encoding. It is written out again, so no letter may be lost or garbled."""
    encoding = encoding_of(data)
    if encoding == "cp1252" and not data.decode("utf-8", "ignore").isascii():
        encoding = "utf-8"  # Part of it is, so the rest is damage, or another code page.
    try:
        return data.decode(encoding), encoding
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"{path}, line {line}: a letter is in an unknown encoding. {_SAVE_AGAIN}"
        ) from None


def _rows(text: str, separator: str) -> tuple[list[tuple[int, Cells]], str]:
    """The rows that are not blank, each with its line, up to any damage, and that damage."""
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, strict=True)
    rows, line = [], 1
    try:
        for row in reader:
            if any(cell.strip() for cell in row):
                rows.append((line, row))
            line = reader.line_num + 1
    except csv.Error as error:
        return rows, f"line {line}: this row is damaged ({error})."
    return rows, ""


def _fit(row: Cells, width: int, where: str) -> Cells:
    """A row as wide as the header. A wider one has slipped, and would be marked in a wrong cell."""
    if any(cell.strip() for cell in row[width:]):
        raise InputError(
            f"{where}: this row has {len(row)} cells and the header has {width}. "
            "Put quotes around any cell that holds a separator, or export the file again."
        )
    return row[:width] + [""] * (width - len(row))
