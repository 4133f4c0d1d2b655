"""Deciding which edition of the assignment a submission was written for."""

import re
from typing import Any

from autograder.run.edition import Edition
from autograder.run.submission import Submission
from ghostbusters.errors import InputError

_DEFINES_AN_ANSWER = re.compile(
    r"^class\s+(ExactInference|GreedyBustersAgent|(Joint)?ParticleFilter|InferenceModule)\b"
    r"|^def\s+(observeUpdate|joinFactors|constructBayesNet)\b",
    re.MULTILINE,
)
_IMPORTS_OUR_LIBRARY = re.compile(r"^\s*(from|import)\s+ghostbusters\b", re.MULTILINE)
_IMPORTS_BERKELEY_MODULE = re.compile(
    r"^(from|import)\b.*\b(util|busters|game|bayesNet)\b", re.MULTILINE
)
_DEFINES_BERKELEY_BASE = re.compile(r"^class\s+(InferenceModule|BustersAgent)\b", re.MULTILINE)


def edition_of(submission: Submission) -> Edition:
    """Return the edition that the submission was written for, without running any of its code."""
    if not _looks_like_berkeleys(submission):
        return Edition(submission)
    # The import is here because our own assignment does not need it, and handouts do not have it.
    try:
        from autograder.editions.berkeley.recognition import edition_for
    except ModuleNotFoundError as error:
        # Any other missing module is a real fault, which must not be hidden.
        if not str(error.name).startswith("autograder.editions.berkeley"):
            raise
        return _BerkeleyNotIncluded(submission)
    return edition_for(submission)


def _looks_like_berkeleys(submission: Submission) -> bool:
    """Return whether the files that hold answers build on Berkeley's framework, and not on ours."""
    sources = [submission.files[file] for file in submission.candidates]
    answers = [source for source in sources if _DEFINES_AN_ANSWER.search(source)]
    # An import from `ghostbusters` proves nothing in a file that has Berkeley's base class: the
    # student's own folder may have that name, and their editor may have imported from it.
    if any(
        _IMPORTS_OUR_LIBRARY.search(source) and not _DEFINES_BERKELEY_BASE.search(source)
        for source in answers
    ):
        return False
    return any(
        _IMPORTS_BERKELEY_MODULE.search(source) or _DEFINES_BERKELEY_BASE.search(source)
        for source in answers
    )


class _BerkeleyNotIncluded(Edition):
    """The edition of Berkeley's files in a copy of the grader that cannot run them."""

    name = "Berkeley's assignment"

    def load(self, class_name: str) -> Any:
        raise InputError(
            "These files look as if they were written for Berkeley's version of the assignment, "
            "which this copy of the grader does not include. Use the full Ghostbusters project "
            "to grade them. If you are answering this handout, keep each answer file's imports "
            "from ghostbusters."
        )
