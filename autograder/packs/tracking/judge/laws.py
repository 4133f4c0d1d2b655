"""TEMPORARY: this module is now judge/distributions."""

from autograder.packs.tracking.judge import distributions as _new

Measure = _new.Distribution  # TEMPORARY
State = _new.State  # TEMPORARY
Kernel = _new.Kernel  # TEMPORARY
World = _new.World  # TEMPORARY
gap = _new.largest_difference  # TEMPORARY
has_jail = _new.has_jail  # TEMPORARY
particle_count = _new.particle_count  # TEMPORARY
project = _new.marginal  # TEMPORARY
push = _new.propagate  # TEMPORARY
summed = _new.summed  # TEMPORARY
unit = _new.normalized  # TEMPORARY
weighted = _new.weighted  # TEMPORARY
