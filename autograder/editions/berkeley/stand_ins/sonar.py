"""The sensor's stand-ins, which are now in `busters`."""  # TEMPORARY

from autograder.editions.berkeley.stand_ins.busters import *  # noqa: F403
