"""Gathering a submission's Python files from a folder, a zip or a single file.

Nothing is unpacked to disk and nothing is run: the result is a dict from name to text.
"""

import io
import os
import re
import tokenize
from collections.abc import Callable, Collection
from functools import partial
from pathlib import Path, PurePosixPath

from ghostbusters.errors import InputError
from ghostbusters.files import decode, read_bytes

MAX_FILE_BYTES = 1_000_000
MAX_SOURCE_BYTES = 10_000_000
MAX_ZIP_BYTES = 50_000_000
"""Of a zip, packed or unpacked."""

_LITTER = ("__MACOSX", "__pycache__", "site-packages", "node_modules")
_OUR_PACKAGES = ("ghostbusters", "autograder")

_Readers = dict[PurePosixPath, Callable[[], bytes]]


def collect(path: Path) -> tuple[dict[str, str], set[str]]:
    """The student's files by relative name, and the folders that hold a copy of the handout."""
    if path.is_dir():
        readers = _in_folder(path)
    elif path.suffix.lower() == ".zip":
        readers = _in_zip(path)
    else:
        return {path.name: decode_source(read_bytes(path, MAX_FILE_BYTES))}, set()
    copies = _package_copies(readers)
    files, size = {}, 0
    for name in sorted(readers):
        if copies.isdisjoint(name.parents):
            data = readers[name]()
            size += len(data)
            if size > MAX_SOURCE_BYTES:
                raise InputError(f"{path}: its Python files pass {MAX_SOURCE_BYTES:,} bytes.")
            files[str(name)] = decode_source(data)
    return files, {str(copy.parent) for copy in copies}


def decode_source(data: bytes) -> str:
    """Python source in the encoding that it declares, or else in the one that it seems to have."""
    try:
        encoding, _ = tokenize.detect_encoding(io.BytesIO(data).readline)
        if b"\0" not in data:
            data = data.decode(encoding).encode("utf-8")
    except (SyntaxError, UnicodeError, LookupError):
        pass
    return decode(data)


def _is_litter(name: str) -> bool:
    return name.startswith(".") or name in _LITTER


def _package_copies(names: Collection[PurePosixPath]) -> set[PurePosixPath]:
    """Copies of the game and the grader. A student's edits to those do not count."""
    return {
        name.parent
        for name in names
        if name.parent.name in _OUR_PACKAGES and name.name == "__main__.py"
    }


def _in_folder(root: Path) -> _Readers:
    readers: _Readers = {}
    refusal = None
    for folder, subfolders, names in os.walk(root):
        subfolders[:] = [name for name in subfolders if not _is_litter(name)]
        for path in (Path(folder, name) for name in names if not _is_litter(name)):
            # A link could point at somebody else's work, and a pipe would never end.
            if not (path.is_file() and path.resolve().is_relative_to(root.resolve())):
                continue
            name = PurePosixPath(path.relative_to(root).as_posix())
            if path.suffix.lower() == ".py":
                readers[name] = partial(read_bytes, path, MAX_FILE_BYTES)
            elif path.suffix.lower() == ".zip":
                try:
                    readers |= {name / inner: read for inner, read in _in_zip(path).items()}
                except InputError as error:
                    refusal = error
    if refusal and not readers:  # A stray bad zip must not cost the code that lies beside it.
        raise refusal
    return readers


def _in_zip(path: Path) -> _Readers:
    import zipfile

    data = read_bytes(path, MAX_ZIP_BYTES)
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except Exception as error:  # zipfile reports damage with many kinds of exception.
        raise InputError(f"{path.name}: this is not a readable zip file ({error}).") from None
    if sum(member.file_size for member in archive.infolist()) > MAX_ZIP_BYTES:
        raise InputError(f"{path.name}: refused, as it unpacks past {MAX_ZIP_BYTES:,} bytes.")

    def read(member: zipfile.ZipInfo) -> bytes:
        where = f"{path.name}, {member.filename}"
        if member.file_size > MAX_FILE_BYTES:
            raise InputError(f"{where}: this file is larger than {MAX_FILE_BYTES:,} bytes.")
        try:
            with archive.open(member) as file:
                return file.read(MAX_FILE_BYTES + 1)
        except Exception as error:
            raise InputError(f"{where}: this file cannot be unpacked ({error}).") from None

    readers: _Readers = {}
    for member in archive.infolist():
        name = PurePosixPath(member.filename.replace("\\", "/"))
        if name.is_absolute() or ".." in name.parts or re.match("[A-Za-z]:/", str(name)):
            raise InputError(f"{path.name}: refused, as {member.filename} escapes its folder.")
        if name.suffix.lower() == ".py" and not any(map(_is_litter, name.parts)):
            readers[name] = partial(read, member)
    return readers
