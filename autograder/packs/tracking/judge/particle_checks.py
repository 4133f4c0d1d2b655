"""The separate checks that the particles after one call must pass.

`ParticleJudge` decides which of these checks apply to a call. Each `check_` method returns a
`Mismatch` if the particles fail it, and None if they pass.

A leniency is something that our handout forbids and the student's edition tolerates. A check
passes particles that need one, and records it so that it becomes a note.
"""

from dataclasses import dataclass
from typing import NamedTuple

from autograder.core.failure import Cause
from autograder.editions.tracking_rules import Leniency, TrackingRules
from autograder.packs.tracking.causes import cause
from autograder.packs.tracking.judge.bounds import (
    Event,
    Tally,
    event_count,
    event_of,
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
from autograder.packs.tracking.judge.expectations import Expectation
from autograder.packs.tracking.judge.failure_report import (
    describe_event,
    describe_misplaced,
    describe_outlier,
    describe_uneven_start,
    describe_wrong_count,
)
from autograder.packs.tracking.judge.filter_runs import FilterRun, Symptom
from autograder.packs.tracking.scenes import ELAPSE, OBSERVE, Call
from ghostbusters.distribution import total_variation


class Mismatch(NamedTuple):
    """How some particles differ from what was expected. The judge makes a `Failure` of it."""

    message: str
    cause: Cause | None = None
    symptom: Symptom = ""
    event: Event | None = None
    """The event that the message names, if it gives that event's count in a single try."""


@dataclass(frozen=True)
class Trial:
    """One call in one repeat of a scene, with the particle counts before and after it."""

    call: Call
    repeat: int
    criterion: str
    before: Distribution
    after: Distribution
    expectations: list[Expectation]
    """The right results, of which the particles must fit at least one."""

    @property
    def n(self) -> int:
        """Return the number of particles after the call."""
        return particle_count(self.after)

    @property
    def expected(self) -> Expectation:
        """Return the usual right result."""
        return self.expectations[0]


class ParticleChecks:
    """Checks the trials of one filter in one scene.

    `risk` is the allowed probability that a right filter fails any check in the scene. `leeway`
    multiplies the variance that is put down to chance.
    """

    def __init__(
        self, run: FilterRun, world: World, rules: TrackingRules, risk: float, leeway: float
    ) -> None:
        scene = run.scene
        self._scene = scene
        self._joint = run.joint
        self._world = world
        self._rules = rules
        self._leeway = leeway
        self._event_count = event_count(len(scene.layout.floor), len(world.ghosts))
        # Each call is tested over all its repeats, for noise, and as part of the whole scene.
        # With enough particles, it is also tested in each repeat by itself.
        tests_per_call = 3 if scene.has_few_particles else 3 + scene.repeats
        self._risk_per_test = risk / (len(scene.calls()) * tests_per_call)
        self.leniencies: dict[Leniency, tuple[str, str]] = {}
        """For each leniency that was needed: the first criterion, and what was observed."""

    def check_count(self, trial: Trial) -> Mismatch | None:
        """Check the number of particles. A miscount that the edition tolerates is only noted."""
        wanted, count_before = self._scene.particles, particle_count(trial.before)
        is_elapse = trial.call.method == ELAPSE
        # An elapseTime that keeps a wrong number of particles is not to blame for that number.
        if trial.n == wanted or (is_elapse and trial.n == count_before):
            return None
        message = describe_wrong_count(trial.n, wanted)
        if Leniency.MISCOUNT in self._rules.tolerates and self._is_harmless_miscount(trial):
            self.leniencies.setdefault(Leniency.MISCOUNT, (trial.criterion, message))
            return None
        return Mismatch(message, symptom="count")

    def _is_harmless_miscount(self, trial: Trial) -> bool:
        """Return whether a wrong number of particles leaves the filter working as it should."""
        wanted, count_before = self._scene.particles, particle_count(trial.before)
        if not trial.n:
            return False
        state_count = self._world.state_count
        # The call may have aimed at numParticles, or at the number of particles that it was given.
        error = min(abs(trial.n - wanted), abs(trial.n - (count_before or wanted)))
        if error <= state_count:
            # Rounding each state's share explains that much, but an elapse that keeps losing
            # particles runs out of them.
            is_running_out = trial.call.method == ELAPSE and trial.n < min(count_before, wanted / 2)
            return not is_running_out
        # If only one state is possible, any number of particles gives the same belief. And a
        # joint start may make one particle for each tuple of cells, whatever numParticles is.
        is_certain = len(trial.expected.distribution) == 1
        is_one_per_tuple = self._joint and trial.n == state_count
        return is_certain or is_one_per_tuple

    def check_jails(self, trial: Trial) -> Mismatch | None:
        """Check only that each captured ghost is in its jail, wherever the other ghosts are."""
        if any(expectation.is_start for expectation in trial.expectations):
            return None  # The filter may have restarted, which has its own rule for the jails.
        world = self._world
        for i in world.captured(trial.call):
            for cell, count in marginal(trial.after, i).items():
                if cell != world.ghosts[i].jail:
                    event = ((i, cell),)
                    return Mismatch(describe_misplaced(world, count, event), event=event)
        return None

    def check_fit(self, trial: Trial) -> Mismatch | None:
        """Check that the particles fit at least one right result, and note any leniency it needs.

        If they fit none, the mismatch with the usual result is returned.
        """
        mismatches = []
        for expectation in trial.expectations:
            mismatch = self._compare(trial, expectation)
            if mismatch is None:
                self._note_leniencies(trial, expectation)
                return None
            mismatches.append(mismatch)
        return mismatches[0]

    def _compare(self, trial: Trial, expectation: Expectation) -> Mismatch | None:
        """Return how the particles of one trial differ from one right result, if they do."""
        for state, count in trial.after.items():
            if state not in expectation.distribution:
                event = event_of(state)
                return Mismatch(describe_misplaced(self._world, count, event), event=event)
        if Leniency.UNEVEN not in self._rules.tolerates and self._is_uneven(trial, expectation):
            cell_counts = _counts_by_state(trial, expectation)
            return Mismatch(describe_uneven_start(cell_counts, is_failure=True))
        for state, (fewest, most) in (expectation.count_limits or {}).items():
            count = trial.after.get(state, 0)
            if not fewest <= count <= most:
                placement = describe_event(self._world, event_of(state))
                message = (
                    f"{count:,.0f} of your particles have {placement}. If each particle makes "
                    f"one move of its own, that number is between {fewest:,.0f} and {most:,.0f}."
                )
                return Mismatch(message, cause("moves-not-their-own"))
        if self._scene.has_few_particles:
            return None  # So few particles are tested only when many trials are added together.
        tally = Tally()
        self._add_draws(tally, trial, expectation)
        return self.check_tally(tally, "spread")

    def _is_uneven(self, trial: Trial, expectation: Expectation) -> bool:
        """Return whether a start should be even, as a single ghost's must be, and is not."""
        return expectation.is_start and not self._joint and not _is_even(trial, expectation)

    def _note_leniencies(self, trial: Trial, expectation: Expectation) -> None:
        if self._is_uneven(trial, expectation):
            cell_counts = _counts_by_state(trial, expectation)
            observation = describe_uneven_start(cell_counts, is_failure=False)
            self.leniencies.setdefault(Leniency.UNEVEN, (trial.criterion, observation))
        if leniency := expectation.leniency:
            observation = f"{leniency.value.capitalize()}."
            self.leniencies.setdefault(leniency, (trial.criterion, observation))

    def check_noise(self, trials: list[Trial]) -> Mismatch | None:
        """Check that a resampler with two particles is no noisier than independent draws.

        Two independent draws are equal with probability Σp². Noisier draws are equal more often.
        """
        call = trials[0].call
        if call.method != OBSERVE or self._scene.particles != 2 or self._world.captured(call):
            return None
        resampled = [trial for trial in trials if trial.n == 2 and not trial.expected.is_start]
        equal_pairs = sum(len(trial.after) == 1 for trial in resampled)  # Both are in one state.
        mean = sum(p * p for trial in resampled for p in trial.expected.distribution.values())
        tries = len(trials)
        limit = threshold(tries, events=1, risk=self._risk_per_test)
        if equal_pairs <= mean or surprise(equal_pairs, mean, tries) <= limit:
            return None
        message = (
            f"Your two particles came out equal in {equal_pairs} of {tries} tries. "
            f"Independent draws would be equal in about {mean:.0f}."
        )
        return Mismatch(message, cause("resampling-noisy"))

    def check_tally(self, tally: Tally, symptom: Symptom, tries: int = 1) -> Mismatch | None:
        """Check that chance can explain the counts in a tally, which covers `tries` repeats."""
        outlier = tally.outlier(self._event_count, self._risk_per_test, self._leeway)
        if outlier is None:
            return None
        event = outlier.event if tries == 1 else None
        return Mismatch(describe_outlier(self._world, outlier, tries), symptom=symptom, event=event)

    def add_to_tally(self, tally: Tally, trial: Trial) -> None:
        """Add a trial to a tally of many trials."""
        expected = trial.expected
        if len(trial.expectations) > 1:
            # With several right results there is no single expected count. The particles still
            # add to n, because the bound needs an n that does not depend on earlier draws.
            tally.n += trial.n
            return
        # With fewer particles than tuples, any distinct tuples look even, however biased they are.
        may_spread_evenly = not self._joint or trial.n >= len(expected.distribution)
        if expected.is_start and may_spread_evenly and _is_even(trial, expected):
            # An even spread is right wherever its spare particles fall, so it counts as expected.
            tally.add(trial.after, normalized(trial.after), trial.n)
        else:
            self._add_draws(tally, trial, expected)

    def _add_draws(self, tally: Tally, trial: Trial, expectation: Expectation) -> None:
        """Add a trial's particles, with the slack that systematic resampling needs.

        That method rounds the count of each distinct old particle up or down. An event that
        covers many of them can be off by almost 1 for each, and the slack excuses that much.
        """
        tally.add(trial.after, expectation.distribution, trial.n)
        if trial.call.method == OBSERVE and not expectation.is_start:
            distinct_particles = len(trial.before)
            tally.event_slack += distinct_particles
            if self._world.captured(trial.call):  # Jailing merges many old states into one.
                tally.state_slack += distinct_particles

    def is_equivalent_belief(self, belief: Distribution, trial: Trial) -> bool:
        """Return whether a belief is as good as the particles' shares, which it does not equal.

        It may be those shares up to rounding, or the distribution that the particles were drawn
        from. Rounding never explains a belief of 0 in a state that has particles.
        """
        rounding = self._world.state_count / self._scene.particles
        is_close = total_variation(belief, normalized(trial.after)) <= rounding
        if is_close and trial.after.keys() <= belief.keys():
            return True
        return any(
            largest_difference(belief, expectation.distribution) <= 1e-9
            for expectation in trial.expectations
        )


def _counts_by_state(trial: Trial, expectation: Expectation) -> list[float]:
    """Return the number of particles in each state that the expectation allows."""
    return [trial.after.get(state, 0) for state in expectation.distribution]


def _is_even(trial: Trial, expectation: Expectation) -> bool:
    """Return whether the numbers of particles in the allowed states differ by at most 1."""
    counts = _counts_by_state(trial, expectation)
    return max(counts) - min(counts) <= 1
