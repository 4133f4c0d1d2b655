"""Reading text in whatever encoding it was saved, and writing files that are never half done."""

import codecs
import os
import re
from contextlib import suppress
from pathlib import Path

from ghostbusters.errors import InputError

# UTF-32's little-endian mark begins with UTF-16's, so it must be tried first.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_TWO_JAPANESE_LETTERS = re.compile(rb"([\x81-\x9f][\x40-\xfc]){2}")


def decode(data: bytes) -> str:
    """Return the text in UTF-8, UTF-16, UTF-32 or a legacy code page, with Unix line endings."""
    text = data.decode(encoding_of(data), errors="replace")
    text = text.lstrip("\ufeff").rstrip("\x1a")  # A byte order mark, and DOS's end-of-file mark.
    return text.replace("\r\n", "\n").replace("\r", "\n")


def encoding_of(data: bytes) -> str:
    """Return the encoding that the bytes declare or appear to have, or else cp1252."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    # Without a byte order mark, UTF-16 is recognized by the zero beside each ASCII byte.
    if data[1::2].count(0) > len(data) / 4:
        return "utf-16-le"
    if data[0::2].count(0) > len(data) / 4:
        return "utf-16-be"
    candidates = ["utf-8"]
    # cp932 is Windows' Shift JIS. Read as cp1252, the second byte of one of its letters could turn
    # into a backslash. Two letters in a row are required, since one can occur by chance in cp1252.
    if _TWO_JAPANESE_LETTERS.search(data):
        candidates.append("cp932")
    for encoding in candidates:
        with suppress(UnicodeDecodeError):
            data.decode(encoding)
            return encoding
    return "cp1252"


def read_bytes(path: Path, max_bytes: int) -> bytes:
    """Return a file's content. Raise `InputError` if it is unreadable or over `max_bytes`."""
    if path.is_dir():
        raise InputError(f"{path}: this is a folder, and a file is needed.")
    try:
        with path.open("rb") as file:
            data = file.read(max_bytes + 1)
    except OSError as error:
        raise InputError(f"{path}: cannot read this file: {error.strerror}.") from None
    if len(data) > max_bytes:
        raise InputError(f"{path}: this file is larger than the limit of {max_bytes:,} bytes.")
    return data


def read_text(path: Path, max_bytes: int) -> str:
    """Return a file's text, whatever its encoding. Raise `InputError` as `read_bytes` does."""
    return decode(read_bytes(path, max_bytes))


def check_writable(path: Path) -> None:
    """Raise `InputError` if a file cannot be written here. Call this before any long work."""
    if path.is_dir():
        raise InputError(f"{path}: this is a folder, and a file name is needed.")
    if not path.parent.is_dir():
        raise InputError(f"{path}: the folder {path.parent} does not exist.")
    if not os.access(path if path.exists() else path.parent, os.W_OK):
        raise InputError(f"{path}: there is no permission to write here.")


def check_unused(folder: Path) -> None:
    """Raise `InputError` unless the folder is new or empty, so that nobody's work is replaced."""
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise InputError(f"{folder}: something is here already. Name a new or empty folder.")


def write_atomically(path: Path, content: str | bytes) -> None:
    """Replace a file in one step, so that a crash leaves either the old content or the new."""
    data = content.encode("utf-8", "replace") if isinstance(content, str) else content
    try:
        if path.exists() and not path.is_file():  # A device or a pipe must not be replaced.
            path.write_bytes(data)
            return
        target = path.resolve()
        draft = target.with_name(f".{os.urandom(6).hex()}.tmp")
        try:
            with draft.open("xb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"{path}: cannot write this file: {error.strerror}.") from None


def printable(text: str) -> str:
    """Return text that is safe for a terminal: control characters are escaped, except newline."""
    return "".join(
        char if char.isprintable() or char == "\n" else ascii(char)[1:-1]
        for char in text.replace("\r\n", "\n").expandtabs(4)
    )
