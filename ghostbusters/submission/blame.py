"""TEMPORARY: the old names of tracebacks.py."""

import os
from types import FrameType

from ghostbusters.submission import tracebacks

is_own, own_frames = tracebacks.is_student_file, tracebacks.format_student_frames  # TEMPORARY
account, explain = tracebacks.describe_error, tracebacks.explain_error  # TEMPORARY


def place(frame: FrameType) -> str:  # TEMPORARY
    """Such as "exact.py, line 12"."""
    return f"{os.path.basename(frame.f_code.co_filename)}, line {frame.f_lineno}"
