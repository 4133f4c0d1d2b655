"""Marks, and how an exam's verdicts become one."""

import re
import shlex
from dataclasses import dataclass
from typing import NamedTuple

from autograder.core.failure import Failure, Story
from autograder.core.exam import Exam, Verdict
from autograder.grader.suite import Suite
from autograder.run.edition import Edition


class CriterionResult(NamedTuple):
    """One criterion in a report."""

    name: str
    promise: str
    verdict: str
    """Right, note, wrong or untried."""
    misconception: str | None = None


@dataclass(frozen=True)
class Mark:
    """The result of one question."""

    name: str
    passed: bool
    max_score: float
    messages: list[str]
    misconception: str | None = None
    story: Story | None = None
    mishap: str | None = None
    """In one line, why there was no result to judge: a crash, a time-out, a missing class."""
    timed_out: bool = False
    """Whether it ran out of time, which a busy machine can cause."""
    absent: bool = False
    """Whether the submission has no such class."""
    criteria: tuple[CriterionResult, ...] = ()
    share: float = 0
    """Of the points, for a question that was not passed."""
    number: str | None = None
    """What the student's own handout calls this question, if that is not ours."""

    @property
    def score(self) -> float:
        """All of the points, or else its share of them."""
        return self.max_score if self.passed else round(self.share * self.max_score, 2) or 0


@dataclass(frozen=True)
class Report:
    """The result of one submission."""

    marks: list[Mark]
    edition: str = Edition.name

    @property
    def score(self) -> float:
        """The sum of the marks."""
        return round(sum(mark.score for mark in self.marks), 9)

    @property
    def max_score(self) -> float:
        """The most that the graded questions could give."""
        return round(sum(mark.max_score for mark in self.marks), 9)

    @classmethod
    def refused(cls, suite: Suite, reason: str) -> "Report":
        """No marks, because the submission could not be read."""
        return cls(
            [
                Mark(q, False, one.points, [reason], mishap=reason)
                for q, one in suite.settings.items()
            ]
        )


def mark_of(exam: Exam, summary: str, printed: str, command: str | None) -> Mark:
    """The mark for a finished exam. `command` is how a student runs the grader, if they do."""
    name, verdicts = exam.question.name, list(exam.verdicts.values())
    setting = exam.suite.settings[name]
    lost = [v for v in verdicts if v.failure or (setting.notes_cost and v.departures)]
    counted = [v for v in verdicts if v in lost or not v.criterion.given]
    earned = [v for v in counted if v.tried and v not in lost]
    faults = _distinct(verdicts)
    messages = [] if lost else [summary]
    for failure, criteria in faults:
        label = "" if len(criteria) == len(counted) and failure.mishap else ", ".join(criteria)
        messages += _told(failure, label, command and f"{command} -q {name} --debug")
    for verdict in verdicts:
        costly = ", which costs marks in this course" * setting.notes_cost
        messages += [f"Note on {verdict.criterion.name}{costly}: {t}" for t in verdict.departures]
        messages += [f"Note on {verdict.criterion.name}: {text}" for text in verdict.advice]
    if printed and not any(failure.printed for failure, _ in faults):
        messages.append(
            f"Your code printed, in {'other' if faults else 'its first'} calls:\n{printed}"
        )
    return Mark(
        name,
        not lost,
        setting.points,
        messages,
        next((failure.misconception for failure, _ in faults if failure.misconception), None),
        next((failure.story for failure, _ in faults if failure.story), None),
        next((failure.mishap for failure, _ in faults if failure.mishap), None),
        timed_out=exam.student.timed_out and bool(lost),
        criteria=tuple(
            CriterionResult(
                v.criterion.name,
                v.criterion.promise,
                v.word,
                (v.failure or Failure()).misconception,
            )
            for v in verdicts
        ),
        share=len(earned) / len(counted) if setting.credit == "partial" and lost else 0,
        number=exam.edition.numbers.get(name),
    )


def _distinct(verdicts: list[Verdict]) -> list[tuple[Failure, list[str]]]:
    """Each fault once, with the criteria that it breaks."""
    faults: dict[object, tuple[Failure, list[str]]] = {}
    for verdict in verdicts:
        if failure := verdict.failure:
            # The same exception from the same line is one fault, as is the same cause.
            raised = failure.mishap and next(m for m in failure.messages if failure.mishap in m)
            key = failure.misconception or raised or id(failure)
            faults.setdefault(key, (failure, []))[1].append(verdict.criterion.name)
    return list(faults.values())


def _told(failure: Failure, label: str, debug: str | None) -> list[str]:
    first, *rest = failure.messages or ["This is wrong."]
    messages = [f"[{label}] {first}" if label else first, *rest]
    if failure.misconception:
        messages.insert(2, f"Likely cause: {failure.misconception} {failure.evidence}".rstrip())
    if failure.printed:
        messages.append(f"Your code printed, in this call:\n{failure.printed}")
    if debug and failure.replay and not failure.unwritten:
        scene = f" --scene {quoted(failure.scene)}" if failure.scene else ""
        messages.append(f"To run it again (add --stop to step through it): {debug}{scene}")
    return messages


def quoted(word: str) -> str:
    """A word for a command line. Plain double quotes work in every system's shell."""
    if re.fullmatch(r"[\w./:-]+", word):
        return word
    return shlex.quote(word) if re.search(r'["$`!]', word) else f'"{word}"'
