"""A question: what a pack defines."""

import re
from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from pathlib import Path

from autograder.core.exam import Criterion, Exam
from autograder.core.failure import Cause, Failure
from ghostbusters.errors import InputError


@dataclass(frozen=True)
class Question:
    """One part of an assignment."""

    name: str
    title: str
    points: float
    class_name: str
    """The class or function that the student writes."""
    partner: str | None = None
    """An earlier question about the same class. It counts among those that this one `needs`."""
    _: KW_ONLY
    criteria: tuple[Criterion, ...] = ()
    examine: Callable[[Exam], str] = lambda exam: ""
    """Gives the verdicts, and returns a line for those who pass."""
    driver: str = ""
    """The module that runs beside the student's code and makes the calls. A function needs none."""
    answer: str = ""
    """The module of the reference solution, which the handout's file is cut from."""
    text: str = ""
    """Its section of the assignment, in Markdown."""
    group: str | None = None
    """Accepted and not used: a question is optional by being in a pack."""
    modes: tuple[str, ...] = ()
    """Accepted and not used: a pack knows its own kinds of scene."""
    explain: Callable[[Failure, Exam], Cause | None] | None = None
    """Seeks the cause of a failure that has `findings`, once the mark is final."""
    needs: tuple[str, ...] = ()
    """The questions whose answers this one cannot be played without."""

    def __post_init__(self) -> None:
        if not re.fullmatch(r"[\w-]+", str(self.name)):
            raise InputError(f"{self.name!r} cannot name a question. Use one word, such as v1.")
        if not (isinstance(self.points, int | float) and 0 <= self.points <= 1_000):
            raise InputError(f"{self.name} has {self.points!r} points. Give from 0 to 1,000.")
        is_list = isinstance(self.criteria, tuple | list)
        if not (is_list and self.criteria and all(isinstance(c, Criterion) for c in self.criteria)):
            raise InputError(
                f"{self.name} has no criteria, so nothing could be wrong. "
                'Give it some, as in criteria=[Criterion("result", "what is promised")].'
            )
        if len({criterion.name for criterion in self.criteria}) < len(self.criteria):
            raise InputError(f"{self.name} has two criteria of one name.")

    @property
    def answer_file(self) -> str:
        """The name of the file in which a student answers."""
        return f"{self.answer.removesuffix('.py').rpartition('.')[2]}.py"


def sections(path: Path) -> dict[str, str]:
    """The questions' texts in a Markdown file, by name. Each begins as `## q1: its title`."""
    parts = re.split(r"^(?=## [\w-]+:)", path.read_text("utf-8"), flags=re.MULTILINE)[1:]
    return {part[3:].partition(":")[0]: f"{part.strip()}\n" for part in parts}
