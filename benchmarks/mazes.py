"""The mazes, games and code that are measured on."""

import random
from pathlib import Path

from ghostbusters import Game, GameState, Layout
from ghostbusters.game.ghosts import make_ghosts

ROOT = Path(__file__).resolve().parent.parent
ORIGINALS = ROOT.parent / "shared" / "data" / "layouts"
PLAIN = ROOT / "tests" / "autograder" / "catalogue" / "plain"


def original(name: str) -> Layout:
    """One of the assignment's own mazes, or ours of that name if they are absent."""
    return Layout.load(ORIGINALS / f"{name}.lay" if ORIGINALS.is_dir() else name)


def open_room(side: int) -> str:
    """A square of floor, with four ghosts along its bottom."""
    rows = ["P".center(side), *[" " * side] * (side - 2), "G G G G".center(side)]
    rows.insert(side // 2, rows.pop(0))
    return "\n".join(["%" * (side + 2), *(f"%{row}%" for row in rows), "%" * (side + 2)])


def wander(layout: Layout, kind: str, turns: int) -> list[GameState]:
    """The states of a game in which Pacman moves at every turn, and nobody is captured."""
    for seed in range(1000):
        game, rng = Game(layout, make_ghosts([kind] * 4), seed=seed), random.Random(seed)
        states = [game.state]
        while len(states) <= turns and None not in game.state.readings:
            states.append(game.play(rng.choice(game.state.getLegalPacmanActions()[:-1])))
        if None not in game.state.readings:
            return states
    raise RuntimeError(f"every game on {layout.name} had a capture")
