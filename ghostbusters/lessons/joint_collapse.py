"""The lesson `joint`: what a joint filter gains, and why it collapses as ghosts are added.

Part 1 shows that one ghost's reading is a clue to another ghost. Part 2 shows that the number of
particles needed grows exponentially with the number of ghosts.
"""

from collections.abc import Sequence
from statistics import fmean

from ghostbusters.agents.hunt import Frame
from ghostbusters.game.ghosts import make_ghosts
from ghostbusters.game.layout import Layout
from ghostbusters.game.transition import Belief
from ghostbusters.inference.tracker import Tracker
from ghostbusters.lessons.figures import Chart, Curve, Figure, HeatMap
from ghostbusters.lessons.lesson import Expectation, Lesson, Results, Variation
from ghostbusters.lessons.student_filters import StudentFilters

# Pacman is walled in, so that no ghost is captured. The mazes are small because a student's filter
# may list every tuple of cells when it starts.
SHORT_CORRIDOR = Layout.parse("%%%%%%%%%%%\n%P%  G G  %\n%%%%%%%%%%%")
LONG_CORRIDOR = Layout.parse("%%%%%%%%%%%%%%%%%%%%\n%P%  G   G   G   G %\n%%%%%%%%%%%%%%%%%%%%")
NEAR, MIDDLE, FAR = 2, 5, 8
"""The distances from Pacman to the ends and the middle of the short corridor."""
GHOSTS_FOLLOWED = 48
"""The ghosts behind each point in part 2's chart: 48 games of one ghost, 24 of two, and so on."""
TURNS = 8


def experiment(filters: StudentFilters, count: int) -> Results:
    """Run both parts. The joint filter in part 2 has `count` particles."""
    clue_figures, clue_findings = show_the_clue(filters)
    collapse_figures, collapse_findings = show_the_collapse(filters, count)
    return [*clue_figures, *collapse_figures], [*clue_findings, *collapse_findings]


def show_the_clue(filters: StudentFilters) -> Results:
    """Run part 1: two ghosts avoid each other, and only the first one's reading varies."""
    ghosts = make_ghosts(["dispersing"] * 2)
    figures = []
    far_if_joint: dict[int, float] = {}
    far_if_separate: dict[int, float] = {}
    for word, reading in filters.each([("near", NEAR), ("far", FAR)], "readings"):
        joint = beliefs_after_parting(filters, filters.joint(ghosts, 1000), reading)
        separate = beliefs_after_parting(filters, filters.exact(ghosts), reading)
        far_if_joint[reading] = chance_of_far_half(joint[1])
        far_if_separate[reading] = chance_of_far_half(separate[1])
        maps = [
            HeatMap("ghost 1, joint", SHORT_CORRIDOR, joint[0], faintest=0.01),
            HeatMap("ghost 2, joint", SHORT_CORRIDOR, joint[1], faintest=0.01),
            HeatMap("ghost 2, separate", SHORT_CORRIDOR, separate[1], faintest=0.01),
        ]
        heading = f"Part 1, the clue: ghost 1 reads {reading} ({word}), and ghost 2 reads {MIDDLE}"
        figures.append(Figure(heading, maps))

    def describe(name: str, chances: dict[int, float]) -> str:
        return (
            f"The {name} filter puts ghost 2 in the far half with probability {chances[NEAR]:.0%} "
            f"if ghost 1 sounds near, and {chances[FAR]:.0%} if it sounds far."
        )

    findings = [
        Expectation(
            claim="Part 1: to separate filters, ghost 1's reading says nothing of ghost 2.",
            seen=describe("separate", far_if_separate),
            held=all(abs(chance - 0.5) < 0.01 for chance in far_if_separate.values()),
            questions="q2 q1",
        ),
        Expectation(
            claim="Part 1: in the joint filter, it pushes ghost 2 to the other end.",
            seen=describe("joint", far_if_joint),
            held=0.6 < far_if_joint[NEAR] <= 1 and far_if_joint[FAR] < 0.4,
            questions="q7 q6",
        ),
    ]
    return figures, findings


def beliefs_after_parting(filters: StudentFilters, tracker: Tracker, reading: int) -> list[Belief]:
    """Let two ghosts move apart with no readings, and return both beliefs after one more turn.

    In that turn the first ghost gives `reading`, and the second one's reading fits both ends alike.
    """
    state = filters.state(SHORT_CORRIDOR, reading, MIDDLE)
    tracker.skip = "observe"
    for _ in range(10):
        tracker.update(state)
    tracker.skip = None
    return tracker.update(state).posteriors


def chance_of_far_half(belief: Belief) -> float:
    """Return the belief in the far half of the short corridor. The middle cell counts half."""
    pacman_x, y = SHORT_CORRIDOR.pacman
    middle_x = pacman_x + MIDDLE
    return belief[middle_x, y] / 2 + sum(belief[middle_x + step, y] for step in (1, 2, 3))


def show_the_collapse(filters: StudentFilters, count: int) -> Results:
    """Run part 2: the same number of joint particles follows one ghost, then two, three and four.

    These ghosts ignore each other, so a factored filter is just one exact filter for each ghost.
    That lets the lesson compare with the student's own exact filter, and give away no answer.
    """
    cells = sorted(LONG_CORRIDOR.floor - {LONG_CORRIDOR.pacman})
    lost_joint: dict[int, float] = {}
    lost_separate: dict[int, float] = {}
    for ghost_count in filters.each([1, 2, 3, 4], "numbers of ghosts"):
        ghosts = make_ghosts(["random"] * ghost_count)
        game_count = GHOSTS_FOLLOWED // ghost_count
        starts = [filters.rng.choices(cells, k=ghost_count) for _ in range(game_count)]
        games = [filters.play(LONG_CORRIDOR, "random", start, ["Stop"] * TURNS) for start in starts]
        joint_runs = [filters.follow(game, filters.joint(ghosts, count)) for game in games]
        separate_runs = [filters.follow(game, filters.exact(ghosts)) for game in games]
        lost_joint[ghost_count] = percent_lost(joint_runs)
        lost_separate[ghost_count] = percent_lost(separate_runs)

    curves = [
        Curve(f"joint: {count:,} particles", list(lost_joint.items()), "lost_joint"),
        Curve("separate: your exact filters", list(lost_separate.items()), "lost_factored"),
    ]
    figures = [
        Figure(
            "Part 2, the cost",
            [first_belief("joint", joint_runs[0]), first_belief("separate", separate_runs[0])],
            note=f"A new experiment: up to four ghosts that ignore each other, in {len(cells)} "
            "cells. Separate exact filters (together called a factored filter) keep cells × ghosts "
            f"numbers: {len(cells) * 4} for four ghosts. An exact joint belief needs cells^ghosts: "
            f"{len(cells) ** 4:,}. Your joint filter has {count:,} particles to stand for those. "
            "Here is each filter after its first reading.",
        ),
        Figure(
            "Part 2: how often each ghost is lost",
            [Chart("ghosts", "% of turns with probability 0 on its true cell", curves)],
            note="A right exact filter never loses a ghost, so it is only here for comparison. "
            "Look at how the same number of particles does as ghosts are added.",
        ),
    ]
    findings = [
        Expectation(
            claim="Part 2: separate exact filters never lose a ghost.",
            seen=f"Separate filters lose each of four ghosts in {lost_separate[4]:.0f}% of turns.",
            held=not any(lost_separate.values()),
            questions="q2 q1",
        ),
        Expectation(
            claim="Part 2: joint particles that are enough for one ghost collapse with four.",
            seen=f"With {count:,} joint particles, a lone ghost is lost in {lost_joint[1]:.0f}% of "
            f"turns, and each of four in {lost_joint[4]:.0f}%.",
            held=lost_joint[1] < 15 and lost_joint[4] > lost_joint[1] + 5,
            questions="q6 q7",
        ),
    ]
    return figures, findings


def percent_lost(runs: Sequence[list[Frame]]) -> float:
    """Return how often a ghost's true cell has probability 0, over all games, turns and ghosts."""
    return 100 * fmean(len(frame.lost) / len(frame.truth) for run in runs for frame in run)


def first_belief(filter_name: str, run: list[Frame]) -> HeatMap:
    """Return a map of the belief about ghost 1, after the first reading of a four-ghost game."""
    frame = run[0]
    return HeatMap(
        f"ghost 1 of four, {filter_name}",
        LONG_CORRIDOR,
        frame.estimate.posteriors[0],
        ghost=frame.truth[0],
        faintest=0.01,
    )


LESSON = Lesson(
    name="joint",
    needs=("q1", "q2", "q6", "q7"),
    asks="What does a joint filter know that separate ones cannot, and what does that cost?",
    setting="Your joint filter is compared with separate exact filters, one for each ghost. In "
    "part 1, two ghosts that avoid each other roam a corridor with no readings, and then each "
    "gives one reading. In part 2, there are more and more ghosts.",
    quiz="In part 1, ghost 1 sounds near Pacman's end, while ghost 2's reading fits both ends "
    "alike. Where does your joint filter put ghost 2?",
    guesses=(
        "Mostly at the far end.",
        "At both ends alike: its own reading is all that counts.",
        "Mostly at the near end, with ghost 1.",
    ),
    right_guess="a",
    experiment=experiment,
    why="Part 1: a joint particle is a guess at all the ghosts at once. These two ghosts avoid "
    "each other, so most particles have one ghost at each end. The reading keeps the particles in "
    "which ghost 1 is near, and in most of those, ghost 2 is far. Separate filters cannot know "
    "that, because they do not store which cell of one ghost goes with which cell of the other. "
    "Part 2: a particle's weight is the product of P(reading | cell) over its ghosts. If one "
    "reading fits a third of the particles, four readings fit 1 in 81, and resampling copies those "
    "few. So the number of particles needed grows exponentially with the number of ghosts. "
    "Separate filters give up the clue, but each ghost only adds the same amount to their cost.",
    variation=Variation(
        name="particles",
        usual=50,
        suggested=200,
        allowed=range(1, 10_001),
        invitation="Raise part 2's particles from 50. How many do four ghosts need, to be tracked "
        "as well as one ghost was?",
        notice="Only part 2 changes. With right code, more particles lower the joint curve, and "
        "its right end is the last to reach 0, because each added ghost multiplies the particles "
        "needed. There are few games, so a point can be off by several per cent.",
    ),
)
