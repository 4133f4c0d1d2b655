"""A failure report reads from the top, fits the terminal, and agrees with itself."""

import re
from functools import cache

import pytest

from autograder.grader.grading import Grader
from autograder.grader.reports import as_text
from autograder.packs.tracking.story import fits_a_screen
from ghostbusters import Layout
from tests.autograder import catalogue
from tests.autograder.catalogue.wrong import BAYES, WRONG
from tests.support import ROOT, run, write_folder

EXAMPLES = [
    name if position % 40 == 0 else pytest.param(name, marks=pytest.mark.slow)
    for position, name in enumerate(WRONG)
    if position % 4 == 0
]


@cache
def report_on(question, *edits):
    return Grader().grade(catalogue.edited(question, *edits), [question])


def test_what_went_wrong_comes_first_then_the_numbers_then_the_command():
    text = as_text(report_on("q1", BAYES, "likelihood"), width=80)
    parts = "Your belief at", "Likely cause:", "Where:", "By hand", "yours ", "python -m autograder"
    positions = [text.index(part) for part in parts]
    assert positions == sorted(positions)
    assert text.splitlines()[1].lstrip().startswith("[weigh] Your belief at")
    assert len(text.splitlines()) <= 24


def test_the_readme_shows_the_real_report():
    grader = Grader(folder="the folder hw")
    text = as_text(grader.grade(catalogue.edited("q1", BAYES, "likelihood"), ["q1"]), width=80)
    assert text in (ROOT / "README.md").read_text("utf-8")


def test_the_command_wraps_to_the_terminal_and_keeps_its_own_command_whole(tmp_path, monkeypatch):
    write_folder(tmp_path, catalogue.edited("q1", BAYES, "likelihood").files)
    monkeypatch.setenv("COLUMNS", "70")
    lines = run("autograder", "-q", "q1", "--student-code", tmp_path).stdout.splitlines()
    [too_long] = [line for line in lines if len(line) > 70]
    assert too_long.endswith('-q q1 --debug --scene "a short corridor"')


def test_a_large_difference_gets_four_digits():
    [mark] = report_on("q1", BAYES, "likelihood").marks
    numbers = re.search(r"is 0\.(\d+), and should be 0\.(\d+)\.", mark.messages[0]).groups()
    assert max(map(len, numbers)) == 4


def test_a_tiny_difference_gets_enough_digits_to_be_seen():
    [mark] = report_on("q1", BAYES, f"{BAYES} * (1 + cell[0] * 1e-7)").marks
    yours, right = re.search(r"is (\S+), and should be (\S+)\.$", mark.messages[0]).groups()
    assert yours != right
    assert float(yours) == pytest.approx(float(right), abs=1e-6)


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_calculation_is_about_what_the_headline_names(name):
    question, _, *edits = WRONG[name]
    report = report_on(question, *edits)
    text = as_text(report, width=80)
    assert not re.search(r"[Gg]host 0", text)
    assert len(text.splitlines()) <= 24 + 16 * len(report.marks[0].exam.failures)

    headline = ""
    for message in report.marks[0].messages:
        if message.startswith("["):
            headline = message
        elif subject := re.match(r"By hand, the probability of (.*):\n", message):
            assert subject[1].removeprefix("the ghost in ") in headline
            if right := re.search(r"should be (\S+)\.$|About (\S+) should", headline):
                assert re.search(rf" {re.escape(right[1] or right[2])}$", message, re.M)


def test_a_maze_that_is_too_large_for_a_screen_is_not_drawn_in_text():
    assert fits_a_screen(Layout.parse("%%%%%\n%P G%\n%%%%%"))
    assert not fits_a_screen(Layout.load("bigHunt"))
