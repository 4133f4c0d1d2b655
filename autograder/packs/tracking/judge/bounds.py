"""The statistical test for particles. docs/bound.md derives it.

A `Tally` adds up the particles that some calls produced, beside the numbers that the calls'
exact laws expect. It objects to an event whose count is so far from that number that a right
solution would get there with less than the given chance.
"""

from collections import defaultdict
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import combinations
from math import comb, inf, log

from autograder.packs.tracking.judge.distributions import Distribution, State
from ghostbusters import Cell

FALSE_ALARM = 1e-6
"""The chance that a whole run fails a right solution is below this."""

Event = tuple[tuple[int, Cell | None], ...]
"""Some ghosts, each with its cell. Two ghosts with None are in one cell, whichever it is."""


def surprise(count: float, mean: float, n: int) -> float:
    """n · KL(count/n ‖ mean/n). By Chernoff's bound, such a count has chance ≤ exp(−surprise)."""

    def term(seen: float, expected: float) -> float:
        if seen <= 1e-6:
            return 0.0
        return seen * log(seen / expected) if expected > 0 else inf

    return term(count, mean) + term(n - count, max(n - mean, 1e-9))


def threshold(n: int, events: int, risk: float) -> float:
    """The surprise that none of `events` counts out of n exceeds, except with chance `risk`."""
    return log(2 * (n + 1) * events / risk)


def event_count(cells: int, ghosts: int) -> int:
    """At most how many events `events_in` names, over all states. The extra cell is the jail."""
    places = cells + 1
    return int(places**ghosts + ghosts * places + comb(ghosts, 2) * (places**2 + 1))


@lru_cache(maxsize=20_000)
def events_in(state: State) -> tuple[Event, ...]:
    """The tested events that hold in a state: the whole, each ghost, each pair, each meeting."""
    whole = tuple(enumerate(state))
    pairs = list(combinations(whole, 2))
    meetings = [((i, None), (j, None)) for (i, a), (j, b) in pairs if a == b]
    return tuple({whole: 0, **dict.fromkeys([*((one,) for one in whole), *pairs, *meetings])})


@dataclass(frozen=True)
class Outlier:
    """An event that came up too often or too seldom."""

    event: Event
    seen: float
    expected: float
    n: int
    surprise: float


@dataclass
class Tally:
    """Counts and expected counts, added over any number of calls."""

    n: int = 0
    seen: Distribution = field(default_factory=lambda: defaultdict(float))
    expected: Distribution = field(default_factory=lambda: defaultdict(float))
    state_slack: int = 0
    event_slack: int = 0
    """How far a systematic resampler may be off for one state, and for a set of states."""

    def add(self, counts: Distribution, law: Distribution, n: int) -> None:
        """One call's particles, and the law of a particle after that call."""
        self.n += n
        for state, count in counts.items():
            self.seen[state] += count
        for state, chance in law.items():
            self.expected[state] += n * chance

    def outlier(self, events: int, risk: float, leeway: float = 1) -> Outlier | None:
        """The most surprising event, if it is beyond `leeway` times the bound."""
        totals: dict[Event, list[float]] = defaultdict(lambda: [0.0, 0.0])
        ghosts = 0
        for column, measure in enumerate((self.seen, self.expected)):
            for state, amount in measure.items():
                ghosts = len(state)
                for event in events_in(state):
                    totals[event][column] += amount
        worst, bar = None, leeway * threshold(self.n, events, risk)
        for event, (seen, expected) in totals.items():
            is_state = len(event) == ghosts and event[0][1] is not None
            if abs(seen - expected) > (self.state_slack if is_state else self.event_slack):
                amount = surprise(seen, expected, self.n)
                if amount > bar:
                    worst, bar = Outlier(event, seen, expected, self.n, amount), amount
        return worst
