"""Judges a particle filter, one call at a time.

The grader knows the student's particles before each call, so it can compute the exact
distribution that the particles after the call should follow. A mistake in one call therefore
does not count against the calls after it.
"""

from collections import defaultdict
from collections.abc import Container
from dataclasses import replace

from autograder.core.failure import Failure
from autograder.core.student import GARBLED
from autograder.editions.tracking_rules import Leniency, TrackingRules
from autograder.packs.rounding import digits_to_tell_apart
from autograder.packs.tracking.causes import cause
from autograder.packs.tracking.judge.bounds import Tally
from autograder.packs.tracking.judge.distributions import (
    Distribution,
    State,
    World,
    largest_difference,
    marginal,
    most_different_state,
    normalized,
    summed,
)
from autograder.packs.tracking.judge.expectations import Expectation, criterion_of, expectations
from autograder.packs.tracking.judge.failure_report import (
    CallResult,
    History,
    describe_state,
    work_by_hand,
)
from autograder.packs.tracking.judge.filter_runs import FailingCall, FilterRun, Snapshot
from autograder.packs.tracking.judge.particle_checks import Mismatch, ParticleChecks, Trial
from autograder.packs.tracking.scenes import ELAPSE, OBSERVE, START, Call


class ParticleJudge:
    """Follows one particle filter through all the repeats of one scene.

    A criterion is `excused` if it has failed already, or is to be left aside for another reason.
    Its calls are not judged. `risk` is the allowed probability of failing a right filter in this
    scene, and `leeway` multiplies the variance that is put down to chance.
    """

    def __init__(
        self,
        run: FilterRun,
        filter_index: int,
        world: World,
        rules: TrackingRules,
        *,
        risk: float,
        excused: Container[str],
        leeway: float,
    ) -> None:
        self._run = run
        self._scene = run.scene
        self._filter_index = filter_index
        self._world = world
        self._rules = rules
        self._excused = excused
        self._checks = ParticleChecks(run, world, rules, risk, leeway)
        self._previous_call = run.scene.calls()[0]
        self._counts_by_repeat: list[Distribution] = [{} for _ in range(run.scene.repeats)]
        """The particles of each repeat after the previous call."""
        self._scene_tallies: dict[str, Tally] = defaultdict(Tally)
        """For each criterion, the particles of all its calls so far."""
        self._latest_tallied: dict[str, FailingCall] = {}
        """For each criterion, the call to report if its tally turns out to be biased."""
        self.history = History(run.scene, world, run.joint, rules)
        self.tried: set[str] = set()
        """The criteria under which a call has been judged."""
        self.leniencies = self._checks.leniencies
        """For each leniency that was needed: the first criterion, and what was observed."""

    def can_judge(self, index: int) -> bool:
        """Return True, because a particle filter can answer any call: at worst, it restarts."""
        return True

    def judge(self, call: Call, snapshots: list[Snapshot]) -> None:
        """Raise a `Failure` if the scene's next call is wrong. Each repeat gives one snapshot."""
        trials = self._make_trials(call, snapshots)
        # The report's pictures add up all the repeats.
        yours = summed(pair for trial in trials for pair in trial.after.items())
        right = summed(pair for trial in trials for pair in trial.expected.distribution.items())
        self.history.results.append(CallResult(call, normalized(yours), normalized(right)))
        if not snapshots[0].supplied:  # A supplied state is the grader's work, not the student's.
            self._check_excused_trials(trials)
            if not self._is_exempt(call):
                self._check_particles([trial for trial in trials if self._is_informative(trial)])
        if "belief" not in self._excused:
            self._check_belief(trials[0], snapshots[0])  # Only the first repeat reports a belief.
        for trial in trials:
            self._counts_by_repeat[trial.repeat] = trial.after
        self._previous_call = call

    def finish(self) -> None:
        """Raise a `Failure` for a bias that shows only when all of the scene's calls are added."""
        for criterion, tally in self._scene_tallies.items():
            if mismatch := self._checks.check_tally(tally, "sum"):
                failing_call = replace(self._latest_tallied[criterion], symptom=mismatch.symptom)
                method = self._rules.spoken(failing_call.call.method, self._run.joint)
                where = f'all the calls of {method} in the scene "{self._scene.layout.name}":'
                raise Failure([where, mismatch.message], findings=failing_call)

    def call_without_result(self, call: Call, repeat: int) -> FailingCall:
        """Return the record of the scene's next call, which ended in an error in this repeat."""
        before = self._counts_by_repeat[repeat]
        expected = expectations(self._world, call, before, self._rules)[0]
        return FailingCall(
            self._run,
            self._filter_index,
            self._world,
            criterion_of(self._world, call, must_restart=expected.is_start),
            call,
            index=len(self.history.results),
            repeat=repeat,
            before=before,
            after=None,
        )

    def _make_trials(self, call: Call, snapshots: list[Snapshot]) -> list[Trial]:
        """Return a trial for each repeat that reached this call."""
        # With few particles, hundreds of repeats share a handful of different starting points.
        cached: dict[frozenset[tuple[State, float]], list[Expectation]] = {}
        trials = []
        for repeat, snapshot in enumerate(snapshots[: self._scene.repeats]):
            after = snapshot.particles
            if after is None or min(after.values(), default=1) < 1:
                raise Failure.of_error(GARBLED)  # The driver always sends counts of 1 or more.
            before = self._counts_by_repeat[repeat]
            key = frozenset(before.items())
            if key not in cached:
                cached[key] = expectations(self._world, call, before, self._rules)
            criterion = criterion_of(self._world, call, must_restart=cached[key][0].is_start)
            trials.append(Trial(call, repeat, criterion, before, after, cached[key]))
        return trials

    def _check_excused_trials(self, trials: list[Trial]) -> None:
        """Raise a `Failure` if an excused call leaves too little for later calls to be judged."""
        for trial in trials:
            if trial.criterion in self._excused and not self._leaves_enough_particles(trial):
                message = (
                    "Too few cells have a particle. "
                    "The other methods cannot be judged until this call works."
                )
                is_miscounted = trial.n != self._scene.particles
                mismatch = Mismatch(message, symptom="count" if is_miscounted else "")
                raise self._failure(trial, mismatch)

    def _leaves_enough_particles(self, trial: Trial) -> bool:
        """Return whether any particles are left and, after a start, whether they are spread out."""
        if not trial.after:
            return False
        if trial.call.method != START:
            return True
        floor = self._world.layout.floor
        cells_needed = 1 if self._scene.has_few_particles else len(floor) / 2
        return all(
            len(floor & marginal(trial.after, i).keys()) >= cells_needed
            for i in self._world.ghost_indices
        )

    def _is_exempt(self, call: Call) -> bool:
        """Return whether this is an `elapseTime` whose result a capture leaves open."""
        if call.method != ELAPSE:
            return False
        captured = self._world.captured(call)
        # In the turn of a capture, the game state already shows the capture to elapseTime,
        # which may use that knowledge or not.
        if captured != self._world.captured(self._previous_call):
            return True
        # Some editions do not say what a one-ghost filter's elapseTime does after the capture.
        return bool(captured) and not self._run.joint and not self._rules.moves_the_captured

    def _is_informative(self, trial: Trial) -> bool:
        """Return whether a trial can show anything beyond a failure that is already known."""
        if trial.criterion == "restart":
            # Code that gets a capture wrong would get it wrong in a restart too.
            if "capture" in self._excused and self._world.captured(trial.call):
                return False
            # Wrong weights need not all be 0 where the right ones are, and then no restart is due.
            if "weigh" in self._excused and self._may_have_resampled(trial):
                return False
        return trial.criterion not in self._excused

    def _may_have_resampled(self, trial: Trial) -> bool:
        """Return whether some ghost is only in cells that it had before, as after resampling."""
        if not trial.after:
            return False
        world = self._world
        free_ghosts = [i for i in world.ghost_indices if i not in world.captured(trial.call)]
        return any(
            marginal(trial.after, i).keys() <= marginal(trial.before, i).keys()
            for i in free_ghosts or world.ghost_indices
        )

    def _check_particles(self, trials: list[Trial]) -> None:
        """Raise a `Failure` if the trials of one call are wrong, singly or added together."""
        if not trials:
            return
        checks = self._checks
        call_tally = Tally()  # It adds up the repeats of this one call.
        for trial in trials:
            self.tried.add(trial.criterion)
            self._raise_if(checks.check_count(trial), trial)
            is_weighing = trial.call.method == OBSERVE and not trial.expected.is_start
            if is_weighing and "weigh" in self._excused:
                # The weights are known to be wrong, so only the captured ghosts can be judged.
                self._raise_if(checks.check_jails(trial), trial)
                continue
            self._raise_if(checks.check_fit(trial), trial)
            checks.add_to_tally(call_tally, trial)
            checks.add_to_tally(self._scene_tallies[trial.criterion], trial)
            self._latest_tallied[trial.criterion] = self._failing_call(trial)
        if call_tally.n:
            self._raise_if(checks.check_tally(call_tally, "sum", tries=len(trials)), trials[0])
        self._raise_if(checks.check_noise(trials), trials[0])

    def _check_belief(self, trial: Trial, snapshot: Snapshot) -> None:
        """Raise a `Failure` unless the belief gives each state its share of the particles."""
        self.tried.add("belief")
        failure = snapshot.belief_error or self._compare_belief(trial, snapshot)
        if failure is None:
            return
        failure.at(f"getBeliefDistribution(), after {self.history.describe_call(trial.call)}")
        criterion = "belief"
        # A stale belief still gives the shares of the particles from before the call.
        is_unchanged = largest_difference(snapshot.belief or {}, normalized(trial.before)) <= 1e-9
        if is_unchanged and trial.call.method != START and not snapshot.supplied:
            failure.cause = cause("belief-stale")
            if trial.call.method == ELAPSE:  # It was for elapseTime to update the belief.
                criterion = "move"
        # What failed is the step from the particles to the belief, so those are before and after.
        failure.findings = replace(
            self._failing_call(trial),
            criterion=criterion,
            before=trial.after,
            after=snapshot.belief,
        )
        raise failure

    def _compare_belief(self, trial: Trial, snapshot: Snapshot) -> Failure | None:
        """Return the failure of a wrong belief. A difference that is tolerated is only noted."""
        belief, shares = snapshot.belief or {}, normalized(trial.after)
        if largest_difference(belief, shares) <= 1e-9:
            return None
        state = most_different_state(belief, shares)
        actual, expected = belief.get(state, 0), shares.get(state, 0)
        digits = digits_to_tell_apart(actual, expected)
        message = (
            f"getBeliefDistribution() gives {actual:.{digits}g} to "
            f"{describe_state(self._world, state)}, which is not its share of the particles: "
            f"{expected:.{digits}g} of them are there."
        )
        if snapshot.is_unsteady:
            return Failure([message], cause("belief-unsteady"))
        is_tolerated = Leniency.UNSAMPLED in self._rules.tolerates
        if is_tolerated and self._checks.is_equivalent_belief(belief, trial):
            self.leniencies.setdefault(Leniency.UNSAMPLED, ("belief", message))
            return None
        return Failure([message])

    def _raise_if(self, mismatch: Mismatch | None, trial: Trial) -> None:
        if mismatch:
            raise self._failure(trial, mismatch)

    def _failure(self, trial: Trial, mismatch: Mismatch) -> Failure:
        """Return a trial's failure, with the arithmetic for the event that the mismatch names."""
        calculation = ""
        if mismatch.event:
            before, right = normalized(trial.before), trial.expected.distribution
            calculation = work_by_hand(
                self._world, trial.call, before, right, mismatch.event, trial.n
            )
        failure = self.history.failure(mismatch.message, calculation)
        failure.cause = mismatch.cause
        failure.findings = replace(self._failing_call(trial), symptom=mismatch.symptom)
        return failure

    def _failing_call(self, trial: Trial) -> FailingCall:
        """Return the record of a trial of the latest call."""
        return FailingCall(
            self._run,
            self._filter_index,
            self._world,
            trial.criterion,
            trial.call,
            index=len(self.history.results) - 1,
            repeat=trial.repeat,
            before=trial.before,
            after=trial.after,
        )
