"""Whom a piece of work can belong to."""

from dataclasses import dataclass
from typing import NewType

from autograder.course.sheets.exports import Line

TeamId = NewType("TeamId", str)
"""A group's number. Groups are counted apart from people, so it says nothing of a `PersonId`."""


@dataclass(frozen=True)
class Person:
    """One student of the gradebook."""

    line: Line

    @property
    def lines(self) -> tuple[Line, ...]:
        """Where the mark goes."""
        return (self.line,)

    def __str__(self) -> str:
        return self.line.label


@dataclass(frozen=True)
class Team:
    """A group of the gradebook. Each member gets its mark."""

    id: TeamId
    name: str
    lines: tuple[Line, ...]

    def __str__(self) -> str:
        return f'the team "{self.name}" of {" and ".join(line.label for line in self.lines)}'


Owner = Person | Team
