"""The cause of an exception, from its message and from the values on the student's line."""

import linecache
import re
import reprlib
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from difflib import get_close_matches
from types import BuiltinMethodType, FrameType, MethodType, ModuleType

from ghostbusters.errors import InputError, tag_of
from ghostbusters.submission.cause import Cause, Explained

KEPT_NONE = Cause(
    "kept-none",
    "You keep the result of a call such as normalize() or shuffle(), "
    "which works in place and returns None.",
)
DRAW_FROM_NOTHING = Cause(
    "draw-from-nothing", "You draw from weights that are all 0, or from none at all."
)
DIVISION_BY_ZERO = Cause("division-by-zero", "You divide by a value that is 0 in this call.")
_NOT_CALLED = Cause(
    "method-not-called",
    "A method is used as if it were its result: the () that calls it is missing.",
)
_IN_PLACE = r"(\.normalize\(\)|\b(shuffle|sort|append|extend|reverse|initializeUniformly)\(.*\))"
_GIVEN = r"(get[A-Z]\w*|initializeUniformly|sample|samples|normalize|total|argMax)"
_NUMBER = r"'(int|float)'"

# Python's own errors. The first pattern that is found in "Type: message" gives the cause, and its
# groups fill the sentence.
_BY_MESSAGE = {
    r"^(Indentation|Tab)Error": Cause(
        "indentation", "A line's indentation does not fit the lines around it."
    ),
    r"^SyntaxError: Missing parentheses": Cause(
        "print-statement", "A print statement has no parentheses, as in Python 2."
    ),
    r"^SyntaxError: expected ':'": Cause(
        "colon-missing", "A line that opens a block has no colon at its end."
    ),
    r"^SyntaxError: .*(never closed|unmatched|does not match)": Cause(
        "brackets-unpaired", "The brackets do not pair up."
    ),
    r"^SyntaxError: .*Maybe you meant '=='": Cause(
        "assignment-for-comparison", "A comparison is written with = in place of ==."
    ),
    r"^RecursionError": Cause(
        "endless-recursion", "A method calls itself again and again, with no end."
    ),
    r"^(ModuleNotFound|Import)Error": Cause(
        "import-missing", "You import something that is not there when you are graded."
    ),
    r"^UnboundLocalError": Cause(
        "variable-unset", "A variable is read on a path where it has not been given a value yet."
    ),
    r"changed size during|keys changed during": Cause(
        "keys-changed-in-loop",
        "You add or remove keys of a distribution while looping over it. "
        "Build the new belief apart from the old one.",
    ),
    rf"{_GIVEN}\(\) missing \d+ required \w+ argument": Cause(
        "argument-missing", r"Your call of \1 leaves out an argument."
    ),
    rf"{_GIVEN}\(\) takes .* given": Cause(
        "too-many-arguments", r"Your call of \1 has too many arguments."
    ),
    r"\(\) (missing \d+ required|takes .* given|got an unexpected)|expected .* arguments?, got": (
        Cause("wrong-arguments", "A call's arguments are not the ones that its function takes.")
    ),
    r"'(builtin_function_or_)?method'|'function' object": _NOT_CALLED,
    r"'(\w+)' object is not callable": Cause(
        "value-called", r"You call a value of type \1 as if it were a method."
    ),
    r"unhashable type: 'list'": Cause(
        "list-as-key", "A list is used as a key, where a cell or a particle is a tuple."
    ),
    r"unhashable type: '\w*(Distribution|Counter|dict)'": Cause(
        "distribution-as-key",
        "A whole distribution is used as a key, where one cell of it is needed.",
    ),
    r"'tuple' object does not support item assignment": Cause(
        "tuple-assigned",
        "You assign to an entry of a tuple, which cannot change. Make a list of it first.",
    ),
    r"'float' object cannot be interpreted as an integer|by non-int of type 'float'"
    r"|indices must be integers or slices, not float": Cause(
        "float-as-count",
        "A float is used as a count or an index. Note that / gives a float, and // a whole number.",
    ),
    r"'(list|tuple)' object cannot be interpreted as an integer": Cause(
        "list-as-count", r"A \1 is used where a count is needed, as in range() with no len()."
    ),
    r"(list|tuple) indices must be integers or slices, not tuple": (
        Cause("list-indexed-by-cell", r"A \1 is indexed by a cell, as if it were a distribution.")
    ),
    r"cannot unpack non-iterable|values to unpack": Cause(
        "wrong-unpacking",
        "A loop or an assignment unpacks something that does not have that many parts.",
    ),
    rf"{_NUMBER} object (is not (iterable|subscriptable)|does not support item)"
    rf"|of type {_NUMBER} has no len": (
        Cause(
            "number-as-collection",
            "A number is used where a cell, a list or a distribution is needed.",
        )
    ),
    r"'(GameState|bool|str)' (object is not (iterable|subscriptable)|has no len)": Cause(
        "value-as-collection", r"A \1 is used where a cell, a list or a distribution is needed."
    ),
    r"indices must be integers": Cause(
        "index-not-whole", "A list is indexed by something that is not a whole number."
    ),
    r"'(generator|\w*\.?product|map|zip|dict_\w+|set)' (object is not subscript|has no len)": (
        Cause("iterator-as-list", r"A \1 is used as if it were a list. Pass it to list() first.")
    ),
    r"(unsupported operand .*|not supported between instances of|only concatenate) .*"
    r"\b(tuple|list|str|dict|GameState|DiscreteDistribution)\b": Cause(
        "mixed-arithmetic",
        r"A \2 takes part in arithmetic or a comparison with a value of another kind.",
    ),
    r"Total of weights must be greater": DRAW_FROM_NOTHING,
    r"number of weights does not match": Cause(
        "weights-miscounted", "Your weights and your particles differ in number."
    ),
    r"Sample larger than population": Cause(
        "sample-without-replacement",
        "random.sample draws without replacement, and is asked for more than there are.",
    ),
    r"\b(min|max)\(\) .*empty": Cause(
        "extreme-of-nothing", r"The list that you take the \1 of is empty."
    ),
    r"^ZeroDivisionError": DIVISION_BY_ZERO,
}

# The library's own errors are known by their tags.
_BY_TAG = {
    "no-weight": DRAW_FROM_NOTHING,
    "bad-weight": Cause(
        "weight-invalid", "A weight that you draw with is negative, infinite or not a number."
    ),
    "no-move": Cause(
        "successor-of-no-move",
        "Actions.getSuccessor is given something else than a cell and then a move.",
    ),
    "no-floor": Cause(
        "move-from-no-cell", "A ghost's move is asked for from something that is not its cell."
    ),
}


def cause_of(error: BaseException, frames: Sequence[tuple[FrameType, int]]) -> Cause | None:
    """The cause, if it can be told. `frames` are the student's, innermost last."""
    if isinstance(error, Explained):
        return error.cause
    if isinstance(error, InputError) and isinstance(error.__cause__, SyntaxError):
        return cause_of(error.__cause__, ())
    if tag_of(error) or isinstance(error, InputError | NotImplementedError):
        return _BY_TAG.get(tag_of(error))
    if frames:
        with suppress(Exception):  # Looking at a student's values can run any code of theirs.
            for found in _by_values(error, _Line(*frames[-1])):
                return found
    for pattern, cause in _BY_MESSAGE.items():
        if match := re.search(pattern, f"{type(error).__name__}: {error}"):
            return Cause(cause.id, match.expand(cause.sentence))
    return None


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


def _by_values(error: BaseException, line: _Line) -> Iterator[Cause]:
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
                yield Cause(
                    "key-missing",
                    "A plain dict has no entry for a key that you read. "
                    "In a DiscreteDistribution, a missing key reads 0.",
                    f"Here that is {name}.",
                )
    elif isinstance(error, IndexError):
        sizes = [
            f"{name} has length {len(value)}, and is indexed by {index}"
            + "".join(f", where {k} is {v}" for k, v in line.values.items() if _is_in(k, v, index))
            for name, value, index in line.lookups()
            if isinstance(value, list | tuple)
        ]
        if sizes:
            yield Cause(
                "index-past-end",
                "An index runs past the end of a list or a tuple.",
                "; ".join(sizes) + ".",
            )
    elif "unpack" in message:
        looped = re.findall(r"for .*,.* in ([\w.]+)\s*[:\]\)]", line.text)
        if any(isinstance(line.values.get(name), dict) for name in looped):
            yield Cause(
                "items-missing",
                "A loop over a distribution gives only its keys. For pairs, use .items().",
            )


def _is_in(name: str, value: object, index: str) -> bool:
    return isinstance(value, int) and name in re.findall(r"[\w.]+", index)


def _about_none(line: _Line) -> Iterator[Cause]:
    if re.search(rf"{_IN_PLACE}\s*[.\[]|\bin\b.*{_IN_PLACE}", line.text):
        yield KEPT_NONE
    nones = [name for name, value in line.values.items() if value is None]
    for name in nones:
        for number, text in enumerate(line.source, start=1):
            if re.match(rf"\s*{re.escape(name)}\s*=[^=#]*{_IN_PLACE}\s*(#|$)", text):
                yield KEPT_NONE.with_evidence(f"Line {number} makes {name} None.")
            returner = re.match(rf"\s*{re.escape(name)}\s*=\s*(?:self\.)?(\w+)\(", text)
            if returner and (at := _returns_none_at(returner[1], line.source)):
                yield KEPT_NONE.with_evidence(f"Line {at} returns that, which makes {name} None.")
    for name in nones:
        if re.search("observation|reading|noisy|obs$", name, re.IGNORECASE):
            yield Cause(
                "none-as-number",
                "A reading of None, which means a capture, is used as if it were a number.",
            )
        yield Cause(
            "value-is-none",
            "A value is None where it is used: nothing set it, or returned it.",
            f"That is {name}.",
        )


def _returns_none_at(function: str, source: list[str]) -> int | None:
    """The line at which a function returns the result of a call that works in place."""
    current = None
    for number, text in enumerate(source, start=1):
        if heading := re.match(r"\s*def (\w+)", text):
            current = heading[1]
        if current == function and re.match(rf"\s*return [\w.]*{_IN_PLACE}\s*(#|$)", text):
            return number
    return None


def _about_a_name(name: str, line: _Line) -> Cause:
    if hasattr(line.names.get("self"), name):
        return Cause(
            "self-missing",
            "An attribute or a method is used with no self. in front.",
            f"Write self.{name}.",
        )
    return Cause(
        "name-undefined",
        "A name is used that is neither defined here nor imported.",
        _which(name, line.names),
    )


def _which(name: str, known: Iterable[str]) -> str:
    near = get_close_matches(name, [one for one in known if one[0] != "_"], n=1, cutoff=0.75)
    return f"That is {name}." + "".join(f" Did you mean {one}?" for one in near)


def _about_an_attribute(name: str, owner: object, line: _Line) -> Cause:
    kind = type(owner).__name__
    if isinstance(owner, MethodType | BuiltinMethodType):
        return _NOT_CALLED
    if type(owner) in (dict, list, tuple, int, float, Counter, defaultdict):
        wanted = name in ("normalize", "sample", "samples", "total", "argMax", "items")
        return Cause(
            "plain-type-as-distribution" if wanted else "plain-type-as-another",
            f"A plain {kind} is used as if it were "
            + ("a DiscreteDistribution." if wanted else "of another type."),
            f"It has no {name}, and is {reprlib.repr(owner)}.",
        )
    if owner is line.names.get("self"):
        return Cause(
            "attribute-unset",
            "You read an attribute of self that nothing has set.",
            _which(name, dir(owner)),
        )
    what = "module" if isinstance(owner, ModuleType) else kind
    return Cause(
        "attribute-unknown",
        f"You ask a {what} for a method or attribute that it lacks.",
        _which(name, dir(owner)),
    )
