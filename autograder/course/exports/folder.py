"""Replacing what an earlier run exported, without touching anything that the instructor made.

Before a file is written, its path and a hash of its content are added to a list in the hidden
folder `.exported`. The next run deletes the listed files that still have that content, and no
others. So an interrupted run leaves nothing behind that the next one cannot clear away.
"""

from collections.abc import Iterable
from contextlib import suppress
from hashlib import sha256
from pathlib import Path

from ghostbusters import InputError


def replace_export(out: Path, name: str, files: Iterable[tuple[str, bytes]]) -> list[str]:
    """Replace the export `name`, which is a file or a folder in `out`, with these files.

    Each file has a path relative to `out`. Return the paths that were not written, because a file
    that the instructor made or edited is in the way.
    """
    listing = out / ".exported" / f"{name}.txt"
    blocked = []
    try:
        _delete_listed_files(out, listing)
        listing.parent.mkdir(exist_ok=True)
        with listing.open("w", encoding="utf-8") as lines:
            for path, content in files:
                print(sha256(content).hexdigest(), path, file=lines, flush=True)
                if not _create(out / path, content):
                    blocked.append(path)
    except OSError as error:
        raise InputError(f"{error.filename or out / name}: {error.strerror}.") from None
    return blocked


def _delete_listed_files(out: Path, listing: Path) -> None:
    """Delete each listed file that is unchanged, and a submission's folder once it is empty."""
    if not listing.is_file():
        return
    for line in listing.read_text("utf-8", "replace").splitlines():
        content_hash, _, relative_path = line.partition(" ")
        path = out / relative_path
        if not path.is_file() or sha256(path.read_bytes()).hexdigest() != content_hash:
            continue
        path.unlink()
        is_in_submission_folder = len(Path(relative_path).parts) > 2  # code/NAME/exact.py
        if is_in_submission_folder:
            with suppress(OSError):  # It holds other files.
                path.parent.rmdir()


def _create(path: Path, content: bytes) -> bool:
    """Write a file unless something is in its place. Return whether it now has this content."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except (FileExistsError, NotADirectoryError):
        return False
    if path.exists() or path.is_symlink():
        return path.is_file() and path.read_bytes() == content
    try:
        path.write_bytes(content)
    except BaseException:
        path.unlink(missing_ok=True)  # The next run would take half a file for an edited one.
        raise
    return True
