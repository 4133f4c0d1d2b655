"""The files that a student's code reads: a table, a maze, a pickle.

They travel among the code, as texts that no Python would take for any.
"""

import os
import re
from binascii import a2b_hex
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path, PurePosixPath

_DATA = "# data: "
_STRING_END = re.compile(r"""(?:["'/\\*}]|%[sd])([^"'/\\*}%\n]{1,100})(?=["'])""")


def as_data(content: bytes) -> str:
    """The text that stands for a file's bytes."""
    return _DATA + content.hex()


def is_data(text: str) -> bool:
    """Whether `as_data` made this."""
    return text.startswith(_DATA) and f"0{text[len(_DATA) :]}".isalnum()


def named_in(code: str, files: Iterable[str]) -> list[str]:
    """The files whose name ends a string of the code. Then those whose ending alone does."""
    ends = set(_STRING_END.findall(code))
    paths = {file: PurePosixPath(file) for file in files}
    by_name = [file for file, path in paths.items() if path.name in ends]
    by_ending = [file for file, path in paths.items() if path.suffix in ends]
    return list(dict.fromkeys(by_name + by_ending))


def unpack(files: Mapping[str, str], root: Path) -> None:
    """Write a submission into a folder. A name that this system refuses is left out."""
    for name, text in files.items():
        path = root / name
        if Path(os.path.normpath(path)).is_relative_to(root):
            with suppress(OSError, ValueError):
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_bytes(a2b_hex(text[len(_DATA) :]) if is_data(text) else text.encode())
