"""One elapse and one observe on bigHunt, from a uniform belief, in units:"""

from collections.abc import Callable, Iterator
from functools import cache, partial

from autograder.run.edition import Edition
from autograder.run.submission import Submission
from benchmarks.clock import units
from benchmarks.mazes import PLAIN, original, wander
from benchmarks.tables import figure, header, row
from ghostbusters import (
    ExactInference,
    FactoredFilter,
    GameState,
    InferenceModule,
    JointInferenceModule,
    JointParticleFilter,
    ParticleFilter,
    RandomGhost,
)
from ghostbusters.game.ghosts import make_ghosts


def step(module: InferenceModule, state: GameState) -> None:
    """The work that is timed."""
    module.elapseTime(state)
    joint = isinstance(module, JointInferenceModule)
    module.observe(state.readings if joint else state.readings[0], state)


def from_uniform(module: InferenceModule, states: list[GameState]) -> Iterator[Callable[[], None]]:
    """A step in each state. A uniform belief is the worst case: no cell can be skipped."""
    for state in states:
        module.initialize(state)
        yield partial(step, module, state)


@cache
def plain(reference: type) -> type:
    """The plainly written class of the same name."""
    student = Edition(Submission.read(PLAIN)).load(reference.__name__)
    if reference is JointParticleFilter:  # Its own start lists every tuple. No start is timed.
        student.initializeUniformly = reference.initializeUniformly
    return student


def run() -> Iterator[str]:
    layout, ghost = original("bigHunt"), RandomGhost(1)
    states = {kind: wander(layout, kind, 30) for kind in ("random", "dispersing")}

    def cost(module: InferenceModule) -> str:
        return figure(units(from_uniform(module, states[module.ghostAgent.kind])))

    def both(reference: type, *arguments: object) -> list[str]:
        return [cost(kind(*arguments)) for kind in (plain(reference), reference)]

    yield header("step", "plain code", "reference")
    yield row("exact", *both(ExactInference, ghost))
    yield row("5,000 particles", *both(ParticleFilter, ghost, 5000))
    fours = {kind: make_ghosts([kind] * 4) for kind in states}
    for kind, ghosts in fours.items():
        name = f"joint, 5,000 particles, 4 {kind} ghosts"
        yield row(name, *both(JointParticleFilter, ghosts, 5000))
    yield row("factored, 4 dispersing ghosts", "", cost(FactoredFilter(fours["dispersing"])))
