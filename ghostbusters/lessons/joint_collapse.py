"""The lesson `joint`: what a joint filter gains, and why it collapses as ghosts are added.

Part 1 shows that one ghost's reading is a clue to another ghost. Part 2 shows that the number of
particles needed grows exponentially with the number of ghosts.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain
from statistics import fmean
from typing import NamedTuple

from ghostbusters.agents.hunt import Frame
from ghostbusters.distribution import total_variation
from ghostbusters.game.geometry import Cell
from ghostbusters.game.ghosts import make_ghosts
from ghostbusters.game.layout import Layout
from ghostbusters.game.recording import Recording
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
"""The ghosts behind each point in part 2's charts: 48 alone, then in 24 pairs, and so on."""
TURNS = 8


class Guess(NamedTuple):
    """A filter's belief about one ghost in one turn, and the cell where that ghost really is."""

    belief: Belief
    truth: Cell

    @property
    def on_truth(self) -> float:
        """The belief in the true cell."""
        return self.belief[self.truth]

    @property
    def cell_count(self) -> int:
        """The number of cells that have any belief."""
        return sum(chance > 0 for chance in self.belief.values())


Track = list[Guess]
"""A filter's guess at one ghost in each turn of a game."""


def experiment(filters: StudentFilters, count: int) -> Results:
    """Run both parts. Each particle filter in part 2 has `count` particles."""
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
    """Run part 2: follow the same ghosts alone, and then in groups of two, three and four.

    A joint filter of one ghost is an ordinary particle filter. So the student's class plays both
    sides, and both store `count` cells for each ghost. Only the grouping differs.
    """
    cells = sorted(LONG_CORRIDOR.floor - {LONG_CORRIDOR.pacman})
    games = [
        filters.play(LONG_CORRIDOR, "random", [start], ["Stop"] * TURNS)
        for start in filters.rng.choices(cells, k=GHOSTS_FOLLOWED)
    ]
    exact = []
    for game in games:
        exact += tracks_in(filters.follow(game, filters.exact(make_ghosts(game.ghosts))))
    tracks = {
        size: follow_in_groups(filters, games, size, count)
        for size in filters.each([1, 2, 3, 4], "numbers of ghosts")
    }
    lost = {size: percent_lost(tracks[size]) for size in tracks}
    error = {size: mean_error(tracks[size], exact) for size in tracks}
    example, example_finding = draw_example(exact, tracks[1], tracks[4], count)
    charts = Figure(
        f"Part 2: all {GHOSTS_FOLLOWED} ghosts, over {TURNS + 1} readings",
        [
            comparison_chart("% of the belief that is misplaced", error, "error"),
            comparison_chart("% of turns with no particle on G", lost, "lost"),
        ],
        note="Misplaced belief would have to change cells to match your exact filter's. A "
        "separate filter ignores the other ghosts, so its line is flat.",
    )
    findings = [
        Expectation(
            claim="Part 2: an exact filter never loses a ghost.",
            seen=f"Your exact filter loses its ghost in {percent_lost(exact):.0f}% of turns.",
            held=percent_lost(exact) == 0,
            questions="q2 q1",
        ),
        Expectation(
            claim="Part 2: on the same budget, a joint filter of four ghosts does worse.",
            seen=f"With {count:,} particles, separate filters misplace {error[1]:.0f}% of the "
            f"belief, and lose a ghost in {lost[1]:.0f}% of turns. A joint filter of four "
            f"misplaces {error[4]:.0f}%, and loses each ghost in {lost[4]:.0f}%.",
            held=lost[1] < 15 and lost[4] > lost[1] + 5 and error[4] > 1.5 * error[1],
            questions="q6 q7",
        ),
        example_finding,
    ]
    return [example, charts], findings


def follow_in_groups(
    filters: StudentFilters, games: Sequence[Recording], size: int, count: int
) -> list[Track]:
    """Return the track of each game's ghost, when each joint filter follows `size` of them."""
    tracks = []
    for first in range(0, len(games), size):
        game = merged(games[first : first + size])
        tracks += tracks_in(filters.follow(game, filters.joint(make_ghosts(game.ghosts), count)))
    return tracks


def merged(games: Sequence[Recording]) -> Recording:
    """Return one game with the ghosts of all these one-ghost games, which ignore each other."""
    turns = []
    for simultaneous in zip(*(game.turns for game in games), strict=True):
        cells = tuple(turn.ghosts[0] for turn in simultaneous)
        readings = tuple(turn.readings[0] for turn in simultaneous)
        turns.append(replace(simultaneous[0], ghosts=cells, readings=readings))
    return replace(games[0], ghosts=games[0].ghosts * len(games), turns=tuple(turns))


def tracks_in(frames: list[Frame]) -> list[Track]:
    """Return the track of each ghost in a game."""
    return [
        [Guess(frame.estimate.posteriors[i], frame.truth[i]) for frame in frames]
        for i in range(len(frames[0].truth))
    ]


def percent_lost(tracks: Sequence[Track]) -> float:
    """Return how often a ghost's true cell has probability 0, over all ghosts and turns."""
    return 100 * fmean(guess.on_truth <= 0 for track in tracks for guess in track)


def mean_error(tracks: Sequence[Track], exact: Sequence[Track]) -> float:
    """Return the mean total variation from the exact beliefs, as a percentage."""
    pairs = zip(chain(*tracks), chain(*exact), strict=True)
    return 100 * fmean(total_variation(guess.belief, right.belief) for guess, right in pairs)


def comparison_chart(y_label: str, by_size: dict[int, float], key: str) -> Chart:
    """Return a chart of a measure by the size of the group, beside its value for a lone ghost."""
    curves = [
        Curve("one joint filter", list(by_size.items()), f"{key}_joint"),
        Curve(
            "a filter for each ghost", [(size, by_size[1]) for size in by_size], f"{key}_factored"
        ),
    ]
    return Chart("ghosts", y_label, curves)


def has_collapsed(grouped: Guess, alone: Guess) -> bool:
    """Return whether a joint belief has fewer cells than a separate one, and the wrong ones."""
    return grouped.cell_count < alone.cell_count and grouped.on_truth < alone.on_truth / 4


def draw_example(
    exact: Sequence[Track], separate: Sequence[Track], joint: Sequence[Track], count: int
) -> tuple[Figure, Expectation]:
    """Draw the ghost that shows the collapse best after one reading, and check that it does.

    A ghost that is taken at random may not show it: a joint filter whose weights are all 0 starts
    again with widely spread particles, and one that collapses on the true cell looks perfect.
    """

    def clarity(i: int) -> tuple[bool, bool, float]:
        alone, grouped, right = separate[i][0], joint[i][0], exact[i][0]
        # After a low reading, belief in Pacman's own cell would distract from the point.
        is_away_from_pacman = right.belief[LONG_CORRIDOR.pacman] < 0.02
        lead = alone.on_truth - grouped.on_truth - total_variation(alone.belief, right.belief)
        return has_collapsed(grouped, alone), is_away_from_pacman, lead

    chosen = max(range(len(exact)), key=clarity)
    alone, grouped = separate[chosen][0], joint[chosen][0]
    guesses = {
        f"separate: {count:,} particles": alone,
        f"joint, of four: {count:,} particles": grouped,
        "exact, for comparison": exact[chosen][0],
    }
    maps = [
        HeatMap(caption, LONG_CORRIDOR, guess.belief, ghost=guess.truth, faintest=0.01)
        for caption, guess in guesses.items()
    ]
    figure = Figure(
        "Part 2, the cost: one of four ghosts, after its first reading",
        maps,
        note="These ghosts ignore each other. Either one joint filter follows all four, or each "
        "has a separate filter: your same class, with one ghost. The budgets are equal: both store "
        f"{count:,} cells for each ghost. Of {len(exact)} ghosts, this one shows the difference "
        "most clearly. A sharp belief is not a good one, unless the exact belief is sharp too.",
    )
    return figure, Expectation(
        claim="Part 2: joint particles can collapse on a few wrong cells.",
        seen=f"In the maps, the separate filter has particles in {alone.cell_count} of the cells, "
        f"with {alone.on_truth:.0%} on the ghost. The joint filter has them in "
        f"{grouped.cell_count}, with {grouped.on_truth:.0%} on the ghost.",
        held=has_collapsed(grouped, alone),
        questions="q6",
    )


LESSON = Lesson(
    name="joint",
    needs=("q1", "q2", "q6", "q7"),
    asks="What does a joint filter know that separate ones cannot, and what does that cost?",
    setting="Your joint filter is compared with separate filters, one for each ghost. In part 1, "
    "those are exact. Two ghosts that avoid each other roam a corridor with no readings, and then "
    "each gives one reading. In part 2, both sides use particles, and there are more and more "
    "ghosts.",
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
    "few. So the number of particles needed grows exponentially with the number of ghosts, "
    "as the number of joint states does: four ghosts in 16 cells have 65,536. Separate filters "
    "(together called a factored filter) give up the clue, but each ghost only adds the same "
    "amount to their cost.",
    variation=Variation(
        name="particles",
        usual=50,
        suggested=200,
        allowed=range(1, 10_001),
        invitation="Raise part 2's particles from 50. How many do four ghosts need, to be tracked "
        "as well as one ghost was?",
        notice="Only part 2 changes. With right code, more particles lower all the curves. A joint "
        "curve's right end is the last to come down, because each added ghost multiplies the "
        "particles needed. There are few games, so a point can be off by several per cent.",
    ),
)
