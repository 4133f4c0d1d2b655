"""How near each filter comes to the exact belief, and at what cost, on the same games."""

import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from math import log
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
from ghostbusters.inference.factored import FactoredFilter
from ghostbusters.inference.joint import JointParticleFilter
from ghostbusters.inference.particle import ParticleFilter
from ghostbusters.inference.tracker import Tracker
from ghostbusters.resampling import SCHEMES, Scheme, systematic

Ghosts = Sequence[GhostAgent]
Filters = Callable[[Ghosts], Sequence[InferenceModule]]

LEAST_CHANCE = 1e-4
"""A lower belief in the true cell counts as this, so that one 0 does not make a mean infinite."""


@dataclass(frozen=True)
class Measurement:
    """One filter over all the games."""

    filter: str
    particles: int | None
    error: float
    """Total variation from the yardstick's belief, averaged over turns and free ghosts."""
    milliseconds: float
    """For one turn, with all ghosts."""
    ghosts: int = 0
    surprise: float = 0.0
    """−ln of the belief in the true cell, averaged likewise. It needs no yardstick."""
    lost: float = 0.0
    """How often the true cell was given 0."""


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


def factored(ghosts: Ghosts) -> list[InferenceModule]:
    """One belief for each ghost, moved given the others."""
    return [FactoredFilter(ghosts)]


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
    """Filters that treat each ghost as alone, and those that do not."""
    return [
        Contestant("independent exact", None, exact),
        *(Contestant("independent", n, partial(_particles, n, systematic)) for n in counts),
        *(Contestant("joint", n, partial(_joint, n)) for n in counts),
        Contestant("factored", None, factored),
    ]


def each_filter(n: int) -> list[Contestant]:
    """What `--inference` offers, with n particles where there are any."""
    return [
        Contestant("exact", None, exact),
        Contestant("particle", n, partial(_particles, n, systematic)),
        Contestant("joint", n, partial(_joint, n)),
        Contestant("factored", None, factored),
    ]


def surprise(chances: Sequence[float]) -> float:
    """The mean of −ln p, over the chances p that were given to the truth."""
    return fmean(-log(max(chance, LEAST_CHANCE)) for chance in chances)


class Contest:
    """Games of greedy Pacman, played once with the yardstick and replayed to each contestant."""

    def __init__(
        self, layout: Layout, ghosts: Ghosts, yardstick: Filters, games: int, turns: int, seed: int
    ) -> None:
        self._ghosts, self._seed = ghosts, seed
        played = [Game(layout, ghosts, seed=f"{seed}/{number}") for number in range(games)]
        self._exact = [
            list(hunt(game, GreedyBustersAgent(), Tracker(yardstick(ghosts)), turns))
            for game in played
        ]
        self.recordings = [game.recording() for game in played]

    def measure(self, contestant: Contestant) -> Measurement:
        """Run one contestant over every game."""
        judged: list[tuple[float, float]] = []
        seconds = 0.0
        for number, recording in enumerate(self.recordings):
            filters, rng = contestant.make(self._ghosts), Random(f"{self._seed}/{number}/filter")
            for module in filters:
                module.rng = rng
            started = time.perf_counter()
            frames = list(replay(recording, Tracker(filters)))
            seconds += time.perf_counter() - started
            for frame, right in zip(frames, self._exact[number], strict=True):
                judged += _judge(frame, right)
        errors, chances = zip(*judged, strict=True)
        return Measurement(
            contestant.name,
            contestant.particles,
            fmean(errors),
            milliseconds=1000 * seconds / sum(map(len, self._exact)),
            ghosts=len(self._ghosts),
            surprise=surprise(chances),
            lost=chances.count(0) / len(chances),
        )


def _judge(frame: Frame, right: Frame) -> Iterator[tuple[float, float]]:
    """For each free ghost: the distance from the right belief, and the belief in its true cell."""
    for i, belief in enumerate(frame.estimate.posteriors):
        if frame.state.readings[i] is not None:
            yield total_variation(belief, right.estimate.posteriors[i]), belief[frame.truth[i]]
