"""Measuring how near each filter comes to the exact belief, and at what cost.

A `Contest` plays some games once, with baseline filters that count as right. It then replays the
same games to each `Contestant`, and returns a `Measurement`.
"""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from math import log
from random import Random
from statistics import fmean

from ghostbusters.agents.greedy import GreedyBustersAgent
from ghostbusters.agents.hunt import hunt, replay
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
"""A function that makes the filters for some ghosts."""

LEAST_CHANCE = 1e-4
"""`surprise` raises any lower probability to this, so that one 0 does not make a mean infinite."""


@dataclass(frozen=True)
class Measurement:
    """One filter's results over all the games. The fields' names are the keys in the JSON.

    `error`, `surprise` and `lost` are averages over every turn and every ghost that is still free.
    """

    filter: str
    particles: int | None
    error: float
    """The total variation from the baseline's belief."""
    milliseconds: float
    """The time that one turn takes, for all the ghosts together."""
    ghosts: int = 0
    surprise: float = 0.0
    """−ln of the belief in the ghost's true cell. This does not depend on the baseline."""
    lost: float = 0.0
    """How often the ghost's true cell had probability 0."""


@dataclass(frozen=True)
class Contestant:
    """A filter to measure: its name, its number of particles if any, and how to make it."""

    name: str
    particles: int | None
    make: Filters


def exact(ghosts: Ghosts) -> list[InferenceModule]:
    """Return one exact filter for each ghost. Each treats its ghost as if it were alone."""
    return [ExactInference(ghost) for ghost in ghosts]


def exact_joint(ghosts: Ghosts) -> list[InferenceModule]:
    """Return one exact filter for all the ghosts together."""
    return [ExactJointInference(ghosts)]


def factored(ghosts: Ghosts) -> list[InferenceModule]:
    """Return one factored filter, which tracks all the ghosts with a separate belief for each."""
    return [FactoredFilter(ghosts)]


def _particle_filters(count: int, scheme: Scheme, ghosts: Ghosts) -> list[InferenceModule]:
    return [ParticleFilter(ghost, count, scheme) for ghost in ghosts]


def _joint_particle_filter(count: int, ghosts: Ghosts) -> list[InferenceModule]:
    return [JointParticleFilter(ghosts, count)]


def every_scheme(counts: Sequence[int]) -> list[Contestant]:
    """Return each resampling scheme at each particle count, and exact inference for its cost."""
    return [Contestant("exact", particles=None, make=exact)] + [
        Contestant(name, count, partial(_particle_filters, count, scheme))
        for name, scheme in SCHEMES.items()
        for count in counts
    ]


def joint_and_independent(counts: Sequence[int]) -> list[Contestant]:
    """Return the filters that treat each ghost as alone, and then those that do not."""
    independent = [
        Contestant("independent", count, partial(_particle_filters, count, systematic))
        for count in counts
    ]
    joint = [Contestant("joint", count, partial(_joint_particle_filter, count)) for count in counts]
    return [
        Contestant("independent exact", particles=None, make=exact),
        *independent,
        *joint,
        Contestant("factored", particles=None, make=factored),
    ]


def every_filter(count: int) -> list[Contestant]:
    """Return each filter that `--inference` offers. Those with particles get `count` of them."""
    return [
        Contestant("exact", particles=None, make=exact),
        Contestant("particle", count, partial(_particle_filters, count, systematic)),
        Contestant("joint", count, partial(_joint_particle_filter, count)),
        Contestant("factored", particles=None, make=factored),
    ]


def surprise(chances: Sequence[float]) -> float:
    """Return the mean of −ln p, over the probabilities p that a filter gave to the truth."""
    return fmean(-log(max(chance, LEAST_CHANCE)) for chance in chances)


class Contest:
    """Games that greedy Pacman plays once with the baseline filters, to replay to contestants."""

    def __init__(
        self, layout: Layout, ghosts: Ghosts, baseline: Filters, games: int, turns: int, seed: int
    ) -> None:
        self._ghosts = ghosts
        self._seed = seed
        played = [Game(layout, ghosts, seed=f"{seed}/{number}") for number in range(games)]
        self._baseline_frames = [
            list(hunt(game, GreedyBustersAgent(), Tracker(baseline(ghosts)), turns))
            for game in played
        ]
        self.recordings = [game.recording() for game in played]

    def measure(self, contestant: Contestant) -> Measurement:
        """Run one contestant over every game, and return its results."""
        errors = []
        beliefs_in_truth = []
        seconds = 0.0
        for number, recording in enumerate(self.recordings):
            filters = contestant.make(self._ghosts)
            rng = Random(f"{self._seed}/{number}/filter")
            for module in filters:
                module.rng = rng
            started = time.perf_counter()
            frames = list(replay(recording, Tracker(filters)))
            seconds += time.perf_counter() - started
            for frame, baseline in zip(frames, self._baseline_frames[number], strict=True):
                for ghost, belief in enumerate(frame.estimate.posteriors):
                    if frame.state.readings[ghost] is None:  # This ghost is in jail.
                        continue
                    errors.append(total_variation(belief, baseline.estimate.posteriors[ghost]))
                    beliefs_in_truth.append(belief[frame.truth[ghost]])
        turns = sum(map(len, self._baseline_frames))
        return Measurement(
            filter=contestant.name,
            particles=contestant.particles,
            error=fmean(errors),
            milliseconds=1000 * seconds / turns,
            ghosts=len(self._ghosts),
            surprise=surprise(beliefs_in_truth),
            lost=beliefs_in_truth.count(0) / len(beliefs_in_truth),
        )
