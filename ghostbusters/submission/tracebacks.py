"""Describing an exception to a student, with only the frames of their own code.

In this module, `files` always holds the file names of the student's code.
"""

import traceback
from collections.abc import Container, Iterable
from typing import NamedTuple

from ghostbusters.errors import InputError, tag_of
from ghostbusters.submission.cause import Cause
from ghostbusters.submission.error_causes import Frame, cause_of

_MOST_FRAMES = 6
_LONGEST_HEADLINE = 1_000


class ErrorDescription(NamedTuple):
    """All that can be said about one exception."""

    error: str
    """A line that says what went wrong, followed by the student's part of the traceback."""
    cause: Cause | None
    unwritten: bool
    """Whether the exception only says that a method has yet to be written."""
    tag: str
    """The tag of one of the library's own errors, or else the empty string."""


def is_student_file(filename: str, files: Container[str]) -> bool:
    """Return whether code comes from one of these files, or from a cell of one of them."""
    notebook = filename.rpartition(", cell ")[0]
    return filename in files or notebook in files


def format_student_frames(frames: Iterable[Frame], files: Container[str]) -> str:
    """Return the student's innermost frames as the text of a traceback."""
    innermost = _student_frames(frames, files)[-_MOST_FRAMES:]
    return "".join(traceback.StackSummary.extract(iter(innermost)).format()).rstrip()


def describe_error(error: BaseException, files: Container[str]) -> ErrorDescription:
    """Return what went wrong in the student's code, where, and why if that is certain."""
    frames = _student_frames(traceback.walk_tb(error.__traceback__), files)
    headline = _headline(error)[:_LONGEST_HEADLINE]
    return ErrorDescription(
        error=f"{headline}\n{format_student_frames(frames, files)}".rstrip(),
        cause=cause_of(error, frames),
        unwritten=isinstance(error, NotImplementedError),
        tag=tag_of(error),
    )


def explain_error(error: BaseException, files: Container[str]) -> str:
    """Return the description of an exception, and its cause if it has one, as one text."""
    description = describe_error(error, files)
    if description.cause is None:
        return description.error
    return f"{description.error}\nLikely cause: {description.cause}"


def _student_frames(frames: Iterable[Frame], files: Container[str]) -> list[Frame]:
    return [
        (frame, line) for frame, line in frames if is_student_file(frame.f_code.co_filename, files)
    ]


def _headline(error: BaseException) -> str:
    """Return a sentence that says what went wrong."""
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
