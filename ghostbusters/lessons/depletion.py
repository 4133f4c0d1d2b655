"""Lesson `depletion`: resampling only copies and drops, so a still ghost's cell can die out."""

from collections.abc import Sequence
from statistics import fmean

from ghostbusters.game.ghosts import make_ghosts
from ghostbusters.game.layout import Layout
from ghostbusters.game.recording import Recording
from ghostbusters.game.transition import Belief
from ghostbusters.lessons.figures import Chart, Curve, Figure, HeatMap
from ghostbusters.lessons.parts import Finding, Lesson, Results, Variation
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
ROUTE = ["East"] * 7 + ["North"] * 5 + ["West"] * 7 + ["South"] * 5 + ["East"] * 5
GAMES = 40


def beliefs_in(game: Recording, yours: StudentFilters, count: int, kind: str) -> list[Belief]:
    """The belief at the start and after each reading, if the filter assumes this kind of ghost."""
    # A move changes nothing for a stationary ghost, so that filter can do without q5.
    skip = "elapse" if kind == "stationary" else None
    frames = yours.follow(game, yours.particle(make_ghosts([kind]), count), skip)
    return [frames[0].estimate.priors[0], *(frame.estimate.posteriors[0] for frame in frames)]


def distinct(belief: Belief) -> int:
    """How many different cells the particles are in."""
    return sum(chance > 0 for chance in belief.values())


def times_lost(runs: Sequence[list[Belief]], turn: int = -1) -> int:
    """In how many games the ghost's cell has no particle at this turn."""
    return sum(beliefs[turn][GHOST] <= 0 for beliefs in runs)


def experiment(yours: StudentFilters, count: int) -> Results:
    """Walk around a ghost that stands still, in many games, with and without each remedy."""
    games = [yours.play(ROOM, "stationary", [GHOST], ROUTE) for _ in range(GAMES)]
    setups = {"lost": (count, "stationary"), "lost_with_more": (6 * count, "stationary")}
    if yours.can_run("q5"):
        setups["lost_with_moves"] = (count, "random")
    runs = {
        key: [beliefs_in(game, yours, *setup) for game in yours.each(games, "games")]
        for key, setup in setups.items()
    }
    few, more = runs["lost"], runs["lost_with_more"]
    turns = range(len(few[0]))

    # Of the games that end with the ghost lost, show the one that held on to it longest.
    shown = max(few, key=lambda run: (run[-1][GHOST] <= 0, sum(b[GHOST] > 0 for b in run)))
    lost_at = next((turn for turn in turns if shown[turn][GHOST] <= 0), None)
    path = [ROOM.pacman, *(turn.pacman for turn in games[0].turns)]
    maps = [
        HeatMap(f"turn {t}: {distinct(shown[t])} distinct", ROOM, shown[t], path[: t + 1], GHOST)
        for t in (0, lost_at or turns[-1] // 2, turns[-1])
    ]
    dying = Curve(f"{count} particles", list(enumerate(map(distinct, shown))), "distinct")
    event = None if lost_at is None else (lost_at, f"the ghost's cell is lost at turn {lost_at}")
    remedies = [
        Curve(
            f"{n} particles{' that move' * (kind == 'random')}",
            [(turn, times_lost(runs[key], turn)) for turn in turns],
            key,
        )
        for key, (n, kind) in setups.items()
    ]
    figures = [
        Figure("One game" + ": the last particle in the ghost's cell dies" * bool(event), maps),
        Figure(
            f"That game's particles, and what helps over {GAMES} games",
            [
                Chart("turn", "distinct particles", [dying], event=event),
                Chart("turn", "games with the ghost's cell empty", remedies),
            ],
        ),
    ]

    first, last = (fmean(distinct(beliefs[turn]) for beliefs in few) for turn in (0, -1))
    found = fmean(beliefs[-1][GHOST] for beliefs in more)
    findings = [
        Finding(
            "Distinct particles die out.",
            f"On average they go from {first:.0f} cells to {last:.1f}.",
            0 < last < first / 4,
            "q4",
        ),
        Finding(
            "In some games, the ghost's own cell dies out too.",
            f"It ends with no particle in {times_lost(few)} of {GAMES} games.",
            times_lost(few) > 0,
            "q4",
        ),
        Finding(
            "More particles lose it less often.",
            f"With {6 * count}, that happens in {times_lost(more)}, "
            f"and the ghost's cell ends with {found:.0%} of them on average.",
            times_lost(more) < times_lost(few) and 0.35 < found <= 1,
            "q4",
        ),
    ]
    if moving := runs.get("lost_with_moves"):
        empty = [run for run in moving if any(belief[GHOST] <= 0 for belief in run[:-1])]
        back = len(empty) - times_lost(empty)
        seen = f"It is empty at some turn in {len(empty)} games, and filled at the end in {back}."
        claim = "Particles that move, as if the ghost wandered, can find a lost cell again."
        findings.append(Finding(claim, seen, 2 * back >= len(empty), "q5"))
    return figures, findings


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
    "of a blurred belief. That line is drawn once q5 is written.",
    variation=Variation(
        "particles",
        len(ROOM.floor),
        20,
        range(1, 2001),
        "Start with fewer particles than cells. When is the ghost lost now?",
    ),
)
