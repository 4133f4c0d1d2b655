"""The lesson `model`: what a wrong sensor model costs, and how the readings alone reveal it."""

from collections import defaultdict
from dataclasses import replace
from itertools import accumulate
from math import log10
from statistics import fmean

from ghostbusters.agents.hunt import Frame, replay
from ghostbusters.errors import InputError
from ghostbusters.game.geometry import manhattanDistance
from ghostbusters.game.ghosts import make_ghosts
from ghostbusters.game.layout import Layout
from ghostbusters.game.recording import Recording
from ghostbusters.game.sensor import MAX_ERROR, Sensor
from ghostbusters.lessons.figures import Chart, Curve, Figure, HeatMap
from ghostbusters.lessons.lesson import Expectation, Lesson, Results, Variation
from ghostbusters.lessons.student_filters import StudentFilters

CORRIDOR = Layout.parse("%%%%%%%%%%%%%\n%P%    G    %\n%%%%%%%%%%%%%")
RULED_OUT = 0.01
"""A filter that gives the ghost's cell less than this has all but ruled out the truth."""


class FalloffSensor(Sensor):
    """A sensor in which each further step of error is `falloff` times less likely."""

    def __init__(self, falloff: float) -> None:
        self.falloff = falloff

    def weigh_readings(self, distance: int) -> dict[int, float]:
        weights: dict[int, float] = defaultdict(float)
        for error in range(-MAX_ERROR, MAX_ERROR + 1):
            weights[max(0, distance + error)] += self.falloff ** -abs(error)
        return weights


SENSORS = {
    "right": FalloffSensor(2),
    "overconfident": FalloffSensor(20),
    "vague": FalloffSensor(1.1),
}


class Trial:
    """The student's exact filter, run over a game while it assumes one of the sensors."""

    def __init__(self, filters: StudentFilters, game: Recording, name: str) -> None:
        self.name = name
        model = replace(filters.model, likelihood=SENSORS[name].likelihood)
        self.frames = list(replay(game, filters.exact(make_ghosts(game.ghosts)), model))
        self.maps = [
            HeatMap(f"{name} model", CORRIDOR, frame.estimate.posteriors[0], ghost=frame.truth[0])
            for frame in self.frames
        ]
        self.on_ghost = [frame.estimate.posteriors[0][frame.truth[0]] for frame in self.frames]
        self.confidence = fmean(heat_map.peak for heat_map in self.maps)
        self.hit_rate = fmean(
            chance == heat_map.peak
            for chance, heat_map in zip(self.on_ghost, self.maps, strict=True)
        )
        self.ruled_out = fmean(chance < RULED_OUT for chance in self.on_ghost)
        self.log_products = list(accumulate(map(log_total, self.frames)))
        """For each turn, log₁₀ of the probability of all the readings so far."""

    def describe(self) -> str:
        """Return a sentence on how sure the filter was, and how often it was right."""
        return (
            f"The {self.name} filter gives its likeliest cell {self.confidence:.0%} on average, "
            f"and the ghost is there in {self.hit_rate:.0%} of turns. In {self.ruled_out:.1%} of "
            f"turns, it gives the ghost's cell less than {RULED_OUT:.0%}."
        )


def log_total(frame: Frame) -> float:
    """Return log₁₀ of the total that `observe` divided by in this turn, or 0 if there was none.

    One cell's belief before and after the reading is enough to work the total out.
    """
    before, after = frame.estimate.priors[0], frame.estimate.posteriors[0]
    cell = max(CORRIDOR.legalPositions, key=lambda cell: after[cell])
    (reading,) = frame.state.readings
    if reading is None or min(before[cell], after[cell]) <= 0:
        return 0.0
    likelihood = frame.state.model.likelihood(reading, manhattanDistance(CORRIDOR.pacman, cell))
    return log10(likelihood) + log10(before[cell]) - log10(after[cell]) if likelihood else 0.0


def experiment(filters: StudentFilters, readings: int) -> Results:
    """Play one game with this many readings, and track it under each sensor model."""
    game = filters.play(CORRIDOR, "random", CORRIDOR.ghosts, ["Stop"] * (readings - 1))
    trials = [Trial(filters, game, name) for name in SENSORS]
    right, overconfident, vague = trials
    if right.on_ghost == overconfident.on_ghost:
        raise InputError(
            "your filter has the same belief under every sensor model, so there is nothing to "
            "compare. Either observe ignores the reading, or it does not get its probabilities "
            "from this project's getObservationProb. Code for Berkeley's editions does not."
        )
    turn = clearest_turn(right, overconfident, vague)
    models = [
        Curve(name, [(reading, sensor.likelihood(reading, 8)) for reading in range(3, 14)])
        for name, sensor in SENSORS.items()
    ]
    scores = [
        Curve(trial.name, list(enumerate(trial.log_products, start=1)), f"log_{trial.name}")
        for trial in trials
    ]
    figures = [
        Figure("The three models", [Chart("reading", "P(reading | distance 8)", models)]),
        Figure(
            f"What a wrong model costs: turn {turn}",
            [trial.maps[turn] for trial in trials],
            note="This turn is picked to show the differences. The averages are further down.",
        ),
        Figure(
            "How to tell, without seeing the ghost",
            panels=[],
            note="The total that your observe divides by is the probability that the filter gave "
            "this reading before it came. So the product of the totals is the probability of all "
            "the readings. It is tiny, so the next chart shows its logarithm.",
        ),
        Figure(
            "The probability of the readings so far: higher is better",
            [Chart("readings", "log10 of the product of the totals", scores)],
        ),
    ]
    return figures, [*check_costs(right, overconfident, vague), check_scores(trials)]


def clearest_turn(right: Trial, overconfident: Trial, vague: Trial) -> int:
    """Return the turn in which the right filter is furthest ahead of both the others.

    If possible, it is one in which the overconfident filter is sure of a wrong cell.
    """

    def clarity(turn: int) -> tuple[bool, float]:
        is_fooled = overconfident.on_ghost[turn] < RULED_OUT and overconfident.maps[turn].peak > 0.7
        runner_up = max(overconfident.on_ghost[turn], vague.on_ghost[turn])
        return is_fooled, right.on_ghost[turn] - runner_up

    return max(range(len(right.frames)), key=clarity)


def check_costs(right: Trial, overconfident: Trial, vague: Trial) -> list[Expectation]:
    """Check each filter's confidence against how often it is right."""
    return [
        Expectation(
            claim="With the right model, a filter is about as sure as it should be.",
            seen=right.describe(),
            held=abs(right.confidence - right.hit_rate) < 0.1,
            questions="q2 q1",
        ),
        Expectation(
            claim="An overconfident filter is often sure and wrong.",
            seen=overconfident.describe(),
            held=overconfident.confidence > overconfident.hit_rate + 0.2
            and overconfident.ruled_out > right.ruled_out,
            questions="q1 q2",
        ),
        Expectation(
            claim="A vague filter learns less than the readings could teach it.",
            seen=vague.describe(),
            held=fmean(vague.on_ghost) < fmean(right.on_ghost) and vague.hit_rate < right.hit_rate,
            questions="q1 q2",
        ),
    ]


def check_scores(trials: list[Trial]) -> Expectation:
    """Check that the first trial, which has the right model, ends with the highest product."""
    right, *others = (trial.log_products[-1] for trial in trials)
    products = ", ".join(f"10^{trial.log_products[-1]:.1f} ({trial.name})" for trial in trials)
    return Expectation(
        claim="The right model gives the readings the highest probability.",
        seen=f"The products are {products}.",
        held=right > max(others),
        questions="q2 q1",
    )


LESSON = Lesson(
    name="model",
    needs=("q1", "q2"),
    asks="What does a wrong sensor model cost, and how can you notice it?",
    setting="Your exact filter tracks one game three times, with the same readings. First it "
    "assumes the right sensor model. Then it assumes an overconfident one, in which readings are "
    "nearly always exact, and then a vague one, in which they are mostly noise.",
    quiz="In a real hunt you never see the ghost. How can you tell which model is the right one?",
    guesses=(
        "It is the one that gives the sharpest belief.",
        "It is the one that is least surprised by the readings.",
        "You cannot tell without seeing the ghost.",
    ),
    right_guess="b",
    experiment=experiment,
    why="Exact inference is only as right as its model. The overconfident filter takes noise for "
    "movement, so its belief is sharp, and often in the wrong place. The vague filter ignores "
    "most of what it hears. The readings expose both, because each model has only a probability "
    "of 1 to share among the readings that could come next. The overconfident model stakes it on "
    "a few, and loses heavily at each large error. The vague one wastes it on readings that seldom "
    "come. In the long run, no model predicts the readings better than the one that made them. "
    "Choosing a model in this way is called maximum likelihood.",
    variation=Variation(
        name="readings",
        usual=500,
        suggested=5,
        allowed=range(1, 5001),
        invitation="Stop after five readings, and try a few seeds. Does the right model still win?",
        notice="With right code, a wrong model can win over a few readings, by luck. On average "
        "the right model gains on the others with every reading, so it wins a long game.",
    ),
)
