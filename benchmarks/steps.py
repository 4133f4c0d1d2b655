"""One elapse and one observe on bigHunt, from a uniform belief, in units:"""

from collections.abc import Callable, Iterator
from functools import partial

from benchmarks.clock import against, units
from benchmarks.mazes import original, wander
from ghostbusters import (
    ExactInference,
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


def run() -> Iterator[str]:
    layout = original("bigHunt")
    states = wander(layout, "random", 60)
    yield against("exact", units(from_uniform(ExactInference(RandomGhost(1)), states)), 0.4)
    particles = ParticleFilter(RandomGhost(1), 5000)
    yield against("5,000 particles", units(from_uniform(particles, states)), 2.5)
    for kind, target in ("random", 10), ("dispersing", 60):
        joint = JointParticleFilter(make_ghosts([kind] * 4), 5000)
        cost = units(from_uniform(joint, wander(layout, kind, 20)))
        yield against(f"joint, 5,000 particles, 4 {kind} ghosts", cost, target)
