"""TEMPORARY: use choose_cause."""

from autograder.packs.tracking.explain.choose_cause import (
    explain_agent as explain_agent,
)  # TEMPORARY
