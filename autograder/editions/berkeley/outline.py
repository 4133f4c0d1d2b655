"""What a file's classes define. It uses patterns, so that a syntax error hides nothing."""

import re
from collections.abc import Sequence

_CLASS = re.compile(r"^class\s+(\w+)(.*?)(?=^class\s|^def\s|\Z)", re.MULTILINE | re.DOTALL)
_METHOD = re.compile(r"^[ \t]+def\s+(\w+)\s*\(([^)]*)", re.MULTILINE)
FILTERS = ("ExactInference", "ParticleFilter", "JointParticleFilter")

_PROSE = re.compile(r"""(?s)\"\"\".*?\"\"\"|'''.*?'''|"[^"\n]*"|'[^'\n]*'|#[^\n]*""")
_FUNCTION = re.compile(
    r"^([ \t]*)def\s+(\w+)\s*\((?:[^()]|\([^()]*\))*\)[^:\n]*:"
    r"(?=(.*(?:\n(?:\1[ \t].*|[ \t]*$))*))",
    re.MULTILINE,
)


def without_prose(source: str) -> str:
    """The code, less its comments and strings."""
    return _PROSE.sub("", source)


def functions(source: str) -> dict[tuple[str, str], str]:
    """The body of each function, by its class and its name. Outside a class, that is ""."""
    code = without_prose(source).expandtabs()
    parts = [*_CLASS.findall(code), ("", _CLASS.sub("", code))]
    return {(of, name): body for of, part in parts for _, name, body in _FUNCTION.findall(part)}


def reached(source: str, owners: Sequence[str], method: str) -> str:
    """The code of a method, and of all that it names in turn. `owners` is a class and its bases."""
    found, names = functions(source), [method]
    bodies = {
        name: body
        for owner in ["", *owners[::-1]]
        for (of, name), body in found.items()
        if of == owner
    }
    for name in names:
        names += sorted(set(re.findall(r"\w+", bodies.get(name, ""))) & bodies.keys() - set(names))
    return "\n".join(bodies.get(name, "") for name in names)


class Outline:
    """The classes of some source text."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.bodies: dict[str, str] = dict(_CLASS.findall(text))

    def methods(self, *classes: str) -> dict[str, int]:
        """The methods of these classes, each with how many parameters follow `self`."""
        found = [pair for name in classes for pair in _METHOD.findall(self.bodies.get(name, ""))]
        return {name: parameters.strip(", \n").count(",") for name, parameters in found}

    def first(self, names: tuple[str, ...], parameters: int) -> str | None:
        """The first of these names that a filter has as a method with so many parameters."""
        tables = [self.methods(one) for one in (*FILTERS, "InferenceModule")]
        return next((n for table in tables for n in names if table.get(n, -1) >= parameters), None)

    def has(self, pattern: str) -> bool:
        """Whether a pattern is anywhere in the text."""
        return bool(re.search(pattern, self.text, re.MULTILINE))
