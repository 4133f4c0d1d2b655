"""Which edition a submission was written for."""

from autograder.editions.berkeley import signs
from autograder.run.edition import Edition
from autograder.run.submission import Submission

_RECOGNISERS = (signs.recognise,)


def edition_of(submission: Submission) -> Edition:
    """The first other edition that fits, or else our own. This runs no student code."""
    found = (recognise(submission) for recognise in _RECOGNISERS)
    return next(filter(None, found), None) or Edition(submission)
