"""The marks of one submission."""

from dataclasses import dataclass

from autograder.core.marks import Mark
from autograder.core.rules import Rules
from autograder.grader.assignment import Assignment


@dataclass(frozen=True)
class Report:
    """The result of one submission."""

    marks: list[Mark]
    edition: str = Rules.name

    @property
    def score(self) -> float:
        """The sum of the marks."""
        return round(sum(mark.score for mark in self.marks), 9)

    @property
    def max_score(self) -> float:
        """The most that the graded questions could give."""
        return round(sum(mark.max_score for mark in self.marks), 9)

    @classmethod
    def refused(cls, suite: Assignment, reason: str) -> "Report":
        """No marks, because the submission could not be read."""
        return cls([refusal(suite, name, reason) for name in suite.settings])


def refusal(assignment: Assignment, name: str, reason: str) -> Mark:
    """No marks for one question, whose code could not be run."""
    points, title = assignment.settings[name].points, assignment.questions[name].title
    return Mark(name, False, points, [reason], mishap=reason, title=title)
