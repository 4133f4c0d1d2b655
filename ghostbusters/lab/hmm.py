"""A hidden Markov model over any finite set of states.

>>> model = HMM(
...     prior={"rain": 0.5, "sun": 0.5},
...     transition={"rain": {"rain": 0.7, "sun": 0.3}, "sun": {"rain": 0.3, "sun": 0.7}},
...     emission={"rain": {"umbrella": 0.9, "none": 0.1}, "sun": {"umbrella": 0.2, "none": 0.8}},
... )
>>> [round(belief["rain"], 4) for belief in model.filter(["umbrella", "umbrella"])]
[0.8182, 0.8834]

If the model depends on an action, give `transition` or `emission` as a function that takes
`(state, action)` and returns a row, and pass `actions` along with the evidence. `actions[t]` is the
action just before reading t. If there is one action fewer than readings, the first is None.

`elapse` and `observe` work with probabilities, as a lecture does. The methods for whole sequences
work with logarithms, so that they keep even a state whose probability is 10⁻¹⁰⁰⁰.
"""

import reprlib
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from math import exp, fsum, log
from random import Random
from typing import Any

from ghostbusters.distribution import DEFAULT_RNG, DiscreteDistribution, log_sum_exp
from ghostbusters.errors import ImpossibleEvidence, InputError
from ghostbusters.lab.chain import stationary
from ghostbusters.lab.table import Row, Rows, Table, checked_row
from ghostbusters.resampling import Scheme, systematic

Belief = DiscreteDistribution[Any]
LogWeights = dict[Hashable, float]
"""The logarithm of each state's weight. A state of weight 0 is left out."""
Actions = Iterable[Any] | None


class HMM:
    """A hidden Markov model, with the standard queries as its methods.

    `prior` is the belief at the first reading, so no time passes before that reading. `transition`
    gives P(x' | x) and `emission` gives P(e | x). Each has a row for every state x, and a row is a
    dict from outcomes to probabilities.

    Evidence is a sequence of symbols, such as `[0, 1, 1]`, or a column, such as `[[0], [1], [1]]`.
    """

    def __init__(self, prior: Row, transition: Rows, emission: Rows) -> None:
        self.prior: Belief = DiscreteDistribution(checked_row(prior, "prior"))
        self.transition = Table("transition", transition)
        self.emission = Table("emission", emission)
        self.states = list({**self.transition.rows, **prior, **self.transition.outcomes})
        for table in self.transition, self.emission:
            if table.rows:  # A table that is a function can be checked only when it is called.
                for state in self.states:
                    table.row(state)  # This raises an error if the state has no row.

    # One step at a time

    def elapse(self, belief: Row, action: object = None) -> Belief:
        """Return the belief after one step of time: B'(x') = Σₓ P(x' | x) B(x)."""
        predicted: Belief = DiscreteDistribution()
        for state, weight in belief.items():
            for successor, chance in self.transition.row(state, action).items():
                predicted[successor] += weight * chance
        return predicted

    def observe(self, belief: Row, symbol: Hashable, action: object = None) -> Belief:
        """Return the belief after observing the symbol e: B'(x) ∝ P(e | x) B(x)."""
        symbol = _as_symbol(symbol, "the evidence")
        posterior = DiscreteDistribution(
            {state: self.likelihood(symbol, state, action) * p for state, p in belief.items()}
        )
        if not posterior.total():
            raise self._evidence_error(symbol, "the evidence")
        posterior.normalize()
        return posterior

    def likelihood(self, symbol: Hashable, state: Hashable, action: object = None) -> float:
        """Return P(symbol | state)."""
        return self.emission.row(state, action).get(symbol, 0.0)

    # The chain alone

    def forecast(self, belief: Row, steps: int, action: object = None) -> Belief:
        """Return the belief after `steps` steps of time with no evidence."""
        if steps < 0:
            raise InputError(f"steps is {steps}, and a forecast cannot run backwards.")
        predicted = DiscreteDistribution(belief)
        for _ in range(steps):
            predicted = self.elapse(predicted, action)
        return predicted

    def stationary(self, action: object = None) -> Belief:
        """Return the belief that time leaves unchanged. Raise `InputError` if there are several."""
        return stationary(self.states, lambda state: self.transition.row(state, action))

    def sample(
        self, length: int, rng: Random = DEFAULT_RNG, actions: Actions = None
    ) -> tuple[list[Any], list[Any]]:
        """Simulate the model, and return a list of its states and a list of their evidence."""
        states: list[Any] = []
        evidence = []
        for t, action in enumerate(_one_action_per_reading(actions, length)):
            row = self.transition.row(states[-1], action) if t else self.prior
            states.append(DiscreteDistribution(row).sample(rng))
            evidence.append(DiscreteDistribution(self.emission.row(states[-1], action)).sample(rng))
        return states, evidence

    # Whole sequences

    def filter(self, evidence: Iterable[Any], actions: Actions = None) -> list[Belief]:
        """Return the belief P(xₜ | e₁…eₜ) for each time t."""
        return [self._belief(logs) for logs, _ in self._forward(_steps(evidence, actions))]

    def log_likelihood(self, evidence: Iterable[Any], actions: Actions = None) -> float:
        """Return ln P(e₁…eₙ), which is Σₜ ln P(eₜ | e₁…eₜ₋₁)."""
        return fsum(scale for _, scale in self._forward(_steps(evidence, actions)))

    def smooth(self, evidence: Iterable[Any], actions: Actions = None) -> list[Belief]:
        """Return P(xₜ | e₁…eₙ) for each time t, by the forward-backward algorithm."""
        steps = _steps(evidence, actions)
        forward = [logs for logs, _ in self._forward(steps)]
        if not forward:
            return []
        smoothed = [self._belief(forward[-1])]
        # future[x] is ln P(the evidence after time t | xₜ = x), up to a constant.
        future = dict.fromkeys(forward[-1], 0.0)
        for t in reversed(range(len(steps) - 1)):
            symbol, action = steps[t + 1]
            # ahead[x] also includes the reading at time t + 1 itself, for the state x at that time.
            ahead, _ = _normalized(self._weigh(future, symbol, action))
            future = {}
            for state in forward[t]:
                row = self.transition.row(state, action)
                terms = [log(p) + ahead[end] for end, p in row.items() if end in ahead]
                if terms:
                    future[state] = log_sum_exp(terms)
            smoothed.append(self._belief({x: forward[t][x] + future[x] for x in future}))
        return smoothed[::-1]

    def viterbi(self, evidence: Iterable[Any], actions: Actions = None) -> list[Any]:
        """Return the likeliest sequence of states, by the forward pass with max in place of Σ."""
        steps = _steps(evidence, actions)
        best = [logs for logs, _ in self._forward(steps, combine=max)]
        if not best:
            return []
        # Start from the best last state, and repeatedly step back to its best predecessor.
        path = [max(best[-1], key=best[-1].__getitem__)]
        for t in reversed(range(len(steps) - 1)):
            _, action = steps[t + 1]
            successor = path[-1]
            scores = {}
            for state, score in best[t].items():
                row = self.transition.row(state, action)
                if successor in row:
                    scores[state] = score + log(row[successor])
            path.append(max(scores, key=scores.__getitem__))
        return path[::-1]

    def particle_filter(
        self,
        evidence: Iterable[Any],
        n: int = 1000,
        rng: Random = DEFAULT_RNG,
        actions: Actions = None,
        resample: Scheme = systematic,
    ) -> list[Belief]:
        """Return an approximation of `filter`, by moving, weighing and resampling `n` particles."""
        if n < 1:
            raise InputError(f"n is {n}, and a particle filter needs at least one particle.")
        particles = self.prior.samples(n, rng)
        beliefs = []
        for t, (symbol, action) in enumerate(_steps(evidence, actions)):
            if t:
                rows = {x: self.transition.row(x, action) for x in dict.fromkeys(particles)}
                particles = [DiscreteDistribution(rows[x]).sample(rng) for x in particles]
            shares = DiscreteDistribution.from_samples(particles)
            states = list(shares)
            weights = [shares[x] * self.likelihood(symbol, x, action) for x in states]
            if not any(weights):
                raise self._evidence_error(symbol, f"evidence[{t}]", f"any of the {n:,} particles")
            particles = [states[k] for k in resample(weights, n, rng)]
            beliefs.append(DiscreteDistribution.from_samples(particles))
        return beliefs

    def _forward(
        self, steps: list[tuple[Any, Any]], combine: Callable[[list[float]], float] = log_sum_exp
    ) -> Iterator[tuple[LogWeights, float]]:
        """Yield, for each reading, the normalized log belief and the log of its normalizer.

        `combine` merges the log weights of the paths that arrive in one state.
        """
        logs: LogWeights = {state: log(chance) for state, chance in self.prior.items()}
        for t, (symbol, action) in enumerate(steps):
            if t:
                arrivals = defaultdict(list)
                for state, weight in logs.items():
                    for successor, chance in self.transition.row(state, action).items():
                        arrivals[successor].append(weight + log(chance))
                logs = {state: combine(terms) for state, terms in arrivals.items()}
            weighed = self._weigh(logs, symbol, action)
            if not weighed:
                raise self._evidence_error(symbol, f"evidence[{t}]")
            logs, scale = _normalized(weighed)
            yield logs, scale

    def _weigh(self, logs: LogWeights, symbol: Hashable, action: object) -> LogWeights:
        """Return the log weights plus ln P(symbol | state), without the impossible states."""
        return {
            state: weight + log(chance)
            for state, weight in logs.items()
            if (chance := self.likelihood(symbol, state, action))
        }

    def _belief(self, logs: LogWeights) -> Belief:
        """Return the distribution that has these log weights."""
        # The zeros give every belief the table's states as its keys, in the table's order.
        belief = DiscreteDistribution(dict.fromkeys(self.transition.rows, 0.0))
        normalized, _ = _normalized(logs)
        belief.update((state, exp(weight)) for state, weight in normalized.items())
        return belief

    def _evidence_error(
        self, symbol: Hashable, name: str, among: str = "any state that is still possible"
    ) -> ValueError:
        """Return the error for a symbol of probability 0, which is unknown or else impossible."""
        known = self.emission.outcomes
        if known and symbol not in known:
            symbols = ", ".join(map(repr, list(known)[:20]))
            return InputError(f"{name} is {symbol!r}, an unknown symbol. The model has {symbols}.")
        return ImpossibleEvidence(f"{name} is {symbol!r}, which is impossible in {among}.")


def _steps(evidence: Iterable[Any], actions: Actions) -> list[tuple[Any, Any]]:
    """Return a (symbol, action) pair for each reading."""
    if hasattr(evidence, "to_numpy"):  # Iterating over a pandas table would give its column names.
        evidence = evidence.to_numpy()
    symbols = list(evidence)
    try:
        hash(tuple(symbols))  # This fails if an entry is a list or an array, as in a column.
    except TypeError:
        symbols = [_as_symbol(entry, f"evidence[{t}]") for t, entry in enumerate(symbols)]
    return list(zip(symbols, _one_action_per_reading(actions, len(symbols)), strict=True))


def _as_symbol(entry: Any, name: str) -> Hashable:
    """Return the symbol in one entry of the evidence, which may be a row of a column vector."""
    if isinstance(entry, Hashable):
        return entry
    values: list[Any] = list(entry) if isinstance(entry, Iterable) else []
    if len(values) != 1 or not isinstance(values[0], Hashable):
        raise InputError(
            f"{name} is {reprlib.repr(entry)}, and must be a single symbol. Give the evidence as "
            "a flat list such as [0, 1, 1], or as a column such as [[0], [1], [1]]."
        )
    return values[0]


def _one_action_per_reading(actions: Actions, readings: int) -> list[Any]:
    """Return the action before each reading, with None for any that need not be given."""
    if actions is None:
        return [None] * readings
    given = list(actions)
    if len(given) == readings:
        return given
    if len(given) == readings - 1:
        return [None, *given]
    raise InputError(f"there are {readings} readings and {len(given)} actions.")


def _normalized(logs: LogWeights) -> tuple[LogWeights, float]:
    """Return log weights whose weights sum to 1, and the log of what they summed to before."""
    scale = log_sum_exp(list(logs.values()))
    return {state: weight - scale for state, weight in logs.items()}, scale
