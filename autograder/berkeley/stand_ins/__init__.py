"""Keeps the imports of programs that were written for an earlier release working."""

from autograder.editions.berkeley.stand_ins import *  # noqa: F403
