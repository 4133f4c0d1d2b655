"""Keeps the imports of programs that were written for an earlier release working."""

from autograder.editions.berkeley.util import *  # noqa: F403
