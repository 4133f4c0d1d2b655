"""Files and folders that look the same on disk and in a zip. Nothing is read until asked for."""

import os
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO, TYPE_CHECKING

from ghostbusters.errors import InputError

if TYPE_CHECKING:  # Most runs open no zip, and so need not wait for this import.
    from zipfile import ZipFile, ZipInfo

MACOS_TWIN = "._"
"""macOS keeps a file's attributes under its name with this in front."""

_LITTER = ("__MACOSX", "__pycache__", "site-packages", "node_modules", "Thumbs.db", "desktop.ini")
_CHUNK_BYTES = 2**20
_MAX_FOLDER_DEPTH = 100
_UTF8_NAME = 0x800


@dataclass(frozen=True, eq=False)
class File:
    """A file, whose content comes in chunks."""

    name: str
    where: str
    """How a message names it."""
    size: int
    packed_size: int
    chunks: Callable[[], Iterator[bytes]]
    path: Path | None = None

    @property
    def suffix(self) -> str:
        """Its ending, in lower case."""
        return PurePosixPath(self.name).suffix.lower()

    def read(self, max_bytes: int) -> bytes:
        """Its content, refused if it is larger than `max_bytes`."""
        if self.size > max_bytes:
            raise InputError(f"{self.where}: this file is larger than {max_bytes:,} bytes.")
        return b"".join(self.chunks())


@dataclass(frozen=True, eq=False)
class Folder:
    """A folder."""

    name: str
    listing: Callable[[], list["Item"]]
    """All that it holds, sorted by name."""
    path: Path | None = None

    def items(self) -> list["Item"]:
        """What it holds, without hidden files and other litter."""
        return [item for item in self.listing() if not is_litter(item.name)]

    @classmethod
    def of(cls, name: str, items: Iterable["Item"]) -> "Folder":
        """A folder that holds these items."""
        return cls(name, list(items).copy)


Item = File | Folder


def is_litter(name: str) -> bool:
    """Whether this is something that a tool leaves behind, and nobody's work."""
    return name.startswith(".") or name in _LITTER


def on_disk(path: Path, root: Path | None = None) -> Item:
    """The file or folder at a path. Links that lead out of `root`, or of itself, are skipped."""
    name = _as_text(path.name)
    if path.is_dir():
        return Folder(name, partial(_disk_items, path, root or path.resolve()), path)
    try:
        size = path.stat().st_size
    except OSError:
        size = 0  # Reading it will say what is wrong.
    return File(name, str(path), size, size, partial(_disk_chunks, path), path)


def unzip(file: File, closing: ExitStack) -> Folder:
    """A zip as a folder, which can be read until `closing` ends, by one thread at a time."""
    import zipfile

    stream = _seekable(file, closing)
    try:
        archive = zipfile.ZipFile(stream)
    except Exception as error:  # zipfile reports damage with many kinds of exception.
        raise InputError(f"{file.name}: this is not a readable zip file ({error}).") from None
    members = [(_parts(member, file.name), member) for member in archive.infolist()]
    return Folder(file.name, partial(_zip_items, archive, file.name, members, 0))


def _as_text(name: str) -> str:
    """A file name as text, whether its accents came from macOS, Windows or Linux."""
    try:
        name.encode("utf-8")
    except UnicodeEncodeError:
        raw = os.fsencode(name)
        try:
            name = raw.decode("utf-8")
        except UnicodeDecodeError:
            name = raw.decode("cp1252", "replace")
    return unicodedata.normalize("NFC", name)


def _disk_items(folder: Path, root: Path) -> list[Item]:
    def belongs(path: Path) -> bool:
        # A link could point at somebody else's work, and a pipe would never end.
        if path.is_symlink():
            return path.is_file() and path.resolve().is_relative_to(root)
        return path.is_file() or path.is_dir()

    with suppress(PermissionError):
        return [on_disk(path, root) for path in sorted(folder.iterdir()) if belongs(path)]
    return []


def _open(path: Path) -> IO[bytes]:
    try:
        return path.open("rb")
    except OSError as error:
        raise InputError(f"{path}: cannot read this file: {error.strerror}.") from None


def _disk_chunks(path: Path) -> Iterator[bytes]:
    with _open(path) as stream:
        yield from iter(partial(stream.read, _CHUNK_BYTES), b"")


def _seekable(file: File, closing: ExitStack) -> IO[bytes]:
    """A zip is read from its end, so one that lies in another must be copied out first."""
    import tempfile

    if file.path:
        return closing.enter_context(_open(file.path))
    # An honest zip is packed already, and hardly shrinks when it is packed again.
    if file.size > 20 * max(file.packed_size, 1_000_000):
        raise InputError(f"{file.where}: refused, as it swells to {file.size:,} bytes.")
    copy = closing.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
    copy.writelines(file.chunks())
    return copy


def _parts(member: "ZipInfo", zip_name: str) -> list[str]:
    """The steps of a member's path. A folder's last step is empty."""
    name = member.filename
    if not member.flag_bits & _UTF8_NAME:  # Many programs write UTF-8 and do not say so.
        with suppress(UnicodeError):
            name = name.encode("cp437").decode("utf-8")
    name = _as_text(name).replace("\\", "/")
    *folders, last = name.split("/")
    if ".." in (*folders, last) or re.match("/.|[A-Za-z]:/", name):
        raise InputError(f"{zip_name}: refused, as {member.filename} escapes its folder.")
    if len(folders) > _MAX_FOLDER_DEPTH:
        raise InputError(f"{zip_name}: refused, as its folders nest past {_MAX_FOLDER_DEPTH}.")
    return [*(step for step in folders if step not in ("", ".")), last]


_Members = list[tuple[list[str], "ZipInfo"]]


def _zip_items(archive: "ZipFile", zip_name: str, members: _Members, depth: int) -> list[Item]:
    items: dict[str, Item] = {}
    below: dict[str, _Members] = {}
    for parts, member in members:
        name = parts[depth]
        if len(parts) > depth + 1:
            below.setdefault(name, []).append((parts, member))
        elif name:
            where = f"{zip_name}, {'/'.join(parts)}"
            chunks = partial(_zip_chunks, archive, member, where)
            items[name] = File(name, where, member.file_size, member.compress_size, chunks)
    for name, inside in below.items():
        items[name] = Folder(name, partial(_zip_items, archive, zip_name, inside, depth + 1))
    return [items[name] for name in sorted(items)]


def _zip_chunks(archive: "ZipFile", member: "ZipInfo", where: str) -> Iterator[bytes]:
    """No more than the size that the member declares, as zipfile stops there."""
    import zipfile

    # zipfile unpacks all the bzip2 or LZMA that it reads in one go, however much that gives.
    step = 64 if member.compress_type > zipfile.ZIP_DEFLATED else _CHUNK_BYTES
    try:
        with archive.open(member) as stream:
            stream.MIN_READ_SIZE = step  # type: ignore[attr-defined]
            yield from iter(partial(stream.read, step), b"")
    except Exception as error:
        raise InputError(f"{where}: this file cannot be unpacked ({error}).") from None
