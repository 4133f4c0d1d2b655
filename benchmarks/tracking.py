"""Tracking dispersing ghosts, over the first 40 turns of the same 20 games:"""

from collections.abc import Iterator
from functools import partial
from importlib import import_module
from importlib.util import find_spec
from random import Random
from statistics import median

from benchmarks import clock
from benchmarks.mazes import original
from benchmarks.tables import figure, header, row
from ghostbusters import InferenceModule, JointInferenceModule, JointParticleFilter, Layout
from ghostbusters.experiments.convergence import (
    Contest,
    Contestant,
    Filters,
    exact,
    exact_joint,
    factored,
)
from ghostbusters.game.ghosts import make_ghosts
from ghostbusters.game.state import GameState

ALONE = Contestant("exact, each ghost as if alone", None, exact)
FACTORED = Contestant("factored", None, factored)


def joint(n: int) -> Contestant:
    """The assignment's joint filter."""
    return Contestant(f"joint, {n:,} particles", n, lambda g: [JointParticleFilter(g, n)])


def peer(n: int) -> Contestant:
    """The bootstrap filter in `particles`."""
    make = import_module("benchmarks.bootstrap").BootstrapFilter
    return Contestant(f"`particles`, {n:,} particles", n, lambda g: [make(g, n)])


def contest(layout: Layout, ghosts: int, yardstick: Filters = exact) -> Contest:
    """The games."""
    return Contest(layout, make_ghosts(["dispersing"] * ghosts), yardstick, 20, 40, seed=1)


def _track(module: InferenceModule, states: list[GameState]) -> None:
    for state in states:
        if state.turn:
            module.elapseTime(state)
        whole = isinstance(module, JointInferenceModule)
        module.observe(state.readings if whole else state.readings[module.index - 1], state)


def step_units(games: Contest, contestant: Contestant) -> float:
    """The mean cost of a step for all ghosts, in the median of five of the games."""
    costs = []
    for recording in games.recordings[:5]:
        states, cost = list(recording.states()), 0.0
        for module in contestant.make(make_ghosts(recording.ghosts)):
            module.rng = Random(1)
            module.initialize(states[0])
            cost += clock.units([partial(_track, module, states)])
        costs.append(cost / len(states))
    return median(costs)


def on_a_big_maze() -> Iterator[str]:
    field = [FACTORED, ALONE, joint(600), joint(5_000)]
    if find_spec("particles"):
        field += [peer(n) for n in (10_000, 30_000, 100_000, 300_000)]
    else:
        yield 'particles is absent. `python -m pip install ".[bench]"` installs it.\n'
    games = contest(original("bigHunt"), 4)
    yield header("4 ghosts on `bigHunt`", "surprise", "true cell given 0", "units a step")
    for contestant in field:
        result, cost = games.measure(contestant), step_units(games, contestant)
        lost = f"{result.lost:.0%}" if result.lost else "never"
        yield row(contestant.name, f"{result.surprise:.2f}", lost, figure(cost))


def on_other_mazes() -> Iterator[str]:
    field = FACTORED, ALONE, joint(600)
    yield header("surprise, 4 ghosts", *(contestant.name for contestant in field))
    for maze in "smallHunt", "openHunt", "oneHunt":
        games = contest(original(maze), 4)
        yield row(
            f"`{maze}`", *(f"{games.measure(contestant).surprise:.2f}" for contestant in field)
        )


def against_the_exact_joint_filter() -> Iterator[str]:
    # The peer's row also shows that it has the right model.
    field = [FACTORED, ALONE, joint(600), joint(5_000)]
    field += [peer(50_000)] if find_spec("particles") else []
    contests = [contest(Layout.load("crowd"), ghosts, exact_joint) for ghosts in (2, 3)]
    yield header("distance from the exact joint filter on `crowd`", "2 ghosts", "3 ghosts")
    for contestant in field:
        yield row(
            contestant.name, *(f"{games.measure(contestant).error:.3f}" for games in contests)
        )


def run() -> Iterator[str]:
    yield from on_a_big_maze()
    yield ""
    yield from on_other_mazes()
    yield ""
    yield from against_the_exact_joint_filter()
