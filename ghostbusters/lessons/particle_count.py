"""Lesson `particles`: the error falls as 1/√n, while the cost grows with n."""

from math import log
from statistics import fmean, linear_regression
from time import perf_counter

from ghostbusters.agents.hunt import Frame
from ghostbusters.distribution import total_variation
from ghostbusters.game.ghosts import make_ghosts
from ghostbusters.game.layout import Layout
from ghostbusters.lessons.figures import Chart, Curve, Figure, HeatMap
from ghostbusters.lessons.parts import Expectation, Lesson, Results, Variation
from ghostbusters.lessons.student_filters import StudentFilters

COUNTS = (10, 30, 100, 300, 1000, 3000, 10_000)
TURNS = 6
GAMES = 2


def room(width: int) -> Layout:
    """Four rows of floor. Pacman is walled in beside them, so that no game ends early."""
    rows = [
        "%%%" + " " * width,
        "%%%" + "G".center(width),
        "%%%" + " " * width,
        "%P%" + " " * width,
    ]
    wall = "%" * (width + 4)
    return Layout.parse("\n".join([wall, *(row + "%" for row in rows), wall]))


def error(frames: list[Frame], exact: list[Frame]) -> float:
    """The mean share of belief that is in the wrong cell, after turn 0: total variation."""
    pairs = zip(frames[1:], exact[1:], strict=True)
    return fmean(total_variation(*a.estimate.posteriors, *b.estimate.posteriors) for a, b in pairs)


def experiment(yours: StudentFilters, width: int) -> Results:
    """Follow the same games with ever more particles, and with exact inference."""
    maze, ghosts = room(width), make_ghosts(["south"])
    games = [yours.play(maze, "south", maze.ghosts, ["Stop"] * TURNS) for _ in range(GAMES)]
    exact = [yours.follow(game, yours.exact(ghosts)) for game in games]
    errors, costs, last = {}, {}, {}
    for count in yours.each(COUNTS, "particle counts"):
        order = [*range(GAMES)] * max(1, min(10, 1000 // count))  # Few are noisy, and cheap.
        began = perf_counter()
        runs = [yours.follow(games[k], yours.particle(ghosts, count)) for k in order]
        costs[count] = 1000 * (perf_counter() - began) / len(runs) / (TURNS + 1)
        errors[count] = fmean(error(run, exact[k]) for run, k in zip(runs, order, strict=True))
        last[f"{count:,} particles"] = runs[0][-1]
    last["exact inference"] = exact[0][-1]

    shown = "10 particles", "1,000 particles", "exact inference"
    maps = [HeatMap(name, maze, last[name].estimate.posteriors[0], faintest=0.01) for name in shown]
    law = Curve("1/√n, to compare", [(n, n**-0.5) for n in COUNTS])
    measured = Curve("your filter", list(errors.items()), "error")
    cost = Curve("your filter", list(costs.items()))
    charts = [
        Chart("particles, n", "error: share of belief misplaced", [measured, law], True),
        Chart("particles, n", "cost: milliseconds a turn", [cost], True),
    ]
    scales = (
        "The axes are logarithmic: each mark is ten times the last. So 1/√n is a straight line "
        "of slope -0.5, which falls one mark for every two across."
    )
    figures = [
        Figure(f"The belief at turn {TURNS}", maps),
        Figure("Error and cost", charts, scales),
    ]

    findings = []
    for step, skip, questions in ("observe", "elapse", "q4 q1"), ("elapseTime", "observe", "q5 q2"):
        still = yours.play(maze, "stationary", maze.ghosts, ["Stop"] * 3)
        trackers = yours.particle(ghosts, 3000), yours.exact(ghosts)
        apart = error(*(yours.follow(still, tracker, skip) for tracker in trackers))
        claim = f"Your two filters agree on {step}."
        seen = f"In a side run of only {step}, 3,000 particles have an error of {apart:.3f}."
        findings.append(Expectation(claim, seen, apart < 0.12, questions))
    logs = [log(max(value, 1e-12)) for value in errors.values()]
    slope = linear_regression([log(count) for count in COUNTS], logs).slope
    law_holds = Expectation(
        "The error falls as 1/√n: a slope of -0.5 on logarithmic axes.",
        f"Your error goes from {errors[10]:.3f} with 10 particles to {errors[100]:.3f} with 100 "
        f"and {errors[10_000]:.3f} with 10,000: a slope of {slope:.2f}.",
        -0.65 < slope < -0.37,
        "q5 q4 q2 q1",
    )
    return figures, [*findings, law_holds]


LESSON = Lesson(
    name="particles",
    needs=("q1", "q2", "q4", "q5"),
    asks="How many particles are enough?",
    setting="Your particle filter follows a ghost with 10 to 10,000 particles, and its error is "
    "measured against your exact filter.",
    quiz="How many particles does it take to make the error ten times smaller?",
    guesses=("Ten times as many.", "A hundred times as many.", "No number will: it levels off."),
    right_guess="b",
    experiment=experiment,
    why="A cell's belief is its share of n random draws. If its true probability is p, that share "
    "is typically off by √(p (1 - p) / n), like the share of heads in n tosses. So the error "
    "falls as 1/√n, while each particle adds the same work: one more digit of accuracy costs a "
    "hundred times the particles. No count is enough in itself. Choose the error that you can "
    "bear, and read n from the chart. A belief that is spread over more cells needs more.",
    variation=Variation(
        "width",
        7,
        2,
        range(1, 31),
        "Narrow the room from 7 cells to 2. Does the slope change?",
        "With right code the slope stays near -0.5, since 1/√n does not depend on the room. What "
        "moves is the curve's height: a belief that is spread over fewer cells has less error "
        "for the same particles.",
    ),
    afterwards="Now that q5 is written, take the lesson depletion again. It can show a second "
    "remedy: particles that move.",
)
