"""Causes that lie in where graded code runs, and that its author would not meet at home."""

import os
import traceback

from autograder.core.failure import Cause

_FILE_MISSING = Cause(
    "file-missing",
    "Your code opens a file that is not there. It runs in a new folder, which has your code and "
    "those files of up to 1 MB that you handed in and that a string of your code names.",
)
_VARIABLE_MISSING = Cause(
    "environment-variable-missing",
    "Your code reads an environment variable, and graded code is given hardly any.",
)
_NO_ROOM_FOR_THREAD = Cause(
    "thread-over-memory", "Each thread's stack counts toward the memory limit, and it is used up."
)


def cause_in_surroundings(error: BaseException) -> Cause | None:
    """The cause of an error in the child, if it is one of these."""
    frames = [frame for frame, _ in traceback.walk_tb(error.__traceback__)]
    if isinstance(error, FileNotFoundError):
        return _FILE_MISSING
    if isinstance(error, KeyError) and frames[-1].f_globals is vars(os):
        return _VARIABLE_MISSING
    if isinstance(error, RuntimeError) and frames[-1].f_globals.get("__name__") == "threading":
        return _NO_ROOM_FOR_THREAD if "start new thread" in str(error) else None
    return None
