"""How near each filter comes to the exact belief, and at what cost, on the same games."""

import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from random import Random
from statistics import fmean

from ghostbusters.agents.greedy import GreedyBustersAgent
from ghostbusters.agents.hunt import Frame, hunt, replay
from ghostbusters.distribution import total_variation
from ghostbusters.experiments.exact_joint import ExactJointInference
from ghostbusters.game.engine import Game
from ghostbusters.game.ghosts import GhostAgent
from ghostbusters.game.layout import Layout
from ghostbusters.inference.base import InferenceModule
from ghostbusters.inference.exact import ExactInference
from ghostbusters.inference.joint import JointParticleFilter
from ghostbusters.inference.particle import ParticleFilter
from ghostbusters.inference.tracker import Tracker
from ghostbusters.resampling import SCHEMES, Scheme, systematic

Ghosts = Sequence[GhostAgent]
Filters = Callable[[Ghosts], Sequence[InferenceModule]]


@dataclass(frozen=True)
class Measurement:
    """One filter over all the games."""

    filter: str
    particles: int | None
    error: float
    """Total variation from the yardstick's belief, averaged over turns and free ghosts."""
    milliseconds: float
    """For one turn, with all ghosts."""


@dataclass(frozen=True)
class Contestant:
    """A way of making filters for some ghosts."""

    name: str
    particles: int | None
    make: Filters


def exact(ghosts: Ghosts) -> list[InferenceModule]:
    """One exact filter for each ghost."""
    return [ExactInference(ghost) for ghost in ghosts]


def exact_joint(ghosts: Ghosts) -> list[InferenceModule]:
    """One exact filter for them all."""
    return [ExactJointInference(ghosts)]


def _particles(n: int, scheme: Scheme, ghosts: Ghosts) -> list[InferenceModule]:
    return [ParticleFilter(ghost, n, scheme) for ghost in ghosts]


def _joint(n: int, ghosts: Ghosts) -> list[InferenceModule]:
    return [JointParticleFilter(ghosts, n)]


def each_scheme(counts: Sequence[int]) -> list[Contestant]:
    """Every resampling scheme at every particle count, and exact inference for its cost."""
    return [Contestant("exact", None, exact)] + [
        Contestant(name, n, partial(_particles, n, scheme))
        for name, scheme in SCHEMES.items()
        for n in counts
    ]


def joint_and_independent(counts: Sequence[int]) -> list[Contestant]:
    """Filters that treat each ghost as alone, and the one that does not."""
    return [
        Contestant("independent exact", None, exact),
        *(Contestant("independent", n, partial(_particles, n, systematic)) for n in counts),
        *(Contestant("joint", n, partial(_joint, n)) for n in counts),
    ]


class Contest:
    """Games of greedy Pacman, played once with the yardstick and replayed to each contestant."""

    def __init__(
        self, layout: Layout, ghosts: Ghosts, yardstick: Filters, games: int, turns: int, seed: int
    ) -> None:
        self._ghosts, self._seed = ghosts, seed
        self._games = [Game(layout, ghosts, seed=f"{seed}/{number}") for number in range(games)]
        self._exact = [
            list(hunt(game, GreedyBustersAgent(), Tracker(yardstick(ghosts)), turns))
            for game in self._games
        ]

    def measure(self, contestant: Contestant) -> Measurement:
        """Run one contestant over every game."""
        errors: list[float] = []
        seconds = 0.0
        for number, game in enumerate(self._games):
            filters, rng = contestant.make(self._ghosts), Random(f"{self._seed}/{number}/filter")
            for module in filters:
                module.rng = rng
            started = time.perf_counter()
            frames = list(replay(game.recording(), Tracker(filters)))
            seconds += time.perf_counter() - started
            for frame, right in zip(frames, self._exact[number], strict=True):
                errors += _errors(frame, right)
        turns = sum(map(len, self._exact))
        return Measurement(
            contestant.name, contestant.particles, fmean(errors), 1000 * seconds / turns
        )


def _errors(frame: Frame, right: Frame) -> Iterator[float]:
    for i, reading in enumerate(frame.state.readings):
        if reading is not None:
            yield total_variation(frame.estimate.posteriors[i], right.estimate.posteriors[i])
