"""The words that surround a lesson's results, and the layout of a lesson in a terminal.

The functions here are shared with `lesson_page`, so that the terminal and the page say the same.
"""

from string import ascii_lowercase
from typing import NamedTuple

from ghostbusters.display.figure_text import figure_lines, map_symbols
from ghostbusters.display.style import Style
from ghostbusters.files import printable
from ghostbusters.lessons.figures import HeatMap
from ghostbusters.lessons.lesson import Lesson, LessonRun


class FindingText(NamedTuple):
    """A finding as the student reads it. In a varied run, `held` is None and `claim` is empty."""

    held: bool | None
    claim: str
    seen: str


class ClosingSection(NamedTuple):
    """A section at the end of a lesson, which may offer a command to run."""

    heading: str
    paragraph: str
    command: str = ""


def guesses_by_letter(lesson: Lesson) -> dict[str, str]:
    """Return the lesson's guesses under the letters "a", "b" and so on."""
    return dict(zip(ascii_lowercase, lesson.guesses, strict=False))


def conclusion(run: LessonRun, guess: str = "") -> str:
    """Return the quiz's answer or, if this run cannot settle the quiz, what to do instead."""
    if run.questions_to_check:
        first, *others = run.questions_to_check
        advice = f"Look at {first}: have the grader check it."
        if others:
            advice += f" If it passes, look at {' and '.join(others)}."
        return (
            f"This run did not show what right code shows. {advice} "
            "Right code can be this unlucky, though rarely, so try another seed too."
        )
    if run.varied:
        return (
            "A changed run does not test your code. For that, take the lesson with no change, "
            "or ask the grader."
        )
    letter = run.lesson.right_guess
    answer = f"({letter}) {guesses_by_letter(run.lesson)[letter]}"
    if guess == letter:
        return f"You guessed right: {answer}"
    if guess:
        return f"You guessed ({guess}). The answer is {answer}"
    return f"The answer is {answer}"


def describe_change(run: LessonRun) -> str:
    """Return a sentence that says how a varied run differs from the usual one."""
    variation = run.lesson.variation
    return f"This run is changed: {variation.name}={run.value}, in place of {variation.usual}."


def map_legend(maps: list[HeatMap], symbols: str) -> str:
    """Return a paragraph on how to read these maps. `symbols` says what each symbol means."""
    legend = f"In a map: {symbols}. Each map has its own scale, up to the peak written under it."
    if any(heat_map.walled_in for heat_map in maps):
        legend += " Pacman is walled in, so that no capture cuts the experiment short."
    return legend


def finding_texts(run: LessonRun) -> list[FindingText]:
    """Return the run's findings, worded so that a failed claim cannot be mistaken for a fact."""
    texts = []
    for finding in run.findings:
        if run.varied:
            texts.append(FindingText(None, "", finding.seen))
        elif finding.held:
            texts.append(FindingText(True, finding.claim, finding.seen))
        else:
            texts.append(
                FindingText(False, f"Expected: {finding.claim}", f"Instead: {finding.seen}")
            )
    return texts


def closing_sections(run: LessonRun, change_command: str) -> list[ClosingSection]:
    """Return the last sections. Only a usual run in which every claim held offers the variation."""
    lesson = run.lesson
    if run.varied:
        return [ClosingSection("What to notice", lesson.variation.notice)]
    if not run.holds:
        return [ClosingSection("What right code would show, and why", lesson.why)]
    sections = [
        ClosingSection("Why", lesson.why),
        ClosingSection("Try this", lesson.variation.invitation, change_command),
    ]
    if lesson.afterwards:
        sections.append(ClosingSection("Afterwards", lesson.afterwards))
    return sections


class LessonText:
    """Lays out a lesson for a terminal with the given style and width."""

    def __init__(self, style: Style, columns: int) -> None:
        self._style = style
        self._columns = max(30, min(columns - 1, 100))

    def opening(self, lesson: Lesson) -> str:
        """Return the text before the run: the title, the setting, the quiz and its guesses."""
        lines = [*self._introduction(lesson), "", *self._wrap(lesson.quiz), ""]
        for letter, guess in guesses_by_letter(lesson).items():
            lines += self._wrap(guess, label=f"  ({letter}) ")
        return "\n".join(lines) + "\n"

    def results(self, run: LessonRun, guess: str, change_command: str) -> list[str]:
        """Return the text after the run, as passages that each belong on one screen.

        A varied run is shown without an `opening`, so its results start with the title.
        """
        passages = []
        if run.varied:
            passages.append(self._introduction(run.lesson))
            passages.append(self._wrap(describe_change(run), bold=True))
        if run.maps:
            passages.append(self._wrap(map_legend(run.maps, map_symbols(run.maps, self._style))))
        passages += [figure_lines(figure, self._style, self._columns) for figure in run.figures]
        passages.append(self._findings(run))
        passages.append(self._wrap(conclusion(run, guess), bold=not run.varied))
        for section in closing_sections(run, change_command):
            lines = self._wrap(section.heading, bold=True) + self._wrap(section.paragraph)
            if section.command:  # It is not wrapped, so that it can be copied.
                lines.append(f"  {printable(section.command)}")
            passages.append(lines)
        return ["\n".join(lines) for lines in passages]

    def _introduction(self, lesson: Lesson) -> list[str]:
        return [*self._wrap(lesson.asks, bold=True), "", *self._wrap(lesson.setting)]

    def _findings(self, run: LessonRun) -> list[str]:
        if self._style.unicode:
            bullets = {True: "✓ ", False: "✗ ", None: "- "}
        else:
            bullets = {True: "yes ", False: "NO  ", None: "- "}
        lines = self._wrap("What this run showed", bold=True)
        for finding in finding_texts(run):
            lines += self._wrap(f"{finding.claim} {finding.seen}".strip(), bullets[finding.held])
        return lines

    def _wrap(self, paragraph: str, label: str = "", bold: bool = False) -> list[str]:
        return self._style.wrap(paragraph, self._columns, label, bold)
