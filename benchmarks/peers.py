"""A step's time on the same model, ours divided by the peer's (below 1, ours is faster):"""

from collections.abc import Callable, Iterator
from importlib import import_module
from importlib.util import find_spec
from typing import Any

from benchmarks.clock import seconds
from benchmarks.mazes import open_room, wander
from benchmarks.steps import step
from benchmarks.tables import figure, header, row
from ghostbusters import (
    ExactInference,
    GameState,
    InferenceModule,
    Layout,
    ParticleFilter,
    RandomGhost,
)

TURNS = 20


class Problem:
    """One ghost in a room, as arrays. Pacman stands still, since a peer's model cannot change."""

    def __init__(self, side: int) -> None:
        np = import_module("numpy")
        layout = Layout.parse(open_room(side))
        self.readings = [state.readings[0] or 0 for state in wander(layout, "random", TURNS)]
        self.states = [GameState(layout, readings=[reading]) for reading in self.readings]
        model, state = ExactInference(RandomGhost(1)), self.states[0]
        model.initialize(state)
        self.cells, jail = model.allPositions, model.getJailPosition()
        index = {cell: k for k, cell in enumerate(self.cells)}
        self.prior = np.array([model.getBeliefDistribution()[cell] for cell in self.cells])
        self.transition = np.zeros((len(index), len(index)))
        for cell in self.cells:
            for end, chance in model.getPositionDistribution(state, cell).items():
                self.transition[index[cell], index[end]] = chance
        symbols = [*range(2 * side + 8), None]
        self.emission = np.array(
            [[model.getObservationProb(r, state.pacman, c, jail) for r in symbols] for c in index]
        )

    def ours(self, module: InferenceModule) -> None:
        """Take one of our filters through every turn."""
        module.initialize(self.states[0])
        module.observe(self.readings[0], self.states[0])
        for state in self.states[1:]:
            step(module, state)


def hmmlearn_ratio(problem: Problem) -> float:
    """Against the compiled forward pass alone, in the faster of its two forms."""
    np, compiled = import_module("numpy"), import_module("hmmlearn._hmmc")
    likelihoods = np.ascontiguousarray(problem.emission[:, problem.readings].T)
    module = ExactInference(RandomGhost(1))

    def peer() -> Any:
        return compiled.forward_scaling(problem.prior, problem.transition, likelihoods)[1][-1]

    ratio = _best(lambda: problem.ours(module)) / _best(peer)
    belief = module.getBeliefDistribution()
    np.testing.assert_allclose([belief[cell] for cell in problem.cells], peer(), atol=1e-9)
    return ratio


def particles_ratio(problem: Problem, n: int) -> float:
    """Against a vectorised bootstrap filter that resamples systematically at every step."""
    np, particles = import_module("numpy"), import_module("particles")
    ends = np.argsort(-problem.transition, axis=1)[:, :5]
    bounds = np.take_along_axis(problem.transition, ends, axis=1).cumsum(axis=1)[:, :-1]
    methods = {
        "M0": lambda self, N: np.random.choice(len(problem.prior), N, p=problem.prior),
        "M": lambda self, t, x: ends[x, (np.random.rand(len(x), 1) > bounds[x]).sum(axis=1)],
        "logG": lambda self, t, xp, x: np.log(problem.emission[x, problem.readings[t]] + 1e-300),
    }
    model = type("Ghost", (particles.FeynmanKac,), methods)(len(problem.readings))
    peer = _best(lambda: particles.SMC(fk=model, N=n, ESSrmin=1.1, collect="off").run())
    return _best(lambda: problem.ours(ParticleFilter(RandomGhost(1), n))) / peer


def _best(work: Callable[[], object]) -> float:
    return min(seconds(work) for _ in range(4))


def run() -> Iterator[str]:
    for peer in "hmmlearn", "particles":
        if not find_spec(peer):
            yield f'{peer} is absent. `python -m pip install ".[bench]"` installs it.'
    if find_spec("hmmlearn"):
        sides = 10, 18, 32, 55, 70
        yield header("cells", *(f"{side * side:,}" for side in sides))
        yield row("exact step ÷ hmmlearn", *(figure(hmmlearn_ratio(Problem(s))) for s in sides))
        yield ""
    if find_spec("particles"):
        counts, problem = (300, 5_000, 50_000), Problem(18)
        yield header("particles", *(f"{n:,}" for n in counts))
        yield row(
            "particle step ÷ `particles`", *(figure(particles_ratio(problem, n)) for n in counts)
        )
