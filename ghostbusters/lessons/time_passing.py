"""Lesson `time`: with no readings, a belief forgets its start and becomes the stationary one."""

from statistics import fmean

from ghostbusters.distribution import DiscreteDistribution, total_variation
from ghostbusters.game.geometry import manhattanDistance
from ghostbusters.game.ghosts import make_ghosts
from ghostbusters.game.layout import Layout
from ghostbusters.game.recording import Recording
from ghostbusters.game.transition import Belief
from ghostbusters.lessons.figures import Chart, Curve, Figure, HeatMap
from ghostbusters.lessons.parts import Expectation, Lesson, Results, Variation
from ghostbusters.lessons.student_filters import StudentFilters

# Pacman is walled in. If he could be met, every belief would end in the jail.
ROOM = Layout.parse("""
%%%%%%%%%%%%
%%%       G%
%%%        %
%%%        %
%%%        %
%P%        %
%%%%%%%%%%%%""")
TURNS = 150
PULL = {"random": 1, "south": 2}
"""For each kind of ghost, how much South weighs when each other move weighs 1."""


def stationary(pull: int) -> Belief:
    """The belief that a move leaves as it is: between any two cells, as much flows each way."""
    belief: Belief = DiscreteDistribution()
    for x, y in ROOM.floor - {ROOM.pacman}:
        moves = ROOM.moves((x, y))
        belief[x, y] = sum(pull if move == "South" else 1 for move in moves) / pull**y
    belief.normalize()
    return belief


def beliefs_in(game: Recording, yours: StudentFilters, gap: int) -> list[Belief]:
    """The belief at each turn, if the ghost's start is known and a reading comes every `gap`."""
    tracker = yours.exact(make_ghosts(game.ghosts))
    tracker.skip = "elapse"
    for _ in range(12):  # No other cell is as far off as the start, so these readings give it away.
        start = tracker.update(yours.state(ROOM, manhattanDistance(ROOM.pacman, ROOM.ghosts[0])))
    beliefs = start.posteriors
    for state in list(game.states(yours.model))[1:]:
        tracker.skip = "observe" if state.turn % gap else None
        beliefs += tracker.update(state).posteriors
    return beliefs


def experiment(yours: StudentFilters, gap: int) -> Results:
    """Let each kind of ghost go from a corner: unheard, and heard every `gap` turns."""
    figures, charts, holding = [], [], []
    settling: list[Expectation] = []
    for kind in yours.each(list(PULL), "kinds of ghost"):
        game = yours.play(ROOM, kind, ROOM.ghosts, ["Stop"] * TURNS)
        unheard, heard = beliefs_in(game, yours, TURNS + 1), beliefs_in(game, yours, gap)
        limit = stationary(PULL[kind])
        left, kept = ([total_variation(b, limit) for b in run] for run in (unheard, heard))
        maps = [HeatMap(f"turn {turn}, no readings", ROOM, unheard[turn]) for turn in (3, TURNS)]
        (ghost,) = game.turns[-1].ghosts
        maps.append(HeatMap(f"turn {TURNS}, with readings", ROOM, heard[-1], ghost=ghost))
        figures.append(Figure(f"The {kind} ghost, let go in the top right corner", maps))
        curves = [
            Curve("no readings", list(enumerate(left)), f"{kind}_unheard"),
            Curve("with readings", list(enumerate(kept)), f"{kind}_heard"),
        ]
        charts.append(Chart("turn", f"distance (0 to 1), {kind} ghost", curves))
        begun, ended, held_at = left[0], left[-1], fmean(kept[TURNS // 2 :])
        if not settling:
            claim = "At the start, readings have put the belief in the corner."
            sure = unheard[0][ROOM.ghosts[0]]
            settling.append(
                Expectation(claim, f"The corner holds {sure:.0%}.", 0.9 < sure < 1.1, "q1")
            )
        claim = f"Unheard, the belief about a {kind} ghost becomes its stationary belief."
        seen = f"The distance from it goes from {begun:.2f} to {ended:.2f}."
        settling.append(Expectation(claim, seen, ended < 0.02, "q2"))
        holding.append(held_at)
    heading = "Distance from the stationary belief, which a move no longer changes"
    held_back = Expectation(
        "Readings hold the belief back from that.",
        f"With them, the distance stays near {holding[0]:.2f} for the random ghost, "
        f"and {holding[1]:.2f} for the south one.",
        min(holding) > 0.15,
        "q1 q2",
    )
    return [*figures, Figure(heading, charts)], [*settling, held_back]


LESSON = Lesson(
    name="time",
    needs=("q1", "q2"),
    asks="What does a belief become with no readings?",
    setting="Your exact filter knows that a ghost is in a corner. Then the sensor goes quiet for "
    f"{TURNS} turns. The random ghost moves any way, and the south ghost favours South. "
    "What will it believe?",
    guesses=(
        "Every cell is equally likely, whatever the ghost.",
        "A wide cloud that is still thickest at the corner.",
        "A fixed shape that depends on how the ghost moves, and not on its start.",
    ),
    right_guess="c",
    experiment=experiment,
    why="A step of time is B'(x') = Σ P(x' | x) B(x), summed over x. It mixes each cell's belief "
    "with its neighbours', so the start is forgotten, until B' = B: as much flows into each cell "
    "as out of it. That is the stationary belief, and P(x' | x) alone decides it. Even a random "
    "ghost's is not uniform: it is in proportion to a cell's number of moves, so edges and "
    "corners hold less. Each reading sharpens the belief again. Tracking is the balance of the "
    "two: time spreads, and readings gather.",
    variation=Variation(
        "gap",
        1,
        25,
        range(1, TURNS + 1),
        "Hear a reading only every 25 turns. How long does one help?",
    ),
)
