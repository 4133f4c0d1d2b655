"""The variables of a Bayes net, the values that each can take, and how messages show them."""

import reprlib
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Mapping
from typing import Any

from ghostbusters.errors import InputError, suggest, tagged

Variable = str
Value = Any
Assignment = Mapping[Variable, Value]
"""A value for each of some variables. The evidence is an assignment, and so is a table's row."""

_MOST_LISTED = 8


class Domains(Mapping[Variable, tuple[Value, ...]]):
    """A mapping from each variable to its values.

    It is immutable, so all the factors of a net can share it. A domain is checked only when it is
    first used, so making a factor does not take longer as the net grows.
    """

    def __init__(self, domains: Mapping[Variable, Iterable[Value]]) -> None:
        if not isinstance(domains, Mapping):
            raise InputError(
                f"the domains are {reprlib.repr(domains)}, and must be a dict from each variable "
                "to its values."
            )
        self._given = dict(domains)
        self._indices: dict[Variable, dict[Value, int]] = {}

    @classmethod
    def of(cls, domains: Mapping[Variable, Iterable[Value]]) -> "Domains":
        """Return a mapping as `Domains`, without copying it if it has that type already."""
        return domains if isinstance(domains, cls) else cls(domains)

    def indices(self, variable: Variable) -> Mapping[Value, int]:
        """Return a mapping from each value of a variable to its index in the domain."""
        if variable not in self._indices:
            if variable not in self._given:
                error = unknown_variable(variable, self._given, "the domains have")
                raise tagged("domain-missing", error)
            self._indices[variable] = _index_values(variable, self._given[variable])
        return self._indices[variable]

    def check(self, variable: Variable, value: Value) -> None:
        """Raise an `InputError` unless the variable can take this value."""
        if value not in self[variable]:
            raise InputError(
                f"{variable} cannot be {reprlib.repr(value)}. "
                f"Its values are {format_list(map(repr, self[variable]))}."
            )

    def as_dict(self) -> dict[Variable, list[Value]]:
        """Return a dict of lists, which the caller may change."""
        # A domain that was given as an iterator is used up once it has been indexed.
        return {name: list(self._indices.get(name, given)) for name, given in self._given.items()}

    def __getitem__(self, variable: Variable) -> tuple[Value, ...]:
        if variable not in self._given:
            raise KeyError(variable)
        return tuple(self.indices(variable))

    def __iter__(self) -> Iterator[Variable]:
        return iter(self._given)

    def __len__(self) -> int:
        return len(self._given)


def _index_values(variable: Variable, domain: Iterable[Value]) -> dict[Value, int]:
    """Return the index of each value in a domain, or raise an `InputError` if it is unusable."""
    if not isinstance(domain, Iterable):
        raise InputError(f"the domain of {variable} is {domain!r}, and must be a list of values.")
    values = list(domain)
    if not values:
        raise InputError(f"the domain of {variable} is empty. A variable needs at least one value.")
    try:
        [(commonest, count)] = Counter(values).most_common(1)
    except TypeError:
        message = (
            f"the domain of {variable} is {reprlib.repr(values)}, whose values cannot be the keys "
            "of a dict. Write each as a tuple, a string or a number."
        )
        raise tagged("value-unhashable", InputError(message)) from None
    if count > 1:
        message = f"the domain of {variable} has {commonest!r} more than once."
        raise tagged("value-repeated", InputError(message))
    return {value: index for index, value in enumerate(values)}


def variables_in(names: Variable | Iterable[Variable]) -> tuple[Variable, ...]:
    """Return one name, or a collection of names, as a tuple without repeats.

    A set is sorted, so that the rows of a factor are in the same order in every run.
    """
    if isinstance(names, str):
        return (names,)
    if isinstance(names, Iterable):
        ordered = sorted(names, key=str) if isinstance(names, set | frozenset) else list(names)
        if all(isinstance(name, Hashable) for name in ordered):
            return tuple(dict.fromkeys(ordered))
    message = f"the variables are {reprlib.repr(names)}, and must be a flat list of names."
    raise tagged("no-names", InputError(message))


def unknown_variable(variable: object, known: Iterable[Variable], owner: str) -> InputError:
    """Return the error for a name that is not known. `owner` is a phrase such as "the net has"."""
    names = [str(name) for name in known]
    hint = suggest(str(variable), names)
    if not hint.startswith("Did you mean"):  # A net may have too many variables to list them all.
        hint = f"The variables are {format_list(names) or 'none'}."
    return InputError(f"{owner} no variable {variable!r}. {hint}")


def format_list(items: Iterable[object]) -> str:
    """Return the first few items with commas between them, and say how many more there are."""
    texts = [str(item) for item in items]
    shown = ", ".join(texts[:_MOST_LISTED])
    if len(texts) <= _MOST_LISTED:
        return shown
    return f"{shown} and {len(texts) - _MOST_LISTED:,} more"


def format_assignment(assignment: Assignment) -> str:
    """Return an assignment as text, such as `Rain=True, Grass='wet'`."""
    return format_list(f"{variable}={value!r}" for variable, value in assignment.items())
