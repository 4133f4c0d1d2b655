"""What a file's classes define. It uses patterns, so that a syntax error hides nothing."""

import re

_CLASS = re.compile(r"^class\s+(\w+)(.*?)(?=^class\s|^def\s|\Z)", re.MULTILINE | re.DOTALL)
_METHOD = re.compile(r"^[ \t]+def\s+(\w+)\s*\(([^)]*)", re.MULTILINE)
FILTERS = ("ExactInference", "ParticleFilter", "JointParticleFilter")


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
