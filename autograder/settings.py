"""Keeps the imports of programs that were written for an earlier release working."""

from autograder.core.marks import CREDITS, VISIBILITIES, Setting
from autograder.grader.suite import (
    FORMAT,
    VERSION,
    load_assignment,
    parse_plain_toml,
    settings_document,
)

__all__ = [
    "CREDITS",
    "FORMAT",
    "VERSION",
    "VISIBILITIES",
    "Setting",
    "load_assignment",
    "parse_plain_toml",
    "settings_document",
]
