"""Reading and writing CSV files that pass through a spreadsheet program.

A spreadsheet program changes what it saves: the encoding, the separator, and the spelling of
anything that looks like a number. The functions at the top of this module compare and write single
cells in spite of that. `Spreadsheet` reads a whole table.
"""

import csv
import io
import re
import unicodedata
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path

from ghostbusters import InputError
from ghostbusters.files import encoding_of, printable, read_bytes

MAX_BYTES = 100_000_000

Cells = list[str]

_SEPARATORS = ",;\t|"
_MOST_ROWS_ABOVE_HEADER = 19
_WORKBOOK_SIGNATURES = (b"PK\3\4", b"\xd0\xcf\x11\xe0")
_SAVE_AGAIN = 'Export it again, or save it as "CSV UTF-8".'

_WHOLE_NUMBER = re.compile(r"(\d{1,3}(?:[,. '’]\d{3})+|\d+)(?:[.,]00?)?")
_DECIMAL = re.compile(r"(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[+-]?\d\d?)?")
_INVISIBLE = re.compile("[\u200b\u200e\u200f\u2060\ufeff\xad]")
_FORMULA = re.compile(r"\s*[=+\-@＝＋－＠]")
_NUMBER_OR_DATE = re.compile(r"[\d\s.,:/eE%+-]*\d[\d\s.,:/%+-]*|true|false", re.IGNORECASE)
_PLAIN_INTEGER = re.compile(r"[1-9]\d{0,10}")


def text_key(text: str) -> str:
    """Return a form of the text for comparisons that ignore letter case and spacing."""
    visible = _INVISIBLE.sub("", text)
    return " ".join(unicodedata.normalize("NFKC", visible).casefold().split())


def name_words(name: str) -> frozenset[str]:
    """Return the words of a name, so that "Last, First" compares equal to "First Last"."""
    return frozenset(re.findall(r"[^\W_]+", text_key(name)))


def id_key(text: str) -> str:
    """Return a form of an id that stays the same when a spreadsheet treats it as a number.

    >>> id_key("'007"), id_key("1,234.00"), id_key("A7")
    ('7', '1234', 'a7')
    """
    text = text_key(text).lstrip("'")
    if match := _WHOLE_NUMBER.fullmatch(text):
        return re.sub(r"\D", "", match[1]).lstrip("0") or "0"
    return text


def parse_number(text: str) -> float | None:
    """Return the unsigned number in a cell, or None. It may have a decimal point or comma."""
    text = text_key(text)
    return float(text.replace(",", ".")) if _DECIMAL.fullmatch(text) else None


def format_score(score: float | None) -> str:
    """Return a score without needless decimals, or an empty string if there is no score."""
    return "" if score is None else f"{score:.10g}"


def text_cell(value: str) -> str:
    """Return a cell that a spreadsheet will keep as text.

    A leading apostrophe keeps the spreadsheet from running `=1+1` or turning 007 into 7.
    """
    text = printable(value).replace("\n", " ")
    would_change = _NUMBER_OR_DATE.fullmatch(text) and not _PLAIN_INTEGER.fullmatch(text)
    # Some spreadsheets also start a new cell at a semicolon.
    text = re.sub(r";(?=[\s\"]*[=+\-@])", ";'", text)
    return f"'{text}" if would_change or _FORMULA.match(text) else text


def csv_bytes(rows: Iterable[Cells], byte_order_mark: bool) -> bytes:
    """Return the rows as CSV in UTF-8 with commas, which every platform imports."""
    file = io.StringIO()
    csv.writer(file).writerows(rows)
    return file.getvalue().encode("utf-8-sig" if byte_order_mark else "utf-8")


@dataclass(frozen=True)
class Spreadsheet:
    """A header and the rows below it. Each cell is exactly as it was in the file."""

    header: Cells
    rows: list[Cells]
    line_numbers: list[int]
    """The line of the file on which each row starts."""
    encoding: str
    has_byte_order_mark: bool

    @classmethod
    def read(cls, path: Path, is_header: Callable[[Cells, Cells], bool]) -> "Spreadsheet | None":
        """Return the table in a file, or None if the file has no suitable header.

        `is_header` is given a row and the row below it. It is tried with every separator, and on
        the first few rows, because people often type a title above the header.
        """
        data = read_bytes(path, MAX_BYTES)
        if data.startswith(_WORKBOOK_SIGNATURES):
            raise InputError(f"{path}: this is a workbook or a zip, and not a CSV. {_SAVE_AGAIN}")
        text, encoding = _decode(data, path)
        has_byte_order_mark = text.startswith("\ufeff")
        text = text.lstrip("\ufeff").rstrip("\x1a\0")
        csv.field_size_limit(MAX_BYTES)  # Moodle puts a student's whole typed answer in one cell.
        for separator in _SEPARATORS:
            rows, damage = _parse_rows(text, separator)
            for index, (_, header) in enumerate(rows[: _MOST_ROWS_ABOVE_HEADER + 1]):
                body = rows[index + 1 :]
                first_row = body[0][1] if body else []
                if not is_header(header, first_row):
                    continue
                if damage:
                    raise InputError(f"{path}, {damage} {_SAVE_AGAIN}")
                cells = [_pad(row, len(header), f"{path}, line {line}") for line, row in body]
                line_numbers = [line for line, _ in body]
                return cls(header, cells, line_numbers, encoding, has_byte_order_mark)
        return None

    def columns_titled(self, *titles: str) -> list[int]:
        """Return the indices of the columns that have any of these lower-case titles."""
        return [index for index, title in enumerate(self.header) if text_key(title) in titles]


def _decode(data: bytes, path: Path) -> tuple[str, str]:
    """Return a file's text and its encoding, or refuse the file if any letter would be lost."""
    encoding = encoding_of(data)
    if encoding == "cp1252" and not data.decode("utf-8", "ignore").isascii():
        encoding = "utf-8"  # Part of the file is UTF-8, so reading it as cp1252 would garble it.
    try:
        return data.decode(encoding), encoding
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"{path}, line {line}: a letter is in an unknown encoding. {_SAVE_AGAIN}"
        ) from None


def _parse_rows(text: str, separator: str) -> tuple[list[tuple[int, Cells]], str]:
    """Return the non-blank rows with their line numbers, and a description of any damage.

    Reading stops at a damaged row. That is not an error yet, since the separator may be wrong.
    """
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, strict=True)
    rows = []
    line = 1
    try:
        for row in reader:
            if any(cell.strip() for cell in row):
                rows.append((line, row))
            line = reader.line_num + 1
    except csv.Error as error:
        return rows, f"line {line}: this row is damaged ({error})."
    return rows, ""


def _pad(row: Cells, width: int, location: str) -> Cells:
    """Return a row as wide as the header. A wider row is refused, as its cells have shifted."""
    if any(cell.strip() for cell in row[width:]):
        raise InputError(
            f"{location}: this row has {len(row)} cells and the header has {width}. "
            "Put quotes around any cell that holds a separator, or export the file again."
        )
    return row[:width] + [""] * (width - len(row))
