"""Explaining an exception in a student's terms: their own frames, and nobody else's."""

import traceback
from collections.abc import Container, Iterable
from types import FrameType

from ghostbusters.errors import InputError

_MOST_FRAMES = 6
_HINTS = {
    "'NoneType' object": "Hint: normalize() works in place and returns None. Did you keep that?",
    "changed size during iteration": "Hint: build the new belief apart from the old one.",
}


def own_frames(frames: Iterable[tuple[FrameType, int]], files: Container[str]) -> str:
    """The innermost of the frames that lie in these files, as a traceback shows them."""
    own = [(frame, line) for frame, line in frames if frame.f_code.co_filename in files]
    return "".join(traceback.StackSummary.extract(iter(own[-_MOST_FRAMES:])).format()).rstrip()


def explain(error: BaseException, files: Container[str]) -> str:
    """What went wrong, and then where."""
    frames = own_frames(traceback.walk_tb(error.__traceback__), files)
    return f"{_cause(error)[:1000]}\n{frames}".rstrip()


def _cause(error: BaseException) -> str:
    if isinstance(error, SyntaxError):
        return f"{error.filename}, line {error.lineno}: Python 3 cannot read this: {error.msg}."
    if isinstance(error, NotImplementedError):
        return str(error) if "not implemented yet" in str(error) else "This is not implemented yet."
    if isinstance(error, InputError):
        return str(error)
    if isinstance(error, SystemExit):
        return "Your code called exit(). A method should return instead."
    if isinstance(error, EOFError):
        return "Your code waited for input(), and there is no keyboard here."
    if isinstance(error, MemoryError):
        return "Your code ran out of memory. Does a list grow without end?"
    raised = traceback.format_exception_only(error)[-1].strip()
    hints = [hint for sign, hint in _HINTS.items() if sign in raised]
    return "\n".join([f"Your code raised {raised}", *hints])
