"""The long run of a Markov chain."""

from collections.abc import Callable, Hashable, Iterable

from ghostbusters.distribution import DiscreteDistribution
from ghostbusters.errors import InputError
from ghostbusters.lab.table import Row

Transition = Callable[[Hashable], Row]


def stationary(states: Iterable[Hashable], step: Transition) -> DiscreteDistribution[Hashable]:
    """The one π with π(x') = Σₓ P(x' | x) π(x).

    It is solved for, by Grassmann, Taksar and Heyman's elimination. Repeating the time step
    would never settle for a periodic chain, and would take ages for a sticky one.
    """
    rows = {state: DiscreteDistribution(step(state)) for state in _closed_class(states, step)}
    removed = []
    while len(rows) > 1:
        # Take out one state, and send whatever went into it on to where it would have led.
        state, onward = rows.popitem()
        onward.pop(state, None)
        leaving = onward.total()
        inflow = {other: row.pop(state) / leaving for other, row in rows.items() if state in row}
        for other, share in inflow.items():
            for end, chance in onward.items():
                rows[other][end] += share * chance
        removed.append((state, inflow))
    weights = DiscreteDistribution(dict.fromkeys(rows, 1.0))
    for state, inflow in reversed(removed):
        weights[state] = sum(weights[other] * share for other, share in inflow.items())
        weights.normalize()
    return weights


def _closed_class(states: Iterable[Hashable], step: Transition) -> list[Hashable]:
    """The states that the chain ends up circling among, wherever it starts."""
    everything = _reachable(states, step)
    sources: dict[Hashable, list[Hashable]] = {state: [] for state in everything}
    for state in everything:
        for end in step(state):
            sources[end].append(state)
    anchor = everything[0]
    while True:
        onward = _reachable([anchor], step)
        returning = set(_reachable([anchor], sources.__getitem__))
        exits = [state for state in onward if state not in returning]
        if not exits:
            break
        anchor = exits[-1]
    for state in everything:
        if state not in returning:
            raise InputError(
                "this chain has more than one stationary distribution: "
                f"neither of {state!r} and {anchor!r} leads to the other."
            )
    return onward


def _reachable(
    starts: Iterable[Hashable], successors: Callable[[Hashable], Iterable[Hashable]]
) -> list[Hashable]:
    found = list(starts)
    seen = set(found)
    for state in found:
        new = [end for end in successors(state) if end not in seen]
        seen.update(new)
        found += new
    return found
