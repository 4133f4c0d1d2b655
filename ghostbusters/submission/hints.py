"""TEMPORARY: the old names of error_causes.py."""

from ghostbusters.submission.error_causes import error_cause

KEPT_NONE = error_cause("kept-none")  # TEMPORARY
DRAW_FROM_NOTHING = error_cause("draw-from-nothing")  # TEMPORARY
DIVISION_BY_ZERO = error_cause("division-by-zero")  # TEMPORARY
