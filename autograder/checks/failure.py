"""Keeps the imports of programs that were written for an earlier release working."""

from autograder.core.failure import Cause, Failure, Replay
from autograder.packs.tracking.story import Moment, Story

__all__ = ["Cause", "Failure", "Moment", "Replay", "Story"]
