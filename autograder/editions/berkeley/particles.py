"""Reading and replacing a filter's particles, whatever their attribute's name and form.

Most of Berkeley's handouts leave both to the student. A state is a cell, or in a joint filter a
tuple of cells. Here are the same four particles in each form that is understood, with the states
`a` and `b`:

    [a, a, a, b]                        a list of states
    [(a, 1), (a, 1), (a, 1), (b, 1)]    pairs of a state and a weight, in either order
    {a: 3, b: 1}                        a table of counts
    {a: 0.75, b: 0.25}                  a table of shares

Beside a list, a filter may also keep a list of weights, or a tally, which is a table of the same
particles. When the grader supplies its own particles, it has to replace those too.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from contextlib import suppress
from copy import copy
from dataclasses import dataclass, field
from functools import cache, partial
from numbers import Real
from typing import Any

from ghostbusters import DiscreteDistribution, InputError
from ghostbusters.distribution import DEFAULT_RNG, total_variation
from ghostbusters.resampling import systematic
from ghostbusters.submission.cause import Cause, Explained

PAIRS_NOTE = (
    "Each of your particles carries a weight. Between calls they are equal, so none is needed."
)
TABLE_NOTE = "You keep a table of how many particles are in each state, where a list was asked for."
_WEIGHTS_KEPT = Cause("weights-kept", "You weigh the particles, and do not resample them.")

_ROUNDING_ERROR = 1e-9
"""Two probabilities that differ by less than this are taken to be equal."""
_HANDOUT_ATTRIBUTES = ("legalPositions", "allPositions", "ghostAgents", "obs")
"""Attributes that the handout's code sets. They may hold cells, but are never the particles."""
_ATTRIBUTE = re.compile(r"\bself\.(\w+)")
_USED_AS_A_TABLE = re.compile(r"\bself\.(\w+)\.(?:normalize|(?:iter)?(?:items|keys|values))\(")


@dataclass(frozen=True)
class AttributeUse:
    """What the source of a filter shows about the attributes of `self`."""

    mentions: Mapping[str, int] = field(default_factory=dict)
    """How often the class mentions each attribute."""
    in_belief: Set[str] = frozenset()
    """The attributes that `getBeliefDistribution` mentions."""
    tables: Mapping[str, type] = field(default_factory=dict)
    """The attributes that the class uses as tables, each with the class of such a table."""

    @classmethod
    def read(cls, class_code: str, belief_code: str, table_class: type) -> "AttributeUse":
        """Return the uses in the code of a class and of its `getBeliefDistribution`."""
        return cls(
            mentions=Counter(_ATTRIBUTE.findall(class_code)),
            in_belief=frozenset(_ATTRIBUTE.findall(belief_code)),
            tables=dict.fromkeys(_USED_AS_A_TABLE.findall(class_code), table_class),
        )


class Particles:
    """Access to the particles of one student's filter."""

    def __init__(self, student_filter: Any, use: AttributeUse, is_joint: bool = False) -> None:
        self._filter = student_filter
        self._use = use
        self._is_joint = is_joint
        self._last_seen_in = ""
        """The attribute in which particles were last found."""
        self._belief_source: str | None = None
        """The list that the belief is made from, once `self.particles` is known to be a copy."""

    def read(self) -> Any:
        """Return the particles as a list of states.

        A value in none of the known forms is returned as it is, for the judge to describe.
        Raises `Explained` if the particles have unequal weights.
        """
        stored = getattr(self._filter, self._attribute(), [])
        if not self._holds_states(stored):
            is_empty = isinstance(stored, tuple | dict) and not stored
            return [] if is_empty else stored
        if self._is_weighted(stored):
            raise Explained(
                "Your particles still have different weights after this call.", _WEIGHTS_KEPT
            )
        if isinstance(stored, Mapping):
            counts = self._counts(stored)
            return [state for state, count in counts.items() for _ in range(round(count))]
        state_index = self._state_index(stored[0])
        if state_index is not None:
            return [_as_tuples(pair[state_index]) for pair in stored]
        if isinstance(stored, list) and stored[0] == _as_tuples(stored[0]):
            return stored  # It is a plain list of tuples already.
        return [_as_tuples(state) for state in stored]

    def write(self, states: Sequence[Any]) -> None:
        """Replace the particles, in their own form, along with any tally or weights of them."""
        attribute = self._attribute()
        stored: Any = getattr(self._filter, attribute, None)
        if not self._holds_states(stored):  # The start is unwritten or wrong.
            table_class = self._use.tables.get(attribute)
            supplied = _tally_like(table_class(), states) if table_class else list(states)
            setattr(self._filter, attribute, supplied)
            return
        # If the particles are themselves a table, they are one of these tallies.
        for name, table in self._tallies(attribute).items():
            setattr(self._filter, name, _tally_like(table, states))
        if not isinstance(stored, Mapping):
            as_particle = cache(partial(self._in_form_of, stored[0]))
            setattr(self._filter, attribute, [copy(as_particle(state)) for state in states])
        for name in self._weight_lists(stored):
            setattr(self._filter, name, [1 / len(states) for _ in states])

    def notes(self) -> list[str]:
        """Return a note if the particles are stored in another form than a list of states."""
        stored = self._stored()
        if not self._holds_states(stored):
            return []
        if isinstance(stored, Mapping):
            return [TABLE_NOTE]
        return [] if self._state_index(stored[0]) is None else [PAIRS_NOTE]

    # Particles that are kept in a table.

    def has_fractions(self) -> bool:
        """Return whether the particles are a table whose counts are not all whole numbers."""
        stored = self._stored()
        return self._is_table(stored) and self._is_weighted(stored)

    def round_fractions(self) -> bool:
        """Round a table's fractions to whole particles, and return whether there were any."""
        if not self.has_fractions():
            return False
        table = self._stored()
        states = list(table)
        indices = systematic(list(table.values()), self._filter.numParticles, DEFAULT_RNG)
        self.write([states[index] for index in indices])
        return True

    def is_resampled_by(self, elapse: Callable[[], object]) -> bool:
        """Return whether `elapse` draws whole particles from the table. Its changes are undone."""
        saved = self._save_attributes()
        try:
            elapse()
            return len(self.read()) > 0
        except Exception:  # Reading raises too, if fractions are left.
            return False
        finally:
            self._restore_attributes(saved)

    def take_form_left_by(self, observe: Callable[[Any], None]) -> None:
        """Turn a table of particles into a list of the same particles, if `observe` would.

        `observe` is called with the state of one particle. If it leaves a table, it is undone.
        """
        if not self._is_table(self._stored()):
            return
        states = self.read()
        saved = self._save_attributes()
        with suppress(Exception):
            observe(states[0])
            stored = self._stored()
            if isinstance(stored, list) and self._holds_states(stored):
                self.write(states)
                return
        self._restore_attributes(saved)

    def _save_attributes(self) -> dict[str, Any]:
        """Return the filter's attributes, and leave it copies of its lists and tables to change."""
        saved = dict(vars(self._filter))
        for name, value in saved.items():
            if isinstance(value, dict | list):
                vars(self._filter)[name] = copy(value)
        return saved

    def _restore_attributes(self, saved: dict[str, Any]) -> None:
        vars(self._filter).clear()
        vars(self._filter).update(saved)

    # Finding the attribute.

    def _stored(self) -> Any:
        return getattr(self._filter, self._attribute(), None)

    def _attribute(self) -> str:
        """Return the name of the attribute that holds the particles, or that ought to hold them.

        The name cannot be settled once and kept. Before the start, or if the start is unwritten,
        no attribute holds particles, and a later call may be the first to create the right one.
        """
        attributes = {
            name: value
            for name, value in vars(self._filter).items()
            if name not in _HANDOUT_ATTRIBUTES
        }
        self._belief_source = self._belief_source or self._find_belief_source(attributes)
        if self._belief_source:
            return self._belief_source

        # If the particles have run out, no other list of states may be mistaken for them.
        previous = self._last_seen_in
        if previous in self._use.in_belief and _is_empty_list(attributes.get(previous)):
            return previous

        name = self._likeliest_attribute(attributes)
        if self._holds_states(attributes.get(name)):
            self._last_seen_in = name
        return name

    def _find_belief_source(self, attributes: dict[str, Any]) -> str | None:
        """Return the name of the list that the belief is made from, if that is not `particles`.

        A student may fill `self.particles` once, because the handout has it, and keep the real
        particles in a list of their own. For any other filter the result is None.
        """
        if "particles" not in attributes or "particles" in self._use.in_belief:
            return None
        sizes = [attributes.get("numParticles")]
        if isinstance(attributes["particles"], list):
            sizes.append(len(attributes["particles"]))
        lists = [
            name
            for name, value in attributes.items()
            if name in self._use.in_belief and isinstance(value, list)
            if len(value) in sizes and self._holds_states(value)
        ]
        return max(lists, default=None)  # If there are several, always choose the same one.

    def _likeliest_attribute(self, attributes: dict[str, Any]) -> str:
        """Return the attribute that looks most like the particles, by its value and its name."""
        count = attributes.get("numParticles")
        with_states = [name for name, value in attributes.items() if self._holds_states(value)]
        of_right_length = [
            name
            for name, value in attributes.items()
            if isinstance(value, list) and len(value) == count
        ]
        empty = [
            name for name, value in attributes.items() if value is None or _is_empty_list(value)
        ]
        never_set = [name for name in self._use.mentions if not hasattr(self._filter, name)]
        usual = ["particles"] if "particles" in attributes else []

        def evidence(name: str) -> tuple[int, ...]:
            """Return the signs that this is the attribute, with the strongest sign first."""
            mentions = self._use.mentions.get(name, 0)
            return (
                name == "particles" and mentions > 1,  # The handout itself may mention it once.
                name in with_states and not isinstance(attributes[name], Mapping),
                name in with_states,
                name in of_right_length,
                "partic" in name.lower(),
                mentions,
            )

        candidates = [*usual, *with_states, *of_right_length, *empty, *never_set]
        return max(candidates, key=evidence, default="particles")

    # Recognising the forms.

    def _holds_states(self, value: Any) -> bool:
        """Return whether a value is particles in a known form, to judge by its first item."""
        is_array = hasattr(type(value), "shape")
        if not (isinstance(value, Mapping | list | tuple) or is_array):
            return False
        first = next(iter(value), None)
        if isinstance(value, Mapping):
            return self._is_state(first) and isinstance(value[first], Real)
        return self._is_state(first) or self._state_index(first) is not None

    def _is_table(self, value: Any) -> bool:
        return isinstance(value, Mapping) and self._holds_states(value)

    def _is_state(self, value: Any) -> bool:
        if self._is_joint:
            return _is_filled_sequence(value) and _is_cell(value[0])
        return _is_cell(value)

    def _state_index(self, item: Any) -> int | None:
        """Return where the state is in a pair of a state and a weight, or None for other items."""
        if isinstance(item, list | tuple) and len(item) == 2:
            for index in 0, 1:
                if self._is_state(item[index]) and isinstance(item[1 - index], Real):
                    return index
        return None

    def _in_form_of(self, example: Any, state: Any) -> Any:
        """Return a particle that has this state, and the same form as the particle `example`."""
        state_index = self._state_index(example)
        if state_index is None:
            return list(state) if isinstance(example, list) else state
        new_state = self._in_form_of(example[state_index], state)
        weight = example[1 - state_index] or 1  # A weight of 0 would rule out every particle.
        pair = (new_state, weight) if state_index == 0 else (weight, new_state)
        return type(example)(pair)

    # Weights and tallies.

    def _is_weighted(self, stored: Any) -> bool:
        """Return whether some of the stored particles count for more than others.

        A table is weighted if a count is not a whole number. A list is weighted if its weights
        differ, and the filter's belief is not simply each state's share of the list.
        """
        if isinstance(stored, Mapping):
            return any(abs(count - round(count)) > 1e-6 for count in self._counts(stored).values())
        state_index = self._state_index(stored[0])
        if state_index is not None:
            weighted = [(pair[state_index], pair[1 - state_index]) for pair in stored]
        elif weight_lists := self._weight_lists(stored):
            weighted = list(zip(stored, getattr(self._filter, weight_lists[0]), strict=True))
        else:
            return False
        if len({weight for _, weight in weighted}) == 1:
            return False
        # The weights may be left over from before a resampling. Then the belief ignores them.
        unweighted = _shares(Counter(_as_tuples(state) for state, _ in weighted))
        belief = _shares(self._filter.getBeliefDistribution())
        return total_variation(belief, unweighted) > _ROUNDING_ERROR

    def _weight_lists(self, stored: Any) -> list[str]:
        """Return the attributes that hold a weight for each of the stored particles."""
        return [
            name
            for name, value in vars(self._filter).items()
            if "weight" in name.lower() and isinstance(value, list)
            if len(value) == len(stored) and isinstance(value[0], Real)
        ]

    def _counts(self, table: Mapping[Any, float]) -> dict[Any, float]:
        """Return the number of particles in each state, from a table of counts or of shares."""
        holds_shares = abs(sum(table.values()) - 1) < _ROUNDING_ERROR
        scale = self._filter.numParticles if holds_shares else 1
        return {state: amount * scale for state, amount in table.items()}

    def _tallies(self, attribute: str) -> dict[str, Any]:
        """Return, by name, the filter's tables that describe its present particles.

        `attribute` is where the particles are. If they are a table, that table is included.
        """
        try:
            shares = _shares(Counter(self.read()))
        except (InputError, TypeError):
            shares = {}
        return {
            name: table
            for name, table in vars(self._filter).items()
            if isinstance(table, dict) and self._holds_states(table)
            if name == attribute or total_variation(_shares(table), shares) < _ROUNDING_ERROR
        }


def _tally_like(table: dict[Any, float], states: Sequence[Any]) -> dict[Any, float]:
    """Return a tally of `states` of the same class as `table`, with counts or shares as it has."""
    holds_shares = sum(table.values()) < 1 + _ROUNDING_ERROR  # An empty table gets shares too.
    tally = copy(table)
    tally.clear()
    for state, count in Counter(states).items():
        tally[state] = count / len(states) if holds_shares else count
    return tally


def _is_filled_sequence(value: Any) -> bool:
    """Return whether a value is a list, a tuple or an array with at least one item."""
    if isinstance(value, str | Mapping | Real):  # A numpy number can be indexed too.
        return False
    return hasattr(value, "__getitem__") and len(value) > 0


def _is_cell(value: Any) -> bool:
    if not _is_filled_sequence(value) or len(value) != 2:
        return False
    return all(isinstance(coordinate, Real) for coordinate in value)


def _is_empty_list(value: Any) -> bool:
    return isinstance(value, list) and not value


def _as_tuples(value: Any) -> Any:
    """Return a value with tuples in place of its lists and arrays, at every depth."""
    is_nested = isinstance(value, Iterable) and not isinstance(value, str)
    return tuple(map(_as_tuples, value)) if is_nested else value


def _shares(table: Mapping[Any, float]) -> dict[Any, float]:
    shares = DiscreteDistribution(table)
    shares.normalize()
    return shares
