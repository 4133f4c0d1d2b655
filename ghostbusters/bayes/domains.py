"""Variables, and the values that each can take."""

import reprlib
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from typing import Any

from ghostbusters.errors import InputError, suggest, tagged

Variable = str
Value = Any
Assignment = Mapping[Variable, Value]
"""A value for each of some variables. Evidence is one, and so is a row of a table."""

_MOST_LISTED = 8


class Domains(Mapping[Variable, tuple[Value, ...]]):
    """Each variable's values. It is immutable, so all the factors of a net can share one."""

    def __init__(self, domains: Mapping[Variable, Iterable[Value]]) -> None:
        if not isinstance(domains, Mapping):
            raise tagged(
                "no-domains",
                InputError(
                    f"the domains are {reprlib.repr(domains)}, and must be a dict from each "
                    "variable "
                    "to its values."
                ),
            )
        self._given = dict(domains)
        self._places: dict[Variable, dict[Value, int]] = {}

    @classmethod
    def of(cls, domains: Mapping[Variable, Iterable[Value]]) -> "Domains":
        """These domains, without a copy if they are immutable already."""
        return domains if isinstance(domains, cls) else cls(domains)

    def places(self, variable: Variable) -> Mapping[Value, int]:
        """Where each value stands in the domain, which is checked when it is first needed."""
        if variable not in self._places:
            if variable not in self._given:
                raise tagged("domain-missing", unknown(variable, self._given, "the domains have"))
            self._places[variable] = _numbered(variable, self._given[variable])
        return self._places[variable]

    def check(self, variable: Variable, value: Value) -> None:
        """Refuse a value that this variable cannot take."""
        if not any(value is known or value == known for known in self.places(variable)):
            raise InputError(
                f"{variable} cannot be {reprlib.repr(value)}. "
                f"Its values are {format_list(map(repr, self[variable]))}."
            )

    def as_dict(self) -> dict[Variable, list[Value]]:
        """A copy that the caller may change."""
        return {name: list(self._places.get(name, given)) for name, given in self._given.items()}

    def __getitem__(self, variable: Variable) -> tuple[Value, ...]:
        if variable not in self._given:
            raise KeyError(variable)
        return tuple(self.places(variable))

    def __iter__(self) -> Iterator[Variable]:
        return iter(self._given)

    def __len__(self) -> int:
        return len(self._given)


def _numbered(variable: Variable, domain: Iterable[Value]) -> dict[Value, int]:
    if not isinstance(domain, Iterable):
        raise tagged(
            "no-values",
            InputError(f"the domain of {variable} is {domain!r}, and must be a list of values."),
        )
    values = list(domain)
    if not values:
        raise InputError(f"the domain of {variable} is empty. A variable needs at least one value.")
    try:
        [(commonest, times)] = Counter(values).most_common(1)
    except TypeError:
        raise tagged(
            "value-unhashable",
            InputError(
                f"the domain of {variable} is {reprlib.repr(values)}, whose values cannot be "
                "the keys "
                "of a dict. Write each as a tuple, a string or a number."
            ),
        ) from None
    if times > 1:
        raise tagged(
            "value-repeated",
            InputError(f"the domain of {variable} has {commonest!r} more than once."),
        )
    return {value: place for place, value in enumerate(values)}


def variables_in(names: Variable | Iterable[Variable]) -> tuple[Variable, ...]:
    """One name or any collection of names, each once, in an order that is the same in each run."""
    if isinstance(names, str):
        return (names,)
    if isinstance(names, Iterable):
        found = sorted(names, key=str) if isinstance(names, set | frozenset) else list(names)
        if all(isinstance(name, Hashable) for name in found):
            return tuple(dict.fromkeys(found))
    raise tagged(
        "no-names",
        InputError(f"the variables are {reprlib.repr(names)}, and must be a flat list of names."),
    )


def unknown(variable: object, known: Iterable[Variable], owner: str) -> InputError:
    """The error for a name that is none of these. `owner` reads like "the net has"."""
    names = [str(name) for name in known]
    hint = suggest(str(variable), names)
    if not hint.startswith("Did"):
        hint = f"The variables are {format_list(names) or 'none'}."
    return InputError(f"{owner} no variable {variable!r}. {hint}")


def format_list(items: Iterable[object]) -> str:
    """Some things for a message: all of a few, or the first of many."""
    texts: Sequence[str] = [str(item) for item in items]
    more = f" and {len(texts) - _MOST_LISTED:,} more" if len(texts) > _MOST_LISTED else ""
    return ", ".join(texts[:_MOST_LISTED]) + more


def format_assignment(assignment: Assignment) -> str:
    """An assignment for a message, as in `Rain=True, Grass='wet'`."""
    return format_list(f"{variable}={value!r}" for variable, value in assignment.items())
