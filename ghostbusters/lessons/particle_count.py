"""The lesson `particles`: with n particles the error falls as 1/√n, while the cost grows as n."""

from collections.abc import Mapping
from math import log
from statistics import fmean, linear_regression
from time import perf_counter

from ghostbusters.agents.hunt import Frame
from ghostbusters.distribution import total_variation
from ghostbusters.game.ghosts import make_ghosts
from ghostbusters.game.layout import Layout
from ghostbusters.lessons.figures import Chart, Curve, Figure, HeatMap
from ghostbusters.lessons.lesson import Expectation, Lesson, Results, Variation
from ghostbusters.lessons.student_filters import StudentFilters

COUNTS = (10, 30, 100, 300, 1000, 3000, 10_000)
TURNS = 6
GAMES = 2
GHOST_KIND = "south"


def room(width: int) -> Layout:
    """Return a room of four rows. Pacman is walled in beside it, so that no game ends early."""
    rows = [
        "%%%" + " " * width,
        "%%%" + "G".center(width),
        "%%%" + " " * width,
        "%P%" + " " * width,
    ]
    wall = "%" * (width + 4)
    return Layout.parse("\n".join([wall, *(row + "%" for row in rows), wall]))


def mean_error(frames: list[Frame], exact_frames: list[Frame]) -> float:
    """Return the total variation from the exact belief, averaged over the turns after turn 0."""
    return fmean(
        total_variation(frame.estimate.posteriors[0], exact.estimate.posteriors[0])
        for frame, exact in zip(frames[1:], exact_frames[1:], strict=True)
    )


def experiment(filters: StudentFilters, width: int) -> Results:
    """Follow the same games with exact inference, and then with more and more particles."""
    maze = room(width)
    ghosts = make_ghosts([GHOST_KIND])
    games = [filters.play(maze, GHOST_KIND, maze.ghosts, ["Stop"] * TURNS) for _ in range(GAMES)]
    exact_runs = [filters.follow(game, filters.exact(ghosts)) for game in games]

    errors: dict[int, float] = {}
    milliseconds: dict[int, float] = {}
    final_frames: dict[int, Frame] = {}
    for count in filters.each(COUNTS, "particle counts"):
        # A run with few particles is noisy but cheap, so it is repeated.
        repeats = max(1, min(10, 1000 // count))
        began = perf_counter()
        runs = [filters.follow(game, filters.particle(ghosts, count)) for game in games * repeats]
        milliseconds[count] = 1000 * (perf_counter() - began) / len(runs) / (TURNS + 1)
        errors[count] = fmean(map(mean_error, runs, exact_runs * repeats))
        final_frames[count] = runs[0][-1]

    frames_to_draw = {
        "10 particles": final_frames[10],
        "1,000 particles": final_frames[1000],
        "exact inference": exact_runs[0][-1],
    }
    maps = [
        HeatMap(caption, maze, frame.estimate.posteriors[0], faintest=0.01)
        for caption, frame in frames_to_draw.items()
    ]
    figures = [Figure(f"The belief at turn {TURNS}", maps), error_and_cost(errors, milliseconds)]
    findings = [
        check_one_method(filters, maze, "observe", skip="elapse", questions="q4 q1"),
        check_one_method(filters, maze, "elapseTime", skip="observe", questions="q5 q2"),
        check_slope(errors),
    ]
    return figures, findings


def error_and_cost(errors: Mapping[int, float], milliseconds: Mapping[int, float]) -> Figure:
    """Return charts of the error and of the time for a turn, by the number of particles."""
    error_curves = [
        Curve("your filter", list(errors.items()), "error"),
        Curve("1/√n, to compare", [(count, count**-0.5) for count in COUNTS]),
    ]
    # The cost has no key, because times in the JSON would differ between runs with one seed.
    cost_curve = Curve("your filter", list(milliseconds.items()))
    return Figure(
        "Error and cost",
        [
            Chart(
                "particles, n", "error: share of belief misplaced", error_curves, logarithmic=True
            ),
            Chart("particles, n", "cost: milliseconds a turn", [cost_curve], logarithmic=True),
        ],
        note="The axes are logarithmic: each mark is ten times the last. So 1/√n is a straight "
        "line of slope -0.5, which falls one mark for every two across.",
    )


def check_one_method(
    filters: StudentFilters, maze: Layout, method: str, skip: str, questions: str
) -> Expectation:
    """Check that the two filters agree when only one method runs. This locates a mistake."""
    ghosts = make_ghosts([GHOST_KIND])
    game = filters.play(maze, "stationary", maze.ghosts, ["Stop"] * 3)
    particle_tracker = filters.particle(ghosts, 3000)
    exact_tracker = filters.exact(ghosts)
    error = mean_error(
        filters.follow(game, particle_tracker, skip), filters.follow(game, exact_tracker, skip)
    )
    return Expectation(
        claim=f"Your two filters agree on {method}.",
        seen=f"In a side run of only {method}, 3,000 particles have an error of {error:.3f}.",
        held=error < 0.12,
        questions=questions,
    )


def check_slope(errors: Mapping[int, float]) -> Expectation:
    """Check that log(error) against log(particles) has a slope near −0.5."""
    log_counts = [log(count) for count in errors]
    log_errors = [log(max(error, 1e-12)) for error in errors.values()]
    slope = linear_regression(log_counts, log_errors).slope
    return Expectation(
        claim="The error falls as 1/√n: a slope of -0.5 on logarithmic axes.",
        seen=f"Your error goes from {errors[10]:.3f} with 10 particles to {errors[100]:.3f} with "
        f"100 and {errors[10_000]:.3f} with 10,000: a slope of {slope:.2f}.",
        held=-0.65 < slope < -0.37,
        questions="q5 q4 q2 q1",
    )


LESSON = Lesson(
    name="particles",
    needs=("q1", "q2", "q4", "q5"),
    asks="How many particles are enough?",
    setting="Your particle filter follows a ghost with 10 to 10,000 particles, and its error is "
    "measured against your exact filter.",
    quiz="How many particles does it take to make the error ten times smaller?",
    guesses=(
        "Ten times as many.",
        "A hundred times as many.",
        "No number is enough, because the error levels off.",
    ),
    right_guess="b",
    experiment=experiment,
    why="A cell's belief is its share of n random draws. If its true probability is p, that share "
    "is typically off by √(p (1 - p) / n), like the share of heads in n tosses of a coin. So the "
    "error falls as 1/√n, while each particle adds the same work: one more digit of accuracy costs "
    "a hundred times the particles. No single number is always enough. Decide how much error you "
    "can accept, and read n from the chart. A belief that is spread over more cells needs more "
    "particles.",
    variation=Variation(
        name="width",
        usual=7,
        suggested=2,
        allowed=range(1, 31),
        invitation="Narrow the room from 7 cells to 2. Does the slope change?",
        notice="With right code the slope stays near -0.5, since 1/√n does not depend on the room. "
        "Only the curve's height changes: a belief that is spread over fewer cells has less error "
        "for the same number of particles.",
    ),
    afterwards="Now that q5 is written, take the lesson depletion again. It can show a second "
    "remedy: particles that move.",
)
