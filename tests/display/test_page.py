import json
import re

import pytest

from autograder.cli.main import main as grade
from ghostbusters.cli.main import main
from tests import oracle
from tests.autograder import catalogue
from tests.support import FIXTURES

RECORDING = FIXTURES / "recording-v1.json"
MARKUP = "</script><img src=x onerror=alert(1)>$title"


@pytest.fixture
def visit(browser, tmp_path):
    """Run a command with --html and open its page, which may raise no error and fetch nothing."""
    trouble, path = [], tmp_path / "page.html"

    def open_page(command, *flags, **settings):
        command([*map(str, flags), "--html", str(path)])
        page = browser.new_page(**settings)
        page.on("pageerror", trouble.append)
        page.on("console", lambda message: trouble.append(message.text))
        page.on("request", lambda r: r.url == path.as_uri() or trouble.append(r.url))
        page.goto(path.as_uri())
        page.wait_for_selector("#panels canvas")
        return page

    yield open_page
    assert trouble == []


def pixels(page):
    return page.evaluate("document.querySelector('#panels canvas').toDataURL()")


def numbers(page, row):
    return [float(text) for text in page.locator("tr").nth(row).locator("td").all_inner_texts()[1:]]


@pytest.mark.slow
def test_keys_scrubber_and_play_move_through_the_halves_of_each_turn(visit):
    page = visit(main, "replay", RECORDING)
    for key, status in [
        ("ArrowRight", "Turn 0 .* Observe"),
        ("ArrowRight", "Turn 1 .* Elapse"),
        ("ArrowLeft", "Turn 0 .* Observe"),
        ("End", "Turn 24 · score 576"),
        ("Home", "Turn 0 .* Start"),
    ]:
        page.keyboard.press(key)
        assert re.match(status, page.inner_text("#status"))
    page.fill("#scrubber", "46")
    assert page.inner_text("#status").startswith("Turn 23")
    page.click("#play")
    page.wait_for_selector("#play:text-is('Play')")
    assert page.input_value("#scrubber") == "49"


def test_pointing_at_a_cell_shows_bayes_rule(visit):
    page = visit(main, "replay", RECORDING)
    page.keyboard.press("ArrowRight")
    canvas = page.locator("#panels canvas")
    size = canvas.bounding_box()["width"] / 13
    canvas.hover(position={"x": 2.5 * size, "y": 3.5 * size})
    assert page.inner_text("#cell") == "Cell (2, 3)"
    floor = [(x, y) for x in range(1, 12) for y in (3, 5)] + [(1, 4), (6, 4), (11, 4)]
    total = float(sum(oracle.likelihood(3, (6, 3), cell) for cell in floor)) / 25
    right = [1 / 25, 64 / 382, total, 64 / 382 / 25 / total]
    assert numbers(page, 1) == pytest.approx(right, rel=0.005)
    page.keyboard.press("Shift+ArrowUp")
    assert page.inner_text("#cell") == "Cell (2, 5)"


@pytest.mark.slow
def test_ghosts_and_the_truth_can_be_switched(visit):
    page = visit(main, "-l", "smallHunt", "-f")
    start = pixels(page)
    for key in "t2":
        page.keyboard.press(key)
        assert pixels(page) != start
        page.keyboard.press(key)
        assert pixels(page) == start


@pytest.mark.slow
def test_filters_stand_side_by_side_and_fit_a_phone_in_either_theme(visit):
    flags = ["replay", RECORDING, "--inference", "exact", "particle", "joint"]
    page = visit(main, *flags, viewport={"width": 360, "height": 700}, color_scheme="dark")
    page.keyboard.press("ArrowRight")
    assert page.locator("figcaption").all_inner_texts() == ["exact", "particle", "joint"]
    assert re.match(r"particle 0\.\d+\s+joint 0\.\d+", page.inner_text("#chart-key"))
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    dark = page.screenshot()
    page.click("#theme")
    assert page.get_attribute("html", "data-theme") == "light"
    assert page.screenshot() != dark


@pytest.mark.slow
def test_a_mazes_name_stays_text(visit, tmp_path):
    document = json.loads(RECORDING.read_text())
    document["games"][0]["name"] = MARKUP
    (tmp_path / "r.json").write_text(json.dumps(document))
    page = visit(main, "replay", tmp_path / "r.json")
    assert page.inner_text("h1") == MARKUP
    assert page.title().startswith(MARKUP)


@pytest.mark.slow
def test_the_graders_page_opens_on_the_first_wrong_step(visit, tmp_path):
    wrong = catalogue.edited("q2", "self.beliefs = moved", f"print({MARKUP!r})")
    (tmp_path / "exact.py").write_text(wrong.files["exact.py"])
    page = visit(grade, "--student-code", tmp_path / "exact.py")
    assert "q2" in page.inner_text("[aria-current=true]")
    assert re.match("Turn 1 Elapse", page.inner_text("#status"))
    captions = [text.split()[0] for text in page.locator("figcaption").all_inner_texts()]
    assert captions == ["Yours", "Right", "Difference"]
    assert numbers(page, 1)[1] == 0 != numbers(page, 2)[1]
    assert MARKUP in page.inner_text("#notes")
    page.click("text=q3")
    assert "no class named GreedyBustersAgent" in page.inner_text("#notes")


@pytest.mark.slow
def test_200_turns_on_bighunt_take_under_2_mb(tmp_path, capsys):
    path = tmp_path / "big.html"
    main(["-l", "bigHunt", "-p", "random", "--max-turns", "200", "-f", "--html", str(path)])
    assert "200 turns" in capsys.readouterr().out
    assert path.stat().st_size < 2_000_000


@pytest.mark.parametrize("counts", [[2], [2, 300]])
@pytest.mark.slow
def test_a_projector_shows_mazes_controls_and_a_loss_without_scrolling(visit, tmp_path, counts):
    main(["-l", "bigHunt", "-f", "--max-turns", "3", "--record", str(tmp_path / "r.json")])
    flags = ["replay", tmp_path / "r.json", "-f", "--inference", "particle", "--particles", *counts]
    page = visit(main, *flags, viewport={"width": 1280, "height": 720})
    page.keyboard.press("ArrowRight")
    assert "Lost ghost" in page.locator(".news").first.inner_text()
    boxes = [one.bounding_box() for one in page.locator(".controls, #panels canvas").all()]
    assert len(boxes) == 1 + len(counts)
    assert all(box["y"] + box["height"] <= 720 and box["width"] > 500 for box in boxes)
