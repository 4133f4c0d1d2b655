"""Growth at ten times the size, and the limits on large mazes and long runs:"""

import gc
import random
import subprocess
import sys
import tracemalloc
from collections import deque
from collections.abc import Callable, Iterator
from functools import partial

from benchmarks.clock import units
from benchmarks.mazes import ROOT, open_room, original, wander
from benchmarks.steps import from_uniform, plain, step
from benchmarks.tables import figure, header, row
from ghostbusters import (
    DirectionalGhost,
    ExactInference,
    FactoredFilter,
    Game,
    GreedyBustersAgent,
    InferenceModule,
    JointParticleFilter,
    Layout,
    ParticleFilter,
    RandomGhost,
    Tracker,
    hunt,
)
from ghostbusters.game.ghosts import make_ghosts

# A process of its own, so that the time and the memory include Python's start.
_FIRST_FRAME = """
from benchmarks.mazes import open_room
from ghostbusters import *
from ghostbusters.display.board import Board
from ghostbusters.display.style import Style
from ghostbusters.submission.memory import memory_in_use
ghosts = [RandomGhost(index) for index in (1, 2, 3, 4)]
game = Game(Layout.parse(open_room(200)), ghosts, seed=1)
frame = next(hunt(game, GreedyBustersAgent(), Tracker(list(map(ExactInference, ghosts)))))
Board(Style(colour=True), "").draw(frame)
print(memory_in_use())
"""


def peak_bytes(work: Callable[[], object]) -> int:
    """The most memory that a call holds at once."""
    gc.collect()
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def step_cost(module: InferenceModule, layout: Layout) -> tuple[float, int]:
    """The time and the memory of a step from uniform."""
    states = wander(layout, "random", 10)
    time = units(from_uniform(module, states))
    return time, peak_bytes(lambda: next(from_uniform(module, states))())


def game_cost(turns: int) -> tuple[float, int]:
    """The time and the memory of so many turns of the engine and an exact filter."""

    def play() -> None:
        layout = Layout.parse("%%%%%%%%%%%%\n%P %G      %\n%  %       %\n%%%%%%%%%%%%")
        game, module = Game(layout, [RandomGhost(1)], seed=1), ExactInference(RandomGhost(1))
        module.initialize(game.state)
        for _ in range(turns):
            step(module, game.play("Stop"))

    return units([play] * 5), peak_bytes(play)


def kept_bytes() -> Iterator[int]:
    """The memory still held after 1,000 and after 3,000 games, on ever new mazes."""
    tracemalloc.start()
    for number in range(1, 3001):
        cells = random.Random(number).sample("PG" + " " * 6, 8)
        rows = ["%" * 6, *("%" + "".join(cells[k : k + 4]) + "%" for k in (0, 4)), "%" * 6]
        game = Game(Layout.parse("\n".join(rows)), [DirectionalGhost(1)], seed=number)
        deque(hunt(game, GreedyBustersAgent(), Tracker([ExactInference(*game.ghosts)])), maxlen=0)
        if number in (1000, 3000):
            gc.collect()
            yield tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()


def growth(name: str, costs: list[tuple[float, int]]) -> str:
    """A row with the ratios of the second cost to the first."""
    return row(name, *(f"×{figure(large / small)}" for small, large in zip(*costs, strict=True)))


def run() -> Iterator[str]:
    big, ghost, ghosts = original("bigHunt"), RandomGhost(1), make_ghosts(["random"] * 4)
    rooms = [Layout.parse(open_room(side)) for side in (32, 101)]
    yield header("ten times the", "time", "memory")
    for code, pick in ("plain code", plain), ("reference", lambda reference: reference):
        costs = [step_cost(pick(ExactInference)(ghost), room) for room in rooms]
        yield growth(f"cells (1,024 to 10,201), exact, {code}", costs)
        for name, kind, subject in (
            ("particles", ParticleFilter, ghost),
            ("joint particles", JointParticleFilter, ghosts),
        ):
            costs = [step_cost(pick(kind)(subject, n), big) for n in (5_000, 50_000)]
            yield growth(f"{name} (5,000 to 50,000), {code}", costs)
    factored = FactoredFilter(make_ghosts(["dispersing"] * 4))
    yield growth("cells, factored", [step_cost(factored, room) for room in rooms])
    yield growth("turns (300 to 3,000)", [game_cost(turns) for turns in (300, 3_000)])
    early, late = (f"{size / 1000:.0f} kB" for size in kept_bytes())
    yield f"\nCaches hold {early} after 1,000 games on small random mazes, and {late} after 3,000."
    first_frame = partial(subprocess.check_output, [sys.executable, "-c", _FIRST_FRAME], cwd=ROOT)
    time, memory = figure(units([first_frame] * 3)), figure(int(first_frame()) / 1e6)
    yield f"The first frame of a 200×200 maze takes {time} units and {memory} MB."
