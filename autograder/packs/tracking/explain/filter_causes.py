"""TEMPORARY: use choose_cause."""

from autograder.packs.tracking.explain.choose_cause import (
    explain_filter as explain_filter,
)  # TEMPORARY
