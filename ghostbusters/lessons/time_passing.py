"""The lesson `time`: without readings, a belief drifts to the stationary distribution."""

from dataclasses import dataclass
from statistics import fmean

from ghostbusters.distribution import DiscreteDistribution, total_variation
from ghostbusters.game.geometry import Cell, manhattanDistance
from ghostbusters.game.ghosts import make_ghosts
from ghostbusters.game.layout import Layout
from ghostbusters.game.recording import Recording
from ghostbusters.game.transition import Belief
from ghostbusters.lessons.figures import Chart, Curve, Figure, HeatMap
from ghostbusters.lessons.lesson import Expectation, Lesson, Results, Variation
from ghostbusters.lessons.student_filters import StudentFilters

# Pacman is walled in. If a ghost could reach him, every belief would end in the jail.
ROOM = Layout.parse("""
%%%%%%%%%%%%
%%%       G%
%%%        %
%%%        %
%%%        %
%P%        %
%%%%%%%%%%%%""")
SPLIT_ROOM = Layout.parse("""
%%%%%%%%%%%%
%%%    %  G%
%%%    %   %
%%%    %   %
%%%    %   %
%P%    %   %
%%%%%%%%%%%%""")
DIVIDING_WALL_X = 7
TOP_RIGHT = ROOM.ghosts[0]
BOTTOM_LEFT = (ROOM.pacman[0] + 2, ROOM.pacman[1])
TURNS = 150
NEVER = TURNS + 1
"""A gap between readings that is longer than the game."""
SOUTH_WEIGHT = {"random": 1, "south": 2}
"""For each kind of ghost, the weight of the move South. Every other move has weight 1."""


@dataclass(frozen=True)
class Trial:
    """The belief at every turn, in three runs of the exact filter on one ghost's game."""

    kind: str
    final_cell: Cell
    """Where the ghost really is at the end."""
    unheard: list[Belief]
    """The run that starts in the top right corner, and gets no readings."""
    heard: list[Belief]
    """The run that starts in the top right corner, and gets readings."""
    other_corner: list[Belief]
    """The run that starts in the bottom left corner, and gets no readings."""

    def differences(self, beliefs: list[Belief]) -> list[float]:
        """Return each belief's total variation from this ghost's stationary distribution."""
        limit = stationary(SOUTH_WEIGHT[self.kind])
        return [total_variation(belief, limit) for belief in beliefs]


def stationary(south_weight: int) -> Belief:
    """Return the belief that one step of time leaves unchanged.

    In this belief, as much probability flows each way between any two neighbouring cells. That
    condition has a closed form, so the lesson does not give away the answer to q2.
    """
    belief: Belief = DiscreteDistribution()
    for x, y in ROOM.floor - {ROOM.pacman}:
        total_weight = sum(south_weight if move == "South" else 1 for move in ROOM.moves((x, y)))
        belief[x, y] = total_weight / south_weight**y
    belief.normalize()
    return belief


def track(filters: StudentFilters, game: Recording, corner: Cell, gap: int) -> list[Belief]:
    """Return the belief at each turn, starting in a corner, with a reading every `gap` turns."""
    tracker = filters.exact(make_ghosts(game.ghosts))
    # No other cell is at the corner's distance, so repeating that reading puts the belief there.
    tracker.skip = "elapse"
    for _ in range(12):
        start = tracker.update(filters.state(game.layout, manhattanDistance(ROOM.pacman, corner)))
    beliefs = [start.posteriors[0]]
    for state in list(game.states(filters.model))[1:]:
        tracker.skip = None if state.turn % gap == 0 else "observe"
        beliefs.append(tracker.update(state).posteriors[0])
    return beliefs


def run_trial(filters: StudentFilters, kind: str, gap: int) -> Trial:
    """Play one game with a ghost of this kind, and run the filter over it three times."""
    game = filters.play(ROOM, kind, [TOP_RIGHT], ["Stop"] * TURNS)
    return Trial(
        kind,
        final_cell=game.turns[-1].ghosts[0],
        unheard=track(filters, game, TOP_RIGHT, NEVER),
        heard=track(filters, game, TOP_RIGHT, gap),
        other_corner=track(filters, game, BOTTOM_LEFT, NEVER),
    )


def experiment(filters: StudentFilters, gap: int) -> Results:
    """Release each kind of ghost in a corner, and follow it with and without readings."""
    kinds = filters.each(list(SOUTH_WEIGHT), "kinds of ghost")
    random, south = (run_trial(filters, kind, gap) for kind in kinds)
    other_corner_maps = [
        HeatMap(f"{trial.kind} ghost, turn {turn}", ROOM, trial.other_corner[turn])
        for trial, turn in [(random, 3), (random, TURNS), (south, TURNS)]
    ]
    split_figure, split_finding = show_split_room(filters)
    figures = [
        belief_figure(random),
        belief_figure(south),
        Figure("Both again with no readings, let go in the bottom left corner", other_corner_maps),
        Figure(
            "The difference from the stationary belief",
            [difference_chart(random), difference_chart(south)],
            note="The stationary belief is the one that a step of time no longer changes, even "
            "though the ghost keeps moving. A difference of 0.6 means that 60% of your belief "
            "would have to change cells to match it. At 0, nothing is left of what the readings "
            "told you.",
        ),
        split_figure,
    ]
    findings = [
        check_start(random),
        check_settling(random),
        check_settling(south),
        check_readings_help(random, gap),
        check_readings_help(south, gap),
        split_finding,
    ]
    return figures, findings


def show_split_room(filters: StudentFilters) -> tuple[Figure, Expectation]:
    """Show that the start is never forgotten if a wall keeps the ghost on its own side."""
    game = filters.play(SPLIT_ROOM, "random", [TOP_RIGHT], ["Stop"] * TURNS)
    from_right = track(filters, game, TOP_RIGHT, NEVER)[-1]
    from_left = track(filters, game, BOTTOM_LEFT, NEVER)[-1]
    figure = Figure(
        f"The exception: a wall splits the room (random ghost, turn {TURNS}, no readings)",
        [
            HeatMap("from the top right", SPLIT_ROOM, from_right),
            HeatMap("from the bottom left", SPLIT_ROOM, from_left),
        ],
    )
    right_side = [(x, y) for x, y in SPLIT_ROOM.legalPositions if x > DIVIDING_WALL_X]
    stayed = sum(from_right[cell] for cell in right_side)
    crossed = sum(from_left[cell] for cell in right_side)
    return figure, Expectation(
        claim="If the ghost cannot get everywhere, its start is not forgotten.",
        seen=f"In the split room, the right side ends with {stayed:.0%} of the belief from the top "
        f"right corner, and with {crossed:.0%} from the bottom left.",
        held=stayed > 0.99 and crossed < 0.01,
        questions="q2",
    )


def belief_figure(trial: Trial) -> Figure:
    """Return maps of the early and final beliefs without readings, and the final one with them."""
    maps = [
        HeatMap("turn 3, no readings", ROOM, trial.unheard[3]),
        HeatMap(f"turn {TURNS}, no readings", ROOM, trial.unheard[TURNS]),
        HeatMap(f"turn {TURNS}, with readings", ROOM, trial.heard[TURNS], ghost=trial.final_cell),
    ]
    return Figure(f"The {trial.kind} ghost, let go in the top right corner", maps)


def difference_chart(trial: Trial) -> Chart:
    """Return a chart of the difference from the stationary belief, with and without readings."""
    unheard = list(enumerate(trial.differences(trial.unheard)))
    heard = list(enumerate(trial.differences(trial.heard)))
    curves = [
        Curve("no readings", unheard, f"{trial.kind}_unheard"),
        Curve("with readings", heard, f"{trial.kind}_heard"),
    ]
    return Chart("turn", f"difference, {trial.kind} ghost", curves)


def check_start(trial: Trial) -> Expectation:
    """Check that the opening readings put the belief in the corner, as the other claims assume."""
    in_corner = trial.unheard[0][TOP_RIGHT]
    return Expectation(
        claim="At the start, readings have put the belief in the corner.",
        seen=f"At turn 0 the corner holds {in_corner:.0%}.",
        held=0.9 < in_corner < 1.1,
        questions="q1",
    )


def check_settling(trial: Trial) -> Expectation:
    """Check that the belief reaches the stationary distribution when there are no readings."""
    first, last, from_other_corner = trial.differences(
        [trial.unheard[0], trial.unheard[-1], trial.other_corner[-1]]
    )
    return Expectation(
        claim=f"Unheard, the belief about a {trial.kind} ghost becomes its stationary belief.",
        seen=f"With no readings, the {trial.kind} ghost's difference goes from {first:.2f} to "
        f"{last:.2f}. From the other corner, it ends at {from_other_corner:.2f}.",
        held=max(last, from_other_corner) < 0.02,
        questions="q2",
    )


def check_readings_help(trial: Trial, gap: int) -> Expectation:
    """Check that readings keep the belief away from the stationary distribution."""
    differences = trial.differences(trial.heard)
    late = differences[TURNS // 2 :]
    seen = (
        f"With readings, the {trial.kind} ghost's difference swings between {min(late):.2f} and "
        f"{max(late):.2f} from turn {TURNS // 2} on. {describe_fading(differences, gap)}"
    )
    return Expectation(
        claim=f"Readings keep the filter informed about a {trial.kind} ghost.",
        seen=seen.rstrip(),
        held=fmean(late) > 0.15,
        questions="q1 q2",
    )


def describe_fading(differences: list[float], gap: int) -> str:
    """Return a sentence on how soon the difference halves after a reading, or "" if it is unknown.

    It is unknown if every turn has a reading, or if the game ends too soon after the first one.
    """
    delays = range(min(gap, TURNS - gap + 1))
    mean_by_delay = [fmean(differences[gap + delay :: gap]) for delay in delays]
    for delay in delays:
        if mean_by_delay[delay] < mean_by_delay[0] / 2:
            unit = "turn" if delay == 1 else "turns"
            return f"After a reading, it halves in about {delay} {unit}."
    if gap > 1 and len(delays) == gap:
        return "On average, it does not halve between readings."
    return ""


LESSON = Lesson(
    name="time",
    needs=("q1", "q2"),
    asks="What does a belief become with no readings?",
    setting="Your exact filter knows that a ghost is in a corner of an open room. It follows the "
    f"ghost for {TURNS} turns: once with no readings, and once with them. The random ghost chooses "
    "equally among its moves, and the south ghost favours South. Both can reach every cell of the "
    "room.",
    quiz="In this room, with no readings, what will the filter believe in the end?",
    guesses=(
        "Every cell is equally likely, whatever the ghost.",
        "A wide cloud that is still thickest at the corner.",
        "A fixed shape that depends on how the ghost moves, and not on its start.",
    ),
    right_guess="c",
    experiment=experiment,
    why="A step of time is B'(x') = Σ P(x' | x) B(x), summed over x. It mixes each cell's belief "
    "with its neighbours', so in this room the start is forgotten. In the end B' = B: as much "
    "belief flows into each cell as out of it. That is the stationary belief, and here P(x' | x) "
    "alone decides it. It is not uniform even for a random ghost: it is in proportion to a cell's "
    "number of moves, so edges and corners hold less. The start is not always forgotten. Here it "
    "is, because the room is connected, the ghost can get from any cell to any other, and it "
    "sometimes stops, so that the belief cannot swing back and forth for ever. A ghost behind a "
    "wall stays on its side, and a ghost that never moves stays in its corner. Tracking is a "
    "balance between two steps: time spreads the belief, and each reading sharpens it again.",
    variation=Variation(
        name="gap",
        usual=1,
        suggested=25,
        allowed=range(1, TURNS + 1),
        invitation="Take a reading only every 25 turns. For how long does each reading help?",
        notice="With right code, the curve with readings tends to jump at a reading, as the filter "
        "learns where the ghost is. Then it sinks, as the ghost's moves make that knowledge stale. "
        "The longer the gap, the nearer this curve gets to the curve with no readings.",
    ),
)
