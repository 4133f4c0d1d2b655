import json
import re
from contextlib import ExitStack
from pathlib import Path

import pytest

from autograder.cli.main import main as grade
from autograder.grader.report_page import as_page, read_films
from autograder.grader.reports import from_json
from ghostbusters import ExactInference, Game, Layout, RandomGhost, Sensor
from ghostbusters.cli.main import main
from ghostbusters.display.notebook import player
from ghostbusters.documents import Field
from ghostbusters.inference.tracker import Tracker
from tests import oracle
from tests.autograder import catalogue
from tests.autograder.catalogue import berkeley
from tests.support import FIXTURES, write_folder

RECORDING = FIXTURES / "recording-v1.json"
MARKUP = "</script><img src=x onerror=alert(1)>$title"
FLOOR = [(x, y) for x in range(1, 12) for y in (3, 5)] + [(1, 4), (6, 4), (11, 4)]
"""The floor of the recording's maze, which is drawn 13 cells wide and 7 high."""
PROJECTOR = {"width": 1280, "height": 720}


@pytest.fixture
def visit(browser, tmp_path):
    """Run a command with --html and open its page, which may raise no error and fetch nothing."""
    trouble, path = [], tmp_path / "page.html"
    pages = ExitStack()

    def open_page(command, *flags, **settings):
        command([*map(str, flags), "--html", str(path)])
        page = pages.enter_context(browser.new_page(**settings))
        page.on("pageerror", trouble.append)
        page.on("console", lambda message: trouble.append(message.text))
        page.on("request", lambda r: r.url == path.as_uri() or trouble.append(r.url))
        page.goto(path.as_uri())
        page.wait_for_selector("#panels canvas, #map")
        return page

    with pages:
        yield open_page
    assert trouble == []


def writing(html):
    """Return a command for `visit` that writes this page."""
    return lambda flags: Path(flags[-1]).write_text(html, encoding="utf-8")


def at_cell(page, x, y):
    """Return the options that aim a click, a tap or a hover at a cell of the recording's maze."""
    size = page.locator("#panels canvas").first.bounding_box()["width"] / 13
    return {
        "selector": "#panels canvas",
        "position": {"x": (x + 0.5) * size, "y": (6.5 - y) * size},
    }


def all_explanations(page):
    """Return the text that explains each belief of the first filter, in every cell and step."""
    return page.evaluate("""() => {
        const texts = [];
        for (player.step of view.film.steps.keys())
            for (view.slot of view.slots)
                for (view.cell of view.film.cells.keys())
                    texts.push(explanation().map((part) => part.textContent).join(" "));
        return texts;
    }""")


def pixels(page):
    return page.evaluate("document.querySelector('#panels canvas').toDataURL()")


def numbers(page, row):
    cells = page.locator("#arithmetic tr").nth(row).locator("td")
    return [float(text) for text in cells.all_inner_texts()[1:]]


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
    page.hover(**at_cell(page, 2, 3))
    assert page.inner_text("#cell") == "Cell (2, 3)"
    total = float(sum(oracle.likelihood(3, (6, 3), cell) for cell in FLOOR)) / 25
    right = [4, 3, 1 / 25, 64 / 382, total, 64 / 382 / 25 / total]
    assert numbers(page, 1) == pytest.approx(right, rel=0.005)
    page.click("[aria-label='Ghost 1']")
    explanation = page.inner_text("#explanation")
    assert "A reading is a noisy distance" in explanation
    assert "This cell is 4 from Pacman, and the reading is 3." in explanation
    assert "better than average, so its belief rises" in explanation
    page.keyboard.press("Shift+ArrowUp")
    assert page.inner_text("#cell") == "Cell (2, 5)"


def test_a_prediction_lists_what_each_neighbour_sent(visit):
    page = visit(main, "replay", RECORDING, "--ghosts", "directional")
    page.fill("#scrubber", "3")
    page.click(**at_cell(page, 6, 5))
    page.click("[aria-label='Ghost 3']")
    page.click("text=Where did that come from?")

    # Ghost 3 read 5 with Pacman at (6, 3), who then moved to (6, 4).
    total = sum(oracle.likelihood(5, (6, 3), cell) for cell in FLOOR)
    expected = {}
    for name, cell in {"this cell": (6, 5), "west (5, 5)": (5, 5), "east (7, 5)": (7, 5)}.items():
        belief = float(oracle.likelihood(5, (6, 3), cell) / total)
        chance = float(oracle.policy("directional", FLOOR, cell, (6, 4), [])[6, 5])
        expected[name] = pytest.approx([belief, chance, belief * chance], rel=0.006)
    _, *rows, last = (text.split("\t") for text in page.locator("#flows tr").all_inner_texts())
    assert {name: list(map(float, values)) for name, *values in rows} == expected
    assert float(last[-1]) == pytest.approx(numbers(page, 3)[-1], rel=0.006)


@pytest.mark.slow
@pytest.mark.parametrize(
    "flags",
    [
        "-g random",
        "-g directional",
        "-g south --model classic",
        "-g dispersing",
        "--skip elapse",
        "--skip observe",
        "--variant heron",
    ],
)
def test_the_pages_own_sums_agree_with_exact_inference_everywhere(visit, flags):
    page = visit(main, "-l", "crowd", "-f", "--max-turns", "25", *flags.split())
    texts = all_explanations(page)
    assert len(texts) > 500
    assert [text for text in texts if re.search("NaN|undefined|Infinity|and not", text)] == []


@pytest.mark.slow
@pytest.mark.parametrize(
    ("kind", "reason"),
    [
        ("particle", "30 particles moves at random"),
        ("joint", "the other readings can count too"),
        ("factored", "These chances are for a ghost alone"),
        ("none", "There is no belief"),
    ],
)
def test_an_approximate_filter_is_given_a_reason_wherever_it_differs(visit, kind, reason):
    texts = all_explanations(
        visit(main, "replay", RECORDING, "-f", "--inference", kind, "--particles", 30)
    )
    assert any(reason in text for text in texts)
    assert [text for text in texts if re.search("NaN|undefined|Infinity|But the", text)] == []


@pytest.mark.slow
@pytest.mark.parametrize(
    ("year", "kind"),
    [(2010, "exact"), (2014, "exact"), (2018, "exact"), (2010, "particle"), (2018, "joint")],
)
def test_right_code_of_another_edition_is_never_contradicted(visit, tmp_path, year, kind):
    write_folder(tmp_path / "code", berkeley.files(year))
    page = visit(
        main, "replay", RECORDING, "-f", "--inference", kind, "--student-code", tmp_path / "code"
    )
    assert [text for text in all_explanations(page) if "But the filter" in text] == []


@pytest.mark.slow
def test_a_wrong_filter_is_not_passed_off_as_following_the_rule(visit, tmp_path):
    wrong = catalogue.edited("q2", "self.beliefs = moved", "pass")
    (tmp_path / "exact.py").write_text(wrong.files["exact.py"], encoding="utf-8")
    page = visit(main, "replay", RECORDING, "--student-code", tmp_path / "exact.py")
    page.fill("#scrubber", "2")
    assert "But the filter has" in page.inner_text("#explanation")


@pytest.mark.slow
def test_the_likelihood_comes_from_the_games_own_sensor(visit):
    class OffByOneSensor(Sensor):
        def weigh_readings(self, distance):
            return {distance: 3, distance + 1: 1}

    ghost = RandomGhost(1)
    game = Game(Layout.parse("%%%%%%\n%P  G%\n%%%%%%"), [ghost], seed=0, sensor=OffByOneSensor())
    page = visit(writing(player(game.recording(), exact=Tracker([ExactInference(ghost)])).html))
    page.keyboard.press("ArrowRight")
    distance, reading, _, likelihood, _, _ = numbers(page, 1)
    assert likelihood == {0: 0.75, 1: 0.25}[reading - distance]


@pytest.mark.slow
@pytest.mark.parametrize("flags", [["--model", "classic"], ["--inference", "particle"]])
def test_a_capture_is_put_in_words_and_divides_nothing_by_zero(visit, flags):
    page = visit(main, "replay", RECORDING, "-f", *flags)
    page.fill("#scrubber", "5")
    page.click(**at_cell(page, 3, 1))
    assert page.inner_text("#cell") == "Jail (3, 1)"
    assert page.inner_text(".chosen").split("\t")[-3:] == [
        "None",
        "captured, so in its jail",
        "1.00",
    ]
    assert "Ghost 2 has been captured" in page.inner_text("#explanation")


@pytest.mark.slow
def test_a_click_pins_a_cell_until_it_is_let_go(visit):
    page = visit(main, "replay", RECORDING)
    for let_go in (
        lambda: page.keyboard.press("Escape"),
        lambda: page.click("#unpin"),
        lambda: page.click(**at_cell(page, 2, 3)),
    ):
        page.click(**at_cell(page, 2, 3))
        page.hover(**at_cell(page, 9, 5))
        page.click("#forward")
        assert page.inner_text("#cell") == "Cell (2, 3)"
        let_go()
        page.hover(**at_cell(page, 9, 5))
        assert page.inner_text("#cell") == "Cell (9, 5)"


@pytest.mark.slow
def test_the_keys_work_after_a_click_on_any_control(visit):
    page = visit(main, "replay", RECORDING)
    for control in (
        "#forward",
        "#theme",
        "#truth-switch",
        "#ghosts label",
        "#scrubber",
        ".chosen button",
    ):
        page.click(control)
        switches = page.locator("input:checked").count()
        page.keyboard.press("Home")
        page.keyboard.press("ArrowRight")
        assert page.input_value("#scrubber") == "1"
        for label in "Pause", "Play":
            page.keyboard.press(" ")
            assert page.inner_text("#play") == label
        assert page.locator("input:checked").count() == switches


@pytest.mark.slow
def test_space_still_presses_a_control_that_was_reached_by_tab(visit):
    page = visit(main, "replay", RECORDING)
    page.click("#play")
    page.keyboard.press("Home")
    page.keyboard.press("Tab")
    page.keyboard.press(" ")
    assert (page.input_value("#scrubber"), page.inner_text("#play")) == ("1", "Play")


@pytest.mark.slow
@pytest.mark.parametrize("width", [320, 390])
def test_on_a_phone_a_tap_pins_a_cell_and_no_column_is_cut_off(visit, width):
    page = visit(
        main, "replay", RECORDING, viewport={"width": width, "height": 640}, has_touch=True
    )
    page.tap(**at_cell(page, 2, 3))
    card = page.locator("#inspector").bounding_box()
    for _ in range(12):
        page.tap("#forward")
        assert page.inner_text("#cell") == "Cell (2, 3)"
        for table in page.locator("table").all():
            box = table.bounding_box()
            assert box["x"] + box["width"] <= card["x"] + card["width"]
    assert page.evaluate("document.documentElement.scrollWidth") == width


@pytest.mark.slow
@pytest.mark.parametrize("command", [["-l", "bigHunt", "--max-turns", "5"], ["replay", RECORDING]])
def test_show_ghosts_starts_revealed_with_the_legend_and_the_reasons_in_view(visit, command):
    page = visit(main, *command, "-f", "-s", viewport=PROJECTOR)
    assert page.is_checked("#truth")
    for step in "9", "10":
        page.fill("#scrubber", step)
        for part in "#legend", "#panels canvas", "#explanation":
            box = page.locator(part).bounding_box()
            assert box["y"] + box["height"] <= 720


@pytest.mark.slow
def test_the_slider_marks_each_loss_and_turn_0_has_none(visit):
    flags = ["-l", "bigHunt", "-k", "1", "--seed", "3", "--max-turns", "40", "-p", "random"]
    page = visit(main, *flags, "--inference", "particle", "--particles", "30")
    assert page.inner_text(".news").startswith("Yet to find ghost 1")
    assert "turn 0" not in page.inner_text("#losses")
    posterior_steps = range(1, int(page.get_attribute("#scrubber", "max")) + 1, 2)
    loss_steps = []
    was_lost = False
    for step in posterior_steps:
        page.fill("#scrubber", str(step))
        is_lost = "Lost" in page.inner_text(".news")
        if is_lost and not was_lost:
            loss_steps.append(step)
        was_lost = is_lost
    assert loss_steps[0] > 1

    strip = page.locator("#events").bounding_box()
    marks = [mark.bounding_box() for mark in page.locator("#events .loss").all()]
    shares = [(mark["x"] + mark["width"] / 2 - strip["x"]) / strip["width"] for mark in marks]
    assert [round(share * posterior_steps[-1]) for share in shares] == loss_steps
    page.click("text=Next loss or restart")
    assert re.search("Lost|starts again", page.inner_text(".news"))


@pytest.mark.slow
def test_ghosts_and_the_truth_can_be_switched(visit):
    page = visit(main, "-l", "smallHunt", "-f")
    assert not page.is_checked("#truth")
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
    document = json.loads(RECORDING.read_text(encoding="utf-8"))
    document["games"][0]["name"] = MARKUP
    (tmp_path / "r.json").write_text(json.dumps(document), encoding="utf-8")
    page = visit(main, "replay", tmp_path / "r.json")
    assert page.inner_text("h1") == MARKUP
    assert page.title().startswith(MARKUP)


@pytest.mark.slow
def test_the_graders_page_opens_on_the_first_wrong_step(visit, tmp_path):
    wrong = catalogue.edited("q2", "self.beliefs = moved", f"print({MARKUP!r})")
    (tmp_path / "exact.py").write_text(wrong.files["exact.py"], encoding="utf-8")
    page = visit(grade, "--student-code", tmp_path / "exact.py")
    assert "q2" in page.inner_text("[aria-current=true]")
    assert re.match("Turn 1 Elapse", page.inner_text("#status"))
    captions = [text.split()[0] for text in page.locator("figcaption").all_inner_texts()]
    assert captions == ["Yours", "Right", "Difference"]
    yours, right, difference = numbers(page, 1)
    assert difference == pytest.approx(yours - right, abs=1e-4) != 0
    assert "a ghost that meets him goes to jail" in page.inner_text("#explanation")
    page.keyboard.press("Shift+ArrowDown")
    # A sixth is in Pacman's neighbour at the end of a corridor, and stays with probability 1/2.
    assert page.locator("#flows td").last.inner_text() == "0.08333"
    assert page.inner_text("#ghosts").strip() == "Ghost 1"
    assert "from 0" not in page.inner_text("#notes")
    assert MARKUP in page.inner_text("#notes")
    page.click("text=q3")
    assert "no class named GreedyBustersAgent" in page.inner_text("#notes")


@pytest.mark.slow
def test_the_films_of_a_released_class_result_still_draw(visit):
    text = (FIXTURES / "class-result-films-v1.json").read_text(encoding="utf-8")
    stored = Field(json.loads(text), "the result")
    page = visit(writing(as_page(from_json(stored), "ann", read_films(stored["films"]))))
    assert numbers(page, 1) == [0.125, 0.15, -0.025]
    for question in "q2", "q3", "q4", "q7":
        page.click(f"#tabs >> text={question}")
        page.wait_for_selector(f"[aria-current=true]:has-text('{question}')")
        assert page.inner_text("#ghosts").strip().startswith("Ghost 1")
        assert "ghost 0 above is ghost 1 below" in page.inner_text("#notes")
        assert not re.search("NaN|undefined", " ".join(all_explanations(page)))


@pytest.mark.slow
def test_the_robots_first_cloud_is_on_the_map_and_stays_long_enough_to_see(visit):
    page = visit(main, "lab", "robot", "--seed", "1", "-q", viewport=PROJECTOR)
    assert "ring around the landmark" in page.inner_text("#cloud")
    size = page.locator("#map").bounding_box()
    points = page.evaluate("""() => {
        const frame = PAGE.frames[0];
        return frame.particles.map(projection(byId("map"), mapExtent(PAGE, frame)).pointOf);
    }""")
    assert len(points) == 100
    assert all(0 < x < size["width"] and 0 < y < size["height"] for x, y in points)

    page.clock.install(time=0)
    page.clock.pause_at(3600)
    page.click("#truth")
    page.keyboard.press(" ")
    page.clock.run_for(1900)
    assert page.input_value("#scrubber") == "0"
    page.clock.run_for(200)
    assert page.input_value("#scrubber") == "1"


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
    page = visit(main, *flags, viewport=PROJECTOR)
    page.keyboard.press("ArrowRight")
    assert "Yet to find ghost" in page.locator(".news").first.inner_text()
    boxes = [part.bounding_box() for part in page.locator(".controls, #panels canvas").all()]
    assert len(boxes) == 1 + len(counts)
    assert all(box["y"] + box["height"] <= 720 and box["width"] > 500 for box in boxes)
