"""The files that a student's code reads: a table, a maze, a pickle.

They travel among the code, as texts that no Python would take for any.
"""

import os
from binascii import a2b_hex
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path, PurePosixPath

_DATA = "# data: "


def as_data(content: bytes) -> str:
    """The text that stands for a file's bytes."""
    return _DATA + content.hex()


def is_data(text: str) -> bool:
    """Whether `as_data` made this."""
    return text.startswith(_DATA) and f"0{text[len(_DATA) :]}".isalnum()


def is_named(file: str, code: str) -> bool:
    """Whether a string in the code ends in a file's name, or in a pattern for its ending."""
    path = PurePosixPath(file)
    ends = [f"{before}{path.name}" for before in "\"'/\\"]
    ends += [f"{before}{path.suffix}" for before in "\"'*}" if path.suffix]
    return any(f"{end}{quote}" in code for end in ends for quote in "\"'")


def unpack(files: Mapping[str, str], root: Path) -> None:
    """Write a submission into a folder. A name that this system refuses is left out."""
    for name, text in files.items():
        path = root / name
        if Path(os.path.normpath(path)).is_relative_to(root):
            with suppress(OSError, ValueError):
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_bytes(a2b_hex(text[len(_DATA) :]) if is_data(text) else text.encode())
