"""A hidden Markov model over any finite set of states.

>>> model = HMM(
...     prior={"rain": 0.5, "sun": 0.5},
...     transition={"rain": {"rain": 0.7, "sun": 0.3}, "sun": {"rain": 0.3, "sun": 0.7}},
...     emission={"rain": {"umbrella": 0.9, "none": 0.1}, "sun": {"umbrella": 0.2, "none": 0.8}},
... )
>>> [round(belief["rain"], 4) for belief in model.filter(["umbrella", "umbrella"])]
[0.8182, 0.8834]

Where the model depends on an action, give `transition(state, action)` or `emission(state,
action)` as a function that returns a row, and pass `actions` beside the evidence. `actions[t]`
is what was done just before reading t. With one action too few, the first is taken as None.

The two online steps work on probabilities, as in a lecture. The methods for whole sequences
work on logarithms, so that even a state with a chance of 10⁻¹⁰⁰⁰ is never lost.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from math import exp, fsum, log
from random import Random
from typing import Any

from ghostbusters.distribution import DEFAULT_RNG, DiscreteDistribution, log_sum_exp
from ghostbusters.errors import ImpossibleEvidence, InputError
from ghostbusters.lab.chain import stationary
from ghostbusters.lab.table import Row, Rows, Table, checked
from ghostbusters.resampling import Scheme, systematic

Belief = DiscreteDistribution[Any]
Logs = dict[Hashable, float]
"""The logarithm of each state's weight. A state of weight 0 is left out."""
Actions = Iterable[Any] | None


class HMM:
    """`prior` is the belief at the first reading: no time passes before that one."""

    def __init__(self, prior: Row, transition: Rows, emission: Rows) -> None:
        self.prior: Belief = DiscreteDistribution(checked(prior, "prior"))
        self.transition = Table("transition", transition)
        self.emission = Table("emission", emission)
        self.states = list({**self.transition.rows, **prior, **self.transition.outcomes})
        for table in self.transition, self.emission:
            for state in self.states if table.rows else ():
                table.row(state)  # This names a state that has no row.

    # One step at a time

    def elapse(self, belief: Row, action: object = None) -> Belief:
        """The passage of time: B'(x') = Σₓ P(x' | x) B(x)."""
        predicted: Belief = DiscreteDistribution()
        for state, weight in belief.items():
            for successor, chance in self.transition.row(state, action).items():
                predicted[successor] += weight * chance
        return predicted

    def observe(self, belief: Row, symbol: Hashable, action: object = None) -> Belief:
        """An observation: B'(x) ∝ P(e | x) B(x)."""
        posterior = DiscreteDistribution(
            {state: self.likelihood(symbol, state, action) * p for state, p in belief.items()}
        )
        if not posterior.total():
            raise self._ruled_out(symbol, "the evidence")
        posterior.normalize()
        return posterior

    def likelihood(self, symbol: Hashable, state: Hashable, action: object = None) -> float:
        """P(e | x)."""
        return self.emission.row(state, action).get(symbol, 0.0)

    # The chain alone

    def forecast(self, belief: Row, steps: int, action: object = None) -> Belief:
        """The belief after so many steps with no evidence."""
        if steps < 0:
            raise InputError(f"steps is {steps}, and a forecast cannot run backwards.")
        predicted = DiscreteDistribution(belief)
        for _ in range(steps):
            predicted = self.elapse(predicted, action)
        return predicted

    def stationary(self, action: object = None) -> Belief:
        """The belief that time leaves unchanged. It is an error if there are several."""
        return stationary(self.states, lambda state: self.transition.row(state, action))

    def sample(
        self, length: int, rng: Random = DEFAULT_RNG, actions: Actions = None
    ) -> tuple[list[Any], list[Any]]:
        """One run of the model: its states, and the evidence that they gave."""
        states: list[Any] = []
        evidence = []
        for t, action in _paired(range(length), actions):
            row = self.transition.row(states[-1], action) if t else self.prior
            states.append(DiscreteDistribution(row).sample(rng))
            evidence.append(DiscreteDistribution(self.emission.row(states[-1], action)).sample(rng))
        return states, evidence

    # Whole sequences

    def filter(self, evidence: Iterable[Any], actions: Actions = None) -> list[Belief]:
        """P(xₜ | e₁…eₜ) for each t."""
        return [self._belief(logs) for logs, _ in self._forward(_paired(evidence, actions))]

    def log_likelihood(self, evidence: Iterable[Any], actions: Actions = None) -> float:
        """ln P(e₁…eₙ) = Σₜ ln P(eₜ | e₁…eₜ₋₁)."""
        return fsum(scale for _, scale in self._forward(_paired(evidence, actions)))

    def smooth(self, evidence: Iterable[Any], actions: Actions = None) -> list[Belief]:
        """P(xₜ | e₁…eₙ) for each t: the filter's belief, times the chance of what follows."""
        steps = _paired(evidence, actions)
        forward = [logs for logs, _ in self._forward(steps)]
        smoothed = [self._belief(logs) for logs in forward[-1:]]
        future = dict.fromkeys(forward[-1], 0.0) if forward else {}
        for t in reversed(range(len(steps) - 1)):
            symbol, action = steps[t + 1]
            ahead = _scaled(self._weigh(future, symbol, action))[0]
            future = {}
            for state in forward[t]:
                row = self.transition.row(state, action)
                if terms := [log(p) + ahead[end] for end, p in row.items() if end in ahead]:
                    future[state] = log_sum_exp(terms)
            smoothed.append(self._belief({x: forward[t][x] + future[x] for x in future}))
        return smoothed[::-1]

    def viterbi(self, evidence: Iterable[Any], actions: Actions = None) -> list[Any]:
        """The likeliest sequence of states: the forward pass with max in place of Σ."""
        steps = _paired(evidence, actions)
        best = [logs for logs, _ in self._forward(steps, combine=max)]
        path = [max(logs, key=logs.__getitem__) for logs in best[-1:]]
        for t in reversed(range(len(steps) - 1)):
            rows = {state: self.transition.row(state, steps[t + 1][1]) for state in best[t]}
            via = {x: best[t][x] + log(row[path[-1]]) for x, row in rows.items() if path[-1] in row}
            path.append(max(via, key=via.__getitem__))
        return path[::-1]

    def particle_filter(
        self,
        evidence: Iterable[Any],
        n: int = 1000,
        rng: Random = DEFAULT_RNG,
        actions: Actions = None,
        resample: Scheme = systematic,
    ) -> list[Belief]:
        """`filter`, approximated by n particles: move each, weigh each, resample."""
        if n < 1:
            raise InputError(f"n is {n}, and a particle filter needs at least one particle.")
        particles, beliefs = self.prior.samples(n, rng), []
        for t, (symbol, action) in enumerate(_paired(evidence, actions)):
            if t:
                rows = {x: self.transition.row(x, action) for x in dict.fromkeys(particles)}
                particles = [DiscreteDistribution(rows[x]).sample(rng) for x in particles]
            shares = DiscreteDistribution.from_samples(particles)
            states = list(shares)
            weights = [shares[x] * self.likelihood(symbol, x, action) for x in states]
            if not any(weights):
                raise self._ruled_out(symbol, f"evidence[{t}]", f"any of the {n:,} particles")
            particles = [states[k] for k in resample(weights, n, rng)]
            beliefs.append(DiscreteDistribution.from_samples(particles))
        return beliefs

    def _forward(
        self, steps: list[tuple[Any, Any]], combine: Callable[[list[float]], float] | None = None
    ) -> Iterator[tuple[Logs, float]]:
        """After each reading, the normalized log belief, and the log of what it was divided by."""
        logs: Logs = {state: log(chance) for state, chance in self.prior.items()}
        for t, (symbol, action) in enumerate(steps):
            if t:
                arrivals = defaultdict(list)
                for state, weight in logs.items():
                    for successor, chance in self.transition.row(state, action).items():
                        arrivals[successor].append(weight + log(chance))
                logs = {state: (combine or log_sum_exp)(terms) for state, terms in arrivals.items()}
            if not (weighed := self._weigh(logs, symbol, action)):
                raise self._ruled_out(symbol, f"evidence[{t}]")
            logs, scale = _scaled(weighed)
            yield logs, scale

    def _weigh(self, logs: Logs, symbol: Hashable, action: object) -> Logs:
        return {
            state: weight + log(chance)
            for state, weight in logs.items()
            if (chance := self.likelihood(symbol, state, action))
        }

    def _belief(self, logs: Logs) -> Belief:
        belief = DiscreteDistribution(dict.fromkeys(self.transition.rows, 0.0))
        belief.update((state, exp(weight)) for state, weight in _scaled(logs)[0].items())
        return belief

    def _ruled_out(
        self, symbol: Hashable, name: str, among: str = "any state that is still possible"
    ) -> ValueError:
        known = self.emission.outcomes
        if known and symbol not in known:
            symbols = ", ".join(map(repr, list(known)[:20]))
            return InputError(f"{name} is {symbol!r}, an unknown symbol. The model has {symbols}.")
        return ImpossibleEvidence(f"{name} is {symbol!r}, which is impossible in {among}.")


def _paired(evidence: Iterable[Any], actions: Actions) -> list[tuple[Any, Any]]:
    symbols = list(evidence)
    done = [None] * len(symbols) if actions is None else list(actions)
    if len(symbols) - len(done) not in (0, 1):
        raise InputError(f"there are {len(symbols)} readings and {len(done)} actions.")
    return list(zip(symbols, [None] * (len(symbols) - len(done)) + done, strict=True))


def _scaled(logs: Logs) -> tuple[Logs, float]:
    scale = log_sum_exp(list(logs.values()))
    return {state: weight - scale for state, weight in logs.items()}, scale
