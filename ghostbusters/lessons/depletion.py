"""The lesson `depletion`: resampling can drop the last particle in a stationary ghost's cell."""

from collections.abc import Sequence
from itertools import pairwise
from statistics import fmean

from ghostbusters.agents.hunt import Frame
from ghostbusters.game.geometry import Cell
from ghostbusters.game.ghosts import make_ghosts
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
%     G   %
%         %
%         %
% P       %
%         %
%%%%%%%%%%%""")
GHOST = ROOM.ghosts[0]
ROUTE = ["East"] * 7 + ["North"] * 5 + ["West"] * 7 + ["South"] * 4
GAMES = 60
MORE_PARTICLES_FACTOR = 9.52
"""The first remedy multiplies the number of particles by this, which turns 63 into 600.

It must not be a whole number. Many filters start by cycling through the cells, and a systematic
resampler would then pick the same cells from every cycle, so that more particles would not help.
"""

Run = list[Belief]
"""One game's beliefs: at the start, and then after each reading."""


class Trial:
    """The results of following every game with one setting of the student's particle filter."""

    def __init__(
        self, filters: StudentFilters, games: Sequence[Recording], count: int, moving: bool = False
    ) -> None:
        """Use `count` particles. If `moving`, the filter wrongly assumes that the ghost wanders."""
        self.count = count
        self.label = f"{count} particles that move" if moving else f"{count} particles"
        ghosts = make_ghosts(["random" if moving else "stationary"])
        # Time changes nothing for a stationary ghost, so that filter does not need q5.
        skip = None if moving else "elapse"
        self.frames_by_game: list[list[Frame]] = [
            filters.follow(game, filters.particle(ghosts, count), skip)
            for game in filters.each(games, f"games with {self.label}")
        ]
        self.runs: list[Run] = [
            [frames[0].estimate.priors[0], *(frame.estimate.posteriors[0] for frame in frames)]
            for frames in self.frames_by_game
        ]

    def games_lost(self, turn: int = -1) -> int:
        """Count the games in which the ghost is lost at a turn, which by default is the last."""
        return sum(is_lost(run[turn]) for run in self.runs)

    def losses(self) -> int:
        """Count the times that the ghost's cell lost its last particle, or started without any."""
        later_losses = sum(
            is_lost(after) and not is_lost(before)
            for run in self.runs
            for before, after in pairwise(run)
        )
        return self.games_lost(turn=0) + later_losses

    def recoveries(self) -> int:
        """Count the times that a lost ghost was found again without a restart."""
        return sum(
            1
            for frames in self.frames_by_game
            for before, after in pairwise(frames)
            if before.lost and not after.lost and not after.estimate.restarts
        )

    def curve(self, key: str) -> Curve:
        """Return the curve of the number of games in which the ghost is lost, by turn."""
        turns = range(len(self.runs[0]))
        return Curve(self.label, [(turn, self.games_lost(turn)) for turn in turns], key)


def is_lost(belief: Belief) -> bool:
    """Return whether the ghost's cell has no particle."""
    return belief[GHOST] <= 0


def distinct(belief: Belief) -> int:
    """Count the cells that have a particle."""
    return sum(chance > 0 for chance in belief.values())


def experiment(filters: StudentFilters, count: int) -> Results:
    """Walk around a stationary ghost in many games, with `count` particles and with each remedy."""
    games = [filters.play(ROOM, "stationary", [GHOST], ROUTE) for _ in range(GAMES)]
    few = Trial(filters, games, count)
    many = Trial(filters, games, round(MORE_PARTICLES_FACTOR * count))
    curves = [few.curve("lost"), many.curve("lost_with_more")]
    findings = [check_dying_out(few), check_no_recovery(few), check_more_particles(few, many)]
    note = "Unless particles move, a dip in lost games means that a filter restarted."
    if filters.can_run("q5"):
        moving = Trial(filters, games, count, moving=True)
        curves.append(moving.curve("lost_with_moves"))
        findings.append(check_moving_particles(moving))
    else:
        note += " Take this lesson again once q5 works, to see a second remedy."

    path = [ROOM.pacman, *(turn.pacman for turn in games[0].turns)]
    example_figure, distinct_chart = draw_example(clearest_example(few.runs), path)
    lost_chart = Chart("turn", f"games of {GAMES} with the ghost lost", curves)
    charts = Figure("That game, and what helps", [distinct_chart, lost_chart], note)
    return [example_figure, charts], findings


def clearest_example(runs: Sequence[Run]) -> Run:
    """Return the run that comes nearest to keeping the ghost for six turns, and then losing it."""
    candidates = [run for run in runs if is_lost(run[-1])] or runs

    def turns_kept(run: Run) -> int:
        return sum(not is_lost(belief) for belief in run)

    return min(candidates, key=lambda run: abs(turns_kept(run) - 6))


def draw_example(run: Run, path: Sequence[Cell]) -> tuple[Figure, Chart]:
    """Return maps of a run before the loss, at the loss and at the end, and a chart of the run."""
    lost_at = next((turn for turn, belief in enumerate(run) if is_lost(belief)), None)
    event = None
    if lost_at is None:
        heading = "One game, in which the ghost is never lost"
    elif lost_at == 0:
        heading = "One game, in which no particle starts in the ghost's cell"
    else:
        heading = f"One game, in which the ghost's cell loses its last particle at turn {lost_at}"
        event = (lost_at, f"the loss, at turn {lost_at}")

    key_turn = lost_at or 1
    maps = []
    for turn in sorted({key_turn - 1, key_turn, len(run) - 1}):
        caption = f"turn {turn}: {distinct(run[turn])} distinct"
        maps.append(HeatMap(caption, ROOM, run[turn], path[: turn + 1], GHOST, faintest=0.25))
    curve = Curve("that game", list(enumerate(map(distinct, run))), "distinct")
    return Figure(heading, maps), Chart("turn", "distinct particles", [curve], event=event)


def check_dying_out(trial: Trial) -> Expectation:
    """Check that the particles end in far fewer cells than they started in."""
    first = fmean(distinct(run[0]) for run in trial.runs)
    last = fmean(distinct(run[-1]) for run in trial.runs)
    return Expectation(
        claim="Distinct particles die out.",
        seen=f"On average, the cells with a particle go from {first:.0f} to {last:.1f}.",
        held=0 < last < first / 4,
        questions="q4",
    )


def check_no_recovery(trial: Trial) -> Expectation:
    """Check that some games lose the ghost, and that only a restart ever finds it again."""
    seen = (
        f"With {trial.count:,} particles, {trial.games_lost()} of {GAMES} games end with the ghost "
        "lost. "
    )
    lost_at_start = trial.games_lost(turn=0)
    if lost_at_start:
        seen += f"In {lost_at_start} of all {GAMES}, no particle even began in its cell. "
    seen += f"Of {trial.losses()} losses, {trial.recoveries()} were undone without a restart."
    return Expectation(
        claim="Once the ghost's cell has no particle, only a restart can give it one.",
        seen=seen,
        held=trial.games_lost() > 0 and trial.recoveries() == 0,
        questions="q4",
    )


def check_more_particles(few: Trial, many: Trial) -> Expectation:
    """Check that more particles lose the ghost in fewer games."""
    final_belief = fmean(run[-1][GHOST] for run in many.runs)
    return Expectation(
        claim="More particles lose it less often, and gather in its cell.",
        seen=f"With {many.count:,}, {many.games_lost()} of {GAMES} games end with it lost, "
        f"and its cell ends with {final_belief:.0%} of the belief on average.",
        held=many.games_lost() < few.games_lost() and 0.35 < final_belief <= 1,
        questions="q4",
    )


def check_moving_particles(trial: Trial) -> Expectation:
    """Check that particles that move sometimes find a lost ghost again."""
    return Expectation(
        claim="Particles that move, as if the ghost wandered, can find it again.",
        seen=f"Moving particles lost it {trial.losses()} times in {GAMES} games, "
        f"and undid {trial.recoveries()} of those without a restart.",
        held=trial.recoveries() > 0,
        questions="q5",
    )


LESSON = Lesson(
    name="depletion",
    needs=("q4",),
    asks="Why does a filter lose a ghost that stands still?",
    setting=f"Your particle filter spreads its particles evenly over {len(ROOM.floor)} cells. The "
    "ghost never moves, and Pacman walks around it, listening. An exact filter would never rule "
    "out the ghost's cell, but a particle filter can: with no particle there, the ghost is lost.",
    quiz="Suppose that the ghost is lost, and the filter does not restart. Later readings fit the "
    "ghost's cell best. What do those readings do?",
    guesses=(
        "The first good reading brings a particle back to the cell.",
        "They draw the particles back to the cell slowly, one step at a time.",
        "They never bring a particle back, however many readings there are.",
    ),
    right_guess="c",
    experiment=experiment,
    why="Resampling draws from the existing particles, in proportion to P(reading | x). It copies "
    "some and drops others, but it never puts a particle in a new cell. After a noisy reading, or "
    "by bad luck in the draw, the true cell may get no copy. Then B(x) = 0, and "
    "B'(x) ∝ P(reading | x) B(x) stays 0, however well x fits. The filter grows sure of a wrong "
    "cell, and restarts only if a reading fits no particle at all. More particles make the loss "
    "rarer. A step of time does put particles in new cells, so a filter that assumes that the "
    "ghost wanders can find it again, at the price of a blurred belief.",
    variation=Variation(
        name="particles",
        usual=len(ROOM.floor),
        suggested=150,
        allowed=range(1, 2001),
        invitation="Each cell began with one particle. Give it two or three. "
        "Do half as many games lose the ghost?",
        notice="With right code, more particles in the ghost's cell survive more bad draws, so "
        "losses are rarer. But they are no cure: an empty cell stays empty until a restart. With "
        f"fewer particles than the {len(ROOM.floor)} cells, the ghost's cell can be empty from the "
        "start, and that loss is not caused by resampling.",
    ),
)
