"""TEMPORARY: this module is now scenes."""

from autograder.packs.tracking import scenes as _new

START = _new.START  # TEMPORARY
ELAPSE = _new.ELAPSE  # TEMPORARY
OBSERVE = _new.OBSERVE  # TEMPORARY
