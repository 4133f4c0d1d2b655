"""Creating a folder of files completely or not at all.

Half a handout or half a suite is worse than none: it may be given to students, and the command that
made it would refuse to run again. So the files are written into a hidden draft folder, which is put
in place only when it is complete. An error or an interruption removes the draft. If the process is
killed outright, the draft stays behind, and the next run removes it.
"""

import shutil
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ghostbusters.files import check_unused

_DRAFT_SUFFIX = ".ghostbusters-unfinished"


@contextmanager
def new_folder(folder: Path) -> Iterator[Path]:
    """Yield an empty draft folder, whose content becomes that of `folder` if the block succeeds.

    Raise `InputError` at once unless `folder` is absent or empty.
    """
    target = folder.resolve()
    # A folder that exists is filled rather than replaced. It may be a shell's working directory or
    # a mount point, or have permissions of its own, and Windows cannot rename onto it.
    exists = target.is_dir()
    draft = (target if exists else target.parent) / f".{target.name}{_DRAFT_SUFFIX}"
    shutil.rmtree(draft, ignore_errors=True)
    check_unused(folder)
    try:
        draft.mkdir(parents=True)
        yield draft
        if exists:
            _move_content(draft, target)
        else:
            _rename(draft, target)
    finally:
        shutil.rmtree(draft, ignore_errors=True)


def _move_content(draft: Path, target: Path) -> None:
    """Move the draft's few top-level items into `target`, and take them back if that is stopped."""
    names = sorted(path.name for path in draft.iterdir())
    try:
        for name in names:
            _rename(draft / name, target / name)
    except BaseException:
        for name in names:
            if not (draft / name).exists():
                _rename(target / name, draft / name)
        raise


def _rename(source: Path, destination: Path) -> None:
    """Rename a file or folder. Windows refuses that while a virus scanner has a new file open."""
    for pause in 0.1, 0.3, 1.0:
        try:
            source.rename(destination)
            return
        except PermissionError:
            time.sleep(pause)
    source.rename(destination)
