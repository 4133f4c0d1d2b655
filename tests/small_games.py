"""Mazes and games that are small enough for brute force."""

from hypothesis import strategies as st

from ghostbusters import Game, Layout
from ghostbusters.game.ghosts import GHOST_KINDS, make_ghosts

LOOP = Layout.parse("%%%%%%\n%P  G%\n% %% %\n%  G %\n%%%%%%")
HALL = Layout.parse("%" * 24 + "\n%P" + " " * 19 + "GG%\n" + "%" * 24)


def game_with_a_capture(kinds):
    for seed in range(100):
        game = Game(LOOP, make_ghosts(kinds), seed=seed)
        for move in ["East", "East", "East", "South", "South"]:
            if not game.won:
                game.play(move)
        turns = game.recording().turns
        if len(turns) == 6 and None not in turns[2].readings and None in turns[-1].readings:
            return game.recording()
    raise AssertionError("no such game")


@st.composite
def small_mazes(draw, ghosts=1):
    """Draw a maze of 3 by 3 cells, parts of which may be sealed off."""
    rest = draw(st.text("%  ", min_size=8 - ghosts, max_size=8 - ghosts))
    cells = draw(st.permutations("P" + "G" * ghosts + rest))
    rows = ["%" + "".join(cells[k : k + 3]) + "%" for k in (0, 3, 6)]
    return Layout.parse("\n".join(["%%%%%", *rows, "%%%%%", "% %%%", "%%%%%"]))


@st.composite
def recordings(draw, ghosts=1, turns=4, models=("calibrated", "classic")):
    """Draw a game on a small maze, with any kinds of ghost and any legal moves."""
    kinds = [draw(st.sampled_from(list(GHOST_KINDS))) for _ in range(ghosts)]
    game = Game(
        draw(small_mazes(ghosts)),
        make_ghosts(kinds),
        seed=draw(st.integers(0, 999)),
        model=draw(st.sampled_from(models)),
    )
    while not game.won and game.state.turn < turns:
        game.play(draw(st.sampled_from(game.state.getLegalPacmanActions())))
    return game.recording()
