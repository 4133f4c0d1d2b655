"""The tests of one call of a particle filter, against the ways in which it may be right."""

from dataclasses import dataclass
from typing import NamedTuple

from autograder.core.failure import Cause
from autograder.editions.tracking_rules import Leniency, TrackingRules
from autograder.packs.tracking.judge.arithmetic import cell_name
from autograder.packs.tracking.judge.bounds import (
    Event,
    Outlier,
    Tally,
    event_count,
    surprise,
    threshold,
)
from autograder.packs.tracking.judge.distributions import (
    Distribution,
    World,
    largest_difference,
    marginal,
    normalized,
    particle_count,
)
from autograder.packs.tracking.judge.expectations import Promise
from autograder.packs.tracking.scenes import ELAPSE, OBSERVE, Call, Scene
from ghostbusters.distribution import total_variation

_RUNS_OUT = Cause(
    "particles-run-out",
    "Your elapseTime loses particles, so they run out where they are thinly spread. "
    "Each particle should draw one move, and none be rounded away.",
)


class Finding(NamedTuple):
    """What is wrong with some particles."""

    text: str
    cause: Cause | None = None
    """What lies behind it, if that is plain."""
    about: str = ""
    """See `FailingCall.about`."""


@dataclass(frozen=True)
class Trial:
    """One call in one repeat."""

    before: Distribution
    after: Distribution
    ways: list[Promise]
    criterion: str
    repeat: int

    @property
    def n(self) -> int:
        """How many particles there are afterwards."""
        return particle_count(self.after)

    def may_be_resampled(self, world: World, call: Call) -> bool:
        """Whether some ghost is in no cell new to it. An even resampler may change nothing."""
        free = [
            i for i in world.ghost_indices if i not in world.captured(call)
        ] or world.ghost_indices
        return bool(self.after) and any(
            marginal(self.after, i).keys() <= marginal(self.before, i).keys() for i in free
        )


class ParticleTests:
    """Tests the trials of one scene. `leeway` multiplies the variance that chance is allowed."""

    def __init__(
        self,
        scene: Scene,
        world: World,
        edition: TrackingRules,
        joint: bool,
        risk: float,
        leeway: float,
    ) -> None:
        self._scene, self._world, self._edition, self._joint = scene, world, edition, joint
        self.notes: dict[Leniency, tuple[str, str]] = {}
        """For each departure that was tolerated: its criterion, and what was seen."""
        self._events, self._leeway = event_count(len(scene.layout.floor), len(world.ghosts)), leeway
        # A call is tested in each repeat, over the repeats, for noise, and within its scene.
        tests = len(scene.calls()) * (scene.repeats * (not scene.has_few_particles) + 3)
        self._risk = risk / tests

    def count_fault(self, call: Call, trial: Trial) -> Finding | None:
        """What is wrong with the number of particles, unless the edition tolerates it."""
        n, kept = self._scene.particles, particle_count(trial.before)
        if trial.n == n or (call.method == ELAPSE and trial.n == kept):
            return None
        finding = f"You have {trial.n:,} particles, and should have exactly numParticles: {n:,}."
        states = self._world.state_count
        is_near = min(abs(trial.n - n), abs(trial.n - (kept or n))) <= states
        is_exact = len(trial.ways[0].law) == 1 or (self._joint and trial.n == states)
        runs_out = call.method == ELAPSE and trial.n < min(kept, n / 2)
        if runs_out and is_near and Leniency.MISCOUNT in self._edition.tolerates:
            return Finding(finding, _RUNS_OUT, about="count")
        harmless = trial.n and (is_near or is_exact)
        if harmless and Leniency.MISCOUNT in self._edition.tolerates:
            self.notes.setdefault(Leniency.MISCOUNT, (trial.criterion, finding))
            return None
        return Finding(finding, about="count")

    def jail_fault(self, call: Call, trial: Trial) -> Finding | None:
        """Whether a captured ghost is out of its jail, whatever becomes of the others."""
        if any(way.fresh for way in trial.ways):
            return None
        for i in self._world.captured(call):
            for cell, count in marginal(trial.after, i).items():
                if cell != self._world.ghosts[i].jail:
                    return self._misplaced(count, ((i, cell),))
        return None

    def broken(self, call: Call, trial: Trial, way: Promise) -> Finding | None:
        """How one trial breaks one promise, if it does."""
        for state, count in trial.after.items():
            if state not in way.law:
                return self._misplaced(count, tuple(enumerate(state)))
        if Leniency.UNEVEN not in self._edition.tolerates and (
            finding := self._unevenness(trial, way)
        ):
            return Finding(f"{finding} At a start or a restart, those may differ by at most 1.")
        for state, (fewest, most) in (way.room or {}).items():
            if not fewest <= trial.after.get(state, 0) <= most:
                return Finding(
                    f"{trial.after.get(state, 0):,.0f} of your particles have "
                    f"{self._name(tuple(enumerate(state)))}. If each makes one move of its own, "
                    f"there are from {fewest:,.0f} to {most:,.0f}.",
                    Cause(
                        "moves-not-their-own",
                        "Your particles do not each make one move of their own.",
                    ),
                )
        if not self._scene.has_few_particles:
            tally = Tally()
            self._add(tally, call, trial, way)
            if outlier := self.outlier(tally):
                return Finding(self.word(outlier), about="spread")
        return None

    def noise_fault(self, call: Call, trials: list[Trial]) -> Finding | None:
        """Two independent draws agree with chance Σp². A noisier resampler's agree more often."""
        if call.method != OBSERVE or self._scene.particles != 2 or self._world.captured(call):
            return None
        resampled = [trial for trial in trials if trial.n == 2 and not trial.ways[0].fresh]
        twins = sum(len(trial.after) == 1 for trial in resampled)
        mean = sum(p * p for trial in resampled for p in trial.ways[0].law.values())
        n = len(trials)
        if twins <= mean or surprise(twins, mean, n) <= threshold(n, 1, self._risk):
            return None
        return Finding(
            f"Your two particles came out equal in {twins} of {n} tries. "
            f"Independent draws would in about {mean:.0f}.",
            Cause(
                "resampling-noisy",
                "Your resampling is noisier than independent draws. Does it happen twice?",
            ),
        )

    def is_as_good(self, belief: Distribution, trial: Trial) -> bool:
        """It is the law that the particles were drawn from, or their shares but for rounding.

        No rounding leaves a particle's state with no belief at all.
        """
        rounding = self._world.state_count / self._scene.particles
        is_rounded = total_variation(belief, normalized(trial.after)) <= rounding
        return (is_rounded and trial.after.keys() <= belief.keys()) or any(
            largest_difference(belief, way.law) <= 1e-9 for way in trial.ways
        )

    def remark(self, trial: Trial, way: Promise) -> None:
        """Note the departures in a trial that kept this promise."""
        if finding := self._unevenness(trial, way):
            self.notes.setdefault(Leniency.UNEVEN, (trial.criterion, finding))
        if way.departure:
            self.notes.setdefault(
                way.departure, (trial.criterion, f"{way.departure.value.capitalize()}.")
            )

    def pool(self, tally: Tally, call: Call, trial: Trial) -> None:
        """Add a trial, unless it has no single law. It still counts in n, which stays fixed."""
        way = trial.ways[0]
        is_whole = not self._joint or trial.n >= len(way.law)
        if len(trial.ways) > 1:
            tally.n += trial.n
        elif way.fresh and is_whole and _is_even(trial.after, way.law):
            # An even spread is right wherever its spare particles fall.
            tally.add(trial.after, normalized(trial.after), trial.n)
        else:
            self._add(tally, call, trial, way)

    def outlier(self, tally: Tally) -> Outlier | None:
        """The event that chance cannot explain, if there is one."""
        return tally.outlier(self._events, self._risk, self._leeway)

    def word(self, outlier: Outlier, tries: int = 1) -> str:
        """An outlier as a sentence."""
        over = f" (over {tries} tries)" if tries > 1 else ""
        return (
            f"{outlier.seen:,.0f} of your {outlier.n:,} particles{over} have "
            f"{self._name(outlier.event)}. About {outlier.expected:,.0f} should, "
            "and chance cannot explain the difference."
        )

    def _misplaced(self, count: float, event: Event) -> Finding:
        where = self._name(event)
        return Finding(f"{count:,.0f} of your particles have {where}, where none can be.")

    def _unevenness(self, trial: Trial, way: Promise) -> str | None:
        if not way.fresh or self._joint or _is_even(trial.after, way.law):
            return None
        counts = [trial.after.get(state, 0) for state in way.law]
        return (
            "Your particles are not spread evenly: the cells' counts go "
            f"from {min(counts):,.0f} to {max(counts):,.0f}."
        )

    def _add(self, tally: Tally, call: Call, trial: Trial, way: Promise) -> None:
        tally.add(trial.after, way.law, trial.n)
        if call.method == OBSERVE and not way.fresh:
            tally.event_slack += len(trial.before)
            tally.state_slack += len(trial.before) * bool(self._world.captured(call))

    def _name(self, event: Event) -> str:
        ghosts = self._world.ghosts
        return " and ".join(
            (f"ghost {i}" if self._joint else "the ghost")
            + (f" in {cell_name(cell, ghosts[i].jail)}" if cell else "")
            for i, cell in event
        ) + ("" if event[0][1] else " in one cell")


def _is_even(counts: Distribution, states: Distribution) -> bool:
    spread = [counts.get(state, 0) for state in states]
    return max(spread) - min(spread) <= 1
