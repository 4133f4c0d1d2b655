"""Lesson `evidence`: a ring becomes a spot only when Pacman moves."""

from itertools import cycle, islice
from math import log2

from ghostbusters.game.geometry import manhattanDistance
from ghostbusters.game.ghosts import StationaryGhost
from ghostbusters.game.layout import Layout
from ghostbusters.game.transition import Belief
from ghostbusters.lessons.figures import Chart, Curve, Figure, HeatMap
from ghostbusters.lessons.parts import Expectation, Lesson, Results, Variation
from ghostbusters.lessons.student_filters import StudentFilters

ROOM = Layout.parse("""
%%%%%%%%%%%
%         %
%         %
%      G  %
%         %
%    P    %
%         %
%         %
%         %
%         %
%%%%%%%%%%%""")
READINGS = 120


def entropy(belief: Belief) -> float:
    """−Σ B(x) log₂ B(x): 0 bits for one sure cell, and log₂ n for n equally likely ones."""
    return sum(-chance * log2(chance) for chance in belief.values() if chance > 0)


def experiment(yours: StudentFilters, side: int) -> Results:
    """Hear a ghost that stands still: from one place, and on laps of a square with this side."""
    (ghost,) = ROOM.ghosts
    lap = [move for move in ("East", "North", "West", "South") for _ in range(side)]
    figures, curves, ends = [], [], []
    for name, route in ("standing", ["Stop"]), ("walking", lap):
        game = yours.play(ROOM, "stationary", [ghost], islice(cycle(route), READINGS - 1))
        frames = yours.follow(game, yours.exact([StationaryGhost(1)]), skip="elapse")
        beliefs = [frames[0].estimate.priors[0], *(f.estimate.posteriors[0] for f in frames)]
        path = [frame.state.pacman for frame in frames]
        maps = [
            HeatMap(f"after {n} reading{'s' * (n > 1)}", ROOM, beliefs[n], path[:n], ghost)
            for n in (1, 12, READINGS)
        ]
        figures.append(Figure(f"Pacman is {name}", maps))
        curves.append(Curve(name, list(enumerate(map(entropy, beliefs))), f"entropy_{name}"))
        ends.append(beliefs[-1])
    chart = Chart("readings", "entropy, in bits (0 = sure of one cell)", curves)
    figures.append(Figure("How much doubt is left", [chart]))

    standing, walking = ends
    radius = manhattanDistance(ROOM.pacman, ghost)
    ring = [standing[cell] for cell in ROOM.floor if manhattanDistance(ROOM.pacman, cell) == radius]
    return figures, [
        Expectation(
            "A belief sums to 1.",
            f"Yours sums to {standing.total():.3g} standing, and to {walking.total():.3g} walking.",
            all(abs(belief.total() - 1) < 1e-6 for belief in ends),
            "q1",
        ),
        Expectation(
            "From one place, the belief ends on a ring, with no cell of it ahead.",
            f"The {len(ring)} cells at the ghost's distance hold {sum(ring):.0%}: from "
            f"{min(ring):.1%} to {max(ring):.1%} each. "
            f"Entropy ends at {entropy(standing):.1f} bits.",
            sum(ring) > 0.5 and max(ring) - min(ring) < 1e-6,
            "q1",
        ),
        Expectation(
            "From several places, it ends on one spot.",
            f"The ghost's cell holds {walking[ghost]:.0%}. "
            f"Entropy ends at {entropy(walking):.1f} bits.",
            walking[ghost] > 0.5,
            "q1",
        ),
    ]


LESSON = Lesson(
    name="evidence",
    needs=("q1",),
    asks="Why does a ring become a spot only when Pacman moves?",
    setting=f"A ghost stands still, and your exact filter hears {READINGS} readings of it: first "
    "with Pacman standing, then with him walking. What will it believe if he only stands?",
    guesses=(
        "One cell, as when he walks, only later: the noise averages out.",
        "A ring of equally likely cells, however long he listens.",
        "A wide blur, no sharper than after the first reading.",
    ),
    right_guess="b",
    experiment=experiment,
    why="Bayes' rule is B'(x) ∝ P(reading | x) B(x), and P(reading | x) depends only on how far x "
    "is from Pacman. So cells at one distance (a diamond, as distance is Manhattan) are always "
    "multiplied by the same number, and none can get ahead. More readings from one place average "
    "out the noise, which thins the ring, but they never say which way. From a new place, the "
    "ring's cells are at different distances. Each place gives a ring of its own, and the product "
    "is large only where they all cross.",
    variation=Variation(
        "side", 4, 1, range(1, 5), "Shrink Pacman's lap to one step a side. Is any move enough?"
    ),
)
