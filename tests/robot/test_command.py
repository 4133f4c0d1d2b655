import csv
import json
import shutil

import pytest

from ghostbusters.answers import reference_file
from ghostbusters.cli import lab
from ghostbusters.cli.main import main

STILL = "def move_particles(particles, move, rng):\n    return {}\n"
FLAT = "def weigh_particles(particles, sighting):\n    return {}\n"


def robot(*flags):
    return main(["lab", "robot", "--seed", "1", "--particles", "30", *map(str, flags)])


def result(capsys, *flags):
    assert robot(*flags, "--json") == 0
    return json.loads(capsys.readouterr().out)


def test_with_no_path_it_simulates_and_says_so(capsys):
    assert robot("--robot", 3) == 0
    out, err = capsys.readouterr()
    assert out.startswith("Robot 3 of a simulated log (30 particles, seed 1)")
    assert "95% region" in out
    assert "simulated" in err


def test_the_track_has_a_row_for_each_time_with_a_landmark(tiny, tmp_path, capsys):
    summary = result(capsys, tiny, "--track", tmp_path / "track.csv")
    header, *rows = csv.reader((tmp_path / "track.csv").read_text().splitlines())
    assert header == ["time", "x", "y", "heading"]
    assert [row[0] for row in rows] == ["100.5", "102.0"]
    assert list(map(float, rows[-1][1:])) == pytest.approx(summary["estimate"], abs=1e-4)
    assert summary["skipped"] == {"robots": 1, "unknown": 1, "impossible": 1}


def test_neither_the_truth_nor_drawing_changes_the_track(simulated, tmp_path, capsys):
    blind = shutil.copytree(
        simulated, tmp_path / "blind", ignore=lambda *_: ["Robot1_Groundtruth.dat"]
    )
    scored = result(capsys, simulated, "--track", tmp_path / "a.csv")
    drawing = "--html", tmp_path / "b.html", "--plot", tmp_path / "b.svg"
    unscored = result(capsys, blind, "--track", tmp_path / "b.csv", *drawing)
    assert (tmp_path / "a.csv").read_text() == (tmp_path / "b.csv").read_text()
    assert scored["median_error"] > 0
    assert (unscored["has_truth"], unscored["median_error"]) == (False, None)
    assert "<svg" in (tmp_path / "b.svg").read_text("utf-8")


def test_an_input_is_never_written_over(tiny, tables):
    assert robot(tiny, "--track", tiny / "Barcodes.dat") == 2
    assert (tiny / "Barcodes.dat").read_text() == tables["Barcodes.dat"]


def test_a_students_copy_of_the_answers_gives_the_same_run(tiny, tmp_path, capsys):
    source = reference_file("move_particles").read_text("utf-8")
    (tmp_path / "mine.py").write_text(f"{source}\nprint('mine')\n", "utf-8")
    assert result(capsys, tiny, "--student-code", tmp_path / "mine.py") == result(capsys, tiny)


def test_the_students_model_is_the_one_that_runs(tiny, tmp_path, capsys):
    (tmp_path / "mine.py").write_text(STILL.format("[(7, 8, 1) for _ in particles]"))
    assert robot(tiny, "--student-code", tmp_path / "mine.py") == 0
    out, err = capsys.readouterr()
    assert "x 7.00 m, y 8.00 m, heading 1.00 rad" in out
    assert "no weigh_particles, so the default one plays" in err


@pytest.mark.parametrize(
    ("source", "complaint"),
    [
        (STILL.format(None), "move_particles returned None"),
        (STILL.format("particles[:7]"), "returned 7 items for"),
        (STILL.format("[(0, 0)] * len(particles)"), "gave the particle (0, 0)"),
        (STILL.format("[(0, 0, float('nan'))] * len(particles)"), "finite numbers"),
        (FLAT.format("[-0.5] * len(particles)"), "gave the weight -0.5"),
        (FLAT.format("['1'] * len(particles)"), "gave the weight '1'"),
        (FLAT.format("1 / 0"), 'mine.py", line 2'),
    ],
)
def test_an_error_in_a_students_model_is_explained(tiny, tmp_path, capsys, source, complaint):
    (tmp_path / "mine.py").write_text(source)
    assert robot(tiny, "--student-code", tmp_path / "mine.py") == 2
    assert complaint in capsys.readouterr().err


def test_a_handouts_lab_offers_only_the_robot(monkeypatch, capsys):
    monkeypatch.setattr(lab, "find_spec", lambda module: module.endswith("lab_robot"))
    assert (main(["lab", "--help"]), main(["lab", "weather"])) == (0, 2)
    out, err = capsys.readouterr()
    assert [line.split()[0] for line in out.splitlines() if line.startswith("  ")] == ["robot"]
    assert "part of the full project, and not of the handout" in err


@pytest.mark.slow
def test_the_page_plays_and_keeps_a_name_as_text(browser, tiny, tmp_path):
    folder = tiny.rename(tmp_path / "&lt;b&gt; $data")
    assert robot(folder, "--html", tmp_path / "run.html") == 0
    trouble = []
    with browser.new_page() as page:
        page.on("pageerror", trouble.append)
        page.on("console", lambda message: trouble.append(message.text))
        page.goto((tmp_path / "run.html").as_uri())
        assert page.inner_text("h1") == f"Robot 1 of {folder.name}"
        assert "2 landmarks seen" in page.inner_text("#status")
        first = page.evaluate("document.getElementById('map').toDataURL()")
        page.click("#play")
        page.wait_for_selector("#status b:text('0:02')")
        assert page.evaluate("document.getElementById('map').toDataURL()") != first
    assert trouble == []
