"""Reading and replacing a filter's particles, under whatever name and in whatever form it has them.

The forms are a list of states, a list of pairs of a state and a weight, and a table of counts.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from contextlib import suppress
from copy import copy
from functools import cache, partial
from numbers import Real
from types import MappingProxyType
from typing import Any

from ghostbusters import DiscreteDistribution, InputError
from ghostbusters.distribution import DEFAULT_RNG, total_variation
from ghostbusters.resampling import systematic
from ghostbusters.submission.cause import Cause, Explained

_GIVEN = ("legalPositions", "allPositions", "ghostAgents", "obs")

PAIRS = "Each of your particles carries a weight. Between calls they are equal, so none is needed."
COUNTS = "You keep a table of how many particles are in each state, where a list was asked for."


class Particles:
    """The particles of one filter.

    `mentions` counts how often the filter's code names each attribute of `self`, and `believed`
    has those that its belief is made from. `depth` is how deeply the numbers of a state are
    nested: 1 in a cell, and 2 in a tuple of cells. `tabled` has the attributes that the code
    uses as tables, each with the class for one.
    """

    def __init__(
        self,
        owner: Any,
        mentions: Mapping[str, int],
        believed: Set[str],
        depth: int,
        tabled: Mapping[str, type] = MappingProxyType({}),
    ) -> None:
        self._owner, self._mentions, self._depth = owner, mentions, depth
        self._believed, self._tabled = believed, tabled
        self._latest = ""
        """The attribute in which they were last found."""
        self._source: str | None = None
        """The list that the belief is made from, once that is known not to be `particles`."""

    def read(self) -> Any:
        """A list of states. Anything else is returned as it is, for the checks to describe."""
        held = getattr(self._owner, self._name(), [])
        if not self._holds_states(held):
            return [] if isinstance(held, tuple | dict) and not held else held
        if self._is_weighted(held):
            raise Explained(
                "Your particles still have different weights after this call.",
                Cause("weights-kept", "You weigh the particles, and do not resample them."),
            )
        if isinstance(held, Mapping):
            return [state for state, n in self._counts(held).items() for _ in range(round(n))]
        if (slot := self._slot(held[0])) is not None:
            return [_frozen(pair[slot]) for pair in held]
        is_plain = isinstance(held, list) and held[0] == _frozen(held[0])
        return held if is_plain else [_frozen(state) for state in held]

    def has_fractions(self) -> bool:
        """Whether they are a table whose shares are not whole numbers of particles."""
        held: Any = getattr(self._owner, self._name(), None)
        return isinstance(held, Mapping) and self._holds_states(held) and self._is_weighted(held)

    def settle(self) -> bool:
        """Round a table of shares to whole particles, and say whether there was one."""
        if not self.has_fractions():
            return False
        held = getattr(self._owner, self._name())
        chosen = systematic(list(held.values()), self._owner.numParticles, DEFAULT_RNG)
        self.write([*map(list(held).__getitem__, chosen)])
        return True

    def is_resampled_by(self, elapse: Callable[[], object]) -> bool:
        """Whether `elapse` draws whole particles from the present table. Its work is undone."""
        former = self._work_on_copies()
        try:
            elapse()
            return len(self.read()) > 0
        except Exception:  # Fractions that are left cannot be read.
            return False
        finally:
            self._restore(former)

    def reshape(self, observe: Callable[[Any], None]) -> None:
        """If `observe` turns a table into a list, give the present particles that form.

        It is called with a state that some particle has, and all else that it does is undone.
        """
        attributes = vars(self._owner)
        held = attributes.get(self._name())
        if not (isinstance(held, Mapping) and self._holds_states(held)):
            return
        states, former = self.read(), self._work_on_copies()
        with suppress(Exception):
            observe(states[0])
            held = attributes.get(self._name())
            if isinstance(held, list) and self._holds_states(held):
                self.write(states)
                return
        self._restore(former)

    def write(self, states: Sequence[Any]) -> None:
        """Replace the particles, and any table in which the filter keeps their shares."""
        name = self._name()
        held: Any = getattr(self._owner, name, None)
        if not self._holds_states(held):
            table = self._tabled.get(name)
            fresh = self._retallied(table(), states) if table else list(states)
            setattr(self._owner, name, fresh)
            return
        for other, table in self._tables(name).items():
            setattr(self._owner, other, self._retallied(table, states))
        if not isinstance(held, Mapping):
            shaped = cache(partial(self._shaped, model=held[0]))
            setattr(self._owner, name, [copy(shaped(state)) for state in states])
        for other in self._weight_lists(held):
            setattr(self._owner, other, [1 / len(states) for _ in states])

    def remarks(self) -> list[str]:
        """Notes on a form that is not a plain list."""
        held: Any = getattr(self._owner, self._name(), None)
        if not self._holds_states(held):
            return []
        if isinstance(held, Mapping):
            return [COUNTS]
        return [] if self._slot(held[0]) is None else [PAIRS]

    def _work_on_copies(self) -> dict[str, Any]:
        """Give the filter copies of its lists and tables, and return all that it had."""
        former = dict(vars(self._owner))
        copies = {k: copy(v) for k, v in former.items() if isinstance(v, dict | list)}
        vars(self._owner).update(copies)
        return former

    def _restore(self, former: dict[str, Any]) -> None:
        vars(self._owner).clear()
        vars(self._owner).update(former)

    def _name(self) -> str:
        """The attribute that holds them, or else the one that the code seems to look for."""
        values = {name: value for name, value in vars(self._owner).items() if name not in _GIVEN}
        count = values.get("numParticles")
        sized = [name for name, v in values.items() if isinstance(v, list) and len(v) == count]
        if source := self._source_beside_a_copy(values):
            return source
        if self._latest in self._believed and _is_empty(values.get(self._latest)):
            return self._latest  # They have run out, and no other list of states is them.

        def promise(name: str) -> tuple[Any, ...]:
            value, mentions = values.get(name), self._mentions.get(name, 0)
            is_full = self._holds_states(value)
            is_list = is_full and not isinstance(value, Mapping)
            is_own = name == "particles" and mentions > 1
            return is_own, is_list, is_full, name in sized, "partic" in name.lower(), mentions

        unset = [name for name in self._mentions if not hasattr(self._owner, name)]
        filled = [name for name, value in values.items() if self._holds_states(value)]
        empty = [name for name, value in values.items() if value is None or _is_empty(value)]
        usual = {"particles"} & values.keys()
        best = max([*usual, *filled, *sized, *empty, *unset], key=promise, default="particles")
        if best in filled:
            self._latest = best
        return best

    def _source_beside_a_copy(self, values: dict[str, Any]) -> str | None:
        """Another list than `particles`, if the belief is made from it and not from those."""
        if not self._source and "particles" in values and "particles" not in self._believed:
            spare = values["particles"]
            sizes = values.get("numParticles"), isinstance(spare, list) and len(spare)
            for name in sorted(self._believed & values.keys()):
                held = values[name]
                if isinstance(held, list) and len(held) in sizes and self._holds_states(held):
                    self._source = name
        return self._source

    def _holds_states(self, value: Any) -> bool:
        if not (isinstance(value, Mapping | list | tuple) or hasattr(type(value), "shape")):
            return False
        for first in value:
            if isinstance(value, Mapping):
                return self._is_state(first) and isinstance(value[first], Real)
            return self._is_state(first) or self._slot(first) is not None
        return False

    def _is_state(self, value: Any) -> bool:
        for _ in range(self._depth):
            if isinstance(value, str | Mapping) or not hasattr(value, "__getitem__"):
                return False
            if isinstance(value, Real) or not len(value):
                return False
            row, value = value, value[0]
        return len(row) == 2 and all(isinstance(number, Real) for number in row)

    def _slot(self, item: Any) -> int | None:
        """Where the state is, in a pair of a state and a weight."""
        if isinstance(item, list | tuple) and len(item) == 2:
            for slot in 0, 1:
                if self._is_state(item[slot]) and isinstance(item[1 - slot], Real):
                    return slot
        return None

    def _is_weighted(self, held: Any) -> bool:
        """Whether some particles count for more than others."""
        if isinstance(held, Mapping):
            return any(abs(count - round(count)) > 1e-6 for count in self._counts(held).values())
        if (slot := self._slot(held[0])) is not None:
            weighed = [(pair[slot], pair[1 - slot]) for pair in held]
        elif lists := self._weight_lists(held):
            weighed = list(zip(held, getattr(self._owner, lists[0]), strict=True))
        else:
            return False
        if len({weight for _, weight in weighed}) == 1:
            return False
        # Weights that are left over from before a resampling do not show in the belief.
        plain = _shares(Counter(_frozen(state) for state, _ in weighed))
        return total_variation(_shares(self._owner.getBeliefDistribution()), plain) > 1e-9

    def _weight_lists(self, held: Any) -> list[str]:
        """The attributes that have a weight for each particle."""
        return [
            name
            for name, value in vars(self._owner).items()
            if "weight" in name.lower() and isinstance(value, list) and len(value) == len(held)
            if isinstance(value[0], Real)
        ]

    def _shaped(self, state: Any, model: Any) -> Any:
        """A state in the form of another particle."""
        if (slot := self._slot(model)) is None:
            return list(state) if isinstance(model, list) else state
        return type(model)(
            self._shaped(state, part) if k == slot else part or 1 for k, part in enumerate(model)
        )

    def _counts(self, table: Mapping[Any, float]) -> dict[Any, float]:
        """A table may hold counts or shares."""
        scale = self._owner.numParticles if abs(sum(table.values()) - 1) < 1e-9 else 1
        return {state: amount * scale for state, amount in table.items()}

    def _tables(self, name: str) -> dict[str, Any]:
        """The attributes that tally the present particles."""
        try:
            shares = _shares(Counter(self.read()))
        except (InputError, TypeError):
            shares = {}
        return {
            other: table
            for other, table in vars(self._owner).items()
            if isinstance(table, dict) and self._holds_states(table)
            if other == name or total_variation(_shares(table), shares) < 1e-9
        }

    def _retallied(self, table: dict[Any, float], states: Sequence[Any]) -> dict[Any, float]:
        is_shares = sum(table.values()) < 1 + 1e-9
        new = copy(table)
        new.clear()
        for state, count in Counter(states).items():
            new[state] = count / len(states) if is_shares else count
        return new


def _is_empty(value: Any) -> bool:
    return isinstance(value, list) and not value


def _frozen(value: Any) -> Any:
    """Tuples in place of lists."""
    is_nested = isinstance(value, Iterable) and not isinstance(value, str)
    return tuple(map(_frozen, value)) if is_nested else value


def _shares(table: Mapping[Any, float]) -> dict[Any, float]:
    shares = DiscreteDistribution(table)
    shares.normalize()
    return shares
