"""An example in which we infer the weather from whether a visitor carries an umbrella.

The model is the umbrella world of Russell and Norvig's textbook.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from ghostbusters.lab.hmm import HMM, Belief

MODEL = HMM(
    prior={"rain": 0.5, "sun": 0.5},
    transition={"rain": {"rain": 0.7, "sun": 0.3}, "sun": {"rain": 0.3, "sun": 0.7}},
    emission={"rain": {"umbrella": 0.9, "none": 0.1}, "sun": {"umbrella": 0.2, "none": 0.8}},
)
TEXTBOOK_EVIDENCE = ("umbrella", "umbrella", "none", "umbrella", "umbrella")


@dataclass(frozen=True)
class Day:
    """One day's evidence, with the belief before it, after it, and given all the days."""

    seen: str
    predicted: Belief
    filtered: Belief
    smoothed: Belief
    likeliest: str
    """This day's weather in the likeliest whole sequence."""


def run(evidence: Sequence[str]) -> list[Day]:
    """Return a `Day` for each piece of evidence."""
    filtered = MODEL.filter(evidence)
    predicted = [MODEL.prior, *map(MODEL.elapse, filtered)]
    smoothed = MODEL.smooth(evidence)
    likeliest = MODEL.viterbi(evidence)
    return list(map(Day, evidence, predicted, filtered, smoothed, likeliest))
