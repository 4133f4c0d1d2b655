"""A lesson in words, and in a terminal."""

from string import ascii_lowercase

from ghostbusters.display.figure_text import figure_lines, map_signs
from ghostbusters.display.paragraphs import wrapped
from ghostbusters.display.style import Style
from ghostbusters.files import printable
from ghostbusters.lessons.figures import HeatMap
from ghostbusters.lessons.parts import Lesson, LessonRun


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
    if run.varied:
        return (
            "A changed run does not test your code. For that, take the lesson with no change, "
            "or ask the grader."
        )
    right = f"({lesson.right_guess}) {lettered(lesson)[lesson.right_guess]}"
    if guess == lesson.right_guess:
        return f"You guessed right: {right}"
    return f"{f'You guessed ({guess}). ' * bool(guess)}The answer is {right}"


def change_made(run: LessonRun) -> str:
    """How this run differs from the one that the lesson's opening describes."""
    variation = run.lesson.variation
    return f"This run is changed: {variation.name}={run.value}, in place of {variation.usual}."


def map_key(maps: list[HeatMap], signs: str) -> str:
    """How to read these maps, which are drawn with these signs."""
    key = f"In a map: {signs}. Each map has its own scale, up to the peak written under it."
    walled = " Pacman is walled in, so that no capture cuts the experiment short."
    return key + walled * any(one.walled_in for one in maps)


def verdicts(run: LessonRun) -> list[tuple[bool | None, str, str]]:
    """For each finding: whether it held, its claim, and what was seen.

    A claim that failed must not be read as a fact. A changed run makes no claim at all.
    """
    if run.varied:
        return [(None, "", one.seen) for one in run.findings]
    return [
        (True, one.claim, one.seen)
        if one.held
        else (False, f"Expected: {one.claim}", f"Instead: {one.seen}")
        for one in run.findings
    ]


def closing(run: LessonRun, change: str) -> list[tuple[str, str, str]]:
    """The last sections: each a heading, a paragraph, and perhaps the command for a `change`."""
    lesson = run.lesson
    if run.varied:
        return [("What to notice", lesson.variation.notice, "")]
    if not run.holds:
        return [("What right code would show, and why", lesson.why, "")]
    sections = [("Why", lesson.why, ""), ("Try this", lesson.variation.invitation, change)]
    return sections + [("Afterwards", lesson.afterwards, "")] * bool(lesson.afterwards)


class LessonText:
    """Lays a lesson out for a terminal of some width, in passages that are best seen whole."""

    def __init__(self, style: Style, columns: int) -> None:
        self._style, self._columns = style, max(30, min(columns - 1, 100))

    def opening(self, lesson: Lesson) -> str:
        """The question, and the guesses."""
        lines = [*self._title(lesson), "", *self._wrap(lesson.quiz), ""]
        for letter, guess in lettered(lesson).items():
            lines += self._wrap(guess, f"  ({letter}) ")
        return "\n".join([*lines, ""])

    def results(self, run: LessonRun, guess: str, change: str) -> list[str]:
        """The pictures, the findings and the closing. A changed run has no `opening` before it."""
        style, passages = self._style, []
        if run.varied:
            passages += [self._title(run.lesson), self._wrap(change_made(run), bold=True)]
        if run.maps:
            passages.append(self._wrap(map_key(run.maps, map_signs(run.maps, style))))
        passages += [figure_lines(figure, style, self._columns) for figure in run.figures]
        yes, no = ("✓ ", "✗ ") if style.unicode else ("yes ", "NO  ")
        findings = self._wrap("What this run showed", bold=True)
        for held, claim, seen in verdicts(run):
            sign = {True: yes, False: no, None: "- "}[held]
            findings += self._wrap(f"{claim} {seen}".strip(), sign)
        passages += [findings, self._wrap(answer(run, guess), bold=not run.varied)]
        for heading, paragraph, command in closing(run, change):
            typed = [f"  {printable(command)}"] * bool(command)
            passages.append([*self._wrap(heading, bold=True), *self._wrap(paragraph), *typed])
        return ["\n".join(lines) for lines in passages]

    def _title(self, lesson: Lesson) -> list[str]:
        return [*self._wrap(lesson.asks, bold=True), "", *self._wrap(lesson.setting)]

    def _wrap(self, text: str, label: str = "", bold: bool = False) -> list[str]:
        return wrapped(text, self._style, self._columns, label, bold)
