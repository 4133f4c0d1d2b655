"""Keeps the imports of programs that were written for an earlier release working."""

from autograder.grader.reports import (
    as_json,
    as_text,
    checklist,
    feedback,
    from_json,
    heading,
    points_of,
    total_line,
)

__all__ = [
    "as_json",
    "as_text",
    "checklist",
    "feedback",
    "from_json",
    "heading",
    "points_of",
    "total_line",
]
