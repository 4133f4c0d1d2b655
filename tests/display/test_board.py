import dataclasses
import re

import pytest

from ghostbusters import ExactInference, Game, Layout, RandomAgent, Tracker, hunt
from ghostbusters.display.board import Board
from ghostbusters.display.style import Style
from ghostbusters.game.ghosts import make_ghosts

STYLES = [Style(), Style(unicode=True), Style(colour=True), Style(True, True, True)]
HUGE = "\n".join(["%" * 90, *["%G" + " " * 87 + "%"] * 40, "%" + " " * 87 + "P%", "%" * 90])


def first_frame(layout):
    ghosts = make_ghosts(["random"] * len(layout.ghosts))
    tracker = Tracker([ExactInference(ghost) for ghost in ghosts])
    return next(hunt(Game(layout, ghosts, seed=1), RandomAgent(), tracker))


@pytest.mark.parametrize(
    "layout", [Layout.load("bigHunt"), Layout.parse(HUGE)], ids=["big", "huge"]
)
def test_a_frame_fits_80_by_24_and_shows_pacman(layout):
    frame = first_frame(layout)
    for style in STYLES:
        lines = [re.sub(r"\x1b\[.*?m", "", line) for line in Board(style, "hunt").draw(frame)]
        assert len(lines) < 24
        assert max(map(len, lines)) < 80
        assert "(<" in "".join(lines[1:-2])


def test_the_truth_is_drawn_only_on_request():
    frame = first_frame(Layout.parse("%%%%%\n%P G%\n%%%%%"))
    hidden, shown = (Board(Style(), "", show).draw(frame)[2][:10] for show in (False, True))
    assert re.fullmatch(r"%%\(<1.1.%%", hidden)
    assert re.fullmatch(r"%%\(<1.G1%%", shown)


def test_the_plain_style_is_ascii_and_a_mazes_name_stays_text():
    layout = dataclasses.replace(Layout.load("smallHunt"), name="\x1b[2Jmaze")
    text = "".join(Board(Style(), "hunt").draw(first_frame(layout)))
    assert text.isascii()
    assert text.isprintable()
