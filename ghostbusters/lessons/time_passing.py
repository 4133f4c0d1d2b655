"""Lesson `time`: with no readings, a belief forgets its start and becomes the stationary one."""

from statistics import fmean

from ghostbusters.distribution import DiscreteDistribution, total_variation
from ghostbusters.game.geometry import Cell, manhattanDistance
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
TOP_RIGHT, BOTTOM_LEFT = ROOM.ghosts[0], (ROOM.pacman[0] + 2, ROOM.pacman[1])
TURNS = 150
NEVER = TURNS + 1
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


def beliefs_in(game: Recording, yours: StudentFilters, gap: int, corner: Cell) -> list[Belief]:
    """The belief at each turn, from a known corner, if a reading comes every `gap` turns."""
    tracker = yours.exact(make_ghosts(game.ghosts))
    tracker.skip = "elapse"
    for _ in range(12):  # No other cell is at the corner's distance, so readings give it away.
        start = tracker.update(yours.state(ROOM, manhattanDistance(ROOM.pacman, corner)))
    beliefs = start.posteriors
    for state in list(game.states(yours.model))[1:]:
        tracker.skip = "observe" if state.turn % gap else None
        beliefs += tracker.update(state).posteriors
    return beliefs


def fading(differences: list[float], gap: int) -> str:
    """How long a reading helps: the turns after it until the mean difference has halved."""
    after = [fmean(differences[gap + k :: gap]) for k in range(min(gap, TURNS - gap + 1))]
    turns = next((k for k, left in enumerate(after) if left < after[0] / 2), None)
    if turns:
        return f" After a reading, it halves in about {turns} turn{'s' * (turns > 1)}."
    return " On average, it does not halve between readings." * (1 < gap == len(after))


def experiment(yours: StudentFilters, gap: int) -> Results:
    """Let each kind of ghost go from a corner: unheard, and heard every `gap` turns."""
    figures, charts, settling, holding, others = [], [], [], [], {}
    for kind in yours.each(list(PULL), "kinds of ghost"):
        game = yours.play(ROOM, kind, ROOM.ghosts, ["Stop"] * TURNS)
        unheard, heard = (beliefs_in(game, yours, every, TOP_RIGHT) for every in (NEVER, gap))
        other = others[kind] = beliefs_in(game, yours, NEVER, BOTTOM_LEFT)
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
        charts.append(Chart("turn", f"difference, {kind} ghost", curves))
        elsewhere, late = total_variation(other[-1], limit), kept[TURNS // 2 :]
        claim = f"Unheard, the belief about a {kind} ghost becomes its stationary belief."
        seen = (
            f"With no readings, the {kind} ghost's difference goes from {left[0]:.2f} to "
            f"{left[-1]:.2f}. From the other corner, it ends at {elsewhere:.2f}."
        )
        settling.append(Expectation(claim, seen, left[-1] < 0.02, "q2"))
        claim = f"Readings keep the filter informed about a {kind} ghost."
        seen = (
            f"With readings, the {kind} ghost's difference swings between {min(late):.2f} and "
            f"{max(late):.2f} from turn {TURNS // 2} on.{fading(kept, gap)}"
        )
        holding.append(Expectation(claim, seen, fmean(late) > 0.15, "q1 q2"))
        if kind == "random":
            sure = unheard[0][TOP_RIGHT]
    claim = "At the start, readings have put the belief in the corner."
    start = Expectation(claim, f"At turn 0 the corner holds {sure:.0%}.", 0.9 < sure < 1.1, "q1")
    shown = ("random", 3), ("random", TURNS), ("south", TURNS)
    maps = [HeatMap(f"{kind} ghost, turn {turn}", ROOM, others[kind][turn]) for kind, turn in shown]
    figures.append(Figure("Both again with no readings, let go in the bottom left corner", maps))
    meaning = (
        "The stationary belief is the one that a move no longer changes, though the ghost moves "
        "on. A difference of 0.6 means that 60% of your belief would have to change cells to "
        "match it. At 0, nothing is left of what the readings told."
    )
    figures.append(Figure("The difference from the stationary belief", charts, meaning))
    return figures, [start, *settling, *holding]


LESSON = Lesson(
    name="time",
    needs=("q1", "q2"),
    asks="What does a belief become with no readings?",
    setting=f"Your exact filter knows that a ghost is in a corner. It follows it for {TURNS} "
    "turns: once with no readings, and once with them. The random ghost moves any way, and the "
    "south ghost favours South.",
    quiz="With no readings, what will it believe in the end?",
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
        "With right code, the curve with readings tends to jump at a reading, as the filter "
        "learns where the ghost is. Then it sinks, as the moves make that knowledge stale. The "
        "longer the gap, the nearer it gets to the curve with no readings.",
    ),
)
