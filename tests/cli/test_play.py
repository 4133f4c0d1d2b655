import re
import shutil
import signal
import subprocess
import sys

import pytest

from ghostbusters import load_recordings
from ghostbusters.cli.main import main
from ghostbusters.cli.shell import commands_help
from tests.autograder.catalogue import PLAIN
from tests.support import DATA, FIXTURES, ROOT, Terminal, needs_data, needs_posix, run, run_json


def test_piped_output_is_a_short_plain_summary_with_no_waiting():
    result = run("ghostbusters", "--layout", "smallHunt", "-t", 3600)
    assert (result.returncode, result.stderr) == (0, "")
    assert re.fullmatch(r"Won in \d+ turns. Score \d+.\n\(smallHunt: [ -~]*\)\n", result.stdout)


def test_the_assignments_spellings_mean_the_same():
    theirs = "-p GreedyBustersAgent -g DispersingGhost -a inference=MarginalInference -f"
    ours = "--pacman greedy --ghosts dispersing --inference joint --seed 0"
    assert run_json("ghostbusters", "-l", "crowd", "--no-graphics", *theirs.split()) == run_json(
        "ghostbusters", "-l", "crowd", *ours.split()
    )


@pytest.mark.parametrize("inference", ["exact", "particle", "joint", "factored"])
def test_a_replay_has_the_results_of_its_games(tmp_path, inference):
    played = run_json("ghostbusters", "-l", "crowd", "-n", 3, "--record", tmp_path / "r.json")
    replayed = run_json("ghostbusters", "replay", tmp_path / "r.json", "--inference", inference)
    assert replayed["games"] == played["games"]


def test_a_game_that_cannot_be_won_ends(tmp_path):
    (tmp_path / "sealed.lay").write_text("%%%%%%\n%P %G%\n%%%%%%")
    games = run_json("ghostbusters", "-l", tmp_path / "sealed.lay")["games"]
    assert games == [{"won": False, "score": -2000, "turns": 2000}]


@needs_data
@pytest.mark.parametrize("name", ["smallHunt", "oneHunt", "openHunt", "bigHunt"])
def test_the_original_mazes_play(name):
    assert run_json("ghostbusters", "-l", DATA / "layouts" / f"{name}.lay", "-f")["wins"] == 1


def test_a_single_ghost_filter_on_dispersing_ghosts_points_to_the_factored_filter(capsys):
    assert main(["-l", "crowd", "-g", "dispersing"]) == 0
    assert "--inference factored" in capsys.readouterr().err
    assert main(["-l", "crowd", "-g", "dispersing", "--inference", "factored"]) == 0
    assert capsys.readouterr().err == ""


@pytest.mark.slow
def test_a_handout_neither_offers_nor_recommends_the_factored_filter(tmp_path):
    assert run("autograder", "handout", tmp_path).returncode == 0
    assert not list(tmp_path.rglob("factored*"))
    shutil.copytree(PLAIN, tmp_path, dirs_exist_ok=True)
    refused = run("ghostbusters", "--inference", "factored", cwd=tmp_path)
    assert (refused.returncode, refused.stderr) == (
        2,
        "error: the factored filter is part of the full project, and not of the handout.\n",
    )
    played = run("ghostbusters", "-l", "crowd", "-g", "dispersing", cwd=tmp_path)
    assert played.returncode == 0
    assert played.stderr.endswith("treats each as alone.\n")
    (tmp_path / "mine.py").write_text("from ghostbusters import *\nprint(Layout.__name__)")
    assert run("mine", cwd=tmp_path).stdout == "Layout\n"


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("-l smalHunt", "Did you mean smallHunt"),
        ("-g randum", "Did you mean random"),
        ("-a inference=Kalman", "'Kalman' is unknown"),
        ("-n 0", "--numGames"),
        ("-t nan", "--frameTime"),
        ("--seed x", "--seed"),
        ("--particles 10000001", "10,000,000"),
        ("-k 5", "only 4"),
        ("--inference none", "needs beliefs"),
        ("--record no/such/r.json", "does not exist"),
        ("replay no-such.json", "no-such.json"),
        ("repaly", "Did you mean replay"),
        (f"replay {FIXTURES}", "folder"),
    ],
)
def test_bad_input_is_one_message_and_status_2(flags, cause, capsys):
    assert main(flags.split(maxsplit=1)) == 2
    output = capsys.readouterr()
    assert cause in output.err
    assert (output.out, output.err.count("\n")) == ("", 1)


@needs_posix
@pytest.mark.parametrize("no_color", ["", "1"])
def test_a_terminal_is_redrawn_in_place_and_no_color_is_honoured(no_color):
    with Terminal("-l", "crowd", "-t", 0, NO_COLOR=no_color) as terminal:
        output = terminal.finish()
    assert "\x1b[2;1H" in output
    assert "\x1b[2J" not in output
    assert ("48;" in output) == (not no_color)


@needs_posix
def test_ctrl_c_restores_the_terminal_and_keeps_the_recording(tmp_path):
    with Terminal("-t", 60, "--record", tmp_path / "r.json") as terminal:
        terminal.expect("turn 0")
        terminal.process.send_signal(signal.SIGINT)
        output = terminal.finish()
    assert terminal.process.returncode == 130
    assert "\x1b[?25h\x1b[?1049l" in output
    assert "Traceback" not in output
    assert "Stopped at turn 0. Score 0." in output
    assert len(load_recordings(tmp_path / "r.json")[0].turns) == 1


@needs_posix
def test_many_games_show_progress_and_a_standard_error():
    with Terminal("-l", "crowd", "-n", 5) as terminal:
        output = terminal.finish()
    assert "5/5 games" in output
    assert re.search(r"Won 5 of 5 .* standard error \d", output)


@pytest.mark.parametrize(("kind", "name"), [("particle", "Particle"), ("joint", "JointParticle")])
def test_a_scheme_that_the_filter_never_calls_is_pointed_out(kind, name, capsys):
    flags = [
        "-l",
        "crowd",
        "-f",
        "--max-turns",
        "3",
        "--inference",
        kind,
        "--resampling",
        "residual",
    ]
    assert main([*flags, "--student-code", str(PLAIN)]) == 0
    assert f"residual changed nothing: {name}Filter never called" in capsys.readouterr().err
    assert main(flags) == 0
    assert capsys.readouterr().err == ""


def test_help_lists_only_the_commands_that_are_there():
    usages = {"replay": "replay FILE", "absent": "absent DIR"}
    listed = commands_help("Others", "ghostbusters.cli", usages)
    assert listed == "Others, each with its own --help: replay FILE."
    assert commands_help("Others", "ghostbusters.cli", {"absent": "absent DIR"}) is None


@pytest.mark.parametrize("package", ["ghostbusters", "autograder"])
def test_both_packages_print_the_version(package):
    result = run(package, "--version")
    assert (result.returncode, result.stdout) == (0, "Ghostbusters 1.1.0\n")


def test_flags_cannot_be_abbreviated_so_a_new_flag_changes_no_command(capsys):
    assert main(["--ver"]) == main(["--lay", "ring"]) == 2
    assert capsys.readouterr().err.count("unrecognized arguments") == 2


def test_ordinary_commands_import_nothing_that_a_handout_may_lack(tmp_path):
    recording = str(FIXTURES / "recording-v1.json")
    script = f"""
import sys
import ghostbusters.display.notebook
from ghostbusters.cli.main import main
assert main(["-l", "ring"]) == main(["replay", {recording!r}]) == main(["lesson", "time"]) == 0
print(*sys.modules)
"""
    result = subprocess.run(
        [sys.executable, "-c", script], cwd=ROOT, capture_output=True, check=True
    )
    modules = result.stdout.splitlines()[-1].decode().split()
    assert "ghostbusters.cli.lesson" in modules
    optional = re.compile(r"ghostbusters\..*(robot|bayes|\blab|experiments|plotting|compare)")
    assert list(filter(optional.match, modules)) == []
