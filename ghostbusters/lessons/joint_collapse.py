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
        maps = [
            HeatMap(caption, SHORT, belief, faintest=0.01) for caption, belief in beliefs.items()
        ]
        heading = f"Part 1, the clue: ghost 1 reads {reading} ({word}), and ghost 2 reads {MIDDLE}"
        figures.append(Figure(heading, maps))
        jointly.append(far_side(second))
        separately.append(far_side(alone))
    seen = (
        "The {} filter puts ghost 2 in the far half with probability {:.0%} if ghost 1 sounds "
        "near, and {:.0%} if it sounds far."
    )
    return figures, [
        Expectation(
            "Part 1: to separate filters, ghost 1's reading says nothing of ghost 2.",
            seen.format("separate", *separately),
            all(abs(chance - 0.5) < 0.01 for chance in separately),
            "q2 q1",
        ),
        Expectation(
            "Part 1: in the joint filter, it pushes ghost 2 to the other end.",
            seen.format("joint", *jointly),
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
        HeatMap(f"ghost 1 of four, {name}", LONG, f.estimate.posteriors[0], (), f.truth[0], 0.01)
        for name, f in (("joint", jointly[0][0]), ("separate", exactly[0][0]))
    ]
    curves = [
        Curve(f"joint: {count:,} particles", list(joint.items()), "lost_joint"),
        Curve("separate: your exact filters", list(factored.items()), "lost_factored"),
    ]
    chart = Chart("ghosts", "% of turns with probability 0 on its true cell", curves)
    n = len(cells)
    compared = (
        f"A new experiment: up to four ghosts that ignore each other, in {n} cells. Separate exact "
        f"filters (together called a factored filter) keep cells × ghosts numbers: {n * 4} for "
        f"four. An exact joint belief needs cells^ghosts: {n**4:,}. Your joint filter has "
        f"{count:,} particles to stand for those. Here is each after its first reading."
    )
    yardstick = (
        "A right exact filter never loses a ghost, so it is only the yardstick. What matters is "
        "how the same particles fare as ghosts are added."
    )
    figures = [
        Figure("Part 2, the cost", maps, compared),
        Figure("Part 2: how often each ghost is lost", [chart], yardstick),
    ]
    return figures, [
        Expectation(
            "Part 2: separate exact filters never lose a ghost.",
            f"Separate filters lose each of four ghosts in {factored[4]:.0f}% of turns.",
            not any(factored.values()),
            "q2 q1",
        ),
        Expectation(
            "Part 2: joint particles that are enough for one ghost collapse with four.",
            f"With {count:,} joint particles, a lone ghost is lost in {joint[1]:.0f}% of turns, "
            f"and each of four in {joint[4]:.0f}%.",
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
    setting="Your joint filter is set beside separate exact filters, one for each ghost. In part "
    "1, two ghosts that avoid each other roam a corridor, unheard, and then each gives one "
    "reading. In part 2, there are more and more ghosts.",
    quiz="In part 1, ghost 1 sounds near Pacman's end, while ghost 2's reading fits both ends "
    "alike. Where does your joint filter put ghost 2?",
    guesses=(
        "Mostly at the far end.",
        "At both ends alike: its own reading is all that counts.",
        "Mostly at the near end, with ghost 1.",
    ),
    right_guess="a",
    experiment=experiment,
    why="Part 1: a joint particle is a guess at all the ghosts at once. These two avoid each "
    "other, so most particles have one at each end. The reading keeps the particles with ghost 1 "
    "near. In most of those, ghost 2 is far. Separate filters cannot know that, as they do not "
    "store which cell goes with which. Part 2: a particle's weight is the product of "
    "P(reading | cell) over its ghosts. If one reading fits a third of the particles, four fit 1 "
    "in 81, and resampling copies those few. So the particles needed grow exponentially with the "
    "ghosts. Separate filters give up the clue, and their cost only adds up, ghost by ghost.",
    variation=Variation(
        "particles",
        50,
        200,
        range(1, 10_001),
        "Raise part 2's particles from 50. How many do four ghosts need, to do as well as one did?",
        "Only part 2 changes. With right code, more particles lower the joint curve, and its "
        "right end is the last to reach 0: each added ghost multiplies the particles needed. The "
        "games are few, so a point can be off by several per cent.",
    ),
)
