"""Roulette-wheel sampling, and the cache that makes repeated draws from a distribution fast.

To draw an outcome, lay the weights end to end and pick a uniformly random point along them. Laying
out k weights takes k steps, and finding the weight under a point takes only log k. So a
`DiscreteDistribution` keeps its wheel from one draw to the next, and discards it as soon as a
weight changes.

Nothing in this module affects a result. If your debugger has brought you here, you can step out.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping
from functools import wraps
from itertools import accumulate
from math import inf
from typing import Any, SupportsIndex, TypeVar

from ghostbusters.errors import tagged

Outcome = TypeVar("Outcome", bound=Hashable)
Key = TypeVar("Key")
Weights = TypeVar("Weights", bound="DictWithWheel[Any]")

Wheel = tuple[list[Outcome], list[float], float]
"""Weights laid end to end: the outcomes, the `dividers` between them, and the total weight."""


def wheel_of(weights: Mapping[Outcome, float]) -> Wheel[Outcome]:
    """Return the wheel for these weights, or raise `ValueError` if they cannot be sampled."""
    values = weights.values()
    if not any(values):
        message = "cannot sample: the distribution is empty or all its weights are zero"
        raise tagged("no-weight", ValueError(message))
    bounds, total = dividers(as_floats(values, "sample"))
    return list(weights), bounds, total


def dividers(weights: Iterable[float]) -> tuple[list[float], float]:
    """Lay the weights end to end, and return the boundaries between them and their total.

    `bisect(boundaries, point)` is then the index of the weight under a point. There is no
    boundary after the last positive weight, so round-off cannot select a weight of 0.

    >>> dividers([1, 0, 3, 0])
    ([1, 1], 4)
    """
    bounds = list(accumulate(weights))
    total = bounds[-1]
    del bounds[bisect_left(bounds, total) :]
    return bounds, total


def as_floats(weights: Collection[float], action: str) -> list[float]:
    """Return weights of any number type, not all zero, as floats in the same proportions.

    In their own type, such as numpy's float32 or int8, a running sum could round or overflow.
    Very large or very small weights are divided by the largest, so that their sums and squares
    stay within the range of floats.

    Raises `ValueError` if a weight is negative or not finite. `action` is the verb for that
    message, as in "cannot sample".
    """
    try:
        floats = list(map(float, weights))
    except OverflowError:
        floats = [inf]
    # This is the usual case. A NaN or an infinity makes the sum fail the test.
    if 1e-100 < sum(floats) < 1e100 and min(floats) >= 0:
        return floats
    # Only a NaN differs from itself. It is tested first, as a Decimal NaN refuses to be ordered.
    if not all(weight == weight and 0 <= weight < inf for weight in weights):
        message = f"cannot {action}: a weight is negative, infinite or not a number"
        raise tagged("bad-weight", ValueError(message))
    # A Fraction or an int may be too small or too large for a float until it has been divided.
    numbers = floats if 1e-300 < max(floats) < inf else weights
    largest = max(numbers)
    return [float(number / largest) for number in numbers]


_OTHER_MUTATING_METHODS = (
    "__init__",
    "__delitem__",
    "__ior__",
    "clear",
    "pop",
    "popitem",
    "setdefault",
    "update",
)
"""Every method besides `__setitem__` that can change a dict."""


class DictWithWheel(dict[Outcome, float]):
    """A dict of weights that keeps its wheel until a method or an operator changes the weights.

    Students subclass `DiscreteDistribution`, sometimes together with `OrderedDict`, `defaultdict`
    or `Counter`, so the cache has to stay correct under any of those.
    """

    __slots__ = ("__dict__",)  # A slot for the wheel would clash with OrderedDict's memory layout.
    _kept_wheel: Wheel[Outcome] | None = None

    _store: Any = dict.__setitem__
    """`super().__setitem__`, looked up once per class, as every filter's inner loop uses it."""

    def __init_subclass__(cls, **options: Any) -> None:
        """Make a subclass's own mutating methods discard the wheel, since they may bypass ours."""
        super().__init_subclass__(**options)
        cls._store = super().__setitem__
        for name in ("__setitem__", *_OTHER_MUTATING_METHODS):
            owner = next(base for base in cls.__mro__ if name in vars(base))
            # A method that comes from another `DictWithWheel` discards the wheel already.
            if owner is cls or not issubclass(owner, DictWithWheel):
                setattr(cls, name, _discarding_the_wheel(getattr(owner, name)))

    def __setitem__(self, outcome: Outcome, weight: float) -> None:
        self._store(outcome, weight)
        if self._kept_wheel is not None:  # Reading an attribute is faster than writing it.
            self._kept_wheel = None

    def _keep_wheel(self) -> Wheel[Outcome]:
        """Build the wheel for the current weights, keep it, and return it."""
        self._kept_wheel = wheel_of(self)
        return self._kept_wheel

    def copy(self: Weights) -> Weights:
        """Return an independent copy, of the same class."""
        if isinstance(self, defaultdict):  # Its constructor may expect a factory first.
            duplicate = type(self).__new__(type(self))
            defaultdict.__init__(duplicate, self.default_factory, self)
            vars(duplicate).update(vars(self))
            return duplicate
        return type(self)(self)

    def __reduce_ex__(self, protocol: SupportsIndex) -> str | tuple[Any, ...]:
        """Leave the wheel out of pickles and copies."""
        vars(self).pop("_kept_wheel", None)
        # Any protocol can store the result, but those before 2 refuse a class with slots.
        return super().__reduce_ex__(2)


def _discarding_the_wheel(mutate: Callable[..., Any]) -> Callable[..., Any]:
    """Return a method that calls `mutate` and then discards the wheel."""

    @wraps(mutate)
    def method(self: DictWithWheel[Any], /, *arguments: Any, **keywords: Any) -> Any:
        try:
            return mutate(self, *arguments, **keywords)
        finally:  # An update that fails halfway has changed some weights too.
            if self._kept_wheel is not None:
                self._kept_wheel = None

    return method


def _inherited(name: str) -> Callable[..., Any]:
    """Return a method that calls the next base class's: dict's, or OrderedDict's for example."""

    @wraps(getattr(dict, name))
    def method(self: DictWithWheel[Any], /, *arguments: Any, **keywords: Any) -> Any:
        return getattr(super(DictWithWheel, self), name)(*arguments, **keywords)

    return method


for _name in _OTHER_MUTATING_METHODS:
    setattr(DictWithWheel, _name, _discarding_the_wheel(_inherited(_name)))

# The two functions below run once for each particle, so even these look-ups are worth saving.
_new, _update = dict.__new__, dict.update


def from_dict(cls: type[Weights], weights: dict[Any, float]) -> Weights:
    """Return `cls(weights)`, without the cost of calling `__init__`."""
    distribution = _new(cls)
    _update(distribution, weights)
    return distribution


def copier(
    cls: type[Weights], table: Mapping[Key, tuple[dict[Outcome, float], Wheel[Outcome]]]
) -> Callable[[Key], Weights]:
    """Return a function that looks up weights in `table`, and copies them into a new `cls`.

    Each copy shares the table's wheel until its owner changes it.
    """

    def copy_of(key: Key) -> Weights:
        distribution = _new(cls)
        weights, distribution._kept_wheel = table[key]
        _update(distribution, weights)
        return distribution

    return copy_of
