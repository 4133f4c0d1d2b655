"""Reading versioned JSON documents, with errors that point at the faulty value."""

import json
import re
from collections.abc import Iterable
from contextlib import suppress
from itertools import count
from typing import Any

from ghostbusters.errors import InputError, suggest

Path = tuple[str | int, ...]

_REQUIRED = object()
_TEXT_OR_LAST_COMMA = re.compile(r'("(?:[^"\\]|\\.)*")|,(?=\s*[]}])')
_PUNCTUATION = re.compile(r"[\s,:]*")


class Field:
    """A value in a document, which knows where it stands."""

    def __init__(self, value: Any, source: str, json_text: str = "", path: Path = ()) -> None:
        self.value = value
        self._source, self._text, self._path = source, json_text, path

    @classmethod
    def parse(cls, text: str, source: str) -> "Field":
        """The root of a JSON document. Deleting a last entry leaves a comma, which is allowed."""
        if not text.strip():
            raise InputError(f"{source}, line 1: this file is empty.")
        try:
            with suppress(json.JSONDecodeError):
                return cls(json.loads(text), source, text)
            text = _TEXT_OR_LAST_COMMA.sub(r"\1", text)
            return cls(json.loads(text), source, text)
        except json.JSONDecodeError as error:
            raise InputError(
                f"{source}, line {error.lineno}: this is not valid JSON ({error.msg}). "
                "Was the file cut short or edited?"
            ) from None
        except (RecursionError, ValueError):
            raise InputError(f"{source}: a value is nested too deeply or is too long.") from None

    def error(self, cause: str) -> InputError:
        """An error about this value, with its file, its line if that is known, and its path."""
        line = f"line {_line_of(self._path, self._text)}" if self._text else ""
        steps = (f"[{step}]" if isinstance(step, int) else f".{step}" for step in self._path)
        where = filter(None, [self._source, line, "".join(steps).lstrip(".")])
        return InputError(f"{', '.join(where)}: {cause}")

    def check_format(self, name: str, newest: int) -> None:
        """Refuse a document of another kind, or from a later release."""
        if not isinstance(self.value, dict) or self.value.get("format") != name:
            raise self.error(f'this is not a {name.replace("-", " ")}: "format" is not "{name}".')
        version = self["version"].integer(1)
        if version > newest:
            raise self["version"].error(
                f"this file has format version {version}, newer than version {newest}, "
                "which this release reads. Upgrade ghostbusters."
            )

    def __getitem__(self, key: str) -> "Field":
        return self.get(key, _REQUIRED)

    def get(self, key: str, default: object) -> "Field":
        """A member of this object, or the default in its place."""
        value = self._expect(dict, "an object").get(key, default)
        if value is _REQUIRED:
            raise self.error(f'"{key}" is missing.')
        return self._child(key, value)

    def keys(self, allowed: Iterable[str] | None = None) -> list[str]:
        """This object's keys, none of which may be misspelled."""
        keys = list(self._expect(dict, "an object"))
        known = keys if allowed is None else list(allowed)
        for key in keys:
            if key not in known:
                raise self.error(f'"{key}" is unknown here. {suggest(key, known)}')
        return keys

    def entries(self, length: int | None = None) -> list["Field"]:
        """The entries of this list: exactly `length` of them, or else at least one."""
        values = self._expect(list, "a list")
        if not values or length not in (None, len(values)):
            raise self.error(f"this list has {len(values)} entries and needs {length or 'some'}.")
        return [self._child(i, value) for i, value in enumerate(values)]

    def text(self) -> str:
        """This value as a string."""
        return str(self._expect(str, "text"))

    def choice(self, choices: Iterable[str]) -> str:
        """One of the given words, in any letter case."""
        spelling, word = {choice.lower(): choice for choice in choices}, self.text().strip()
        if word.lower() not in spelling:
            raise self.error(f'"{word}" is unknown. {suggest(word, spelling.values())}')
        return spelling[word.lower()]

    def flag(self) -> bool:
        """This value as true or false."""
        return bool(self._expect(bool, "true or false"))

    def number(self, low: float, high: float) -> float:
        """This value as a number within bounds."""
        if type(self.value) not in (int, float) or not low <= self.value <= high:
            raise self._mismatch(f"a number from {low:,} to {high:,}")
        return float(self.value)

    def integer(self, low: int = 0, high: int = 10**9) -> int:
        """This value as a whole number within bounds. Some tools write 3 as 3.0."""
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
        found = json.dumps(self.value, default=str)
        return self.error(f"expected {description}, found {found[:40]}.")


def _line_of(path: Path, text: str) -> int:
    """The line of valid JSON on which the value at a path starts, or else its nearest owner."""
    read = json.JSONDecoder().raw_decode

    def skip(position: int) -> int:
        match = _PUNCTUATION.match(text, position)
        return match.end() if match else position

    start = skip(0)
    for step in path:
        position = skip(start + 1)
        for index in count():
            if text[position] in "]}":
                break
            key, end = read(text, position) if text[start] == "{" else (index, position)
            if key == step:
                start = skip(end)
                break
            position = skip(read(text, skip(end))[1])
    return text.count("\n", 0, start) + 1


def to_json(value: object, indent: str = "") -> str:
    """JSON for people to read: whatever fits on a line stays on one."""
    flat = json.dumps(value)
    inner = indent + " "
    if isinstance(value, dict) and len(flat) > 160:
        lines = [f"{inner}{json.dumps(key)}: {to_json(item, inner)}" for key, item in value.items()]
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    if isinstance(value, list | tuple) and len(flat) > 100:
        return "[\n" + ",\n".join(inner + to_json(item, inner) for item in value) + f"\n{indent}]"
    return flat
