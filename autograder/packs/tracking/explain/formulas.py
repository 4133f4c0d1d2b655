"""Working out the formula that a filter really applies, from one noiseless result."""

from collections.abc import Callable, Iterator
from itertools import combinations
from math import log

from autograder.core.failure import Cause
from autograder.packs.tracking.drivers.methods import OBSERVE
from autograder.packs.tracking.explain.probes import WatchedCall
from autograder.packs.tracking.judge.laws import Measure, State, push, summed
from ghostbusters.game.geometry import is_jail

# With b for a state's old belief, and x for the likelihood or for the chance of a move.
_TERMS: dict[str, Callable[[float, float], float]] = {
    "{b} × {x}": lambda b, x: b * x,
    "{b}": lambda b, x: b,
    "{x}": lambda b, x: x,
    "a constant": lambda b, x: 1,
    "{b} × {x}²": lambda b, x: b * x * x,
    "{b}² × {x}": lambda b, x: b * b * x,
    "{b}²": lambda b, x: b * b,
    "{x}²": lambda b, x: x * x,
    "{b} ÷ {x}": lambda b, x: x and b / x,
    "{x} ÷ {b}": lambda b, x: b and x / b,
}
_CLOSE = 1e-8


def formulas(watched: WatchedCall) -> Iterator[Cause]:
    """The simplest sum of terms that gives the result, up to normalizing."""
    yours = watched.exact
    if not yours or len(watched.prior) < 6:
        return
    weighing = watched.call.method == OBSERVE
    terms = dict(_weighings(watched) if weighing else _flows(watched))
    states = [s for s in watched.right.keys() | yours.keys() if not any(map(is_jail, s))]
    right, *_ = terms
    lead = "You weigh each state by" if weighing else "Into each cell, you add up"
    for chosen in [*combinations(terms, 1), *combinations(terms, 2)]:
        if factors := _fit(yours, [terms[name] for name in chosen], states):
            signed = sorted(zip(factors, chosen, strict=True), key=lambda pair: pair[0] < 0)
            formula = " ".join(f"{'−' if k < 0 else '+'} {name}" for k, name in signed)
            if chosen != (right,):
                yield Cause(
                    "wrong-formula", f"{lead} {formula.removeprefix('+ ')}, where {right} is right."
                )
            return
    if weighing:
        yield from _powers(watched, yours)


def odd_states(watched: WatchedCall) -> Iterator[Cause]:
    """The result is right but for a few states. Which, and what becomes of them."""
    yours, right = watched.exact, watched.right
    if not yours or len(right) < 3:
        return
    ratios = {state: yours.get(state, 0) / chance for state, chance in right.items()}
    usual = max(ratios.values(), key=lambda r: r and sum(_is_close(r, x) for x in ratios.values()))
    odd = {s for s in right.keys() | yours.keys() if not _is_close(ratios.get(s, -1), usual)}
    if not odd or len(right.keys() - odd) < 2:
        return
    fate = "gives no weight to" if odd.isdisjoint(yours) else "is right except in"
    for which, belongs in _kinds_of_state(watched).items():
        if odd == set(filter(belongs, right.keys() | yours.keys())):
            yield Cause("wrong-in-some-states", f"Your result {fate} {which}.")
    if odd.isdisjoint(right):
        yield Cause(
            "impossible-states-kept", "Your result keeps weight in states that this call rules out."
        )
    for what, measure in ("prior", watched.prior), ("result", right):
        least = min(measure.get(state, 0) for state in right.keys() - odd)
        if odd.isdisjoint(yours) and max(measure.get(state, 0) for state in odd) < least:
            yield Cause(
                f"wrong-where-{what}-is-small",
                f"Your result {fate} the states whose {what} is small.",
            )


def _kinds_of_state(watched: WatchedCall) -> dict[str, Callable[[State], bool]]:
    cells = watched.world.layout.legalPositions
    return {
        "Pacman's own cell": lambda state: watched.call.pacman in state,
        "the states with a ghost in jail": lambda state: any(map(is_jail, state)),
        "the states with two ghosts in one cell": lambda state: len(set(state)) < len(state),
        "the first legal position": lambda state: state == (cells[0],),
        "the last legal position": lambda state: state == (cells[-1],),
    }


def _weighings(watched: WatchedCall) -> Iterator[tuple[str, Measure]]:
    likelihood = watched.world.evidence(watched.call)
    for name, term in _TERMS.items():
        yield (
            name.format(b="prior", x="likelihood"),
            {state: term(chance, likelihood(state)) for state, chance in watched.prior.items()},
        )
    if len(watched.world.ghosts) > 1:
        sums = {state: sum(watched.world.factors(watched.call, state)) for state in watched.prior}
        yield "the sum of the ghosts' likelihoods", sums


def _flows(watched: WatchedCall) -> Iterator[tuple[str, Measure]]:
    prior, moves = watched.prior, watched.world.moves(watched.call.pacman)
    edges = [(s, t, p) for s in prior for t, p in push({s: 1.0}, *moves).items()]
    for name, term in _TERMS.items():
        yield (
            name.format(b="the old cell's belief", x="the move's chance"),
            summed((t, term(prior[s], p)) for s, t, p in edges),
        )
    for name, term in list(_TERMS.items())[:2]:
        yield (
            name.format(b="the new cell's belief", x="the move's chance"),
            summed((t, term(prior.get(t, 0), p)) for _, t, p in edges),
        )
    yield "what the cell had before", prior


def _fit(yours: Measure, terms: list[Measure], states: list[State]) -> list[float] | None:
    """Least squares for one or two terms: their factors, if they leave nothing unexplained."""

    def dot(a: Measure, b: Measure) -> float:
        return sum(a.get(state, 0) * b.get(state, 0) for state in states)

    a, b = terms[0], terms[-1]
    det = dot(a, a) * dot(b, b) - dot(a, b) ** 2
    if len(terms) == 1 and dot(a, a):
        factors = [dot(a, yours) / dot(a, a)]
    elif det > 1e-9 * dot(a, a) * dot(b, b):
        factors = [
            (dot(u, yours) * dot(v, v) - dot(v, yours) * dot(u, v)) / det
            for u, v in ((a, b), (b, a))
        ]
    else:
        return None
    fitted = summed(
        (s, k * term.get(s, 0)) for k, term in zip(factors, terms, strict=True) for s in states
    )
    error = max(abs(fitted.get(state, 0) - yours.get(state, 0)) for state in states)
    return factors if error < 1e-13 * max(map(abs, yours.values())) * len(states) else None


def _powers(watched: WatchedCall, yours: Measure) -> Iterator[Cause]:
    """Whether yours ÷ prior is a power of the likelihood, or at least a function of it."""
    likelihood = watched.world.evidence(watched.call)
    if yours.keys() != watched.right.keys():
        return
    points = sorted((log(likelihood(s)), log(yours[s] / watched.prior[s])) for s in yours)
    (x0, y0), (x1, y1) = points[0], points[-1]
    power = (y1 - y0) / (x1 - x0) if x1 > x0 else 1
    if all(abs(y0 + power * (x - x0) - y) < _CLOSE for x, y in points) and abs(power - 1) > _CLOSE:
        yield Cause("likelihood-to-a-power", "You raise the likelihood to a power.")


def _is_close(a: float, b: float) -> bool:
    return abs(a - b) <= _CLOSE * max(abs(a), abs(b))
