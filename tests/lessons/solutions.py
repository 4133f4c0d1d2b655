"""The catalogue's solutions, as a lesson takes them."""

from functools import cache

from ghostbusters.submission.edition import Edition


def classes_in(submission):
    return cache(Edition(submission).load)
