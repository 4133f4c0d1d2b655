"""The grader's messages, in the names of the student's own handout."""

import re
from collections.abc import Mapping


def renamed(text: str, names: Mapping[str, str]) -> str:
    """Replace whole names. One after a dot is left, as it may be quoted from the student."""
    if not names:
        return text
    ours = "|".join(map(re.escape, sorted(names, key=len, reverse=True)))
    return re.sub(rf"(?<![\w.'])(?:{ours})(?!\w)", lambda match: names[match[0]], text)
