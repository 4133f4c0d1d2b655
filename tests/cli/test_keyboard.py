import pytest

from ghostbusters import load_recordings
from ghostbusters.display.keys import split_keys
from tests.support import Terminal, needs_posix, run


@needs_posix
@pytest.mark.parametrize("inference", ["exact", "none"])
def test_keys_steer_pacman_and_q_gives_the_terminal_back(tmp_path, inference):
    import termios

    flags = ["-l", "ring", "-g", "stationary", "--inference", inference]
    with Terminal("-p", "keyboard", *flags, "--record", tmp_path / "r.json") as terminal:
        terminal.expect("q: quit")
        terminal.type("wA\x1b[B\x1bOCx d")
        terminal.expect("turn 6")
        terminal.type("q")
        output = terminal.finish()
        assert termios.tcgetattr(terminal.slave)[3] & termios.ECHO
    assert terminal.process.returncode == 0
    assert ("belief" in output) == (inference == "exact")
    moves = [turn.move for turn in load_recordings(tmp_path / "r.json")[0].turns[1:]]
    assert moves == ["North", "West", "South", "East", "Stop", "East"]


@needs_posix
def test_a_wall_costs_no_turn_and_a_capture_wins(tmp_path):
    (tmp_path / "m.lay").write_text("%%%%\n%PG%\n%%%%")
    with Terminal("-p", "BustersKeyboardAgent", "-l", tmp_path / "m.lay") as terminal:
        terminal.expect("q: quit")
        terminal.type("wwad")
        assert "Won in 1 turn. Score 199." in terminal.finish()


def test_without_a_terminal_it_refuses():
    result = run("ghostbusters", "--pacman", "keyboard")
    assert result.returncode == 2
    assert "needs a terminal" in result.stderr


def test_an_arrow_that_arrives_in_pieces_is_one_key():
    assert split_keys("w\x1b[") == (["w"], "\x1b[")
    assert split_keys("\x1b[" + "A") == (["up"], "")
