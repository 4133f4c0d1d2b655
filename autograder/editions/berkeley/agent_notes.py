"""What an agent does to its filters. The grader gives it beliefs, so such calls do nothing here."""

import re

from autograder.editions.berkeley.outline import reached

_STARTS = r"\.(initialize(?:Uniformly|Particles)?)\("
_NEW_GAME = r"\.(registerInitialState)\("
_STEPS = r"\.(observe(?:State|Update)?|elapseTime|predict|update(?=\([^()]*,))\("


def filter_calls(source: str) -> list[str]:
    """A note for each way in which choosing a move would change the filters in their game."""
    code, notes = reached(source, ["GreedyBustersAgent"], "chooseAction"), []
    has_filters = "inferenceModules" in code
    started = re.findall(_STARTS, code) * has_filters + re.findall(_NEW_GAME, code)
    if started:
        notes.append(
            f"Your chooseAction calls {started[0]}. That does nothing under the grader, but in "
            "your course's game it starts the filters afresh, so they forget all that they have "
            "heard. Only read self.ghostBeliefs."
        )
    if has_filters and (steps := dict.fromkeys(re.findall(_STEPS, code))):
        notes.append(
            f"Your chooseAction calls {' and '.join(steps)} on its filters. That does nothing "
            "under the grader. In your course's game getAction has just done so, and the beliefs "
            "would take the same turn twice. Only read self.ghostBeliefs."
        )
    return notes
