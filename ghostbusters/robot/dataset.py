"""A data set as downloaded: a folder or a zip of text tables, whose fields are numbers."""

import io
import os
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from pathlib import Path, PurePosixPath

from ghostbusters.errors import InputError
from ghostbusters.files import encoding_of, read_bytes

MAX_BYTES = 500_000_000
_LARGEST = 1e12
"""No time or length is larger, and sums and squares of such numbers cannot overflow."""
_DEEPEST = 3
_MEND = "Mend the row, or put # before it."
_NEEDED = "Name a data set's folder, or its zip"


class DataSet:
    """The .dat files of one data set, found inside any wrapping folders and in any letter case."""

    def __init__(self, path: Path) -> None:
        if not path.exists():
            raise InputError(f"{path}: there is no such file or folder. {_NEEDED}.")
        self.path = path
        self._is_zip = not path.is_dir()
        tables = [name for name in self._names() if name.lower().endswith(".dat")]
        self._folder = self._home([_member(name) for name in tables])
        self._tables = {
            _member(name).name.lower(): name
            for name in sorted(tables, reverse=True)
            if _member(name).parent == self._folder
        }

    def __contains__(self, name: str) -> bool:
        return name.lower() in self._tables

    def place(self, name: str, line: int | None = None) -> str:
        """A table, or one line of it, as a message names it."""
        file = self.path / self._tables.get(name.lower(), self._folder / name)
        return f"{file}, line {line}" if line else str(file)

    def rows(self, name: str, columns: Sequence[str]) -> Iterator[tuple[int, list[float]]]:
        """Each row's line number and its numbers. Blank rows and comments are passed over."""
        data = self._read(name)
        lines = io.TextIOWrapper(io.BytesIO(data), encoding_of(data), errors="replace")
        for number, line in enumerate(lines, start=1):
            if fields := line.partition("#")[0].strip("\ufeff\x1a").replace("−", "-").split():
                try:
                    values = list(map(float, fields))
                except ValueError:
                    values = []
                if len(values) != len(columns) or not sum(map(abs, values)) < _LARGEST:
                    raise InputError(f"{self.place(name, number)}: {_fault(fields, columns)}")
                yield number, values

    def _names(self) -> Iterator[str]:
        if self._is_zip:
            with self._zip() as archive:
                yield from archive.namelist()
            return
        for folder, subfolders, files in os.walk(self.path):
            inside = Path(folder).relative_to(self.path)
            if len(inside.parts) == _DEEPEST:
                subfolders.clear()
            yield from ((inside / file).as_posix() for file in files)

    def _home(self, tables: Sequence[PurePosixPath]) -> PurePosixPath:
        """The outermost folder that holds a data set's tables. Copies below it do not count."""
        endings = ("barcodes.dat", "_groundtruth.dat", "_odometry.dat", "_measurement.dat")
        folders = {
            table.parent
            for table in tables
            if table.name.lower().endswith(endings)
            and not any(part.startswith(".") for part in table.parts)
        }
        if not folders:
            raise InputError(f"{self.path}: there is no Barcodes.dat here. {_NEEDED}.")
        depth = min(len(folder.parts) for folder in folders)
        outermost = sorted(folder for folder in folders if len(folder.parts) == depth)
        if len(outermost) > 1:
            raise InputError(
                f"{self.path}: there are several data sets here: {', '.join(map(str, outermost))}. "
                + ("Unpack the zip, and name one of them." if self._is_zip else "Name one of them.")
            )
        return outermost[0]

    def _read(self, name: str) -> bytes:
        if name not in self:
            raise InputError(f"{self.place(name)}: this file is missing. Get the whole data set.")
        member = self._tables[name.lower()]
        if not self._is_zip:
            return read_bytes(self.path / member, MAX_BYTES)
        try:
            with self._zip() as archive, archive.open(member) as file:
                if archive.getinfo(member).file_size <= MAX_BYTES:
                    return file.read()
        except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError) as error:
            raise InputError(
                f"{self.place(name)}: this cannot be unpacked ({error}). Download the zip again."
            ) from None
        raise InputError(
            f"{self.place(name)}: this file is larger than the limit of {MAX_BYTES:,} bytes."
        )

    def _zip(self) -> zipfile.ZipFile:
        try:
            return zipfile.ZipFile(self.path)
        except zipfile.BadZipFile:
            raise InputError(
                f"{self.path}: this is neither a folder nor a whole zip. {_NEEDED}."
            ) from None


def _member(name: str) -> PurePosixPath:
    # Some tools on Windows write a zip's names with backslashes.
    return PurePosixPath(name.replace("\\", "/"))


def _fault(fields: Sequence[str], columns: Sequence[str]) -> str:
    """What is wrong with a row that is known to be wrong."""
    if len(fields) != len(columns):
        return (
            f"this row has {len(fields)} {'field' if len(fields) == 1 else 'fields'} and needs "
            f"{len(columns)}, parted by spaces or tabs: {', '.join(columns)}. {_MEND}"
        )
    for column, field in zip(columns, fields, strict=True):
        if not _is_number(field):
            advice = "Write numbers like 1234.5." if "," in field else _MEND
            return f"the {column} is {field[:40]!r}, which is not a number. {advice}"
    return f"a number in this row is far too large. {_MEND}"


def _is_number(field: str) -> bool:
    try:
        return abs(float(field)) < float("inf")
    except ValueError:
        return False
