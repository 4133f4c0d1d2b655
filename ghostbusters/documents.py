"""Reading and writing JSON documents, with errors that point at the faulty value.

>>> document = Field.parse('{"sizes": [3, "x"]}', "a.json")
>>> document["sizes"].entries()[1].number(0, 9)
Traceback (most recent call last):
ghostbusters.errors.InputError: a.json, line 1, sizes[1]: expected a number from 0 to 9, found "x".
"""

import json
import re
from collections.abc import Iterable
from contextlib import suppress
from itertools import count
from typing import Any

from ghostbusters.errors import InputError, suggest

JsonPath = tuple[str | int, ...]
"""The keys and indices that lead from the root of a document to a value."""

_REQUIRED = object()
_STRING_OR_TRAILING_COMMA = re.compile(r'("(?:[^"\\]|\\.)*")|,(?=\s*[]}])')
_PUNCTUATION = re.compile(r"[\s,:]*")


class Field:
    """A value in a JSON document, together with its place in that document.

    Each method that reads the value raises an `InputError` that names the place, if the value is
    not of the kind that is asked for.
    """

    def __init__(self, value: Any, source: str, json_text: str = "", path: JsonPath = ()) -> None:
        self.value = value
        self._source = source
        self._text = json_text
        self._path = path

    @classmethod
    def parse(cls, text: str, source: str) -> "Field":
        """Return the root of a JSON document. `source` names the document in errors.

        A trailing comma is accepted, because deleting the last entry of a list leaves one behind.
        """
        if not text.strip():
            raise InputError(f"{source}, line 1: this file is empty.")
        try:
            with suppress(json.JSONDecodeError):
                return cls(json.loads(text), source, text)
            # Strings are matched and put back, so that a comma inside one is never removed.
            text = _STRING_OR_TRAILING_COMMA.sub(r"\1", text)
            return cls(json.loads(text), source, text)
        except json.JSONDecodeError as error:
            raise InputError(
                f"{source}, line {error.lineno}: this is not valid JSON ({error.msg}). "
                "Was the file cut short or edited?"
            ) from None
        except (RecursionError, ValueError):
            raise InputError(f"{source}: a value is nested too deeply or is too long.") from None

    def error(self, cause: str) -> InputError:
        """Return an error about this value, which names its file, its line and its path."""
        line = f"line {_line_of(self._path, self._text)}" if self._text else ""
        steps = (f"[{step}]" if isinstance(step, int) else f".{step}" for step in self._path)
        where = filter(None, [self._source, line, "".join(steps).lstrip(".")])
        return InputError(f"{', '.join(where)}: {cause}")

    def check_format(self, name: str, newest: int) -> None:
        """Raise `InputError` if the document has another format, or a version after `newest`."""
        if not isinstance(self.value, dict) or self.value.get("format") != name:
            raise self.error(f'this is not a {name.replace("-", " ")}: "format" is not "{name}".')
        version = self["version"].integer(low=1)
        if version > newest:
            raise self["version"].error(
                f"this file has format version {version}, newer than version {newest}, "
                "which this release reads. Upgrade ghostbusters."
            )

    def __getitem__(self, key: str) -> "Field":
        return self.get(key, _REQUIRED)

    def get(self, key: str, default: object) -> "Field":
        """Return a member of this object, or a field that holds `default` if it is missing."""
        value = self._expect(dict, "an object").get(key, default)
        if value is _REQUIRED:
            raise self.error(f'"{key}" is missing.')
        return self._child(key, value)

    def keys(self, allowed: Iterable[str] | None = None) -> list[str]:
        """Return this object's keys. If `allowed` is given, any other key is an error."""
        keys = list(self._expect(dict, "an object"))
        known = keys if allowed is None else list(allowed)
        for key in keys:
            if key not in known:
                raise self.error(f'"{key}" is unknown here. {suggest(key, known)}')
        return keys

    def entries(self, length: int | None = None) -> list["Field"]:
        """Return the entries of this list, which must number `length`, or by default at least 1."""
        values = self._expect(list, "a list")
        if not values or length not in (None, len(values)):
            raise self.error(f"this list has {len(values)} entries and needs {length or 'some'}.")
        return [self._child(i, value) for i, value in enumerate(values)]

    def text(self) -> str:
        """Return this value, which must be a string."""
        return str(self._expect(str, "text"))

    def choice(self, choices: Iterable[str]) -> str:
        """Return the choice that this value names, ignoring letter case."""
        spelling = {choice.lower(): choice for choice in choices}
        word = self.text().strip()
        if word.lower() not in spelling:
            raise self.error(f'"{word}" is unknown. {suggest(word, spelling.values())}')
        return spelling[word.lower()]

    def flag(self) -> bool:
        """Return this value, which must be true or false."""
        return bool(self._expect(bool, "true or false"))

    def number(self, low: float, high: float) -> float:
        """Return this value, which must be a number from `low` to `high`."""
        # `isinstance` would accept true and false, because a bool is an int.
        if type(self.value) not in (int, float) or not low <= self.value <= high:
            raise self._mismatch(f"a number from {low:,} to {high:,}")
        return float(self.value)

    def integer(self, low: int = 0, high: int = 10**9) -> int:
        """Return this value, which must be a whole number from `low` to `high`. 3.0 counts as 3."""
        if not self.number(low, high).is_integer():
            raise self._mismatch("a whole number")
        return int(self.value)

    def _child(self, step: str | int, value: object) -> "Field":
        return Field(value, self._source, self._text, (*self._path, step))

    def _expect(self, kind: type, description: str) -> Any:
        if not isinstance(self.value, kind):
            raise self._mismatch(description)
        return self.value

    def _mismatch(self, description: str) -> InputError:
        actual = json.dumps(self.value, default=str)
        return self.error(f"expected {description}, found {actual[:40]}.")


def _line_of(path: JsonPath, text: str) -> int:
    """Return the line of valid JSON on which the value at `path` starts.

    If the document has no such value, return the line of the object that should contain it.
    """
    read_value = json.JSONDecoder().raw_decode

    def skip_punctuation(position: int) -> int:
        match = _PUNCTUATION.match(text, position)
        return match.end() if match else position

    # `start` is where the current list or object opens. Each step passes over its entries, until
    # it comes to the one that the path names.
    start = skip_punctuation(0)
    for step in path:
        position = skip_punctuation(start + 1)
        for index in count():
            if text[position] in "]}":
                break
            key = index
            if text[start] == "{":
                key, key_end = read_value(text, position)
                position = skip_punctuation(key_end)
            if key == step:
                start = position
                break
            _, value_end = read_value(text, position)
            position = skip_punctuation(value_end)
    return text.count("\n", 0, start) + 1


def to_json(value: object, indent: str = "") -> str:
    """Return JSON for people to read, in which a short list or object stays on one line."""
    flat = json.dumps(value)
    inner = indent + " "
    if isinstance(value, dict) and len(flat) > 160:
        lines = [f"{inner}{json.dumps(key)}: {to_json(item, inner)}" for key, item in value.items()]
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    if isinstance(value, list | tuple) and len(flat) > 100:
        return "[\n" + ",\n".join(inner + to_json(item, inner) for item in value) + f"\n{indent}]"
    return flat
