"""TEMPORARY: this module is now judge/exact_judge."""

from autograder.packs.tracking.judge import exact_judge as _new

resembles = _new.belief_matches  # TEMPORARY
