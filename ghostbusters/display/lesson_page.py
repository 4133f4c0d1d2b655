"""A lesson as HTML, for a page of its own or a notebook's cell. It has no script."""

from dataclasses import dataclass, field
from html import escape

from ghostbusters.display.figure_svg import FAINT, chart_svg, map_svg
from ghostbusters.display.lesson_text import (
    LessonText,
    answer,
    change_made,
    closing,
    lettered,
    map_key,
    verdicts,
)
from ghostbusters.display.page import asset
from ghostbusters.display.style import Style
from ghostbusters.lessons.figures import Chart, HeatMap
from ghostbusters.lessons.parts import LessonRun

_SIGNS = {True: "✓", False: "✗", None: "•"}


@dataclass(frozen=True)
class LessonCell:
    """A lesson that Jupyter shows. The run is folded away, so that a guess can come first."""

    run: LessonRun = field(repr=False)

    @property
    def holds(self) -> bool:
        """Whether this run showed all that the lesson claims."""
        return self.run.holds

    def __repr__(self) -> str:
        text = LessonText(Style(unicode=True), 80)
        opening = "" if self.run.varied else f"{text.opening(self.run.lesson)}\n"
        return opening + "\n\n".join(text.results(self.run, "", self._change))

    def _repr_html_(self) -> str:
        return _article(self.run, self._change)

    @property
    def _change(self) -> str:
        lesson = self.run.lesson
        variation, classes = lesson.variation, ", ".join(lesson.classes)
        return f'lesson("{lesson.name}", {classes}, {variation.name}={variation.suggested})'


def lesson_page(run: LessonRun, change: str) -> str:
    """One self-contained page. `change` is the command that tries the lesson's variation."""
    return (
        '<!doctype html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        '<meta http-equiv="Content-Security-Policy" '
        "content=\"default-src 'none'; style-src 'unsafe-inline'; img-src data:\">\n"
        '<link rel="icon" href="data:,">\n'
        f"<title>{escape(run.lesson.asks)} · Ghostbusters</title>\n"
        "<style>:root { color-scheme: light dark } "
        "body { margin: 24px 16px; font: 16px system-ui, sans-serif } "
        "body > .ghostbusters-lesson { margin: auto }</style>\n"
        f"</head>\n<body>\n{_article(run, change)}\n</body>\n</html>\n"
    )


def _article(run: LessonRun, change: str) -> str:
    """The run is folded away under the guesses. A changed run has none."""
    lesson, results = run.lesson, _results(run, change)
    if run.varied:
        body = _tag("h3", change_made(run)) + results
    else:
        guesses = "".join(_tag("li", guess) for guess in lettered(lesson).values())
        fold = _tag("summary", "Make your guess, then open this to see the run")
        body = f"{_tag('p', lesson.quiz)}<ol>{guesses}</ol><details>{fold}{results}</details>"
    head = f"<style>{asset('lesson.css')}</style>{_tag('h2', lesson.asks)}"
    return f'<div class="ghostbusters-lesson">{head}{_tag("p", lesson.setting)}{body}</div>'


def _results(run: LessonRun, change: str) -> str:
    parts = [_tag("p", map_key(run.maps, _signs(run.maps)))] if run.maps else []
    for figure in run.figures:
        above = _tag("h3", figure.heading) + _tag("p", figure.note) * bool(figure.note)
        parts.append(f"<section>{above}<div>{''.join(map(_panel, figure.panels))}</div></section>")
    findings = [
        f"<li>{_SIGNS[held]} {_tag('b', claim)} {escape(seen)}</li>"
        for held, claim, seen in verdicts(run)
    ]
    parts += [
        _tag("h3", f"What this run showed (seed {run.seed})"),
        f"<ul>{''.join(findings)}</ul>",
        _tag("p" if run.varied else "blockquote", answer(run)),
    ]
    for heading, paragraph, command in closing(run, change):
        parts += [_tag("h3", heading), _tag("p", paragraph), _tag("pre", command) * bool(command)]
    return "".join(parts)


def _signs(maps: list[HeatMap]) -> str:
    exact = all(one.faintest for one in maps)
    signs = ["a deeper orange is more belief"]
    signs += ["a dot is a little"] * any(0 < one.faintest < FAINT for one in maps)
    signs += [f"plain white is {'exactly 0' if exact else 'next to none'}"]
    signs += ["dark blue is wall", "P is Pacman"]
    signs += ["the line is his path"] * any(len(set(one.path)) > 1 for one in maps)
    signs += ["G is the real ghost"] * any(one.ghost for one in maps)
    return "; ".join(signs)


def _panel(panel: Chart | HeatMap) -> str:
    if isinstance(panel, Chart):
        return f'<figure class="chart">{chart_svg(panel)}</figure>'
    caption, summary = _tag("figcaption", panel.caption), _tag("small", panel.summary)
    return f"<figure>{caption}{map_svg(panel)}{summary}</figure>"


def _tag(name: str, text: str) -> str:
    return f"<{name}>{escape(text)}</{name}>"
