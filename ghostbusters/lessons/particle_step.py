"""The lesson `step`: one turn of a particle filter, in which every particle is drawn."""

from collections import Counter
from dataclasses import dataclass
from statistics import fmean

from ghostbusters.game.geometry import manhattanDistance
from ghostbusters.game.ghosts import make_ghosts
from ghostbusters.game.layout import Layout
from ghostbusters.game.transition import Belief
from ghostbusters.lessons.figures import Figure, ParticleRow, Pile
from ghostbusters.lessons.lesson import Expectation, Lesson, Results, Variation
from ghostbusters.lessons.student_filters import StudentFilters
from ghostbusters.resampling import effective_sample_size

# Pacman is walled in, so no particle is captured, and each cell is at a different distance.
CORRIDOR = Layout.parse("%%%%%%%%%%%%%%%\n%P%%%    G    %\n%%%%%%%%%%%%%%%")
DISTANCES = range(4, 13)
EARLIER_READING = 8
PARTICLES = 20
REPEATS = 100
"""One turn is drawn, but luck plays so large a part in it that averages need many turns."""

Particles = list[int]
"""Each particle's distance from Pacman, in ascending order."""


@dataclass(frozen=True)
class Step:
    """The student's particles at each stage of one turn."""

    before: Particles
    moved: Particles
    resampled: Particles
    likelihoods: dict[int, float]
    """P(this turn's reading | distance), for each distance."""

    @property
    def weights(self) -> list[float]:
        """The weight of each moved particle."""
        return [self.likelihoods.get(distance, 0.0) for distance in self.moved]

    @property
    def restarted(self) -> bool:
        """Whether every weight is 0, so that a right filter starts again."""
        return not any(self.weights)

    @property
    def is_typical(self) -> bool:
        """Whether the particles spread, and each cell then got about the copies that it was due."""
        if len(set(self.moved)) <= len(set(self.before)):
            return False
        return self.restarted or all(
            abs(self.resampled.count(distance) - self.copies_due(distance)) < 2
            for distance in DISTANCES
        )

    def copies_due(self, distance: int) -> float:
        """Return how many particles resampling should put at this distance, on average."""
        weight_here = self.moved.count(distance) * self.likelihoods[distance]
        return PARTICLES * weight_here / sum(self.weights)


def particles_in(belief: Belief) -> Particles:
    """Return the particles that a belief stands for, however the filter stores them."""
    particles = []
    for cell, share in belief.items():
        count = round(PARTICLES * min(share, 1))
        particles += [manhattanDistance(CORRIDOR.pacman, cell)] * count
    return sorted(particles)


def take_step(filters: StudentFilters, reading: int) -> Step:
    """Gather a new filter's particles with three readings, and then run it for one whole turn."""
    tracker = filters.particle(make_ghosts(["random"]), PARTICLES)
    tracker.skip = "elapse"
    for _ in range(3):
        earlier = tracker.update(filters.state(CORRIDOR, EARLIER_READING))
    tracker.skip = None
    turn = tracker.update(filters.state(CORRIDOR, reading))
    return Step(
        before=particles_in(earlier.posteriors[0]),
        moved=particles_in(turn.priors[0]),
        resampled=particles_in(turn.posteriors[0]),
        likelihoods={
            distance: filters.model.likelihood(reading, distance) for distance in DISTANCES
        },
    )


def experiment(filters: StudentFilters, reading: int) -> Results:
    """Take the same turn many times, and draw the first try that had no unusual luck."""
    steps = [take_step(filters, reading) for _ in range(REPEATS)]
    findings = [check_moves(steps), check_copying(steps), check_shares(steps)]
    example = next((step for step in steps if step.is_typical), steps[0])
    return draw_stages(example, reading), findings


def draw(particles: Particles, likelihoods: dict[int, float] | None = None) -> list[ParticleRow]:
    """Return a figure's one panel. With `likelihoods`, the particles are drawn by weight."""
    piles = []
    for distance in DISTANCES:
        weight = likelihoods[distance] if likelihoods else None
        piles.append(Pile(str(distance), particles.count(distance), weight))
    elsewhere = sum(distance not in DISTANCES for distance in particles)
    if elsewhere:  # A restart also puts particles in Pacman's own cell.
        piles.append(Pile("other", elsewhere, 0.0 if likelihoods else None))
    return [ParticleRow("distance", piles)]


def draw_stages(step: Step, reading: int) -> list[Figure]:
    """Return a figure of the particles at the start of the turn, and one after each stage."""
    if step.restarted:
        worth = "Every weight is 0, so there is nothing to draw from."
        resampling = "A right filter now starts again, with evenly spread particles."
    else:
        worth = (
            "Light particles hardly count. The effective sample size says how many particles the "
            f"set is worth: {PARTICLES} if the weights are equal, and 1 if one particle has all "
            "the weight. Its formula is (Σ w)² / Σ w², which here gives "
            f"{effective_sample_size(step.weights):.1f} of {PARTICLES}."
        )
        resampling = (
            f"After weighing, your observe draws {PARTICLES} new particles by weight. They all "
            "count equally again, and a likelier cell now has more particles, not heavier ones."
        )
    return [
        Figure(
            "Before the turn",
            draw(step.before),
            note="Each circle is a particle: one guess at the ghost's cell. Each column is a "
            "cell, named by its distance from Pacman.",
        ),
        Figure(
            "1. Moved",
            draw(step.moved),
            note="Your elapseTime lets each particle step left, step right or stay, by a draw of "
            "its own.",
        ),
        Figure(
            f"2. Weighed by the reading {reading}",
            draw(step.moved, step.likelihoods),
            note=f"No particle moves. Each gets the weight w = P(reading {reading} | its cell), "
            f"and a heavier one is drawn larger. {worth}",
        ),
        Figure("3. Resampled", draw(step.resampled), note=resampling),
    ]


def check_moves(steps: list[Step]) -> Expectation:
    """Check that the particles spread out, although none moves by more than one cell."""
    cells_before = fmean(len(set(step.before)) for step in steps)
    cells_after = fmean(len(set(step.moved)) for step in steps)
    impossible = sum(
        len(step.before) != len(step.moved)
        or any(all(abs(old - new) > 1 for old in step.before) for new in step.moved)
        for step in steps
    )
    seen = (
        f"The pictures show one of {REPEATS} tries of this turn. On average, moving took the "
        f"particles from {cells_before:.1f} cells to {cells_after:.1f}."
    )
    if impossible:
        seen += f" In {impossible} tries, a particle jumped, appeared or vanished."
    return Expectation(
        claim="Moving spreads the particles, one step at a time.",
        seen=seen,
        held=not impossible and cells_after > cells_before + 0.5,
        # Particles that the earlier readings failed to gather have no room to spread.
        questions="q4 q5" if cells_before > len(DISTANCES) / 2 else "q5 q4",
    )


def check_copying(steps: list[Step]) -> Expectation:
    """Check that resampling keeps the number of particles, and puts none in a new cell."""
    resampled = [step for step in steps if not step.restarted]
    in_new_cells = sum(
        distance not in step.moved for step in resampled for distance in step.resampled
    )
    miscounted = sum(len(step.resampled) != PARTICLES for step in steps)
    seen = (
        f"In {len(resampled)} tries, resampling put {in_new_cells} particles in a "
        "cell that had none."
    )
    if len(resampled) < REPEATS:
        seen += f" In the other {REPEATS - len(resampled)}, every weight was 0."
    if miscounted:
        seen += f" In {miscounted}, the belief was not made of {PARTICLES} equal shares."
    return Expectation(
        claim="Resampling only copies particles.",
        seen=seen,
        held=in_new_cells == miscounted == 0,
        questions="q4 q5",
    )


def check_shares(steps: list[Step]) -> Expectation:
    """Check that, on average, each cell's share of the copies is its share of the weight."""
    claim = "On average, a particle's copies are in proportion to its weight."
    resampled = [step for step in steps if not step.restarted]
    if not resampled:
        return Expectation(claim, "No particle ever had any weight.", False, "q4 q5")
    copies = Counter(distance for step in resampled for distance in step.resampled)
    got = {distance: copies[distance] / len(resampled) for distance in DISTANCES}
    due = {distance: fmean(step.copies_due(distance) for step in resampled) for distance in got}
    moved = {distance: fmean(step.moved.count(distance) for step in resampled) for distance in got}
    gainer = max(DISTANCES, key=lambda distance: due[distance] - moved[distance])
    return Expectation(
        claim=claim,
        seen="The pictured try has its own luck, so these are averages over all the tries: "
        f"distance {gainer} had {moved[gainer]:.1f} particles, their weight was worth "
        f"{due[gainer]:.1f} copies, and they got {got[gainer]:.1f}.",
        held=all(abs(got[distance] - due[distance]) < 1 for distance in DISTANCES),
        questions="q4",
    )


LESSON = Lesson(
    name="step",
    needs=("q4", "q5"),
    asks="What happens to each particle in one turn?",
    setting=f"Your particle filter follows a ghost along a corridor, with only {PARTICLES} "
    f"particles. Three readings of {EARLIER_READING} have gathered them near that distance "
    "from Pacman. Now comes one whole turn: the ghost moves, and there is a new reading.",
    quiz="The new reading is larger, so it fits the farthest particles best. What does it do to "
    "the particles?",
    guesses=(
        "Each particle takes a step towards the distance that was read.",
        "Far particles tend to be copied, and near ones tend to be dropped.",
        "Every particle is replaced by a copy of the one that fits best.",
    ),
    right_guess="b",
    experiment=experiment,
    why="Moving is the only stage that takes a particle to a new cell, and it ignores the reading. "
    "Weighing is Bayes' rule: it changes how much each guess counts. If the filter only ever "
    "weighed, the weights would multiply turn after turn, until one particle had nearly all the "
    "weight and the work on the others was wasted. The effective sample size would fall to 1. "
    "Resampling spends the particles where the weight is. It adds no knowledge, and the "
    "copies are all alike at first, but the next move sends each copy its own way.",
    variation=Variation(
        name="reading",
        usual=11,
        suggested=16,
        allowed=range(21),
        invitation="Give the filter a reading that it did not expect. How many particles still "
        "count?",
        notice="With right code, a reading near the particles gives them similar weights, so the "
        "effective sample size is high. The sensor is never off by more than 7, so a particle "
        "that is farther than that from the reading has weight 0. The fewer particles carry the "
        "weight, the lower the effective sample size is, and the more the copies are alike. If no "
        "particle has any weight, the filter starts again.",
    ),
)
