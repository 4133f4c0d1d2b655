"""A lesson as HTML, for a page of its own or a notebook's cell. It has no script."""

from dataclasses import dataclass, field
from html import escape

from ghostbusters.display.figure_svg import chart_svg, map_svg
from ghostbusters.display.lesson_text import (
    LessonText,
    answer,
    change_made,
    lettered,
    verdict,
    why_heading,
)
from ghostbusters.display.page import asset
from ghostbusters.display.style import Style
from ghostbusters.lessons.figures import Chart, HeatMap
from ghostbusters.lessons.parts import LessonRun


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
        return f"{text.opening(self.run.lesson)}\n{text.results(self.run, '', self._change)}"

    def _repr_html_(self) -> str:
        return _article(self.run, self._change, folded=True)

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
        f"</head>\n<body>\n{_article(run, change, folded=False)}\n</body>\n</html>\n"
    )


def _article(run: LessonRun, change: str, folded: bool) -> str:
    lesson = run.lesson
    guesses = [_tag("li", guess) for guess in lettered(lesson).values()]
    parts = [
        f"<style>{asset('lesson.css')}</style>",
        _tag("h2", lesson.asks),
        _tag("p", lesson.setting),
        f"<ol>{''.join(guesses)}</ol>",
        f"<details{'' if folded else ' open'}>",
        _tag("summary", "Make your guess, then open this to see the run" if folded else "The run"),
    ]
    parts += [_tag("p", change_made(run))] * run.varied
    if run.maps:
        signs = "In a map, a deeper orange is more belief, up to that map's peak. P is Pacman"
        signs += ", and the line is his path" * any(len(set(one.path)) > 1 for one in run.maps)
        parts.append(
            _tag("p", signs + ". G is the real ghost" * any(m.ghost for m in run.maps) + ".")
        )
    for figure in run.figures:
        panels = "".join(map(_panel, figure.panels))
        parts.append(f"<section>{_tag('h3', figure.heading)}<div>{panels}</div></section>")
    findings = [
        f"<li>{'✓' if one.held else '✗'} {_tag('b', claim)} {escape(seen)}</li>"
        for one in run.findings
        for claim, seen in [verdict(one)]
    ]
    parts += [
        _tag("h3", f"What this run showed (seed {run.seed})"),
        f"<ul>{''.join(findings)}</ul>",
        _tag("blockquote", answer(run)),
        _tag("h3", why_heading(run)),
        _tag("p", lesson.why),
        _tag("h3", "Try this"),
        _tag("p", lesson.variation.invitation),
        _tag("pre", change),
        "</details>",
    ]
    return f'<div class="ghostbusters-lesson">{"".join(parts)}</div>'


def _panel(panel: Chart | HeatMap) -> str:
    if isinstance(panel, Chart):
        return f'<figure class="chart">{chart_svg(panel)}</figure>'
    caption, summary = _tag("figcaption", panel.caption), _tag("small", panel.summary)
    return f"<figure>{caption}{map_svg(panel)}{summary}</figure>"


def _tag(name: str, text: str) -> str:
    return f"<{name}>{escape(text)}</{name}>"
