"""The stationary distribution of a Markov chain."""

from collections.abc import Callable, Hashable, Iterable

from ghostbusters.distribution import DiscreteDistribution
from ghostbusters.errors import InputError
from ghostbusters.lab.table import Row

Transition = Callable[[Hashable], Row]


def stationary(states: Iterable[Hashable], step: Transition) -> DiscreteDistribution[Hashable]:
    """Return the distribution π with π(x') = Σₓ P(x' | x) π(x), where `step(x)` is P(· | x).

    It solves for π by Grassmann, Taksar and Heyman's elimination. Repeating the time step would
    never converge for a periodic chain, and would be very slow for a chain that rarely changes
    state. Raises `InputError` if there is more than one such π.
    """
    rows = {state: DiscreteDistribution(step(state)) for state in _closed_class(states, step)}
    removed = []
    while len(rows) > 1:
        # Remove one state, and redirect the moves into it to the states that it leads to.
        state, onward = rows.popitem()
        onward.pop(state, None)  # Staying put only delays the move to another state.
        leaving = onward.total()
        # In the long run, this state's weight is Σ inflow[other] × the weight of `other`.
        inflow = {other: row.pop(state) / leaving for other, row in rows.items() if state in row}
        for other, share in inflow.items():
            for end, chance in onward.items():
                rows[other][end] += share * chance
        removed.append((state, inflow))
    weights = DiscreteDistribution(dict.fromkeys(rows, 1.0))
    # Put the states back. Each one gets the weight that flows into it from those already there.
    for state, inflow in reversed(removed):
        weights[state] = sum(weights[other] * share for other, share in inflow.items())
        weights.normalize()
    return weights


def _closed_class(states: Iterable[Hashable], step: Transition) -> list[Hashable]:
    """Return the states among which the chain ends up, wherever it starts.

    Raises `InputError` if that depends on the start.
    """
    all_states = _reachable(states, step)
    predecessors: dict[Hashable, list[Hashable]] = {state: [] for state in all_states}
    for state in all_states:
        for end in step(state):
            predecessors[end].append(state)
    # Move an anchor onward until every state that it leads to also leads back to it.
    anchor = all_states[0]
    while True:
        onward = _reachable([anchor], step)
        returning = set(_reachable([anchor], predecessors.__getitem__))
        exits = [state for state in onward if state not in returning]
        if not exits:
            break
        anchor = exits[-1]
    # The chain can never leave `onward`. A state that cannot get there must end up elsewhere.
    for state in all_states:
        if state not in returning:
            raise InputError(
                "this chain has more than one stationary distribution: "
                f"neither of {state!r} and {anchor!r} leads to the other."
            )
    return onward


def _reachable(
    starts: Iterable[Hashable], successors: Callable[[Hashable], Iterable[Hashable]]
) -> list[Hashable]:
    """Return the start states and every state that they lead to, in breadth-first order."""
    reached = list(starts)
    seen = set(reached)
    for state in reached:  # The list grows as the loop goes on.
        new = [end for end in successors(state) if end not in seen]
        seen.update(new)
        reached += new
    return reached
