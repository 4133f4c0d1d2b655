"""The catalogue's solutions, as a lesson takes them."""

from functools import cache

from autograder.run.edition import Edition


def classes_in(submission):
    return cache(Edition(submission).load)
