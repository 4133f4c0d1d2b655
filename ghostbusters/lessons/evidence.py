"""Lesson `evidence`: a ring becomes a spot only when Pacman moves."""

from itertools import cycle, islice
from math import isclose, log2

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


def lap(side: int) -> list[str]:
    """Around a square. It lies to the east, unless Pacman would step on the ghost there."""
    x, y = ROOM.pacman
    out, back = ("West", "East") if (x + side, y + side) in ROOM.ghosts else ("East", "West")
    return [move for move in (out, "North", back, "South") for _ in range(side)]


def experiment(yours: StudentFilters, side: int) -> Results:
    """Hear a ghost that stands still: from one place, and on laps of a square with this side."""
    (ghost,) = ROOM.ghosts
    figures, curves, ends = [], [], []
    for name, route in ("standing", ["Stop"]), ("walking", lap(side)):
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
    chart = Chart("readings", "entropy, in bits", curves)
    meaning = (
        "Entropy measures doubt: n bits is as much as 2^n equally likely cells. So 0 bits is one "
        "sure cell, 4 bits is 16 cells, and 6.3 bits is all 81."
    )
    figures.append(Figure("How much doubt is left", [chart], meaning))

    standing, walking = ends
    radius = manhattanDistance(ROOM.pacman, ghost)
    ring = [standing[cell] for cell in ROOM.floor if manhattanDistance(ROOM.pacman, cell) == radius]
    least, most = f"{min(ring):.1%}", f"{max(ring):.1%}"
    each = f"{most} each" if least == most else f"from {least} to {most} each"
    tied = sum(isclose(walking[cell], walking[ghost]) for cell in ROOM.floor)
    ties = f", and is one of {tied} cells that tie" * (tied > 1)
    return figures, [
        Expectation(
            "A belief sums to 1.",
            f"Your belief sums to {standing.total():.3g} standing, "
            f"and to {walking.total():.3g} walking.",
            all(abs(belief.total() - 1) < 1e-6 for belief in ends),
            "q1",
        ),
        Expectation(
            "From one place, the belief ends on a ring of equally likely cells.",
            f"Standing, the {len(ring)} cells at the ghost's distance hold {sum(ring):.0%}: "
            f"{each}. Entropy ends at {entropy(standing):.1f} bits.",
            sum(ring) > 0.5 and max(ring) - min(ring) < 1e-6,
            "q1",
        ),
        Expectation(
            "From several places, it ends on one spot.",
            f"Walking, the ghost's cell holds {walking[ghost]:.0%}{ties}. "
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
    "with Pacman standing, then with him walking laps of a square.",
    quiz="One reading gives a thick ring. While he only stands, what do all the others do?",
    guesses=(
        "Nothing: from one place, the first says all that there is to say.",
        "They thin the ring, and leave its cells equally likely.",
        "They thin the ring, and slowly favour the ghost's side of it.",
    ),
    right_guess="b",
    experiment=experiment,
    why="Bayes' rule is B'(x) ∝ P(reading | x) B(x), and P(reading | x) depends only on how far x "
    "is from Pacman. So cells at one distance (a diamond, as distance is Manhattan) are always "
    "multiplied by the same number, and stay equally likely. More readings from one place average "
    "out the noise, which thins the ring, but they never say which way. From a new place, the "
    "ring's cells are at different distances. Each place gives a ring of its own, and the product "
    "is large only where they all cross.",
    variation=Variation(
        "side",
        4,
        1,
        range(1, 5),
        "Shrink Pacman's lap to one step a side. Is any move enough?",
        "With right code, cells tie if they are equally far from every place where Pacman "
        "listened. A lap with a side of 1 or 2 never goes past the ghost, to the north or to the "
        "east. So three cells on a diagonal are always at one distance from him, and no reading "
        "can tell them apart. A longer lap goes past it, and breaks the tie.",
    ),
)
