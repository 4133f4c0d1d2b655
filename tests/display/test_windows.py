import io
import os
import sys

import pytest

from ghostbusters.display.screen import Progress, Screen
from ghostbusters.display.style import Style


class Console(io.StringIO):
    def isatty(self):
        return True


def colour(console):
    console.write(Style.of(console).paint("x", "#ff0000"))


def progress(console):
    with Progress(1, "students") as bar:
        bar.advance()


def screen(console):
    with Screen(console):
        pass


@pytest.mark.parametrize("show", [colour, progress, screen])
def test_a_windows_console_is_switched_on_before_the_first_escape_code(monkeypatch, show):
    console = Console()
    with monkeypatch.context() as patch:
        patch.setenv("TERM", "")
        patch.setenv("NO_COLOR", "")
        patch.setattr(sys, "platform", "win32")
        patch.setattr(sys, "stderr", console)
        patch.setattr(os, "system", lambda command: console.write("<on>"))
        show(console)
    assert console.getvalue().startswith("<on>")
    assert "\x1b[" in console.getvalue()
