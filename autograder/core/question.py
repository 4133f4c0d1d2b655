"""The definition of a question. A pack's questions.py holds a list of them."""

import re
from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from pathlib import Path

from autograder.core.exam import Criterion, Exam
from autograder.core.failure import Cause, Failure
from ghostbusters.errors import InputError

MAX_POINTS = 1_000


@dataclass(frozen=True)
class Question:
    """One part of an assignment. docs/own-question.md builds an example."""

    name: str
    """One word, such as "q1", by which commands and suites refer to the question."""
    title: str
    points: float
    """The points that it is worth, unless a suite says otherwise."""
    class_name: str
    """The name of the class or function that the student writes."""
    partner: str | None = None
    """An earlier question about the same class. It is treated as if it were listed in `needs`."""
    _: KW_ONLY
    criteria: tuple[Criterion, ...] = ()
    examine: Callable[[Exam], str] = lambda exam: ""
    """The function that judges the criteria. It returns a line to show to students who pass."""
    driver: str = ""
    """The module that runs beside the student's code and calls it. A plain function needs none."""
    answer: str = ""
    """The module of the reference answer, from which the handout's blank file is cut."""
    text: str = ""
    """The question's section of the handout, in Markdown."""
    group: str | None = None
    """Ignored, and accepted so that older packs load."""
    modes: tuple[str, ...] = ()
    """Ignored, and accepted so that older packs load."""
    explain: Callable[[Failure, Exam], Cause | None] | None = None
    """The function that seeks the cause of a failure with `findings`, once the mark is final."""
    needs: tuple[str, ...] = ()
    """The names of the questions whose answers are needed to play a game with this answer."""
    checked_after_hand_in: bool = False
    """Whether this is a handout's stand-in for a private question, which it cannot check."""
    uses_variant: bool = False
    """Whether this is about the suite's variant, which `examine` finds at `exam.suite.variant`.

    In `text`, `$sensor_rules` and `$ghost_rules` then stand for that variant's procedures.
    """

    def __post_init__(self) -> None:
        if not re.fullmatch(r"[\w-]+", str(self.name)):
            raise InputError(f"{self.name!r} cannot name a question. Use one word, such as v1.")
        if not (isinstance(self.points, int | float) and 0 <= self.points <= MAX_POINTS):
            raise InputError(
                f"{self.name} has {self.points!r} points. Give from 0 to {MAX_POINTS:,}."
            )
        criteria = self.criteria if isinstance(self.criteria, tuple | list) else ()
        if not criteria or not all(isinstance(criterion, Criterion) for criterion in criteria):
            raise InputError(
                f"{self.name} has no criteria, so nothing could be wrong. "
                'Give it some, as in criteria=[Criterion("result", "what is required")].'
            )
        if len({criterion.name for criterion in criteria}) < len(criteria):
            raise InputError(f"{self.name} has two criteria of one name.")

    @property
    def answer_file(self) -> str:
        """The name of the file in which a student answers, such as "exact.py"."""
        module_name = self.answer.removesuffix(".py").rpartition(".")[2]
        return f"{module_name}.py"


def sections(path: Path) -> dict[str, str]:
    """Return the text of each question in a Markdown file, by the question's name.

    A question's text starts at a heading such as `## q1: its title`.
    """
    _, *texts = re.split(r"^(?=## [\w-]+:)", path.read_text("utf-8"), flags=re.MULTILINE)
    return {text.removeprefix("## ").partition(":")[0]: f"{text.strip()}\n" for text in texts}
