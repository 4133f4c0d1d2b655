"""The causes that can be read from an exception, for the code of any question.

A cause is named only if the exception's message, or the values on the student's line, prove it.
`SENTENCES` is the table of these causes, and `cause_of` chooses among them. Each cause has an
example in tests/submission/test_error_causes.py.
"""

import linecache
import re
import reprlib
import traceback
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from difflib import get_close_matches
from types import FrameType

from ghostbusters.errors import InputError, tag_of
from ghostbusters.submission.cause import Cause, Explained

Frame = tuple[FrameType, int]
"""One frame of a traceback, with the number of the line that it was running."""

SENTENCES = {
    # The file cannot be read.
    "indentation": "A line's indentation does not fit the lines around it.",
    "print-statement": "A print statement has no parentheses, as in Python 2.",
    "colon-missing": "A line that opens a block has no colon at its end.",
    "brackets-unpaired": "The brackets do not pair up.",
    "import-missing": "You import a module that is not there when you are graded.",
    # A name is missing.
    "name-undefined": "You use a name that is neither defined here nor imported.",
    "self-missing": "You use an attribute or a method without self. in front of it.",
    "variable-unset": "You read a variable on a path where it has not been given a value yet.",
    "attribute-unset": "You read an attribute of self that has not been set.",
    "attribute-unknown": "You ask a value for a method or an attribute that it does not have.",
    # A call is wrong.
    "argument-missing": "A call leaves out an argument that its function needs.",
    "too-many-arguments": "A call has more arguments than its function takes.",
    "method-not-called": "You use a method as if it were its result: the () is missing.",
    "value-called": "You call a value with () as if it were a method.",
    "successor-of-no-move": "You give Actions.getSuccessor something other than a cell and a move.",
    # A value is None.
    "kept-none": (
        "You keep the result of a call such as normalize() or shuffle(), which works in place "
        "and returns None."
    ),
    "none-as-number": "You use a reading of None, which means a capture, as if it were a number.",
    # A value has the wrong type.
    "plain-type-as-distribution": (
        "You use a plain dict or list as if it were a DiscreteDistribution."
    ),
    "list-as-key": "You use a list as a key. A cell or a particle must be a tuple.",
    "distribution-as-key": "You use a whole distribution as a key, where one cell is needed.",
    "tuple-assigned": (
        "You assign to an entry of a tuple, which cannot change. Make a list of it first."
    ),
    "float-as-count": (
        "You use a float as a count or an index. Note that / gives a float, and // a whole number."
    ),
    "list-as-count": "You use a list or a tuple where a number is needed, such as its len().",
    "list-indexed-by-cell": "You index a list or a tuple by a tuple, as if it were a distribution.",
    "number-as-collection": "You use a number where a cell, a list or a distribution is needed.",
    "iterator-as-list": "You use an iterator, a view or a set as a list. Pass it to list() first.",
    # A collection does not hold what the code expects.
    "key-missing": (
        "You read a key that a plain dict does not have. In a DiscreteDistribution, a missing key "
        "has weight 0."
    ),
    "index-past-end": "An index runs past the end of a list or a tuple.",
    "keys-changed-in-loop": "You add or remove keys of a distribution while you loop over it.",
    "extreme-of-nothing": "You take the min or the max of an empty collection.",
    "division-by-zero": "You divide by a value that is 0 in this call.",
    # A random draw is impossible.
    "draw-from-nothing": "You draw from weights that are all 0, or from no weights at all.",
    "weight-invalid": "You draw with a weight that is negative, infinite or not a number.",
    "weights-miscounted": "You draw with a list of weights that is not as long as the outcomes.",
    "sample-without-replacement": (
        "You ask random.sample for more items than there are. It draws without replacement."
    ),
    "numpy-choice-of-tuples": (
        "You give numpy's choice a list of tuples, but it only takes a flat list. Draw indices "
        "with it, or use random.choices."
    ),
}

# The library's own errors are recognized by their tags.
_IDS_BY_TAG = {
    "no-weight": "draw-from-nothing",
    "bad-weight": "weight-invalid",
    "no-move": "successor-of-no-move",
}

# Other errors are recognized by a pattern in the text "Type: message". The first match wins.
_IDS_BY_MESSAGE = {
    r"^(Indentation|Tab)Error": "indentation",
    r"^SyntaxError: Missing parentheses in call to 'print'": "print-statement",
    r"^SyntaxError: expected ':'": "colon-missing",
    r"^SyntaxError: .*(never closed|unmatched|does not match)": "brackets-unpaired",
    r"^UnboundLocalError": "variable-unset",
    r"^TypeError: .*\(\) missing \d+ required": "argument-missing",
    r"^TypeError: .*\(\) takes .* positional arguments? but": "too-many-arguments",
    r"^(Type|Attribute)Error: .*'(builtin_function_or_)?method'": "method-not-called",
    r"^TypeError: '(?!NoneType|module)\w+' object is not callable": "value-called",
    r"unhashable type: 'list'": "list-as-key",
    r"unhashable type: '\w*(Distribution|Counter)'": "distribution-as-key",
    r"'tuple' object does not support item assignment": "tuple-assigned",
    r"'float' object cannot be interpreted as an integer": "float-as-count",
    r"indices must be integers or slices, not float": "float-as-count",
    r"'(list|tuple)' object cannot be interpreted as an integer": "list-as-count",
    r"(list|tuple) indices must be integers or slices, not tuple": "list-indexed-by-cell",
    r"'(int|float)' object is not (iterable|subscriptable)": "number-as-collection",
    r"cannot unpack non-iterable (int|float)|'(int|float)' has no len": "number-as-collection",
    r"'(generator|[\w.]*product|map|zip|dict_\w+|set)' (object is not subscript|has no len)": (
        "iterator-as-list"
    ),
    r"^RuntimeError: dictionary (changed size|keys changed) during": "keys-changed-in-loop",
    r"^ValueError: (min|max)\(\) .*empty": "extreme-of-nothing",
    r"Total of weights must be greater": "draw-from-nothing",
    r"number of weights does not match": "weights-miscounted",
    r"Sample larger than population": "sample-without-replacement",
    r"^ValueError: '?a'? must be 1-dimensional": "numpy-choice-of-tuples",
}

# These messages prove a cause only if the student's own line raised the exception. Inside a
# library, the same message can follow from any wrong argument.
_IDS_BY_MESSAGE_ON_STUDENT_LINE = {
    r"^ModuleNotFoundError": "import-missing",
    r"^ZeroDivisionError": "division-by-zero",
    r"^IndexError: (list|tuple) (assignment )?index out of range": "index-past-end",
}

_CALL_THAT_RETURNS_NONE = r"(\.normalize\(\)|\brandom\.shuffle\([\w.]+\)|\.(sort|reverse)\(\))"
_DISTRIBUTION_METHODS = ("normalize", "sample", "samples", "total", "argMax")


def cause_of(error: BaseException, frames: Sequence[Frame]) -> Cause | None:
    """Return the cause of an exception, or None if nothing proves one.

    `frames` are the frames of the student's own code, with the innermost last.
    """
    if isinstance(error, Explained):
        return error.cause
    if isinstance(error, InputError) and isinstance(error.__cause__, SyntaxError):
        return cause_of(error.__cause__, ())
    if tag_of(error) in _IDS_BY_TAG:
        return error_cause(_IDS_BY_TAG[tag_of(error)])
    if tag_of(error) or isinstance(error, InputError | NotImplementedError):
        return None  # The message of such an error already says all that is known.

    all_frames = list(traceback.walk_tb(error.__traceback__))
    was_raised_on_student_line = bool(frames) and frames[-1] == all_frames[-1]
    if was_raised_on_student_line:
        cause = _cause_from_values(error, _StudentLine(*frames[-1]))
        cause = cause or _cause_from_message(error, _IDS_BY_MESSAGE_ON_STUDENT_LINE)
        if cause:
            return cause
    return _cause_from_message(error, _IDS_BY_MESSAGE)


def error_cause(cause_id: str, evidence: str = "") -> Cause:
    """Return the cause that has this id in `SENTENCES`."""
    return Cause(cause_id, SENTENCES[cause_id], evidence)


def name_set_to_none(source_line: str) -> str | None:
    """Return the name to which a line assigns the result of a call that works in place.

    >>> name_set_to_none("self.beliefs = posterior.normalize()")
    'self.beliefs'
    >>> name_set_to_none("posterior.normalize()") is None
    True
    """
    assignment = re.match(
        rf"\s*([\w.]+)\s*=\s*[\w.]*{_CALL_THAT_RETURNS_NONE}\s*(#|$)", source_line
    )
    return assignment[1] if assignment else None


def _cause_from_message(error: BaseException, ids_by_pattern: dict[str, str]) -> Cause | None:
    text = f"{type(error).__name__}: {error}"
    for pattern, cause_id in ids_by_pattern.items():
        if re.search(pattern, text):
            return error_cause(cause_id)
    return None


class _StudentLine:
    """The student's line that raised an exception, and the variables that it could see."""

    def __init__(self, frame: FrameType, number: int) -> None:
        filename = frame.f_code.co_filename
        self.text = linecache.getline(filename, number).partition("#")[0]
        # A comprehension or a lambda may have a frame of its own, whose caller is its function.
        is_nested = frame.f_code.co_name.startswith("<")
        function_frame = (frame.f_back or frame) if is_nested else frame
        first_number = function_frame.f_code.co_firstlineno
        if function_frame.f_code.co_filename != filename:  # A library called the student's lambda.
            first_number = frame.f_code.co_firstlineno
        self.earlier_lines = {
            earlier: linecache.getline(filename, earlier) for earlier in range(first_number, number)
        }
        """The text of each line above this one in the same function, by its number."""

        self.variables = dict(frame.f_globals)
        self.variables.update(function_frame.f_locals)
        self.variables.update(frame.f_locals)
        self.instance = self.variables.get("self")
        for name, value in getattr(self.instance, "__dict__", {}).items():
            self.variables[f"self.{name}"] = value

    def values(self, followed_by: str = "") -> dict[str, object]:
        r"""Return the variables on this line, or those that are `followed_by` a regular expression.

        In `x = table[key]`, for example, `table` is the only variable that is followed by `\[`.
        """
        names = re.findall(rf"(?<![\w.])((?:self\.)?\w+)(?={followed_by})", self.text)
        return {name: self.variables[name] for name in names if name in self.variables}


def _cause_from_values(error: BaseException, line: _StudentLine) -> Cause | None:
    """Return the cause that the values on the student's line prove, if there is one."""
    if isinstance(error, TypeError | AttributeError) and "NoneType" in str(error):
        return _cause_of_none(str(error), line)
    if type(error) is NameError and error.name:
        return _cause_of_missing_name(error.name, line)
    if isinstance(error, AttributeError) and error.name:
        return _cause_of_missing_attribute(error.name, error.obj, line)
    if isinstance(error, KeyError):
        indexed = line.values(followed_by=r"\[")
        plain_dicts = [name for name, value in indexed.items() if type(value) is dict]
        if len(plain_dicts) == 1:
            return error_cause("key-missing", f"The plain dict is {plain_dicts[0]}.")
    return None


def _cause_of_none(message: str, line: _StudentLine) -> Cause | None:
    """Return the origin of a None, provided that the line holds only one."""
    # This finds a None that is used at once, as in `belief.normalize().sample()`.
    if re.search(rf"{_CALL_THAT_RETURNS_NONE}[.\[]", line.text):
        return error_cause("kept-none")
    names = [name for name, value in line.values().items() if value is None]
    if len(names) != 1:
        return None
    (name,) = names
    for number, text in line.earlier_lines.items():
        if name_set_to_none(text) == name:
            return error_cause("kept-none", f"Line {number} makes {name} None.")
    is_reading = name in ("observation", "noisyDistance")  # These are the assignment's own names.
    if is_reading and re.search("operand|not supported between", message):
        return error_cause("none-as-number")
    return None


def _cause_of_missing_name(name: str, line: _StudentLine) -> Cause:
    if line.instance is not None and name in dir(line.instance):
        return error_cause("self-missing", f"Write self.{name}.")
    return error_cause("name-undefined", _name_with_suggestion(name, line.variables))


def _cause_of_missing_attribute(name: str, owner: object, line: _StudentLine) -> Cause | None:
    if owner is line.instance:
        return error_cause("attribute-unset", _name_with_suggestion(name, dir(owner)))
    if type(owner) in (dict, list, Counter, defaultdict) and name in _DISTRIBUTION_METHODS:
        evidence = f"The value {reprlib.repr(owner)} has no method {name}."
        return error_cause("plain-type-as-distribution", evidence)
    if type(owner).__name__ in ("method", "builtin_function_or_method"):
        return error_cause("method-not-called")
    return error_cause("attribute-unknown", _name_with_suggestion(name, dir(owner)))


def _name_with_suggestion(name: str, known_names: Iterable[str]) -> str:
    """Return evidence that gives a missing name, and a known name that is spelled much like it."""
    public_names = [known for known in known_names if not known.startswith("_")]
    similar = get_close_matches(name, public_names, n=1, cutoff=0.75)
    if similar:
        return f"The name is {name}. Did you mean {similar[0]}?"
    return f"The name is {name}."
