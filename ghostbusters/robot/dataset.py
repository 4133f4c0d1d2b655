"""Finds and reads the tables of a data set, which is a folder or a zip of text files of numbers.

The original data sets have five robots, with names such as `Robot1_Odometry.dat`. Courses hand
out copies with one robot, whose tables are called `Odometry.dat` or `ds1_Odometry.dat`. Both
forms are read, inside any wrapping folders and in any letter case.
"""

import io
import os
import re
import zipfile
import zlib
from collections.abc import Iterable, Iterator, Sequence
from math import isfinite
from pathlib import Path, PurePosixPath

from ghostbusters.errors import InputError
from ghostbusters.files import encoding_of, read_bytes

MAX_BYTES = 500_000_000

_MAX_NUMBER = 1e12
"""No time or length is larger, and sums and squares of such numbers cannot overflow."""
_MAX_FOLDER_DEPTH = 3
_TABLE_NAME = re.compile(
    r"(?P<prefix>.*?)"
    r"(?P<table>barcodes|landmark_groundtruth|(robot\d+_)?(odometry|measurement|groundtruth))\.dat",
    re.IGNORECASE,
)
"""A table's file name. In "ds1_Odometry.dat", the prefix is "ds1_" and the table is "Odometry"."""
_MAP_TABLES = ("barcodes.dat", "landmark_groundtruth.dat")
_FIX_THE_ROW = "Correct the row, or put # before it."
_NAME_A_DATA_SET = "Name a data set's folder, or its zip."


class DataSet:
    """The tables of one data set. `path` is its folder or its zip.

    For a copy with one robot, `path` may also be one of its tables. That picks one log from a
    folder that holds several.

    Methods take a table's name without the data set's prefix, such as "Barcodes.dat".
    """

    def __init__(self, path: Path) -> None:
        if not path.exists():
            raise InputError(f"{path}: there is no such file or folder. {_NAME_A_DATA_SET}")
        # A table such as Robot3_Odometry.dat is not accepted: it would not select robot 3.
        may_name_table = path.is_file() and "robot" not in path.name.lower()
        named_table = _TABLE_NAME.fullmatch(path.name) if may_name_table else None
        self.path = path.parent if named_table else path
        self._is_zip = not self.path.is_dir()
        files = [name for name in self._file_names() if _is_table(_as_path(name))]
        self._folder = PurePosixPath() if named_table else self._outermost_folder(files)
        files = sorted(name for name in files if _as_path(name).parent == self._folder)

        self._prefix = named_table["prefix"] if named_table else self._only_prefix(files)
        self._files: dict[str, str] = {}
        """For each table's name in lower case, its file's name within the folder or the zip."""
        for name in files:
            file_prefix, table = _split_name(name)
            if file_prefix.lower() == self._prefix.lower():
                self._files.setdefault(table, name)
        for name in files:  # Several logs in one folder may share a map that has no prefix.
            file_prefix, table = _split_name(name)
            if not file_prefix and table in _MAP_TABLES:
                self._files.setdefault(table, name)

    def __contains__(self, name: str) -> bool:
        return name.lower() in self._files

    def robot_table(self, robot: int, kind: str) -> str:
        """Return the name of a robot's table of some kind, such as "Odometry".

        A copy with a single robot does not number its tables, so there `robot` is ignored.
        """
        has_numbers = any(table.startswith("robot") for table in self._files)
        is_single = not has_numbers and ("Odometry.dat" in self or "Measurement.dat" in self)
        return f"{kind}.dat" if is_single else f"Robot{robot}_{kind}.dat"

    def location(self, name: str, line: int | None = None) -> str:
        """Return the path of a table, and a line's number if one is given, for an error message."""
        file = self.path / self._files.get(name.lower(), self._folder / f"{self._prefix}{name}")
        return f"{file}, line {line}" if line else str(file)

    def rows(self, name: str, columns: Sequence[str]) -> Iterator[tuple[int, list[float]]]:
        """Yield the line number and the numbers of each row, skipping blank rows and comments.

        A row that does not have one number for each of the `columns` raises `InputError`.
        """
        data = self._read(name)
        lines = io.TextIOWrapper(io.BytesIO(data), encoding_of(data), errors="replace")
        for line_number, line in enumerate(lines, start=1):
            # Drop a comment, a byte order mark and DOS's end-of-file mark. Accept a Unicode minus.
            text = line.partition("#")[0].strip("\ufeff\x1a").replace("−", "-")
            fields = text.split()
            numbers = _as_numbers(fields)
            if numbers is None:
                fields = _spreadsheet_fields(text)
                numbers = _as_numbers(fields)
            if not fields:
                continue
            if numbers is None or len(numbers) != len(columns):
                problem = _describe_bad_row(fields, columns)
                raise InputError(f"{self.location(name, line_number)}: {problem}")
            yield line_number, numbers

    def _file_names(self) -> Iterator[str]:
        """Yield the name of each file, relative to the folder or the zip."""
        if self._is_zip:
            with self._open_zip() as archive:
                yield from archive.namelist()
            return
        for folder, subfolders, files in os.walk(self.path):
            relative = Path(folder).relative_to(self.path)
            if len(relative.parts) == _MAX_FOLDER_DEPTH:
                subfolders.clear()
            yield from ((relative / file).as_posix() for file in files)

    def _outermost_folder(self, files: Iterable[str]) -> PurePosixPath:
        """Return the outermost folder that holds tables. Copies in its subfolders do not count."""
        folders = {_as_path(name).parent for name in files}
        if not folders:
            raise InputError(f"{self.path}: there is no Barcodes.dat here. {_NAME_A_DATA_SET}")
        depth = min(len(folder.parts) for folder in folders)
        outermost = sorted(folder for folder in folders if len(folder.parts) == depth)
        if len(outermost) > 1:
            raise self._several_data_sets(map(str, outermost))
        return outermost[0]

    def _only_prefix(self, files: Iterable[str]) -> str:
        """Return the text before the name of each table, such as "ds1_". It is usually empty."""
        odometry_files = {
            _split_name(name)[0]: name for name in files if name.lower().endswith("odometry.dat")
        }
        if "" in odometry_files:  # Any other is then a stray file, such as "old_Odometry.dat".
            return ""
        if len(odometry_files) > 1:
            raise self._several_data_sets(odometry_files.values())
        return next(iter(odometry_files), "")

    def _several_data_sets(self, names: Iterable[str]) -> InputError:
        advice = "Unpack the zip, and name one of them." if self._is_zip else "Name one of them."
        listed = ", ".join(names)
        return InputError(f"{self.path}: there are several data sets here: {listed}. {advice}")

    def _read(self, name: str) -> bytes:
        location = self.location(name)
        if name not in self:
            raise InputError(f"{location}: this file is missing. Get the whole data set.")
        file_name = self._files[name.lower()]
        if not self._is_zip:
            return read_bytes(self.path / file_name, MAX_BYTES)
        try:
            with self._open_zip() as archive:
                if archive.getinfo(file_name).file_size <= MAX_BYTES:
                    return archive.read(file_name)
        except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError) as error:
            raise InputError(
                f"{location}: this cannot be unpacked ({error}). Download the zip again."
            ) from None
        raise InputError(f"{location}: this file is larger than the limit of {MAX_BYTES:,} bytes.")

    def _open_zip(self) -> zipfile.ZipFile:
        try:
            return zipfile.ZipFile(self.path)
        except zipfile.BadZipFile:
            raise InputError(
                f"{self.path}: this is neither a folder nor a whole zip. {_NAME_A_DATA_SET}"
            ) from None


def _as_path(name: str) -> PurePosixPath:
    # Some tools on Windows write the names in a zip with backslashes.
    return PurePosixPath(name.replace("\\", "/"))


def _is_table(path: PurePosixPath) -> bool:
    is_hidden = any(part.startswith(".") for part in path.parts)
    return not is_hidden and _TABLE_NAME.fullmatch(path.name) is not None


def _split_name(name: str) -> tuple[str, str]:
    """Return the prefix of a table's file, and the rest of its name in lower case."""
    match = _TABLE_NAME.fullmatch(_as_path(name).name)
    assert match is not None
    return match["prefix"], f"{match['table'].lower()}.dat"


def _as_numbers(fields: Sequence[str]) -> list[float] | None:
    """Return the fields as numbers, or None if any is not a number of a reasonable size."""
    try:
        numbers = list(map(float, fields))
    except ValueError:
        return None
    return numbers if sum(map(abs, numbers)) < _MAX_NUMBER else None


def _spreadsheet_fields(text: str) -> list[str]:
    """Return the fields of a row that may have quotes, and commas or semicolons between them.

    A comma separates fields only if nothing else does, so a decimal comma is never misread.
    """
    text = text.replace('"', " ")
    for separator in ";", ",":
        fields = [field.strip() for field in text.split(separator)]
        if len(fields) > 1 and all(len(field.split()) <= 1 for field in fields):
            while fields and not fields[-1]:  # A spreadsheet pads rows with empty cells.
                fields.pop()
            return fields
    return text.split()


def _describe_bad_row(fields: Sequence[str], columns: Sequence[str]) -> str:
    """Return what is wrong with a row, and how to correct it."""
    if len(fields) != len(columns):
        noun = "field" if len(fields) == 1 else "fields"
        return (
            f"this row has {len(fields)} {noun} and needs {len(columns)}: "
            f"{', '.join(columns)}. {_FIX_THE_ROW}"
        )
    for column, field in zip(columns, fields, strict=True):
        if not _is_finite_number(field):
            advice = "Write numbers like 1234.5." if "," in field else _FIX_THE_ROW
            return f"the {column} is {field[:40]!r}, which is not a number. {advice}"
    return f"a number in this row is far too large. {_FIX_THE_ROW}"


def _is_finite_number(field: str) -> bool:
    try:
        return isfinite(float(field))
    except ValueError:
        return False
