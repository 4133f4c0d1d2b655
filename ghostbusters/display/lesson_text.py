"""A lesson in words, and in a terminal."""

import textwrap
from collections.abc import Iterable
from string import ascii_lowercase

from ghostbusters.display.figure_text import figure_lines, map_key
from ghostbusters.display.style import Style
from ghostbusters.files import printable
from ghostbusters.lessons.parts import Expectation, Lesson, LessonRun

_IN_ASCII = str.maketrans(
    {"∝": "is in proportion to", "Σ": "sum of", "√": "sqrt ", "×": "x", "−": "-", "…": "..."}
)


def lettered(lesson: Lesson) -> dict[str, str]:
    """The guesses, by letter."""
    return dict(zip(ascii_lowercase, lesson.guesses, strict=False))


def answer(run: LessonRun, guess: str = "") -> str:
    """Which guess was right, or else that this run cannot tell, and what to do about that."""
    lesson = run.lesson
    if run.suspects:
        first, *others = run.suspects
        then = f" If it passes, look at {' and '.join(others)}." * bool(others)
        return (
            f"This run did not show what right code shows. Look at {first}: have the grader check "
            f"it.{then} Right code is rarely this unlucky, so try another seed too."
        )
    if not run.holds:
        return (
            f"With {lesson.variation.name}={run.value}, the result is not the usual one. "
            "That is no sign of a fault in your code."
        )
    right = f"({lesson.right_guess}) {lettered(lesson)[lesson.right_guess]}"
    if guess == lesson.right_guess:
        return f"You guessed right: {right}"
    return f"{f'You guessed ({guess}). ' * bool(guess)}The answer is {right}"


def change_made(run: LessonRun) -> str:
    """How this run differs from the one that the lesson's opening describes."""
    variation = run.lesson.variation
    return f"This run is changed: {variation.name}={run.value}, in place of {variation.usual}."


def verdict(finding: Expectation) -> tuple[str, str]:
    """A claim and what was seen, worded so that a claim that failed is not read as a fact."""
    if finding.held:
        return finding.claim, finding.seen
    return f"Expected: {finding.claim}", f"Instead: {finding.seen}"


def why_heading(run: LessonRun) -> str:
    """The reason is about right code, which this may not be."""
    return "What right code would show, and why" if run.suspects else "Why"


class LessonText:
    """Lays a lesson out for a terminal of some width."""

    def __init__(self, style: Style, columns: int) -> None:
        self._style, self._columns = style, max(30, min(columns - 1, 100))

    def opening(self, lesson: Lesson) -> str:
        """The question, and the guesses."""
        lines = [*self._wrap(lesson.asks, bold=True), "", *self._wrap(lesson.setting), ""]
        for letter, guess in lettered(lesson).items():
            lines += self._wrap(guess, f"  ({letter}) ")
        return self._joined([*lines, ""])

    def results(self, run: LessonRun, guess: str, change: str) -> str:
        """The pictures, the findings, the reason, and how to try a `change`."""
        style, variation = self._style, run.lesson.variation
        lines = [*self._wrap(change_made(run)), ""] * run.varied
        lines += [*self._wrap(map_key(run.maps, style)), ""] if run.maps else []
        for figure in run.figures:
            lines += figure_lines(figure, style, self._columns)
        lines += self._wrap("What this run showed", bold=True)
        for finding in run.findings:
            sign = ("✓ ", "✗ ") if style.unicode else ("yes ", "NO  ")
            lines += self._wrap(" ".join(verdict(finding)), sign[not finding.held])
        lines += ["", *self._wrap(answer(run, guess), bold=True), ""]
        lines += [*self._wrap(why_heading(run), bold=True), *self._wrap(run.lesson.why), ""]
        lines += [*self._wrap("Try this", bold=True), *self._wrap(variation.invitation)]
        return self._joined([*lines, f"  {printable(change)}"])

    def _wrap(self, text: str, label: str = "", bold: bool = False) -> list[str]:
        text = printable(text if self._style.unicode else text.translate(_IN_ASCII))
        text = text.replace(" | ", "\0|\0")  # A line must not end inside P(a | b).
        margin = " " * len(label)
        lines = textwrap.wrap(
            text,
            self._columns,
            initial_indent=label,
            subsequent_indent=margin,
            break_on_hyphens=False,
        )
        lines = [line.replace("\0", " ") for line in lines]
        return [self._style.paint(line, bold=True) if bold else line for line in lines]

    def _joined(self, lines: Iterable[str]) -> str:
        text = "\n".join(lines)
        return text if self._style.unicode else text.translate(_IN_ASCII)
