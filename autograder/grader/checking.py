"""Checking one question from Python, above all in a notebook: `check("q1", ExactInference)`."""

import time
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import reduce
from html import escape
from os import PathLike

from autograder.core.marks import Mark
from autograder.grader.cells import as_when_graded, with_cell_names
from autograder.grader.in_place import grade_object, offering
from autograder.grader.report import Report
from autograder.grader.report_page import as_page
from autograder.grader.reports import checklist, heading
from autograder.grader.saved_file import differences, watch_for_redefinition
from autograder.grader.suite import Suite
from autograder.packs.tracking.story import Story
from autograder.run.process import Limits
from ghostbusters import Cell, InferenceModule, InputError, JointInferenceModule
from ghostbusters.display.notebook import Player
from ghostbusters.files import printable

# Text takes the notebook's own colours, and these two stand out on light and on dark.
_GREEN, _RED = "#009e73", "#d55e00"
_TEXT = "margin: .6em 0; padding: 0; background: none; color: inherit; white-space: pre-wrap"


@dataclass(frozen=True, repr=False)
class Result:
    """One question's verdict. It is true if the question is passed."""

    mark: Mark
    warnings: tuple[str, ...] = ()

    @property
    def passed(self) -> bool:
        """Whether the answer is right."""
        return self.mark.passed

    @property
    def score(self) -> float:
        """The points that it earns."""
        return self.mark.score

    @property
    def headline(self) -> str:
        """Such as "q1 exact observe: passed, 3/3". A line follows for each warning."""
        return "\n".join([self._verdict, *(f"  Warning: {warning}" for warning in self.warnings)])

    @property
    def _verdict(self) -> str:
        verdict = "passed" if self.passed else "NO MARK" if self.mark.pack_error else "FAILED"
        return f"{heading(self.mark)}: {verdict}, {self.score:g}/{self.mark.max_score:g}"

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        return printable("\n\n".join([self._verdict, *self._paragraphs()]))

    def _repr_html_(self) -> str:
        story = self.mark.story
        parts = [
            _pictures(story)
            if story and text == story.drawing
            else f'<pre style="{_TEXT}">{escape(printable(text))}</pre>'
            for text in self._paragraphs()
        ]
        if story:
            scene = replace(self.mark, messages=[], criteria=())  # Those stand above already.
            steps = Player(as_page(Report([scene]), ""))._repr_html_()
            parts.append(f"<details><summary>Step through this scene</summary>{steps}</details>")
        colour, sign = (_GREEN, "✓") if self.passed else (_RED, "✗")
        return (
            f'<div style="border-left: 4px solid {colour}; padding: .2em .9em">'
            f"<strong>{sign} {escape(self._verdict)}</strong>{''.join(parts)}</div>"
        )

    def _paragraphs(self) -> list[str]:
        warnings = (f"Warning: {warning}" for warning in self.warnings)
        return list(filter(None, [checklist(self.mark), *self.mark.messages, *warnings]))


def check(
    question: str,
    answer: object,
    suite: Suite | None = None,
    packs: Iterable[str | PathLike[str]] | str | PathLike[str] = (),
) -> Result:
    """Judge a class or function at one question, here in this process, as the grader would.

    `packs` is what `--with` would be given. A handout knows its own.
    """
    given = [packs] if isinstance(packs, str | PathLike) else packs
    suite = offering(str(question), reduce(Suite.including, given, suite or Suite.load()))
    [name] = suite.select([question])
    if not callable(answer):
        raise InputError(
            f'check("{name}", {suite.questions[name].class_name}) takes the name alone, with no '
            f"brackets or quotes. It was given an object of the type {type(answer).__name__}."
        )
    began = time.monotonic()
    with as_when_graded():
        mark = grade_object(name, answer, suite)
    graded_name = suite.questions[name].class_name
    warnings = (
        *_warnings(mark, answer, time.monotonic() - began),
        *differences(
            graded_name, answer, earns=mark.score > 0 or mark.passed, blank=mark.unwritten
        ),
    )
    if mark.passed:
        watch_for_redefinition(name, graded_name, answer)
    return Result(replace(mark, messages=list(map(with_cell_names, mark.messages))), warnings)


def _warnings(mark: Mark, answer: object, seconds: float) -> Iterator[str]:
    if seconds > Limits.seconds:
        yield (
            f"this took {seconds:.0f} seconds here. When you are graded, a question is stopped "
            f"after {Limits.seconds:g}, unless your course allows more."
        )
    if mark.unwritten and _lacks_elapse(answer) and "move" in [c.name for c in mark.criteria]:
        yield "this class has no elapseTime. If a cell of yours adds it, run that cell again."


def _lacks_elapse(answer: object) -> bool:
    given = InferenceModule.elapseTime, JointInferenceModule.elapseTime
    return getattr(answer, "elapseTime", None) in given


def _pictures(story: Story) -> str:
    """The wrong call's beliefs on the maze, side by side."""
    last = story.moments[-1]

    def picture(caption: str, beliefs: list[dict[Cell, float]]) -> str:
        by_ghost: list[Mapping[Cell, float]] = [{}] * (max(story.ghosts) + 1)
        for ghost, belief in zip(story.ghosts, beliefs, strict=False):
            by_ghost[ghost] = belief
        svg = story.layout.draw(*by_ghost, pacman=last.pacman)._repr_svg_()
        return f"<div><div>{caption}</div>{svg}</div>"

    if last.method == "chooseAction":  # An agent is given its beliefs.
        panels = "".join(
            picture(f"Ghost {i}{' (captured)' * (reading is None)}", [*[{}] * i, last.right[i]])
            for i, reading in enumerate(last.readings)
        )
    else:
        panels = picture("Yours", last.yours) + picture("Right", last.right)
    return f'<div style="display: flex; flex-wrap: wrap; gap: 1em">{panels}</div>'
