"""Whether files look like Berkeley's. All the rest of the adapter is imported only if they do."""

import re

from autograder.run.edition import Edition
from autograder.run.submission import Submission

_OUR_IMPORT = re.compile(r"^\s*(from|import)\s+ghostbusters\b", re.MULTILINE)
_THEIR_IMPORT = re.compile(r"^(from|import)\b.*\b(util|busters|game|bayesNet)\b", re.MULTILINE)
_THEIR_BASE = re.compile(r"^class\s+(InferenceModule|BustersAgent)\b", re.MULTILINE)
_AN_ANSWER = re.compile(
    r"^class\s+(ExactInference|GreedyBustersAgent|(Joint)?ParticleFilter|InferenceModule)\b"
    r"|^def\s+(observeUpdate|joinFactors|constructBayesNet)\b",
    re.MULTILINE,
)


def recognise(submission: Submission) -> Edition | None:
    """The edition that these files were written for, if they look like Berkeley's."""
    texts = [submission.files[name] for name in submission.candidates]
    answers = [text for text in texts if _AN_ANSWER.search(text)]
    # A student's own folder may be called ghostbusters, and their editor may import from it.
    if any(_OUR_IMPORT.search(text) and not _THEIR_BASE.search(text) for text in answers):
        return None
    if not any(_THEIR_IMPORT.search(text) or _THEIR_BASE.search(text) for text in answers):
        return None
    from autograder.editions.berkeley.recognition import edition_for

    return edition_for(submission)
