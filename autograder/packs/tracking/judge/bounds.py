"""The statistical test for particles, which docs/bound.md derives.

A `Tally` adds up the particles that some calls produced, and the numbers that their expected
distributions predict. It reports an event whose count is so far from the prediction that a right
filter would get there only with a probability below the allowed risk.
"""

from collections import defaultdict
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import combinations
from math import comb, inf, log

from autograder.packs.tracking.judge.distributions import Distribution, State
from ghostbusters import Cell

FALSE_ALARM = 1e-6
"""An upper bound on the probability that grading all questions fails a right solution."""

Event = tuple[tuple[int, Cell | None], ...]
"""A set of states, written as (ghost, cell) pairs that must all hold.

For example, `((0, (3, 4)),)` says that ghost 0 is in cell (3, 4). A cell of None stands for any
shared cell, so `((0, None), (1, None))` says that ghosts 0 and 1 are in the same cell.
"""


def event_of(state: State) -> Event:
    """Return the event that holds in this state and in no other."""
    return tuple(enumerate(state))


def surprise(count: float, mean: float, n: int) -> float:
    """Return n · KL(count/n ‖ mean/n), for a count out of `n` whose expected value is `mean`.

    KL is the Kullback-Leibler divergence, which measures how far one share is from the other.
    By Chernoff's bound, a count at least this far out has probability at most exp(−surprise).
    Out of 1,000 with a mean of 300, a count of 340 has the surprise 3.7, and 440 has 43.6.
    """

    def term(observed: float, expected: float) -> float:
        if observed <= 1e-6:
            return 0.0
        return observed * log(observed / expected) if expected > 0 else inf

    return term(count, mean) + term(n - count, max(n - mean, 1e-9))


def threshold(n: int, events: int, risk: float) -> float:
    """Return the surprise that any of `events` counts exceeds with probability below `risk`.

    The risk is divided among the events, the n + 1 values of a count, and the mean's two sides.
    """
    return log(2 * (n + 1) * events / risk)


def event_count(cells: int, ghosts: int) -> int:
    """Return an upper bound on the number of events that `events_in` gives over all states."""
    places = cells + 1  # A ghost can also be in its jail.
    whole_states = int(places**ghosts)
    single_ghosts = ghosts * places
    pairs_and_meetings = comb(ghosts, 2) * (places**2 + 1)
    return whole_states + single_ghosts + pairs_and_meetings


@lru_cache(maxsize=20_000)
def events_in(state: State) -> tuple[Event, ...]:
    """Return each tested event that holds in a state, once.

    The events are the state itself, each ghost's cell, each pair of ghosts' cells, and the
    meeting of each pair of ghosts that share a cell.
    """
    whole_state = event_of(state)
    singles = [(placement,) for placement in whole_state]
    pairs = list(combinations(whole_state, 2))
    meetings = [((i, None), (j, None)) for (i, cell), (j, other) in pairs if cell == other]
    events: list[Event] = [whole_state, *singles, *pairs, *meetings]
    return tuple(dict.fromkeys(events))


@dataclass(frozen=True)
class Outlier:
    """An event that holds for too many or too few out of `n` particles."""

    event: Event
    observed: float
    expected: float
    n: int


@dataclass
class Tally:
    """The observed and the expected number of particles in each state, over any number of calls."""

    n: int = 0
    observed: Distribution = field(default_factory=lambda: defaultdict(float))
    expected: Distribution = field(default_factory=lambda: defaultdict(float))
    state_slack: int = 0
    """How far systematic resampling may put the count of one state from its expected value."""
    event_slack: int = 0
    """The same for the count of any other event."""

    def add(self, counts: Distribution, distribution: Distribution, n: int) -> None:
        """Add the counts of one call's `n` particles, and the distribution they should follow."""
        self.n += n
        for state, count in counts.items():
            self.observed[state] += count
        for state, chance in distribution.items():
            self.expected[state] += n * chance

    def outlier(self, events: int, risk: float, leeway: float = 1) -> Outlier | None:
        """Return the most surprising event, if its surprise is over `leeway` × the threshold."""
        observed = _totals_by_event(self.observed)
        expected = _totals_by_event(self.expected)
        # The longest events are whole states, which name every ghost.
        ghost_count = max(map(len, observed | expected), default=0)
        outlier = None
        highest_surprise = leeway * threshold(self.n, events, risk)
        for event in observed | expected:
            count, mean = observed[event], expected[event]
            is_one_state = len(event) == ghost_count and not is_meeting(event)
            slack = self.state_slack if is_one_state else self.event_slack
            if abs(count - mean) <= slack:
                continue
            event_surprise = surprise(count, mean, self.n)
            if event_surprise > highest_surprise:
                highest_surprise = event_surprise
                outlier = Outlier(event, count, mean, self.n)
        return outlier


def is_meeting(event: Event) -> bool:
    """Return whether an event says that two ghosts share a cell, without naming the cell."""
    _, cell = event[0]
    return cell is None


def _totals_by_event(counts: Distribution) -> defaultdict[Event, float]:
    totals: defaultdict[Event, float] = defaultdict(float)
    for state, count in counts.items():
        for event in events_in(state):
            totals[event] += count
    return totals
