"""A discrete probability distribution: a dict from outcomes to weights.

>>> weather = DiscreteDistribution({"rain": 3, "sun": 1})
>>> weather.normalize()
>>> weather["rain"], weather["snow"]
(0.75, 0.0)
"""

import random
from bisect import bisect, bisect_left
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from functools import wraps
from itertools import accumulate, repeat
from math import exp, inf, log
from typing import Any, SupportsIndex, TypeVar, cast

from ghostbusters.errors import tagged

Outcome = TypeVar("Outcome", bound=Hashable)
Key = TypeVar("Key")

DEFAULT_RNG = cast(random.Random, random)
"""The `random` module's own generator, so `random.seed` repeats draws that name no other."""

Wheel = tuple[list[Outcome], list[float], float]
"""Weights laid end to end, as on a roulette wheel: the outcomes, their `dividers`, the total."""

_new, _update = dict.__new__, dict.update


class DiscreteDistribution(dict[Outcome, float]):
    """A mapping from outcomes to weights, in which a missing outcome reads 0.

    The first draw makes a `Wheel`, which is kept until a method or an operator next changes
    the weights. So n draws from k outcomes cost k + n log k, however they are asked for.
    """

    __slots__ = ("__dict__",)  # A slot for the wheel would clash with OrderedDict's own layout.
    _kept_wheel: Wheel[Outcome] | None = None

    def __missing__(self, outcome: Outcome) -> float:
        return 0.0

    @classmethod
    def from_samples(cls, outcomes: Iterable[Outcome]) -> "DiscreteDistribution[Outcome]":
        """Each outcome with the share of the samples that it takes up."""
        shares = cls(Counter(outcomes))
        shares.normalize()
        return shares

    def copy(self) -> "DiscreteDistribution[Outcome]":
        """A distribution with the same weights, which can change on its own."""
        if isinstance(self, defaultdict):  # Its constructor may want a factory first.
            twin = type(self).__new__(type(self))
            defaultdict.__init__(twin, self.default_factory, self)
            vars(twin).update(vars(self))
            return twin
        return type(self)(self)

    def total(self) -> float:
        """The sum of the weights."""
        return sum(self.values())

    def normalize(self) -> None:
        """Scale the weights, in place, so that they sum to 1. All zeros stay zeros."""
        total = self.total()
        if total:
            # Not self.update, which adds to the weights in a subclass of Counter.
            _update(self, {outcome: weight / total for outcome, weight in self.items()})
            self._kept_wheel = None

    def argMax(self) -> Outcome:
        """The outcome of greatest weight; of several, the first."""
        if not self:
            raise ValueError("an empty distribution has no likeliest outcome")
        return max(self, key=self.__getitem__)

    def sample(self, rng: random.Random = DEFAULT_RNG) -> Outcome:
        """One outcome, drawn in proportion to its weight. There is no need to normalize."""
        outcomes, bounds, total = self._kept_wheel or self._keep_wheel()
        return outcomes[bisect(bounds, rng.random() * total)]

    def samples(self, count: int, rng: random.Random = DEFAULT_RNG) -> list[Outcome]:
        """`count` independent draws: the same as that many calls of `sample`."""
        outcomes, bounds, total = self._kept_wheel or self._keep_wheel()
        draw = rng.random
        return [outcomes[bisect(bounds, draw() * total)] for _ in repeat(None, count)]

    # The rest of the class only keeps the wheel true to the weights.

    def _keep_wheel(self) -> Wheel[Outcome]:
        self._kept_wheel = wheel_of(self)
        return self._kept_wheel

    _store: Any = dict.__setitem__
    """`super().__setitem__`, looked up once for each class: it is every filter's inner loop."""

    def __setitem__(self, outcome: Outcome, weight: float) -> None:
        self._store(outcome, weight)
        if self._kept_wheel is not None:  # Reading is quicker than writing.
            self._kept_wheel = None

    def __init_subclass__(cls, **options: Any) -> None:
        """A method that overrides one of ours may go straight to dict's, so it drops it too."""
        super().__init_subclass__(**options)
        cls._store = super().__setitem__
        for name in ("__setitem__", *_OTHER_CHANGES):
            owner = next(base for base in cls.__mro__ if name in vars(base))
            if owner is cls or not issubclass(owner, DiscreteDistribution):
                setattr(cls, name, _dropping_the_wheel(getattr(owner, name)))

    def __reduce_ex__(self, protocol: SupportsIndex) -> str | tuple[Any, ...]:
        vars(self).pop("_kept_wheel", None)  # A pickle holds the weights alone.
        return super().__reduce_ex__(2)  # Any protocol can store this, but only 2 allows slots.


def _dropping_the_wheel(change: Callable[..., Any]) -> Callable[..., Any]:
    @wraps(change)
    def method(self: DiscreteDistribution[Any], /, *arguments: Any, **keywords: Any) -> Any:
        try:
            return change(self, *arguments, **keywords)
        finally:  # An update that fails halfway has changed something too.
            if self._kept_wheel is not None:
                self._kept_wheel = None

    return method


def _inherited(name: str) -> Callable[..., Any]:
    """The next base's method of this name: dict's, or that of another base such as OrderedDict."""

    @wraps(getattr(dict, name))
    def method(self: DiscreteDistribution[Any], /, *arguments: Any, **keywords: Any) -> Any:
        return getattr(super(DiscreteDistribution, self), name)(*arguments, **keywords)

    return method


_OTHER_CHANGES = (
    *("__init__", "__delitem__", "__ior__"),
    *("clear", "pop", "popitem", "setdefault", "update"),
)
for _name in _OTHER_CHANGES:
    setattr(DiscreteDistribution, _name, _dropping_the_wheel(_inherited(_name)))


def wheel_of(weights: Mapping[Outcome, float]) -> Wheel[Outcome]:
    """The wheel of these weights, if they can be drawn from."""
    values = weights.values()
    if not any(values):
        raise tagged(
            "no-weight",
            ValueError("cannot sample: the distribution is empty or all its weights are zero"),
        )
    bounds, total = dividers(as_floats(values, "sample"))
    return [*weights], bounds, total


def from_dict(weights: dict[Outcome, float]) -> DiscreteDistribution[Outcome]:
    """`DiscreteDistribution(weights)`, without the cost of calling `__init__`."""
    distribution: DiscreteDistribution[Outcome] = _new(DiscreteDistribution)
    _update(distribution, weights)
    return distribution


def copier(
    table: Mapping[Key, tuple[dict[Outcome, float], Wheel[Outcome]]],
) -> Callable[[Key], DiscreteDistribution[Outcome]]:
    """A look-up that gives each caller a new distribution, which shares the table's wheel."""

    def copy_of(key: Key) -> DiscreteDistribution[Outcome]:
        distribution: DiscreteDistribution[Outcome] = _new(DiscreteDistribution)
        weights, distribution._kept_wheel = table[key]
        _update(distribution, weights)
        return distribution

    return copy_of


def as_floats(weights: Collection[float], action: str) -> list[float]:
    """Weights of any number type, not all zero, as floats in the same proportions.

    In their own type, such as numpy's float32 or int8, a running sum could round or overflow.
    They are divided by the largest if their sums and squares could leave the range of floats.
    """
    try:
        floats = [*map(float, weights)]
    except OverflowError:
        floats = [inf]
    if 1e-100 < sum(floats) < 1e100 and min(floats) >= 0:
        return floats
    if not all(weight == weight and 0 <= weight < inf for weight in weights):
        raise tagged(
            "bad-weight",
            ValueError(f"cannot {action}: a weight is negative, infinite or not a number"),
        )
    numbers = floats if 1e-300 < max(floats) < inf else weights  # A Fraction may fit in no float.
    largest = max(numbers)
    return [float(number / largest) for number in numbers]


def dividers(weights: Iterable[float]) -> tuple[list[float], float]:
    """Lay the weights end to end: where one gives way to the next, and their total length.

    `bisect(dividers, point)` is the index of the weight under a point. There is no divider
    after the last weight that adds anything, so round-off cannot carry a point past it.
    """
    bounds = [*accumulate(weights)]
    total = bounds[-1]
    del bounds[bisect_left(bounds, total) :]
    return bounds, total


def log_sum_exp(terms: Sequence[float]) -> float:
    """ln Σ exp(term). With the largest term taken out first, the sum cannot underflow."""
    top = max(terms)
    return top + log(sum([exp(term - top) for term in terms]))


def total_variation(p: Mapping[Outcome, float], q: Mapping[Outcome, float]) -> float:
    """½ Σ |p − q|: the share of belief that must move to turn one into the other."""
    return sum(abs(p.get(outcome, 0) - q.get(outcome, 0)) for outcome in p.keys() | q.keys()) / 2
