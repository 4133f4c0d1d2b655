"""Lesson `depletion`: resampling only copies and drops, so a still ghost's cell can die out."""

from collections.abc import Sequence
from itertools import pairwise
from statistics import fmean

from ghostbusters.agents.hunt import Frame
from ghostbusters.game.geometry import Cell
from ghostbusters.game.ghosts import make_ghosts
from ghostbusters.game.layout import Layout
from ghostbusters.game.transition import Belief
from ghostbusters.lessons.figures import Chart, Curve, Figure, HeatMap
from ghostbusters.lessons.parts import Expectation, Lesson, Results, Variation
from ghostbusters.lessons.student_filters import StudentFilters

ROOM = Layout.parse("""
%%%%%%%%%%%
%         %
%         %
%     G   %
%         %
%         %
% P       %
%         %
%%%%%%%%%%%""")
(GHOST,) = ROOM.ghosts
ROUTE = ["East"] * 7 + ["North"] * 5 + ["West"] * 7 + ["South"] * 4
GAMES = 60
MORE = 8

Run = list[Belief]
"""The belief at the start, and after each turn's reading."""


def beliefs_in(frames: Sequence[Frame]) -> Run:
    """A game's beliefs, from before its first reading."""
    return [frames[0].estimate.priors[0], *(frame.estimate.posteriors[0] for frame in frames)]


def distinct(belief: Belief) -> int:
    """How many different cells the particles are in."""
    return sum(chance > 0 for chance in belief.values())


def times_lost(runs: Sequence[Run], turn: int = -1) -> int:
    """In how many games the ghost's cell has no particle at this turn."""
    return sum(run[turn][GHOST] <= 0 for run in runs)


def comebacks(games: Sequence[list[Frame]]) -> int:
    """How often the ghost's cell was empty and then was not, other than by a restart."""
    steps = (step for frames in games for step in pairwise(frames))
    return sum(bool(old.lost and not new.lost and not new.estimate.restarts) for old, new in steps)


def figures(few: Sequence[Run], remedies: Sequence[Curve], path: Sequence[Cell]) -> list[Figure]:
    """One game that ends with the ghost lost, but not at once, and then all the games."""
    run = min(few, key=lambda run: (run[-1][GHOST] > 0, abs(sum(b[GHOST] > 0 for b in run) - 6)))
    turns = range(len(run))
    lost_at = next((turn for turn in turns if run[turn][GHOST] <= 0), None)
    maps = [
        HeatMap(f"turn {t}: {distinct(run[t])} distinct", ROOM, run[t], path[: t + 1], GHOST, 0.15)
        for t in (0, max(1, (lost_at or 6) - 1), turns[-1])
    ]
    dying = Curve("that game", list(enumerate(map(distinct, run))), "distinct")
    event = None if lost_at is None else (lost_at, f"turn {lost_at}: the ghost is lost")
    charts = [
        Chart("turn", "distinct particles", [dying], event=event),
        Chart("turn", f"games of {GAMES} with the ghost lost", remedies),
    ]
    heading = f"One game, in which the ghost's cell has no particle at turn {lost_at}"
    return [
        Figure(heading if event else "One game", maps),
        Figure("That game, and what helps", charts),
    ]


def experiment(yours: StudentFilters, count: int) -> Results:
    """Walk around a ghost that stands still, in many games, with and without each remedy."""
    games = [yours.play(ROOM, "stationary", [GHOST], ROUTE) for _ in range(GAMES)]
    remedies: list[Curve] = []

    def follow(label: str, key: str, count: int, kind: str) -> list[list[Frame]]:
        # A move changes nothing for a stationary ghost, so that filter can do without q5.
        ghosts, skip = make_ghosts([kind]), "elapse" if kind == "stationary" else None
        each = yours.each(games, f"games with {count} {label}")
        frames = [yours.follow(game, yours.particle(ghosts, count), skip) for game in each]
        runs = [*map(beliefs_in, frames)]
        lost = [(turn, times_lost(runs, turn)) for turn in range(len(runs[0]))]
        remedies.append(Curve(f"{count} {label}", lost, key))
        return frames

    plain = follow("particles", "lost", count, "stationary")
    few = [*map(beliefs_in, plain)]
    more = [*map(beliefs_in, follow("particles", "lost_with_more", MORE * count, "stationary"))]
    first, last = (fmean(distinct(run[turn]) for run in few) for turn in (0, -1))
    found = fmean(run[-1][GHOST] for run in more)
    findings = [
        Expectation(
            "Distinct particles die out.",
            f"On average they go from {first:.0f} cells to {last:.1f}.",
            0 < last < first / 4,
            "q4",
        ),
        Expectation(
            "In some games the ghost is lost: its cell has no particle, and gets none back.",
            f"{times_lost(few)} of {GAMES} games end so. "
            f"Readings brought it back {comebacks(plain)} times, restarts aside.",
            times_lost(few) > 0 and not comebacks(plain),
            "q4",
        ),
        Expectation(
            "More particles lose it less often, and gather in its cell.",
            f"With {MORE * count}, it is lost in {times_lost(more)} of {GAMES}, "
            f"and its cell ends with {found:.0%} of the belief on average.",
            times_lost(more) < times_lost(few) and 0.35 < found <= 1,
            "q4",
        ),
    ]
    if yours.can_run("q5"):
        back = comebacks(follow("particles that move", "lost_with_moves", count, "random"))
        claim = "Particles that move, as if the ghost wandered, can find it again."
        findings.append(Expectation(claim, f"They did so {back} times.", back > 0, "q5"))
    path = [ROOM.pacman, *(turn.pacman for turn in games[0].turns)]
    return figures(few, remedies, path), findings


LESSON = Lesson(
    name="depletion",
    needs=("q4",),
    asks="Why does a filter lose a ghost that stands still?",
    setting="Your particle filter starts with one particle in every cell, so one is exactly right. "
    "The ghost never moves, and Pacman walks around it, listening. What becomes of that particle?",
    guesses=(
        "It always takes over, since it fits the readings best.",
        "It can die out, and the next good reading brings it back.",
        "It can die out, and then no good reading can bring it back.",
    ),
    right_guess="c",
    experiment=experiment,
    why="Resampling draws from the particles that there are, in proportion to P(reading | x). It "
    "copies some and drops others, and never makes a new one. After a noisy reading, or by bad "
    "luck in the draw, the true cell may get no copy. Then B(x) = 0, and B'(x) ∝ P(reading | x) "
    "B(x) stays 0, however well x fits: the filter grows sure of a wrong cell. Only a reading "
    "that no particle fits makes it start again. More particles make the loss rarer. Moves make "
    "new particles, so assuming that the ghost wanders lets a cell be found again, at the price "
    "of a blurred belief. (That remedy is tried only once q5 is written.)",
    variation=Variation(
        "particles",
        len(ROOM.floor),
        20,
        range(1, 2001),
        "Start with fewer particles than cells. When is the ghost lost now?",
    ),
)
