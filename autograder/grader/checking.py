"""`check`, which grades one question from Python. It is how a notebook's answers are tested."""

import time
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from html import escape
from os import PathLike

from autograder.core.marks import Mark
from autograder.grader.cells import as_when_graded, with_cell_names
from autograder.grader.in_place import grade_object, with_pack_for
from autograder.grader.report_page import as_page
from autograder.grader.reports import Report, heading, paragraphs
from autograder.grader.saved_file import (
    saved_file_warnings,
    stale_import_warnings,
    watch_for_redefinition,
)
from autograder.grader.suite import Suite
from autograder.packs.tracking.story import Story
from autograder.run.process import Limits
from ghostbusters import Cell, InferenceModule, InputError, JointInferenceModule
from ghostbusters.display.notebook import Player
from ghostbusters.files import printable

# Text takes the notebook's own colours. These two stand out on a light and on a dark background.
_GREEN, _RED = "#009e73", "#d55e00"
_TEXT_STYLE = "margin: .6em 0; padding: 0; background: none; color: inherit; white-space: pre-wrap"


@dataclass(frozen=True, repr=False)
class Result:
    """What `check` returns. It is true if the question is passed, and it displays as a report."""

    mark: Mark
    warnings: tuple[str, ...] = ()
    """The reasons why the handed-in file might get another mark than this."""

    @property
    def passed(self) -> bool:
        """Whether the answer is right."""
        return self.mark.passed

    @property
    def score(self) -> float:
        """The points that the answer earns."""
        return self.mark.score

    @property
    def headline(self) -> str:
        """A line such as "q1 exact observe: passed, 3/3", and a line for each warning."""
        return "\n".join([self._verdict, *(f"  Warning: {warning}" for warning in self.warnings)])

    @property
    def _verdict(self) -> str:
        word = "passed" if self.passed else "FAILED"
        if self.mark.pack_error:
            word = "NO MARK"
        return f"{heading(self.mark)}: {word}, {self.score:g}/{self.mark.max_score:g}"

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        return "\n\n".join([printable(self._verdict), *self._paragraphs()])

    def _repr_html_(self) -> str:
        """Return the report as a notebook shows it, with pictures in place of the text drawing."""
        story = self.mark.story
        parts = []
        for text in self._paragraphs():
            if story and text == printable(story.drawing):
                parts.append(_pictures(story))
            else:
                parts.append(f'<pre style="{_TEXT_STYLE}">{escape(text)}</pre>')
        if story:
            without_text = replace(self.mark, messages=[], criteria=())
            player = Player(as_page(Report([without_text]), ""))._repr_html_()
            parts.append(f"<details><summary>Step through this scene</summary>{player}</details>")
        colour, sign = (_GREEN, "✓") if self.passed else (_RED, "✗")
        return (
            f'<div style="border-left: 4px solid {colour}; padding: .2em .9em">'
            f"<strong>{sign} {escape(self._verdict)}</strong>{''.join(parts)}</div>"
        )

    def _paragraphs(self) -> list[str]:
        warnings = [printable(f"Warning: {warning}") for warning in self.warnings]
        return paragraphs(self.mark) + warnings


def check(
    question: str,
    answer: object,
    suite: Suite | None = None,
    packs: Iterable[str | PathLike[str]] | str | PathLike[str] = (),
    variant: str | None = None,
) -> Result:
    """Grade a class or function on one question, in this process, as the grader would.

    >>> from ghostbusters import ExactInference
    >>> check("q1", ExactInference).headline
    'q1 exact observe: passed, 3/3'

    `packs` and `variant` are what `--with` and `--variant` would be given. They are not needed in
    a handout, which has its own.
    """
    suite = suite or Suite.load()
    for pack in [packs] if isinstance(packs, str | PathLike) else packs:
        suite = suite.including(pack)
    suite = with_pack_for(str(question), suite).with_variant(variant)
    [name] = suite.select([question])
    class_name = suite.questions[name].class_name
    if not callable(answer):
        raise InputError(
            f'check("{name}", {class_name}) takes the name alone, with no brackets or quotes. '
            f"It was given an object of the type {type(answer).__name__}."
        )

    began = time.monotonic()
    with as_when_graded():
        mark = grade_object(name, answer, suite)
    seconds = time.monotonic() - began

    warnings = (
        *stale_import_warnings(answer),
        *_warnings_about_the_run(mark, answer, seconds),
        *saved_file_warnings(class_name, answer, mark),
    )
    if mark.passed:
        watch_for_redefinition(name, class_name, answer)
    return Result(replace(mark, messages=list(map(with_cell_names, mark.messages))), warnings)


def _warnings_about_the_run(mark: Mark, answer: object, seconds: float) -> Iterator[str]:
    """Yield a warning if the answer was too slow, or if a cell has lost its `elapseTime`."""
    if seconds > Limits.seconds:
        yield (
            f"this took {seconds:.0f} seconds here. When you are graded, a question is stopped "
            f"after {Limits.seconds:g}, unless your course allows more."
        )
    is_about_moves = any(criterion.name == "move" for criterion in mark.criteria)
    inherited = InferenceModule.elapseTime, JointInferenceModule.elapseTime
    if mark.unwritten and is_about_moves and getattr(answer, "elapseTime", None) in inherited:
        yield "this class has no elapseTime. If a cell of yours adds it, run that cell again."


def _pictures(story: Story) -> str:
    """Return HTML that shows the beliefs of the failing call on the maze, side by side."""
    last = story.moments[-1]

    def picture(caption: str, beliefs: Mapping[int, dict[Cell, float]]) -> str:
        # A ghost's colour comes from its place in the list, so the others get empty beliefs.
        by_ghost = [beliefs.get(ghost, {}) for ghost in range(max(story.ghosts) + 1)]
        svg = story.layout.draw(*by_ghost, pacman=last.pacman)._repr_svg_()
        return f"<div><div>{caption}</div>{svg}</div>"

    if last.method == "chooseAction":  # An agent is given its beliefs, so each ghost's is drawn.
        panels = []
        for ghost, reading in enumerate(last.readings):
            caption = f"Ghost {ghost + 1}" + (" (captured)" if reading is None else "")
            panels.append(picture(caption, {ghost: last.right[ghost]}))
    else:
        panels = [
            picture("Yours", dict(zip(story.ghosts, last.yours, strict=False))),
            picture("Right", dict(zip(story.ghosts, last.right, strict=False))),
        ]
    return f'<div style="display: flex; flex-wrap: wrap; gap: 1em">{"".join(panels)}</div>'
