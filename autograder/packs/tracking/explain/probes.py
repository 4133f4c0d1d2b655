"""Calls of a student's filter, made to show what it really computes."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from math import inf, isfinite, log
from random import Random
from typing import Any

from autograder.packs.tracking.drivers.methods import ELAPSE, OBSERVE, START
from autograder.packs.tracking.drivers.watch import Seen
from autograder.packs.tracking.judge.beliefs import resembles
from autograder.packs.tracking.judge.laws import (
    Kernel,
    Measure,
    State,
    World,
    gap,
    push,
    summed,
    unit,
    weighted,
)
from autograder.packs.tracking.judge.runs import Run
from autograder.packs.tracking.scenes import Call, Scene
from ghostbusters import Layout

_WATCHED_PARTICLES, _COUNTED_PARTICLES = 400, 6_000

# In these, a wall lies between cells that are near, and no two ways of erring give one result.
_MAZE = "%%%%%%%%\n%   %  %\n% % % %%\n% %P  G%\n%%%%%%%%"
_SEALED_MAZE = "%%%%%%%\n%   %P%\n% % %%%\n%%%  G%\n%%%%%%%"
_JOINT_MAZE = "%%%%%%\n% PGG%\n%%%%%%"
_ROW_MAZE = "%%%%%%%%%\n%  GG %P%\n%%%%%%%%%"
_SEALED_JOINT_MAZE = "%%%%%%%\n% GG%P%\n%% %%%%\n%%%%%%%"


@dataclass
class WatchedCall:
    """One call: the state before it, the state after it, and what was seen of it."""

    world: World
    call: Call
    first: Call
    """The first call that this filter was given."""
    before: Measure
    after: Measure
    n: int
    """numParticles, or 0 for an exact filter."""
    seen: Seen

    @cached_property
    def prior(self) -> Measure:
        """The belief before the call, with each ghost that now reads None in its jail."""
        return push(unit(self.before), *self.jailing)

    @property
    def jailing(self) -> list[Kernel]:
        """What this call's readings of None do."""
        return self.world.jailing(self.world.captured(self.call) * (self.call.method == OBSERVE))

    @cached_property
    def right(self) -> Measure:
        """What that should have become. It is empty where a filter should start again."""
        if self.call.method == ELAPSE:
            return push(self.prior, *self.world.moves(self.call.pacman))
        if self.call.method == OBSERVE:
            return unit(weighted(self.prior, self.world.evidence(self.call)))
        return self.world.uniform()

    @cached_property
    def exact(self) -> Measure | None:
        """The result without any noise: the belief, or the weights that particles were drawn by."""
        if not self.n:
            return self.after
        fitting = (weights for _, weights in self.weights() if misfit(self.after, weights) < 1)
        return next(fitting, None) if self.call.method == OBSERVE else None

    def weights(self) -> Iterator[tuple[str, Measure]]:
        """Each distribution that was drawn from, or else held, with its line or its name."""
        for where, pairs in [*self.seen.draws.items(), *self.mappings()]:
            if (found := self.measure(pairs)) and min(found.values()) > 0:
                yield where, unit(found)
                yield where, unit(push(found, *self.jailing))

    def mappings(self) -> Iterator[tuple[str, Any]]:
        """The pairs of each mapping that was held, with its name."""
        for name, value in self.seen.held.items():
            if isinstance(value, dict) and "items" in value:
                yield name, value["items"]

    def measure(self, pairs: Any) -> Measure | None:
        """Watched (state, weight) pairs as a measure, if they are that."""
        with suppress(TypeError, ValueError):
            terms = [(self.state(key), float(weight)) for key, weight in pairs]
            return summed(terms) if all(isfinite(weight) for _, weight in terms) else None
        return None

    def counts(self, particles: Any) -> Measure | None:
        """A watched list as counts, if it holds states."""
        return self.measure((one, 1) for one in particles) if isinstance(particles, list) else None

    def state(self, value: Any) -> State:
        """A watched cell, or tuple of cells, as a state."""
        cells = value if len(self.world.ghosts) > 1 else [value]
        state = tuple((int(x), int(y)) for x, y in cells)
        if len(state) != len(self.world.ghosts):
            raise ValueError(value)
        return state

    def called(self, *names: str) -> Counter[str]:
        """How often each line called a function of one of these names."""
        return sum(
            (Counter({at: n}) for name, at, n in self.seen.calls if name in names), Counter()
        )

    @property
    def pointer(self) -> str:
        """A line of the student's to start reading at."""
        asks = self.called("getObservationProb", "getPositionDistribution")
        if asks and not self.world.captured(self.call):
            return f"Look near {next(iter(asks))}."
        return f"The call ends at {line}." if (line := self.seen.signs.get("leaves")) else ""

    def misfit(self, result: Measure) -> float:
        """Below 1 if the call's result is this one, and the lower the better."""
        if self.exact is None:
            return misfit(self.after, unit(result))
        if not self.n:
            return 0 if resembles(self.call, self.exact, result) else inf
        return 0 if gap(self.exact, unit(result)) <= 1e-9 else inf

    @property
    def is_right(self) -> bool:
        """Whether nothing is amiss in this call, as far as it can tell."""
        return self.misfit(self.right) < 1


def misfit(counts: Measure, law: Measure) -> float:
    """The G statistic of some counts, as a share of what chance all but never exceeds."""
    n = sum(counts.values())
    if not n or any(law.get(state, 0) <= 0 for state in counts) or min(law.values()) < 0:
        return inf
    g = 2 * sum(count * log(count / (n * law[state])) for state, count in counts.items())
    return float(g / (len(law) + 5 * (2 * len(law)) ** 0.5 + 8))


def seen_in(watched: Any) -> Seen:
    """A driver's report. Whatever else may have come back counts as nothing seen."""
    with suppress(TypeError):
        return Seen(**watched)
    return Seen()


class Prober:
    """Makes calls like a wrong one on fresh filters, from priors of its own choosing."""

    def __init__(self, run: Run, wrong: WatchedCall, filter_: int) -> None:
        self._run, self._wrong, self._filter = run, wrong, filter_

    @cached_property
    def afresh(self) -> WatchedCall | None:
        """The wrong call itself, on a filter that has no past."""
        return self.same_call(unit(self._wrong.before))

    @cached_property
    def nearby(self) -> WatchedCall | None:
        """The wrong call, on a prior in which no two states are alike."""
        states = self._wrong.world.uniform()
        few = len(states) <= 64 and not self._wrong.world.captured(self._wrong.call)
        return self.same_call(_uneven({**(states if few else {}), **self._wrong.before}))

    @cached_property
    def ordinary(self) -> WatchedCall | None:
        """A call of the same method with nothing special about it, on a maze made for that."""
        scene, world = self._plain_scene()
        return self._probe(scene, 0, _uneven(self._states(world)))

    def faint(self) -> WatchedCall | None:
        """An ordinary call on a prior that falls off steeply."""
        scene, world = self._plain_scene()
        prior = {state: 1e-4**k for k, state in enumerate(self._states(world))}
        return self._probe(scene, 0, unit(prior))

    def points(self) -> Iterator[WatchedCall]:
        """Ordinary calls, each from a belief that is sure of one state."""
        scene, world = self._plain_scene()
        for state in self._states(world):
            if watched := self._probe(scene, 0, {state: 1.0}, _WATCHED_PARTICLES):
                yield watched

    def paired(self) -> WatchedCall | None:
        """An ordinary call of a joint filter, in which either ghost's cell tells the other's."""
        scene, world = self._plain_scene()
        a, b, c, d = world.layout.legalPositions
        return self._probe(scene, 0, {(a, c): 0.5, (b, d): 0.5}, _WATCHED_PARTICLES)

    def beside_another(self, i: int) -> list[WatchedCall]:
        """Two ordinary moves of a joint filter, with the other ghost on either side of ghost i."""
        scene = self._plain_scene()[0]
        scene = replace(scene, layout=Layout.parse(_ROW_MAZE, "a probe"), steps=(((7, 3), (1, 3)),))
        states = [((3, 3), (x, 3))[:: -1 if i else 1] for x in (1, 5)]
        probes = (
            self._probe(scene, 0, {state: 1.0}, _COUNTED_PARTICLES, False) for state in states
        )
        return list(filter(None, probes))

    def start(self) -> WatchedCall | None:
        """A start, with a number of particles that has nothing to do with the number of cells."""
        scene, world = self._plain_scene()
        scene = replace(scene, mode="observe", particles=_WATCHED_PARTICLES + 3, repeats=1)
        run, call = replace(self._run, scene=scene, supplied={}, borrowed=[START]), scene.calls()[0]
        snapshots = [] if run.student.gone else run.watch(0, 0)[0]
        after = snapshots[0].particles if snapshots else None
        return (
            None
            if after is None
            else WatchedCall(world, call, call, {}, after, scene.particles, Seen())
        )

    def same_call(self, prior: Measure) -> WatchedCall | None:
        """The wrong call, from this prior."""
        call = self._wrong.call
        scene = replace(self._run.scene, steps=((call.pacman, call.readings),), game=None)
        return self._probe(scene, self._filter, prior) if prior else None

    def _plain_scene(self) -> tuple[Scene, World]:
        joint, moving = self._run.joint, self._wrong.call.method == ELAPSE
        mazes = (_JOINT_MAZE, _SEALED_JOINT_MAZE) if joint else (_MAZE, _SEALED_MAZE)
        layout = Layout.parse(mazes[moving], "a probe")
        ghosts, readings = (("dispersing",) * 2, (1, 3)) if joint else (("south",), (3,))
        scene = replace(self._run.scene, layout=layout, ghosts=ghosts, game=None)
        scene = replace(scene, steps=((layout.pacman, readings),))
        return scene, World.of_scene(scene, joint, self._wrong.world.model)[0]

    def _states(self, world: World) -> Measure:
        """All of them, but for those in which a move ends in jail."""
        away = self._wrong.call.method == ELAPSE
        return weighted(world.uniform(), lambda state: not (away and world.layout.pacman in state))

    def _probe(
        self, scene: Scene, i: int, prior: Measure, n: int = 0, watch: bool = True
    ) -> WatchedCall | None:
        moving = self._wrong.call.method == ELAPSE
        scene = replace(
            scene,
            steps=scene.steps * (1 + moving),
            mode="elapse" if moving else "observe",
            particles=self._wrong.n and (n or _WATCHED_PARTICLES),
            repeats=1,
        )
        watched = self._call_from(scene, i, prior, watch)
        if watched and watched.exact is None and not n:  # Only many particles show a law well.
            counted = self._call_from(replace(scene, particles=_COUNTED_PARTICLES), i, prior, False)
            watched = counted and replace(counted, seen=replace(watched.seen, draws={}, held={}))
        return watched

    def _call_from(self, scene: Scene, i: int, prior: Measure, watch: bool) -> WatchedCall | None:
        if self._run.student.gone:
            return None
        world = World.of_scene(scene, self._run.joint, self._wrong.world.model)[i]
        first, call = scene.calls()
        run = replace(self._run, scene=scene, supplied={i: prior}, borrowed=[call.method])
        step = run.filters + i
        snapshots, reply = run.watch(0, step) if watch else run.snapshots()
        if len(snapshots) <= step:
            return None
        before, after = (
            (s.particles if scene.particles else s.belief) or {}
            for s in snapshots[i :: run.filters]
        )
        return WatchedCall(
            world, call, first, before, after, scene.particles, seen_in(reply.watched)
        )


def _uneven(states: Measure) -> Measure:
    rng = Random(len(states))
    steps = rng.sample(range(len(states)), len(states))
    weights = (1 + 6 * (k + rng.random() / 2) / len(states) for k in steps)
    return unit(dict(zip(sorted(states), weights, strict=True)))
