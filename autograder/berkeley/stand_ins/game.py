"""Keeps the imports of programs that were written for an earlier release working."""

from autograder.editions.berkeley.stand_ins.game import *  # noqa: F403
