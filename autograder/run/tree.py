"""One interface to the files and folders on disk and to those inside a zip.

Nothing is read until it is asked for, so a large file that nobody needs costs nothing.
"""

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

if TYPE_CHECKING:  # Most runs open no zip, so they should not wait for this import.
    from zipfile import ZipFile, ZipInfo

MACOS_TWIN = "._"
"""The prefix of the extra file in which macOS stores another file's attributes."""

_LITTER = ("__MACOSX", "__pycache__", "site-packages", "node_modules", "Thumbs.db", "desktop.ini")
_CHUNK_BYTES = 2**20
_MAX_FOLDER_DEPTH = 100
_UTF8_NAME_FLAG = 0x800
"""The bit by which a zip says that a member's name is in UTF-8, and not in code page 437."""


@dataclass(frozen=True, eq=False)
class File:
    """A file whose content is read in chunks. `path` is None for a file inside a zip."""

    name: str
    where: str
    """The file's location, as an error message should give it."""
    size: int
    packed_size: int
    """The size of a zip's member while it is compressed. For a file on disk, it equals `size`."""
    chunks: Callable[[], Iterator[bytes]]
    """A function that reads the file from its start, one piece at a time."""
    path: Path | None = None

    @property
    def suffix(self) -> str:
        """The file's extension, in lower case."""
        return PurePosixPath(self.name).suffix.lower()

    def read(self, max_bytes: int) -> bytes:
        """Return the content, or raise `InputError` if it is larger than `max_bytes`."""
        if self.size > max_bytes:
            raise InputError(f"{self.where}: this file is larger than {max_bytes:,} bytes.")
        return b"".join(self.chunks())


@dataclass(frozen=True, eq=False)
class Folder:
    """A folder whose items are listed on demand. `path` is None for a folder inside a zip."""

    name: str
    listing: Callable[[], list["Item"]]
    """A function that returns everything in the folder, sorted by name."""
    path: Path | None = None

    def items(self) -> list["Item"]:
        """Return the folder's items, without hidden files and what tools leave behind."""
        return [item for item in self.listing() if not is_litter(item.name)]

    @classmethod
    def of(cls, name: str, items: Iterable["Item"]) -> "Folder":
        """Return a folder that holds these items."""
        return cls(name, list(items).copy)


Item = File | Folder


def is_litter(name: str) -> bool:
    """Return whether a file or folder of this name was left by a tool, and is nobody's work."""
    return name.startswith(".") or name in _LITTER


def on_disk(path: Path, root: Path | None = None) -> Item:
    """Return the file or folder at `path`.

    A folder skips the links that lead out of `root`, which by default is the folder itself.
    """
    name = _normalized_name(path.name)
    if path.is_dir():
        return Folder(name, partial(_disk_items, path, root or path.resolve()), path)
    try:
        size = path.stat().st_size
    except OSError:
        size = 0  # Reading it will say what is wrong.
    chunks = partial(_disk_chunks, path)
    return File(name, where=str(path), size=size, packed_size=size, chunks=chunks, path=path)


def unzip(file: File, closing: ExitStack) -> Folder:
    """Return a zip as a folder. One thread at a time may read it, until `closing` is closed."""
    import zipfile

    stream = _seekable(file, closing)
    try:
        archive = zipfile.ZipFile(stream)
    except Exception as error:  # zipfile reports damage with many kinds of exception.
        raise InputError(f"{file.name}: this is not a readable zip file ({error}).") from None
    members = [(_path_parts(member, file.name), member) for member in archive.infolist()]
    return Folder(file.name, partial(_zip_items, archive, file.name, members, depth=0))


def _normalized_name(name: str) -> str:
    """Return a file name in one spelling, whether macOS, Windows or Linux encoded its accents."""
    try:
        name.encode("utf-8")
    except UnicodeEncodeError:  # The name has bytes that Python could not decode.
        raw = os.fsencode(name)
        try:
            name = raw.decode("utf-8")
        except UnicodeDecodeError:
            name = raw.decode("cp1252", "replace")
    return unicodedata.normalize("NFC", name)


def _disk_items(folder: Path, root: Path) -> list[Item]:
    def is_safe(path: Path) -> bool:
        # A link could point at somebody else's work, and a pipe would never end.
        if path.is_symlink():
            return path.is_file() and path.resolve().is_relative_to(root)
        return path.is_file() or path.is_dir()

    with suppress(PermissionError):
        in_order = sorted(folder.iterdir(), key=str)  # Windows would sort paths regardless of case.
        return [on_disk(path, root) for path in in_order if is_safe(path)]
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
    """Open a zip for random access. A nested zip is first copied to a temporary file."""
    import tempfile

    if file.path:
        return closing.enter_context(_open(file.path))
    # An ordinary zip hardly shrinks when it is compressed again, so this is a zip bomb.
    if file.size > 20 * max(file.packed_size, 1_000_000):
        raise InputError(f"{file.where}: refused, as it swells to {file.size:,} bytes.")
    copy = closing.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
    copy.writelines(file.chunks())
    return copy


def _path_parts(member: "ZipInfo", zip_name: str) -> list[str]:
    """Return the parts of a member's path. If the member is a folder, the last part is empty."""
    name = member.filename
    if not member.flag_bits & _UTF8_NAME_FLAG:  # Many programs write UTF-8 and do not say so.
        with suppress(UnicodeError):
            name = name.encode("cp437").decode("utf-8")
    name = _normalized_name(name).replace("\\", "/")
    *folders, last = name.split("/")
    is_absolute = re.match("/.|[A-Za-z]:/", name)  # As "/etc/x" and "C:/x" are.
    if ".." in (*folders, last) or is_absolute:
        raise InputError(f"{zip_name}: refused, as {member.filename} escapes its folder.")
    if len(folders) > _MAX_FOLDER_DEPTH:
        raise InputError(f"{zip_name}: refused, as its folders nest past {_MAX_FOLDER_DEPTH}.")
    return [*(folder for folder in folders if folder not in ("", ".")), last]


_Members = list[tuple[list[str], "ZipInfo"]]
"""Members of a zip, each paired with the parts of its path."""


def _zip_items(archive: "ZipFile", zip_name: str, members: _Members, depth: int) -> list[Item]:
    """Return the items of the zip's folder that holds `members`, and is `depth` levels down."""
    items: dict[str, Item] = {}
    subfolders: dict[str, _Members] = {}
    for parts, member in members:
        name = parts[depth]
        if len(parts) > depth + 1:
            subfolders.setdefault(name, []).append((parts, member))
        elif name:
            where = f"{zip_name}, {'/'.join(parts)}"
            chunks = partial(_zip_chunks, archive, member, where)
            items[name] = File(name, where, member.file_size, member.compress_size, chunks)
    for name, contents in subfolders.items():
        items[name] = Folder(name, partial(_zip_items, archive, zip_name, contents, depth + 1))
    return [items[name] for name in sorted(items)]


def _zip_chunks(archive: "ZipFile", member: "ZipInfo", where: str) -> Iterator[bytes]:
    """Yield a member's content. zipfile stops at the size that the member declares."""
    import zipfile

    # zipfile unpacks each piece of bzip2 or LZMA whole, however large, so read small pieces.
    piece_size = 64 if member.compress_type > zipfile.ZIP_DEFLATED else _CHUNK_BYTES
    try:
        with archive.open(member) as stream:
            stream.MIN_READ_SIZE = piece_size  # type: ignore[attr-defined]
            yield from iter(partial(stream.read, piece_size), b"")
    except Exception as error:
        raise InputError(f"{where}: this file cannot be unpacked ({error}).") from None
