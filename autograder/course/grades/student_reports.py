"""A student's report, as text and as a page, made from their stored result and any adjustments."""

from collections.abc import Sequence
from dataclasses import replace

from autograder.core.marks import Mark
from autograder.course.grades.adjustments.changes import Adjustment, adjust
from autograder.grader.report import Report
from autograder.grader.report_page import Films, as_page
from autograder.grader.reports import as_text, total_line
from ghostbusters.display.page import Section, render_page
from ghostbusters.files import printable


def rendered(
    report: Report, films: Films, whose: str, adjustments: Sequence[Adjustment]
) -> tuple[str, str]:
    """The text and the page. Every figure rests on this report's questions alone.

    So a percentage gives nothing away of a question that was left out as hidden.
    """
    adjusted = adjust({mark.name: mark.score for mark in report.marks}, adjustments)
    told = [(one, f"Your instructor changed {sentence}") for one, sentence in adjusted.told]
    appeals = {one.question: (one.points, sentence) for one, sentence in told}
    marks = [_with_points(m, *appeals[m.name]) if m.name in appeals else m for m in report.marks]
    report = replace(report, marks=marks)
    changes = [printable(sentence) for one, sentence in told if not one.question]
    lines = [as_text(report, total=False), *changes, total_line(report, adjusted.total)]
    text = "\n".join([printable(whose), "", *filter(None, lines), ""])
    subtitle = " · ".join([whose, *(sentence for _, sentence in told)])
    if not report.marks:
        return text, render_page("No marks to show", printable(subtitle), [Section()])
    return text, as_page(report, subtitle, films, adjusted.total)


def _with_points(mark: Mark, points: float, sentence: str) -> Mark:
    is_full = points >= mark.max_score
    share = 0 if is_full else points / mark.max_score
    messages = [sentence, *mark.messages]
    return replace(
        mark, passed=is_full, share=share, messages=messages, unwritten=False, pack_error=None
    )
