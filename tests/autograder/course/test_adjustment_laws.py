"""Laws that hold for any marks and any file of adjustments."""

import csv
import io
import tempfile
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from autograder.course.downloads.entries import Details, Entry
from autograder.course.grades.adjustments import (
    COLUMNS,
    Adjustment,
    AdjustmentHistory,
    AdjustmentSheet,
    adjust,
)

MAXIMA = {"q1": 4, "q2": 4, "q3": 4}
CLASS = [
    Entry(name, Path(), Details(number))
    for name, number in [("Öne", "101"), ("Two", "102"), ("Two", "103")]
]

seeded = settings(max_examples=40, derandomize=True, database=None, deadline=None)

questions = st.sampled_from(list(MAXIMA))
points = st.integers(0, 400).map(lambda hundredths: hundredths / 100)
marks = st.fixed_dictionaries(dict.fromkeys(MAXIMA, points))
reasons = st.sampled_from(["", "appeal", 'said "no"; then, yes', "再提出"])
appeals = st.lists(
    st.builds(Adjustment, questions, points, reasons), unique_by=lambda appeal: appeal.question
)
changes_to_total = st.lists(
    st.builds(Adjustment, st.just(""), st.integers(-12, 12), reasons, st.booleans()), max_size=4
)
adjustments = st.tuples(appeals, changes_to_total).map(lambda pair: pair[0] + pair[1])
sheets = st.fixed_dictionaries({entry.label: adjustments for entry in CLASS})


@seeded
@given(marks, appeals, changes_to_total)
def test_the_total_follows_the_documented_formula(scores, appeals, changes):
    expected_scores = scores | {appeal.question: appeal.points for appeal in appeals}
    earned = sum(map(Fraction, expected_scores.values()))
    change = sum(earned * c.points / 100 if c.is_percentage else c.points for c in changes)
    rounding = 0.005 * sum(c.is_percentage for c in changes) + 1e-9
    adjusted = adjust(scores, appeals + changes)
    assert adjusted.scores == expected_scores
    assert adjusted.total == pytest.approx(float(max(0, earned + change)), abs=rounding)


@seeded
@given(marks, adjustments)
def test_applying_a_sheet_twice_equals_applying_it_once(scores, rows):
    original = dict(scores)
    once = adjust(scores, rows)
    twice = adjust(once.scores, rows)
    assert (twice.scores, twice.total) == (once.scores, once.total)
    assert scores == original


@seeded
@given(marks, marks, adjustments)
def test_better_marks_never_give_a_lower_total(scores, other_scores, rows):
    better = {name: max(scores[name], other_scores[name]) for name in scores}
    rounding = 0.01 * sum(row.is_percentage for row in rows)
    assert adjust(better, rows).total >= adjust(scores, rows).total - rounding


@seeded
@given(marks, sheets, st.randoms(), st.sampled_from(",;\t"), st.sampled_from(["utf-8", "utf-16"]))
def test_each_student_gets_their_own_rows_in_any_order(scores, sheet, rng, separator, encoding):
    rows = []
    for entry in CLASS:
        for row in sheet[entry.label]:
            student = rng.choice([entry.label, entry.details.id])
            number = f"{row.points:g}%" if row.is_percentage else f"{row.points:g}"
            rows.append([student, row.question, number, row.reason])
    rng.shuffle(rows)
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows([COLUMNS, *rows])
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "adjustments.csv")
        path.write_bytes(text.getvalue().encode(encoding))
        by_student = AdjustmentSheet.read(path, CLASS, MAXIMA).by_student
    for label, written in sheet.items():
        read = by_student.get(label, [])
        assert (set(read), len(read)) == (set(written), len(written))
        assert adjust(scores, read).total == adjust(scores, written).total


@seeded
@given(sheets, st.sets(st.sampled_from([entry.label for entry in CLASS])))
def test_a_saved_history_tells_exactly_whose_code_has_changed(sheet, resubmitted):
    with tempfile.TemporaryDirectory() as folder:
        history = AdjustmentHistory(Path(folder))
        for label, rows in sheet.items():
            assert history.record(label, "first code", rows) == ()
        history.save()
        for _ in range(2):
            history = AdjustmentHistory(Path(folder))
            for label, rows in sheet.items():
                code = "new code" if label in resubmitted else "first code"
                appealed = tuple(row.question for row in rows if row.question)
                assert history.record(label, code, rows) == (
                    appealed if label in resubmitted else ()
                )
            history.save()
