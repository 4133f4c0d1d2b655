import json

import pytest

from ghostbusters import Tracker
from ghostbusters.cli.main import main
from ghostbusters.experiments.exact_joint import ExactJointInference
from ghostbusters.game.ghosts import make_ghosts
from tests import oracle
from tests.inference.test_particles import LOOP, game_with_a_capture
from tests.support import Terminal, distance, needs_posix, run


def test_error_falls_with_more_particles_and_only_joint_nears_the_joint_truth(tmp_path, capsys):
    flags = ["-n", "3", "--max-turns", "15", "--particles", "20", "2000", "-f", "--json"]
    assert main(["compare", *flags, "--plot", str(tmp_path / "plot.svg")]) == 0
    result = json.loads(capsys.readouterr().out)
    error = {
        (r["filter"], r["particles"]): r["error"] for r in result["schemes"] + result["dispersing"]
    }
    for scheme in "multinomial", "stratified", "systematic", "residual":
        assert error[scheme, 2000] < error[scheme, 20] / 4
    assert error["exact", None] == 0
    assert error["joint", 2000] < error["independent exact", None]
    assert "<svg" in (tmp_path / "plot.svg").read_text()


def test_the_exact_joint_yardstick_is_exact():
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
    assert "8/8 filters" in output
    assert "particles      multinomial" in output


@pytest.mark.parametrize("command", [["compare"], ["lab", "landmarks"]])
def test_without_matplotlib_it_says_what_to_install(command, tmp_path):
    result = run("ghostbusters", *command, "--plot", tmp_path / "p.png")
    assert (result.returncode, result.stdout) == (2, "")
    assert "pip install matplotlib" in result.stderr
