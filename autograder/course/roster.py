"""Who is in a folder of submissions."""

import os
import unicodedata
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from ghostbusters import InputError

_LITTER = ("__MACOSX", "__pycache__", "Thumbs.db", "desktop.ini")


@dataclass(frozen=True)
class Entry:
    """One student."""

    student: str
    path: Path


def read_roster(folder: Path, out: Path) -> tuple[list[Entry], list[str]]:
    """One entry for each folder, .zip and .py, and the names of any other files."""
    if not folder.is_dir():
        raise InputError(f"{folder}: there is no folder of submissions here.")
    if folder.resolve().is_relative_to(out.resolve()) and folder.name in ("reports", "results"):
        raise InputError(f"{folder}: the results would be written into this folder. Rename it.")
    if folder.resolve() == out.resolve():
        raise InputError(f"{out}: --out must not be the folder of submissions itself.")
    paths, others = [], []
    for path in sorted(folder.iterdir()):
        if path.name.startswith(".") or path.name in _LITTER or path.resolve() == out.resolve():
            continue
        if path.is_dir() or path.suffix.lower() in (".zip", ".py"):
            paths.append(path)
        else:
            others.append(path.name)
    if not paths:
        raise InputError(f"{folder}: there is no folder, .zip or .py in here to grade.")
    return _named(paths), others


def _named(paths: list[Path]) -> list[Entry]:
    """Names without endings, unless two would then be the same, in any letter case."""
    short = [_text(path.name if path.is_dir() else path.stem) for path in paths]
    clashes = Counter(name.casefold() for name in short)
    entries, taken = [], set()
    for name, path in zip(short, paths, strict=True):
        student = _text(path.name) if clashes[name.casefold()] > 1 else name
        while student.casefold() in taken:
            student += "_"
        taken.add(student.casefold())
        entries.append(Entry(student, path))
    return entries


def _text(name: str) -> str:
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
