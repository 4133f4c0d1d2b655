"""The old place of `autograder.packs.bayes.driver`."""

from autograder.packs.bayes.driver import construct, eliminate, join  # TEMPORARY

__all__ = ["construct", "eliminate", "join"]
