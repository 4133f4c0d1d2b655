import json
import math

import pytest

from ghostbusters import Tracker
from ghostbusters.cli.main import main
from ghostbusters.experiments.convergence import surprise
from ghostbusters.experiments.exact_joint import ExactJointInference
from ghostbusters.game.ghosts import make_ghosts
from tests import oracle
from tests.small_games import LOOP, game_with_a_capture
from tests.support import Terminal, distance, needs_posix, run


@pytest.mark.slow
def test_error_falls_with_more_particles_and_only_joint_nears_the_joint_truth(tmp_path, capsys):
    flags = ["-n", "3", "--max-turns", "15", "--particles", "20", "2000", "-f", "--json"]
    assert main(["compare", "-k", "2", *flags, "--plot", str(tmp_path / "plot.svg")]) == 0
    result = json.loads(capsys.readouterr().out)
    error = {
        (r["filter"], r["particles"]): r["error"] for r in result["schemes"] + result["dispersing"]
    }
    for scheme in "multinomial", "stratified", "systematic", "residual":
        assert error[scheme, 2000] < error[scheme, 20] / 4
    assert error["exact", None] == 0
    assert error["joint", 2000] < error["independent exact", None]
    assert "surprise" in (tmp_path / "plot.svg").read_text("utf-8")


@pytest.mark.slow
def test_with_more_ghosts_joint_particles_lose_them_and_the_factored_filter_does_not(capsys):
    flags = ["-n", "2", "--max-turns", "20", "--particles", "100", "-f", "--json"]
    assert main(["compare", *flags]) == 0
    result = json.loads(capsys.readouterr().out)
    assert list(result) == ["schemes", "dispersing", "seed", "by_ghosts"]
    rows = {(row["filter"], row["ghosts"]): row for row in result["by_ghosts"]}
    assert len(rows) == 16
    assert rows["factored", 1]["surprise"] == pytest.approx(rows["exact", 1]["surprise"])
    assert rows["joint", 4]["surprise"] > rows["joint", 1]["surprise"] + 2
    assert rows["joint", 4]["lost"] > 0.5
    assert rows["factored", 4]["lost"] == 0


def test_surprise_is_the_mean_of_minus_the_log_with_a_floor():
    assert surprise([1, math.exp(-3)]) == pytest.approx(1.5)
    assert surprise([0]) == pytest.approx(4 * math.log(10))


def test_the_exact_joint_baseline_is_exact():
    recording = game_with_a_capture(["dispersing"] * 2)
    module = ExactJointInference(make_ghosts(recording.ghosts))
    tracker, exact = (
        Tracker([module]),
        oracle.joint_filter(recording.ghosts, LOOP.floor, recording.turns),
    )
    for state, right in zip(recording.states(), exact, strict=True):
        tracker.update(state)
        assert distance(module.getBeliefDistribution(), right) < 1e-12


@needs_posix
def test_a_terminal_gets_progress_and_tables():
    with Terminal("compare", "-n", 1, "--max-turns", 3, "--particles", 10) as terminal:
        output = terminal.finish()
    assert "25/25 filters" in output
    assert "particles      multinomial" in output
    assert "ghosts            exact         particle            joint         factored" in output


@pytest.mark.parametrize("command", [["compare"], ["lab", "landmarks"]])
def test_without_matplotlib_it_says_what_to_install(command, tmp_path):
    result = run("ghostbusters", *command, "--plot", tmp_path / "p.png")
    assert (result.returncode, result.stdout) == (2, "")
    assert "pip install matplotlib" in result.stderr
