"""Telling a real terminal from the streams that only resemble one."""

import ctypes
import errno
import io
import os
import sys
from types import SimpleNamespace

import pytest

from ghostbusters.cli import play
from ghostbusters.cli.main import main
from ghostbusters.display.style import Style, is_screen, is_terminal
from tests.support import FIXTURES

RECORDING = str(FIXTURES / "recording-v1.json")
COMMANDS = [
    ["-l", "smallHunt"],
    ["-l", "crowd", "-n", "3"],
    ["replay", RECORDING, "--inference", "exact", "particle"],
    ["lesson"],
    ["lesson", "evidence"],
    ["lesson", "time"],
    ["compare", "-n", "1", "-k", "1", "--max-turns", "2", "--particles", "5"],
    ["lab", "weather"],
    ["lab", "clockwise"],
    ["lab", "corridor"],
    ["lab", "landmarks", "--steps", "2", "--particles", "10"],
]
SLOW_COMMANDS = [
    ["lesson", "depletion"],
    ["lesson", "particles"],
    ["lesson", "joint"],
    ["lab", "robot", "--particles", "5"],
]
EVERY_COMMAND = COMMANDS + [pytest.param(words, marks=pytest.mark.slow) for words in SLOW_COMMANDS]


class IdleStream(io.StringIO):
    """Like IDLE's streams, this claims to be a terminal and has no file descriptor."""

    encoding = "utf-8"

    def isatty(self):
        return True


def run_with(monkeypatch, output, arguments):
    """Run a command with `output` as its stdout and its stderr, and return the exit status."""
    with monkeypatch.context() as patch:
        patch.setenv("TERM", "xterm")
        patch.setattr(sys, "stdin", IdleStream())
        patch.setattr(sys, "stdout", output)
        patch.setattr(sys, "stderr", output)
        try:
            return main(arguments)
        except SystemExit as stop:
            return stop.code


@pytest.mark.parametrize("command", EVERY_COMMAND, ids=" ".join)
def test_idle_gets_plain_text(command, monkeypatch):
    output = IdleStream()
    assert run_with(monkeypatch, output, [*command, "-f"]) == 0
    assert output.getvalue().count("\n") >= 2
    assert not {"\x1b", "\r"} & set(output.getvalue())


def test_idle_is_told_why_the_keyboard_cannot_work(monkeypatch):
    output = IdleStream()
    assert run_with(monkeypatch, output, ["-p", "keyboard"]) == 2
    assert output.getvalue().startswith("error: --pacman keyboard needs a terminal")
    assert "IDLE" in output.getvalue()


def test_no_imitation_counts_as_a_terminal(tmp_path):
    closed = io.StringIO()
    closed.close()
    with open(tmp_path / "log", "w", encoding="utf-8") as log:
        wraps_a_file = SimpleNamespace(isatty=lambda: True, fileno=log.fileno)
        only_writes = SimpleNamespace(write=log.write)
        for stream in IdleStream(), wraps_a_file, only_writes, closed, log, None:
            assert not is_terminal(stream)
        assert Style.of(only_writes) == Style()


@pytest.mark.parametrize("encoding", ["cp1252", "cp437"])
@pytest.mark.parametrize("command", EVERY_COMMAND, ids=" ".join)
def test_a_windows_code_page_gets_readable_output_and_help(command, encoding, monkeypatch):
    for last_flag in "-f", "--help":
        output = io.TextIOWrapper(io.BytesIO(), encoding=encoding)
        assert run_with(monkeypatch, output, [*command, last_flag]) == 0
        output.flush()
        printed = output.buffer.getvalue()
        assert printed.count(b"\n") >= 2
        assert printed.isascii()
        assert b"\\u" not in printed
        assert b"\\x" not in printed


@pytest.mark.parametrize("encoding", ["cp1252", "cp437"])
def test_a_name_that_the_code_page_lacks_is_spelled_out(encoding, monkeypatch, tmp_path):
    (tmp_path / "é迷.lay").write_text("%%%%\n%PG%\n%%%%", encoding="utf-8")
    output = io.TextIOWrapper(io.BytesIO(), encoding=encoding)
    assert run_with(monkeypatch, output, ["-l", str(tmp_path / "é迷.lay")]) == 0
    assert "(é\\u8ff7: " in output.buffer.getvalue().decode(encoding)


@pytest.mark.parametrize(
    ("encoding", "expected"),
    [("cp1252", "2 × 3 ÷ sqrt pi - 1"), ("cp437", "2 x 3 ÷ √π - 1"), ("utf-8", "2 × 3 ÷ √π − 1")],
)
def test_a_symbol_that_the_code_page_lacks_is_spelled_in_ascii(encoding, expected, monkeypatch):
    def print_formula(argv):
        print("2 × 3 ÷ √π − 1", end="")
        return 0

    monkeypatch.setattr(play, "run", print_formula)
    output = io.TextIOWrapper(io.BytesIO(), encoding=encoding)
    assert run_with(monkeypatch, output, []) == 0
    assert output.buffer.getvalue().decode(encoding) == expected


def test_a_pipe_that_is_closed_in_the_way_of_windows_is_no_error(monkeypatch, tmp_path):
    with open(tmp_path / "pipe", "wb") as pipe:

        class ClosedPipe(io.StringIO):
            fileno = pipe.fileno

            def write(self, text):
                raise OSError(errno.EINVAL, "Invalid argument")

        assert run_with(monkeypatch, ClosedPipe(), ["-l", "ring"]) == 0


def test_any_other_invalid_argument_is_still_an_error(monkeypatch, capsys):
    def fail(argv):
        raise OSError(errno.EINVAL, "Invalid argument", "a?b")

    monkeypatch.setattr(play, "run", fail)
    assert main([]) == 2
    assert capsys.readouterr().err == "error: a?b: Invalid argument.\n"


@pytest.mark.parametrize(
    ("is_console", "accepts_mode", "requested_modes", "expected"),
    [(True, True, [7], True), (True, False, [7], False), (False, False, [], False)],
    ids=["console", "legacy console", "NUL"],
)
def test_windows_gets_escape_codes_only_if_its_console_accepts_them(
    is_console, accepts_mode, requested_modes, expected, monkeypatch
):
    requests = []

    def get_mode(handle, pointer):
        pointer._obj.value = 3
        return is_console

    def set_mode(handle, mode):
        requests.append(mode)
        return accepts_mode

    kernel = SimpleNamespace(GetConsoleMode=get_mode, SetConsoleMode=set_mode)
    console = SimpleNamespace(isatty=lambda: True, fileno=lambda: 1)
    with monkeypatch.context() as patch:
        patch.delenv("TERM", raising=False)
        patch.setattr(os, "isatty", lambda descriptor: True)
        patch.setattr(ctypes, "windll", SimpleNamespace(kernel32=kernel), raising=False)
        patch.setitem(sys.modules, "msvcrt", SimpleNamespace(get_osfhandle=lambda descriptor: 8))
        patch.setattr(sys, "platform", "win32")
        obeys_escape_codes = is_screen(console)
    assert (obeys_escape_codes, requests) == (expected, requested_modes)
