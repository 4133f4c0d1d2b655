"""TEMPORARY: this module is now drivers/recording."""

from autograder.packs.tracking.drivers import recording as _new

Seen = _new.CallTrace  # TEMPORARY
DRAWS = _new.SAMPLING_FUNCTIONS  # TEMPORARY
STATE = _new.GAME_STATE  # TEMPORARY
