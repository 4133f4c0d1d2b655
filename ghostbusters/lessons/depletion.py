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
MORE = 9.52
"""How many times the particles the first remedy has: 600 for 63. It must not be whole. If a start
lists the cells again and again, a systematic resampler would then draw the same from each round."""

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


def losses(games: Sequence[list[Frame]]) -> int:
    """How often the ghost's cell became empty, or began so."""
    runs = ([True, *(belief[GHOST] > 0 for belief in beliefs_in(frames))] for frames in games)
    return sum(had and not has for run in runs for had, has in pairwise(run))


def one_game(few: Sequence[Run], path: Sequence[Cell]) -> tuple[Figure, Chart]:
    """A game that ends with the ghost lost, but not at once, if there is such a game."""
    run = min(few, key=lambda run: (run[-1][GHOST] > 0, abs(sum(b[GHOST] > 0 for b in run) - 6)))
    turns = range(len(run))
    lost_at = next((turn for turn in turns if run[turn][GHOST] <= 0), None)
    maps = [
        HeatMap(f"turn {t}: {distinct(run[t])} distinct", ROOM, run[t], path[: t + 1], GHOST, 0.25)
        for t in sorted({(lost_at or 1) - 1, lost_at or 1, turns[-1]})
    ]
    if lost_at is None:
        heading, event = "One game, in which the ghost is never lost", None
    elif lost_at == 0:
        heading, event = "One game, in which no particle starts in the ghost's cell", None
    else:
        heading = f"One game, in which the ghost's cell loses its last particle at turn {lost_at}"
        event = lost_at, f"the loss, at turn {lost_at}"
    dying = Curve("that game", list(enumerate(map(distinct, run))), "distinct")
    return Figure(heading, maps), Chart("turn", "distinct particles", [dying], event=event)


def experiment(yours: StudentFilters, count: int) -> Results:
    """Walk around a ghost that stands still, in many games, with and without each remedy."""
    games = [yours.play(ROOM, "stationary", [GHOST], ROUTE) for _ in range(GAMES)]
    remedies: list[Curve] = []
    many = round(MORE * count)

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
    more = [*map(beliefs_in, follow("particles", "lost_with_more", many, "stationary"))]
    first, last = (fmean(distinct(run[turn]) for run in few) for turn in (0, -1))
    found = fmean(run[-1][GHOST] for run in more)
    unlucky = f" In {times_lost(few, 0)} of all {GAMES}, no particle even began in its cell."
    findings = [
        Expectation(
            "Distinct particles die out.",
            f"On average, the cells with a particle go from {first:.0f} to {last:.1f}.",
            0 < last < first / 4,
            "q4",
        ),
        Expectation(
            "Once the ghost's cell has no particle, only a restart can give it one.",
            f"With {count:,} particles, {times_lost(few)} of {GAMES} games end with the ghost lost."
            f"{unlucky * bool(times_lost(few, 0))} Of {losses(plain)} losses, "
            f"{comebacks(plain)} were undone without a restart.",
            times_lost(few) > 0 and not comebacks(plain),
            "q4",
        ),
        Expectation(
            "More particles lose it less often, and gather in its cell.",
            f"With {many:,}, {times_lost(more)} of {GAMES} games end with it lost, "
            f"and its cell ends with {found:.0%} of the belief on average.",
            times_lost(more) < times_lost(few) and 0.35 < found <= 1,
            "q4",
        ),
    ]
    note = "Unless particles move, a dip in the lost games is a filter that restarted."
    if yours.can_run("q5"):
        moving = follow("particles that move", "lost_with_moves", count, "random")
        claim = "Particles that move, as if the ghost wandered, can find it again."
        seen = (
            f"Moving particles lost it {losses(moving)} times in {GAMES} games, "
            f"and undid {comebacks(moving)} of those without a restart."
        )
        findings.append(Expectation(claim, seen, comebacks(moving) > 0, "q5"))
    else:
        note += " Take this lesson again once q5 works, to see a second remedy."
    game, dying = one_game(few, [ROOM.pacman, *(turn.pacman for turn in games[0].turns)])
    lost = Chart("turn", f"games of {GAMES} with the ghost lost", remedies)
    return [game, Figure("That game, and what helps", [dying, lost], note)], findings


LESSON = Lesson(
    name="depletion",
    needs=("q4",),
    asks="Why does a filter lose a ghost that stands still?",
    setting=f"Your particle filter spreads its particles evenly over {len(ROOM.floor)} cells. The "
    "ghost never moves, and Pacman walks around it, listening. An exact filter would never rule "
    "out the ghost's cell, but a particle filter can: with no particle there, the ghost is lost.",
    quiz="Say that has happened, and the filter does not restart. Later readings fit the ghost's "
    "cell best. What do they do?",
    guesses=(
        "The first good one brings a particle back to it.",
        "They draw the particles back to it slowly, a cell at a time.",
        "They never bring one back, however many there are.",
    ),
    right_guess="c",
    experiment=experiment,
    why="Resampling draws from the particles that there are, in proportion to P(reading | x). It "
    "copies some and drops others, and never makes a new one. After a noisy reading, or by bad "
    "luck in the draw, the true cell may get no copy. Then B(x) = 0, and B'(x) ∝ P(reading | x) "
    "B(x) stays 0, however well x fits: the filter grows sure of a wrong cell. Only a reading "
    "that no particle fits makes it restart. More particles make the loss rarer. Moves put "
    "particles in new cells, so assuming that the ghost wanders lets a cell be found again, at "
    "the price of a blurred belief.",
    variation=Variation(
        "particles",
        len(ROOM.floor),
        150,
        range(1, 2001),
        "Each cell began with one particle. Give it two or three. "
        "Do half as many games lose the ghost?",
        "With right code, more particles in the ghost's cell outlast more bad draws, so losses "
        "are rarer. But they are no cure: an empty cell stays empty until a restart. With fewer "
        f"particles than the {len(ROOM.floor)} cells, the ghost's cell can be empty from the "
        "start, which is not resampling's doing.",
    ),
)
