"""Reading versioned JSON documents, with errors that point at the faulty value."""

import json
from collections.abc import Iterable
from typing import Any

from ghostbusters.errors import InputError, suggest

_REQUIRED = object()


class Field:
    """A value in a document, which knows where it stands."""

    def __init__(self, value: Any, source: str, path: str = "") -> None:
        self.value = value
        self.source = source
        self.path = path

    @classmethod
    def parse(cls, text: str, source: str) -> "Field":
        """The root of a JSON document."""
        if not text.strip():
            raise InputError(f"{source}, line 1: this file is empty.")
        try:
            return cls(json.loads(text), source)
        except json.JSONDecodeError as error:
            raise InputError(
                f"{source}, line {error.lineno}: this is not valid JSON ({error.msg}). "
                "Was the file cut short or edited?"
            ) from None
        except (RecursionError, ValueError):
            raise InputError(f"{source}: a value is nested too deeply or is too long.") from None

    @property
    def where(self) -> str:
        """The file and the path within it."""
        return f"{self.source}, {self.path}" if self.path else self.source

    def error(self, cause: str) -> InputError:
        """An error about this value."""
        return InputError(f"{self.where}: {cause}")

    def check_format(self, name: str, newest: int) -> None:
        """Refuse a document of another kind, or from a later release."""
        if not isinstance(self.value, dict) or self.value.get("format") != name:
            raise self.error(f'this is not a {name.replace("-", " ")}: "format" is not "{name}".')
        version = self["version"].integer(1)
        if version > newest:
            raise self.error(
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
        return Field(value, self.source, f"{self.path}.{key}".lstrip("."))

    def keys(self, allowed: Iterable[str]) -> list[str]:
        """This object's keys, none of which may be misspelled."""
        known, keys = list(allowed), list(self._expect(dict, "an object"))
        for key in keys:
            if key not in known:
                raise self.error(f'"{key}" is unknown here. {suggest(key, known)}')
        return keys

    def entries(self, length: int | None = None) -> list["Field"]:
        """The entries of this list: exactly `length` of them, or else at least one."""
        values = self._expect(list, "a list")
        if not values or length not in (None, len(values)):
            raise self.error(f"this list has {len(values)} entries and needs {length or 'some'}.")
        return [Field(value, self.source, f"{self.path}[{i}]") for i, value in enumerate(values)]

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

    def _expect(self, kind: type, description: str) -> Any:
        if not isinstance(self.value, kind):
            raise self._mismatch(description)
        return self.value

    def _mismatch(self, description: str) -> InputError:
        found = json.dumps(self.value, default=str)
        return self.error(f"expected {description}, found {found[:40]}.")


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
