"""Lesson `joint`: one ghost is a clue to another, but with more ghosts the particles collapse."""

from collections.abc import Sequence
from statistics import fmean

from ghostbusters.agents.hunt import Frame
from ghostbusters.game.ghosts import make_ghosts
from ghostbusters.game.layout import Layout
from ghostbusters.game.transition import Belief
from ghostbusters.inference.tracker import Tracker
from ghostbusters.lessons.figures import Chart, Curve, Figure, HeatMap
from ghostbusters.lessons.parts import Expectation, Lesson, Results, Variation
from ghostbusters.lessons.student_filters import StudentFilters

# Pacman is walled in, so that nobody is captured. The mazes are small because a filter may list
# every tuple of cells when it starts.
SHORT = Layout.parse("%%%%%%%%%%%\n%P%  G G  %\n%%%%%%%%%%%")
LONG = Layout.parse("%%%%%%%%%%%%%%%%%%%%\n%P%  G   G   G   G %\n%%%%%%%%%%%%%%%%%%%%")
NEAR, MIDDLE, FAR = 2, 5, 8
GHOSTS_FOLLOWED = 48
"""For each point of the chart: 48 games of one ghost, 24 of two, and so on."""
TURNS = 8


def after_parting(tracker: Tracker, yours: StudentFilters, reading: int) -> list[Belief]:
    """Both beliefs, when two ghosts have moved unheard and then the first gives this reading."""
    state = yours.state(SHORT, reading, MIDDLE)
    tracker.skip = "observe"
    for _ in range(10):
        tracker.update(state)
    tracker.skip = None
    return tracker.update(state).posteriors


def far_side(belief: Belief) -> float:
    """The belief in the right half of the short corridor, with half of the middle cell's."""
    middle, y = SHORT.pacman[0] + MIDDLE, SHORT.pacman[1]
    return belief[middle, y] / 2 + sum(belief[middle + step, y] for step in (1, 2, 3))


def clue(yours: StudentFilters) -> Results:
    """Two ghosts that avoid each other. Only the first one's reading differs between the runs."""
    pair, figures, jointly, separately = make_ghosts(["dispersing"] * 2), [], [], []
    for word, reading in yours.each([("near", NEAR), ("far", FAR)], "readings"):
        first, second = after_parting(yours.joint(pair, 1000), yours, reading)
        _, alone = after_parting(yours.exact(pair), yours, reading)
        beliefs = {"ghost 1, joint": first, "ghost 2, joint": second, "ghost 2, separate": alone}
        maps = [HeatMap(caption, SHORT, belief) for caption, belief in beliefs.items()]
        figures.append(
            Figure(f"Ghost 1 reads {reading} ({word}), and ghost 2 reads {MIDDLE}", maps)
        )
        jointly.append(far_side(second))
        separately.append(far_side(alone))
    seen = "Ghost 2 is in the far half with {:.0%} if ghost 1 sounds near, and {:.0%} if far."
    return figures, [
        Expectation(
            "To a separate filter, ghost 1's reading says nothing of ghost 2.",
            seen.format(*separately),
            all(abs(chance - 0.5) < 0.01 for chance in separately),
            "q2 q1",
        ),
        Expectation(
            "In the joint filter, it pushes ghost 2 to the other end.",
            seen.format(*jointly),
            0.6 < jointly[0] <= 1 and jointly[1] < 0.4,
            "q7 q6",
        ),
    ]


def percent_lost(runs: Sequence[list[Frame]]) -> float:
    """How often a ghost's true cell has probability 0, over all games, turns and ghosts."""
    return 100 * fmean(len(frame.lost) / len(frame.truth) for run in runs for frame in run)


def collapse(yours: StudentFilters, count: int) -> Results:
    """Ever more ghosts. They ignore each other, so the factored filter is an exact one for each."""
    joint, factored, cells = {}, {}, sorted(LONG.floor - {LONG.pacman})
    for k in yours.each([1, 2, 3, 4], "numbers of ghosts"):
        ghosts = make_ghosts(["random"] * k)
        starts = [yours.rng.choices(cells, k=k) for _ in range(GHOSTS_FOLLOWED // k)]
        games = [yours.play(LONG, "random", start, ["Stop"] * TURNS) for start in starts]
        jointly = [yours.follow(game, yours.joint(ghosts, count)) for game in games]
        exactly = [yours.follow(game, yours.exact(ghosts)) for game in games]
        joint[k], factored[k] = percent_lost(jointly), percent_lost(exactly)
    maps = [
        HeatMap(name, LONG, frame.estimate.posteriors[0], ghost=frame.truth[0])
        for name, frame in (("joint", jointly[0][0]), ("factored", exactly[0][0]))
    ]
    curves = [
        Curve(f"joint: {count:,} particles", list(joint.items()), "lost_joint"),
        Curve(
            "factored: your exact filter for each ghost", list(factored.items()), "lost_factored"
        ),
    ]
    chart = Chart("ghosts", "% of turns with probability 0 on its true cell", curves)
    figures = [
        Figure("The cost, with ghosts that ignore each other. Ghost 1 of four, at turn 0:", maps),
        Figure("How often each ghost is lost", [chart]),
    ]
    return figures, [
        Expectation(
            "The factored filter never loses a ghost.",
            f"With four ghosts, each is lost in {factored[4]:.0f}% of turns.",
            not any(factored.values()),
            "q2 q1",
        ),
        Expectation(
            "Joint particles that are enough for one ghost collapse with four.",
            f"One ghost is lost in {joint[1]:.0f}% of turns, and each of four in {joint[4]:.0f}%.",
            joint[1] < 15 and joint[4] > joint[1] + 5,
            "q6 q7",
        ),
    ]


def experiment(yours: StudentFilters, count: int) -> Results:
    """What the joint filter knows, and then what that costs with so many particles."""
    (maps, known), (charts, cost) = clue(yours), collapse(yours, count)
    return [*maps, *charts], [*known, *cost]


LESSON = Lesson(
    name="joint",
    needs=("q1", "q2", "q6", "q7"),
    asks="What does a joint filter know that separate ones cannot, and what does that cost?",
    setting="Two ghosts that avoid each other roam a corridor, unheard. Then ghost 1 sounds near "
    "Pacman's end, while ghost 2's reading fits both ends alike. Where does your joint filter put "
    "ghost 2?",
    guesses=(
        "Mostly at the far end.",
        "At both ends alike: its own reading is all that counts.",
        "Mostly at the near end, with ghost 1.",
    ),
    right_guess="a",
    experiment=experiment,
    why="A joint particle is a guess at all the ghosts, and its weight is the product of "
    "P(reading | cell) over them. Moves leave mostly particles whose ghosts are apart, so keeping "
    "those with ghost 1 near keeps those with ghost 2 far. Separate filters do not store which "
    "cell goes with which. The same product is the cost: if one reading fits a third of the "
    "particles, four fit 1 in 81, and resampling copies those few. So the particles needed grow "
    "exponentially with the ghosts. A factored filter keeps one belief for each ghost: it gives "
    "up the clue, and does not collapse. For ghosts that ignore each other, that is just your "
    "exact filter, once for each.",
    variation=Variation(
        "particles",
        50,
        200,
        range(1, 10_001),
        "Raise the particles from 50. How many do four ghosts need, to do as well as one did?",
    ),
)
