"""The cause of an exception, from its message and from the values on the student's line."""

import linecache
import re
import reprlib
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from difflib import get_close_matches
from types import FrameType, ModuleType

from ghostbusters.errors import InputError


class Explained(InputError):
    """A fault in what student code left behind, found by someone who knows its cause."""

    def __init__(self, message: str, cause: str) -> None:
        super().__init__(message)
        self.cause = cause


KEPT_NONE = (
    "You keep the result of a call such as normalize() or shuffle(), "
    "which works in place and returns None."
)
_IN_PLACE = r"(\.normalize\(\)|\b(shuffle|sort|append|extend|reverse|initializeUniformly)\(.*\))"
_GIVEN = r"(get[A-Z]\w*|initializeUniformly|sample|samples|normalize|total|argMax)"
_NUMBER = r"'(int|float)'"

# The first pattern that is found in "Type: message" gives the sentence, filled with its groups.
_BY_MESSAGE = {
    r"^(Indentation|Tab)Error": "A line's indentation does not fit the lines around it.",
    r"^SyntaxError: Missing parentheses": "A print statement has no parentheses, as in Python 2.",
    r"^SyntaxError: expected ':'": "A line that opens a block has no colon at its end.",
    r"^SyntaxError: .*(never closed|unmatched|does not match)": "The brackets do not pair up.",
    r"^SyntaxError: .*Maybe you meant '=='": "A comparison is written with = in place of ==.",
    r"^RecursionError": "A method calls itself again and again, with no end.",
    r"^(ModuleNotFound|Import)Error": "You import something that is not there when you are graded.",
    r"^UnboundLocalError": "A variable is read on a path where it has not been given a value yet.",
    r"changed size during|keys changed during": (
        "You add or remove keys of a distribution while looping over it. "
        "Build the new belief apart from the old one."
    ),
    rf"{_GIVEN}\(\) missing \d+ required \w+ arguments?: (.*)": r"Your call of \1 leaves out \2.",
    rf"{_GIVEN}\(\) takes .* given": r"Your call of \1 has too many arguments.",
    r"\(\) (missing \d+ required|takes .* given|got an unexpected)|expected .* arguments?, got": (
        "A call's arguments are not the ones that its function takes."
    ),
    r"'(builtin_function_or_)?method'|'function' object": (
        "A method is used as if it were its result: the () that calls it is missing."
    ),
    r"'(\w+)' object is not callable": r"You call a value of type \1 as if it were a method.",
    r"unhashable type: 'list'": "A list is used as a key, where a cell or a particle is a tuple.",
    r"unhashable type: '\w*(Distribution|Counter|dict)'": (
        "A whole distribution is used as a key, where one cell of it is needed."
    ),
    r"'tuple' object does not support item assignment": (
        "You assign to an entry of a tuple, which cannot change. Make a list of it first."
    ),
    r"'float' object cannot be interpreted as an integer|by non-int of type 'float'"
    r"|indices must be integers or slices, not float": (
        "A float is used as a count or an index. Note that / gives a float, and // a whole number."
    ),
    r"'(list|tuple)' object cannot be interpreted as an integer": (
        r"A \1 is used where a count is needed, as in range() with no len()."
    ),
    r"(list|tuple) indices must be integers or slices, not tuple": (
        r"A \1 is indexed by a cell, as if it were a distribution."
    ),
    r"cannot unpack non-iterable|values to unpack": (
        "A loop or an assignment unpacks something that does not have that many parts."
    ),
    rf"{_NUMBER} object (is not (iterable|subscriptable)|does not support item)"
    rf"|of type {_NUMBER} has no len": (
        "A number is used where a cell, a list or a distribution is needed."
    ),
    r"'(GameState|bool|str)' (object is not (iterable|subscriptable)|has no len)": (
        r"A \1 is used where a cell, a list or a distribution is needed."
    ),
    r"indices must be integers": "A list is indexed by something that is not a whole number.",
    r"'(generator|\w*\.?product|map|zip|dict_\w+|set)' (object is not subscript|has no len)": (
        r"A \1 is used as if it were a list. Pass it to list() first."
    ),
    r"(unsupported operand .*|not supported between instances of|only concatenate) .*"
    r"\b(tuple|list|str|dict|GameState|DiscreteDistribution)\b": (
        r"A \2 takes part in arithmetic or a comparison with a value of another kind."
    ),
    r"cannot sample: the distribution is empty|Total of weights must be greater|all of them are": (
        "You draw from weights that are all 0, or from none at all."
    ),
    r"a weight is negative": "A weight that you draw with is negative, infinite or not a number.",
    r"number of weights does not match": "Your weights and your particles differ in number.",
    r"Sample larger than population": (
        "random.sample draws without replacement, and is asked for more than there are."
    ),
    r"\b(min|max)\(\) .*empty": r"The list that you take the \1 of is empty.",
    r"^ZeroDivisionError": "You divide by a value that is 0 in this call.",
    r"is not a move\.": "Actions.getSuccessor is given something else than a cell and then a move.",
    r"is not a floor cell of": "A ghost's move is asked for from something that is not its cell.",
}


def cause_of(error: BaseException, frames: Sequence[tuple[FrameType, int]]) -> tuple[str, str]:
    """A sentence, or else "", and what bears it out. `frames` are the student's, innermost last."""
    if isinstance(error, Explained):
        return error.cause, ""
    if isinstance(error, InputError) and isinstance(error.__cause__, SyntaxError):
        return cause_of(error.__cause__, ())
    if isinstance(error, InputError | NotImplementedError):
        return "", ""
    if frames:
        with suppress(Exception):  # Looking at a student's values can run any code of theirs.
            for found in _by_values(error, _Line(*frames[-1])):
                return found
    for pattern, sentence in _BY_MESSAGE.items():
        if match := re.search(pattern, f"{type(error).__name__}: {error}"):
            return match.expand(sentence), ""
    return "", ""


class _Line:
    """The student's line that raised, with the values of the names on it."""

    def __init__(self, frame: FrameType, number: int) -> None:
        self.source = linecache.getlines(frame.f_code.co_filename)
        self.text = self.source[number - 1].partition("#")[0]
        self.names = {**frame.f_globals, **frame.f_locals}
        caller = frame.f_back
        if caller and frame.f_code.co_name.startswith("<"):  # A comprehension or a lambda.
            self.names = {**caller.f_locals, **self.names}
        if "self" in self.names:
            attributes = vars(self.names["self"])
            self.names |= {f"self.{name}": value for name, value in attributes.items()}
        words = re.findall(r"(?<![\w.])(?:self\.)?\w+", self.text)
        self.values = {word: self.names[word] for word in words if word in self.names}

    def lookups(self) -> Iterator[tuple[str, object, str]]:
        """Each `name[...]` on the line: the name, its value, and the text in the brackets."""
        for name, index in re.findall(r"(?<![\w.])((?:self\.)?\w+)\[(?=([^\[\]]*))", self.text):
            if name in self.values:
                yield name, self.values[name], index


def _by_values(error: BaseException, line: _Line) -> Iterator[tuple[str, str]]:
    message = str(error)
    if "NoneType" in message:
        yield from _about_none(line)
    elif type(error) is NameError and error.name:
        yield _about_a_name(error.name, line)
    elif isinstance(error, AttributeError) and error.name:
        yield _about_an_attribute(error.name, error.obj, line)
    elif isinstance(error, KeyError):
        for name, value, _ in line.lookups():
            if type(value) is dict and error.args[0] not in value:
                yield (
                    "A plain dict has no entry for a key that you read. "
                    "In a DiscreteDistribution, a missing key reads 0.",
                    f"Here that is {name}.",
                )
    elif isinstance(error, IndexError):
        sizes = [
            f"{name} has {len(value)} entries, and is indexed by {index}"
            + "".join(f", where {k} is {v}" for k, v in line.values.items() if _is_in(k, v, index))
            for name, value, index in line.lookups()
            if isinstance(value, list | tuple)
        ]
        if sizes:
            yield "An index runs past the end of a list or a tuple.", "; ".join(sizes) + "."
    elif "unpack" in message:
        looped = re.findall(r"for .*,.* in ([\w.]+)\s*[:\]\)]", line.text)
        if any(isinstance(line.values.get(name), dict) for name in looped):
            yield "A loop over a distribution gives only its keys. For pairs, use .items().", ""


def _is_in(name: str, value: object, index: str) -> bool:
    return isinstance(value, int) and name in re.findall(r"[\w.]+", index)


def _about_none(line: _Line) -> Iterator[tuple[str, str]]:
    if re.search(rf"{_IN_PLACE}\s*[.\[]|\bin\b.*{_IN_PLACE}", line.text):
        yield KEPT_NONE, ""
    nones = [name for name, value in line.values.items() if value is None]
    for name in nones:
        for number, text in enumerate(line.source, start=1):
            if re.match(rf"\s*{re.escape(name)}\s*=[^=#]*{_IN_PLACE}\s*(#|$)", text):
                yield KEPT_NONE, f"Line {number} makes {name} None."
    for name in nones:
        if re.search("observation|reading|noisy|obs$", name, re.IGNORECASE):
            yield "A reading of None, which means a capture, is used as if it were a number.", ""
        yield (
            "A value is None where it is used: nothing set it, or returned it.",
            f"That is {name}.",
        )


def _about_a_name(name: str, line: _Line) -> tuple[str, str]:
    if hasattr(line.names.get("self"), name):
        return "An attribute or a method is used with no self. in front.", f"Write self.{name}."
    return "A name is used that is neither defined here nor imported.", _which(name, line.names)


def _which(name: str, known: Iterable[str]) -> str:
    near = get_close_matches(name, [one for one in known if one[0] != "_"], n=1, cutoff=0.75)
    return f"That is {name}." + "".join(f" Did you mean {one}?" for one in near)


def _about_an_attribute(name: str, owner: object, line: _Line) -> tuple[str, str]:
    kind = type(owner).__name__
    if callable(owner) and kind in ("method", "builtin_function_or_method"):
        return "A method is used as if it were its result: the () that calls it is missing.", ""
    if type(owner) in (dict, list, tuple, int, float) or kind in ("Counter", "defaultdict"):
        wanted = name in ("normalize", "sample", "samples", "total", "argMax", "items")
        return (
            f"A plain {kind} is used as if it were "
            + ("a DiscreteDistribution." if wanted else "of another type."),
            f"It has no {name}, and is {reprlib.repr(owner)}.",
        )
    if owner is line.names.get("self"):
        return "You read an attribute of self that nothing has set.", _which(name, dir(owner))
    what = "module" if isinstance(owner, ModuleType) else kind
    return f"You ask a {what} for a method or attribute that it lacks.", _which(name, dir(owner))
