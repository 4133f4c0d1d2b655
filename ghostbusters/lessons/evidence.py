"""The lesson `evidence`: a ring of belief shrinks to one cell only if Pacman moves."""

from dataclasses import replace
from itertools import cycle, islice
from math import isclose, log2

from ghostbusters.game.geometry import manhattanDistance
from ghostbusters.game.ghosts import StationaryGhost
from ghostbusters.game.layout import Layout
from ghostbusters.game.recording import Recording
from ghostbusters.game.transition import Belief
from ghostbusters.lessons.figures import Chart, Curve, Figure, HeatMap
from ghostbusters.lessons.lesson import Expectation, Lesson, Results, Variation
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
GHOST = ROOM.ghosts[0]
RADIUS = manhattanDistance(ROOM.pacman, GHOST)
RING = [cell for cell in ROOM.legalPositions if manhattanDistance(ROOM.pacman, cell) == RADIUS]
READINGS = 120


def entropy(belief: Belief) -> float:
    """Return −Σ B(x) log₂ B(x), which is 0 for one certain cell and log₂ n for n equal cells."""
    return sum(-chance * log2(chance) for chance in belief.values() if chance > 0)


def lap(side: int) -> list[str]:
    """Return the moves around a square. It lies to the east, unless that would catch the ghost."""
    x, y = ROOM.pacman
    far_corner = (x + side, y + side)
    if far_corner == GHOST:
        directions = ["West", "North", "East", "South"]
    else:
        directions = ["East", "North", "West", "South"]
    return [direction for direction in directions for _ in range(side)]


def play(filters: StudentFilters, route: list[str]) -> Recording:
    """Return a game in which Pacman repeats a route, and the first reading is the true distance.

    A first reading that is left to chance may be 0, which gives a blob in place of a ring.
    """
    game = filters.play(ROOM, "stationary", [GHOST], islice(cycle(route), READINGS - 1))
    first, *later = game.turns
    return replace(game, turns=(replace(first, readings=(RADIUS,)), *later))


def listen(filters: StudentFilters, name: str, route: list[str]) -> tuple[Figure, list[Belief]]:
    """Run the exact filter while Pacman repeats a route.

    Return a figure of three of the beliefs, and all the beliefs by the number of readings so far.
    """
    game = play(filters, route)
    frames = filters.follow(game, filters.exact([StationaryGhost(1)]), skip="elapse")
    beliefs = [frames[0].estimate.priors[0]]
    beliefs += [frame.estimate.posteriors[0] for frame in frames]
    path = [frame.state.pacman for frame in frames]
    maps = []
    for count in 1, 12, READINGS:
        caption = "after 1 reading" if count == 1 else f"after {count} readings"
        maps.append(HeatMap(caption, ROOM, beliefs[count], path[:count], GHOST))
    return Figure(f"Pacman is {name}", maps), beliefs


def experiment(filters: StudentFilters, side: int) -> Results:
    """Listen to a stationary ghost, first from one cell, and then on laps of a square."""
    standing_figure, standing = listen(filters, "standing", ["Stop"])
    walking_figure, walking = listen(filters, "walking", lap(side))
    curves = [
        Curve("standing", list(enumerate(map(entropy, standing))), "entropy_standing"),
        Curve("walking", list(enumerate(map(entropy, walking))), "entropy_walking"),
    ]
    entropy_figure = Figure(
        "How much doubt is left",
        [Chart("readings", "entropy, in bits", curves)],
        note="Entropy measures doubt: n bits is as much doubt as 2^n equally likely cells. So 0 "
        "bits is one certain cell, 4 bits is 16 cells, and 6.3 bits is all 81.",
    )
    findings = [
        check_totals(standing[-1], walking[-1]),
        check_first_ring(standing[1], walking[1]),
        check_ring(standing[-1]),
        check_spot(walking[-1]),
    ]
    return [standing_figure, walking_figure, entropy_figure], findings


def check_totals(standing: Belief, walking: Belief) -> Expectation:
    """Check that both final beliefs are normalized."""
    return Expectation(
        claim="A belief sums to 1.",
        seen=f"Your belief sums to {standing.total():.3g} standing, "
        f"and to {walking.total():.3g} walking.",
        held=all(abs(belief.total() - 1) < 1e-6 for belief in (standing, walking)),
        questions="q1",
    )


def check_first_ring(standing: Belief, walking: Belief) -> Expectation:
    """Check that both runs start from one picture, whose likeliest cells are the ring."""
    peak = max(standing[cell] for cell in ROOM.legalPositions)
    likeliest = [cell for cell in ROOM.legalPositions if isclose(standing[cell], peak)]
    on_ring = sum(cell in RING for cell in likeliest)
    is_same = all(isclose(standing[cell], walking[cell]) for cell in ROOM.legalPositions)
    return Expectation(
        claim="One reading gives a thick ring.",
        seen=f"After the reading {RADIUS}, {on_ring} of the {len(likeliest)} likeliest cells are "
        f"at that distance, and the two runs {'agree' if is_same else 'differ'}.",
        held=likeliest == RING and is_same,
        questions="q1",
    )


def check_ring(belief: Belief) -> Expectation:
    """Check that the cells at the ghost's distance from Pacman's start share the belief equally."""
    ring = [belief[cell] for cell in RING]
    least, most = f"{min(ring):.1%}", f"{max(ring):.1%}"
    shares = most if least == most else f"from {least} to {most}"
    return Expectation(
        claim="From one place, the belief ends on a ring of equally likely cells.",
        seen=f"Standing, the {len(ring)} cells at the ghost's distance hold {sum(ring):.0%}: "
        f"{shares} each. Entropy ends at {entropy(belief):.1f} bits.",
        held=sum(ring) > 0.5 and max(ring) - min(ring) < 1e-6,
        questions="q1",
    )


def check_spot(belief: Belief) -> Expectation:
    """Check that most of the belief is in the ghost's cell."""
    tied_cells = sum(isclose(belief[cell], belief[GHOST]) for cell in ROOM.floor)
    tie = f", and is one of {tied_cells} cells that tie" if tied_cells > 1 else ""
    return Expectation(
        claim="From several places, it ends on one spot.",
        seen=f"Walking, the ghost's cell holds {belief[GHOST]:.0%}{tie}. "
        f"Entropy ends at {entropy(belief):.1f} bits.",
        held=belief[GHOST] > 0.5,
        questions="q1",
    )


LESSON = Lesson(
    name="evidence",
    needs=("q1",),
    asks="Why does a ring become a spot only when Pacman moves?",
    setting=f"A ghost stands still, and your exact filter gets {READINGS} readings of its "
    "distance: first while Pacman stands still, and then while he walks laps of a square. Both "
    f"runs begin with the reading {RADIUS}, the true distance. The rest are left to chance.",
    quiz="That reading gives a thick ring. If Pacman stands still, what do the other readings do?",
    guesses=(
        "Nothing: from one place, the first reading says all that there is to say.",
        "They thin the ring, and leave its cells equally likely.",
        "They thin the ring, and slowly favour the ghost's side of it.",
    ),
    right_guess="b",
    experiment=experiment,
    why="Bayes' rule is B'(x) ∝ P(reading | x) B(x), and P(reading | x) depends only on how far x "
    "is from Pacman. So all the cells at one distance are multiplied by the same number, and stay "
    "equally likely. (They form a diamond, because this is Manhattan distance.) More readings from "
    "one place average out the noise, which thins the ring, but they say nothing about direction. "
    "From a new place, the ring's cells are at different distances. Each place gives a ring of its "
    "own, and the product of the rings is large only where they all cross.",
    variation=Variation(
        name="side",
        usual=4,
        suggested=1,
        allowed=range(1, 5),
        invitation="Shrink Pacman's lap to one step a side. Is any movement enough?",
        notice="With right code, cells tie if they are equally far from every place where Pacman "
        "listened. A lap with a side of 1 or 2 never goes past the ghost, to the north or to the "
        "east. So three cells on a diagonal are always at the same distance from him, and no "
        "reading can tell them apart. A longer lap goes past the ghost, and breaks the tie.",
    ),
)
