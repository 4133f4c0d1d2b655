"""Mazes and a game that are small enough for brute force."""

from ghostbusters import Game, Layout
from ghostbusters.game.ghosts import make_ghosts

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
