"""An adapter for files written for UC Berkeley's assignment: inference.py and bustersAgents.py.

The student's methods run unmodified, on our models, with stand-ins for the modules that they
import. Nothing depends on this folder: `ghostbusters.submission.edition` finds it by name.
"""

import re

from ghostbusters.answers import ANSWER_MODULES
from ghostbusters.submission.edition import Edition
from ghostbusters.submission.source import Submission

_OUR_IMPORT = re.compile(r"^\s*(from|import)\s+ghostbusters\b", re.MULTILINE)
_THEIR_IMPORT = re.compile(r"^(from|import\b.*?)\s+(util|busters|game)\b", re.MULTILINE)
_A_CLASS = re.compile(rf"^class\s+({'|'.join(ANSWER_MODULES)})\b", re.MULTILINE)


def recognise(submission: Submission) -> Edition | None:
    """The edition that these files were written for, if it is one of Berkeley's."""
    texts = [submission.files[name] for name in submission.candidates]
    solutions = "\n".join(text for text in texts if _A_CLASS.search(text))
    if not _THEIR_IMPORT.search(solutions) or any(map(_OUR_IMPORT.search, texts)):
        return None
    from autograder.berkeley.editions import Edition2014, Edition2018

    is_recent = re.search(r"\bdef\s+observeUpdate\b", solutions)
    return (Edition2018 if is_recent else Edition2014)(submission)
