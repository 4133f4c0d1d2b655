"""Explaining an exception in a student's terms: their own frames, and nobody else's."""

import os
import traceback
from collections.abc import Container, Iterable
from types import FrameType
from typing import NamedTuple

from ghostbusters.errors import InputError, tag_of
from ghostbusters.submission.cause import Cause
from ghostbusters.submission.hints import cause_of

_MOST_FRAMES = 6


class Account(NamedTuple):
    """An exception in words."""

    error: str
    """What went wrong, and then where."""
    cause: Cause | None
    unwritten: bool
    """Whether the code only says that it is still to be written."""
    tag: str
    """Which of the library's own errors it is, if it is one."""


def is_own(filename: str, files: Container[str]) -> bool:
    """Whether code comes from one of these files, or from a cell of one."""
    return filename in files or filename.rpartition(", cell ")[0] in files


def place(frame: FrameType) -> str:
    """Such as "exact.py, line 12"."""
    return f"{os.path.basename(frame.f_code.co_filename)}, line {frame.f_lineno}"


def own_frames(frames: Iterable[tuple[FrameType, int]], files: Container[str]) -> str:
    """The innermost of the frames that lie in these files, as a traceback shows them."""
    own = _own(frames, files)[-_MOST_FRAMES:]
    return "".join(traceback.StackSummary.extract(iter(own)).format()).rstrip()


def account(error: BaseException, files: Container[str]) -> Account:
    """All that can be said of an exception in code from these files."""
    frames = _own(traceback.walk_tb(error.__traceback__), files)
    what = f"{_headline(error)[:1000]}\n{own_frames(frames, files)}".rstrip()
    return Account(
        what, cause_of(error, frames), isinstance(error, NotImplementedError), tag_of(error)
    )


def explain(error: BaseException, files: Container[str]) -> str:
    """That account as one text."""
    what, cause, *_ = account(error, files)
    return f"{what}\nLikely cause: {cause}" if cause else what


def _own(
    frames: Iterable[tuple[FrameType, int]], files: Container[str]
) -> list[tuple[FrameType, int]]:
    return [(frame, line) for frame, line in frames if is_own(frame.f_code.co_filename, files)]


def _headline(error: BaseException) -> str:
    if isinstance(error, SyntaxError):
        return f"{error.filename}, line {error.lineno}: Python 3 cannot read this: {error.msg}."
    if isinstance(error, NotImplementedError):
        return str(error) or "This is not implemented yet."
    if isinstance(error, InputError):
        return str(error)
    if isinstance(error, SystemExit):
        return "Your code called exit(). A method should return instead."
    if isinstance(error, EOFError):
        return "Your code waited for input(), and there is no keyboard here."
    if isinstance(error, MemoryError):
        return "Your code ran out of memory. Does a list grow without end?"
    return f"Your code raised {traceback.format_exception_only(error)[-1].strip()}"
