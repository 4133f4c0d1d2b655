"""TEMPORARY: this module is now judge/filter_runs."""

from autograder.packs.tracking.judge import filter_runs as _new

Run = _new.FilterRun  # TEMPORARY
