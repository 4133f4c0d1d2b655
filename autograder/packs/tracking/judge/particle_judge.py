"""The check for particle filters: each call against its exact law."""

from collections import defaultdict
from collections.abc import Container
from dataclasses import replace

from autograder.core.failure import Cause, Failure
from autograder.core.student import GARBLED
from autograder.editions.tracking_rules import Leniency, TrackingRules
from autograder.packs.tracking.judge.arithmetic import state_name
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
from autograder.packs.tracking.judge.expectations import Promise, criterion_of, promises
from autograder.packs.tracking.judge.failure_report import History
from autograder.packs.tracking.judge.filter_runs import FailingCall, FilterRun, Snapshot
from autograder.packs.tracking.judge.particle_checks import Finding, ParticleTests, Trial
from autograder.packs.tracking.scenes import ELAPSE, OBSERVE, START, Call, Scene

_UNSTEADY = Cause(
    "belief-unsteady",
    "Your belief changes when it is asked for twice, though the particles stay as they are. "
    "Build it in a new distribution each time, from the particles alone.",
)


class ParticleJudge:
    """Follows one filter through all the repeats of one scene, a call at a time.

    Each call is judged on the student's own particles before it, so the calls of an `excused`
    criterion can be passed over.
    """

    place: tuple[FilterRun, int]

    def __init__(
        self,
        scene: Scene,
        world: World,
        edition: TrackingRules,
        joint: bool,
        risk: float,
        excused: Container[str] = (),
        leeway: float = 1,
    ) -> None:
        self.history = History(scene, world, joint, edition)
        self.tried: set[str] = set()
        self._tests = ParticleTests(scene, world, edition, joint, risk, leeway)
        self.notes = self._tests.notes
        self._scene, self._world, self._edition, self._joint = scene, world, edition, joint
        self._excused, self._previous = excused, scene.calls()[0]
        self._before: list[Distribution] = [{} for _ in range(scene.repeats)]
        self._whole_scene: dict[str, Tally] = defaultdict(Tally)
        self._latest: dict[str, FailingCall] = {}

    def follows(self, index: int) -> bool:
        """A particle filter has a right answer to any call: at worst it starts again."""
        return True

    def judge(self, call: Call, runs: list[Snapshot]) -> None:
        """Raise a `Failure` if the particles after this call, in any repeat, are wrong."""
        trials = self._trials(call, runs)
        yours = normalized(summed(pair for trial in trials for pair in trial.after.items()))
        right = normalized(summed(pair for trial in trials for pair in trial.ways[0].law.items()))
        self.history.record(call, yours, right)
        if not runs[0].supplied:
            self._check_usable(call, trials)
            if self._is_judged(call):
                self._check(call, [one for one in trials if self._counts(call, one)])
        if "belief" not in self._excused:
            self._check_belief(call, trials[0], runs[0])
        self._before[: len(trials)] = [trial.after for trial in trials]
        self._previous = call

    def finish(self) -> None:
        """Raise a `Failure` for a bias that shows only over all of the scene's calls."""
        for criterion, tally in self._whole_scene.items():
            if outlier := self._tests.outlier(tally):
                wrong_call = replace(self._latest[criterion], symptom="sum")
                method = self.history.spoken(wrong_call.call)
                where = f'In "{self._scene.layout.name}", over all the calls of {method}:'
                raise Failure([where, self._tests.word(outlier)], findings=wrong_call)

    def wrong_call(self, call: Call, repeat: int) -> FailingCall:
        """For the next call, which gave no result in this repeat."""
        before, index = self._before[repeat], len(self.history.calls)
        restarts = promises(self._world, call, before, self._edition)[0].fresh
        criterion = criterion_of(self._world, call, restarts)
        return FailingCall(*self.place, criterion, self._world, call, index, repeat, before, None)

    def _trials(self, call: Call, runs: list[Snapshot]) -> list[Trial]:
        known: dict[frozenset[tuple[State, float]], list[Promise]] = {}
        trials = []
        for repeat, (before, run) in enumerate(zip(self._before, runs, strict=False)):
            if run.particles is None or min(run.particles.values(), default=1) < 1:
                raise Failure.of_error(GARBLED)
            key = frozenset(before.items())
            if key not in known:
                known[key] = promises(self._world, call, before, self._edition)
            criterion = criterion_of(self._world, call, known[key][0].fresh)
            trials.append(Trial(before, run.particles, known[key], criterion, repeat))
        return trials

    def _check_usable(self, call: Call, trials: list[Trial]) -> None:
        """An excused call must still leave enough for the next to be judged on."""
        floor = self._world.layout.floor
        least = (1 if self._scene.has_few_particles else len(floor) / 2) * (call.method == START)
        for trial in trials:
            if trial.criterion in self._excused:
                spread = (
                    len(floor & marginal(trial.after, i).keys()) for i in self._world.ghost_indices
                )
                if not trial.after or min(spread) < least:
                    finding = "Too few cells have a particle. The rest needs a start that works."
                    about = "count" * (trial.n != self._scene.particles)
                    raise self._failure(call, trial, Finding(finding, about=about))

    def _is_judged(self, call: Call) -> bool:
        # In the turn of a capture, the state tells elapseTime of it. It may use that or not.
        news = self._world.captured(call) != self._world.captured(self._previous)
        is_jailed = not self._joint and self._world.captured(call)
        is_moot = is_jailed and not self._edition.moves_the_captured
        return not (call.method == ELAPSE and (news or is_moot))

    def _counts(self, call: Call, trial: Trial) -> bool:
        """Whether a trial can show more than a fault that has cost once already."""
        if trial.criterion == "restart":
            if "capture" in self._excused and self._world.captured(call):
                return False
            # Wrong weights need not all be 0 where the right ones are. Then no restart is due.
            if "weigh" in self._excused and trial.may_be_resampled(self._world, call):
                return False
        return trial.criterion not in self._excused

    def _check(self, call: Call, trials: list[Trial]) -> None:
        pooled = Tally()
        for trial in trials:
            self.tried.add(trial.criterion)
            if finding := self._tests.count_fault(call, trial):
                raise self._failure(call, trial, finding)
            if call.method == OBSERVE and "weigh" in self._excused and not trial.ways[0].fresh:
                # The free ghosts' weights have cost once already.
                if finding := self._tests.jail_fault(call, trial):
                    raise self._failure(call, trial, finding)
                continue
            faults = [self._tests.broken(call, trial, way) for way in trial.ways]
            if faults[0] and all(faults):
                raise self._failure(call, trial, faults[0])
            self._tests.remark(trial, trial.ways[faults.index(None)])
            for tally in pooled, self._whole_scene[trial.criterion]:
                self._tests.pool(tally, call, trial)
            self._latest[trial.criterion] = self._wrong_call(call, trial)
        if pooled.n and (outlier := self._tests.outlier(pooled)):
            finding = Finding(self._tests.word(outlier, len(trials)), about="sum")
            raise self._failure(call, trials[0], finding)
        if trials and (finding := self._tests.noise_fault(call, trials)):
            raise self._failure(call, trials[0], finding)

    def _check_belief(self, call: Call, trial: Trial, run: Snapshot) -> None:
        self.tried.add("belief")
        belief, shares, failure = run.belief or {}, normalized(trial.after), run.unreadable
        if failure:
            failure.at(self.history.where(call))
        elif largest_difference(belief, shares) > 1e-9:
            state = most_different_state(belief, shares)
            finding = (
                f"getBeliefDistribution() gives {belief.get(state, 0):.6g} to "
                f"{state_name(self._world, state)}, which is not its share of the particles: "
                f"{shares.get(state, 0):.6g} of them are there."
            )
            is_tolerated = Leniency.UNSAMPLED in self._edition.tolerates and not run.is_unsteady
            if is_tolerated and self._tests.is_as_good(belief, trial):
                self.notes.setdefault(Leniency.UNSAMPLED, ("belief", finding))
                return
            failure = Failure([self.history.where(call), finding])
            failure.cause = _UNSTEADY if run.is_unsteady else None
        else:
            return
        # Only a stale belief is elapseTime's fault.
        is_stale = (
            call.method != START and largest_difference(belief, normalized(trial.before)) <= 1e-9
        )
        criterion, index = "belief", len(self.history.calls) - 1
        if is_stale and not run.supplied:
            criterion = "move" if call.method == ELAPSE else criterion
            failure.cause = Cause(
                "belief-stale", "Your belief is still that of the particles before the call."
            )
        failure.findings = FailingCall(
            *self.place, criterion, self._world, call, index, 0, trial.after, run.belief
        )
        raise failure

    def _failure(self, call: Call, trial: Trial, finding: Finding) -> Failure:
        """The picture shows all the repeats together, and the arithmetic this one."""
        yours, right = normalized(trial.after), trial.ways[0].law
        stray = [state for state in yours if state not in right]
        worst = stray[0] if stray else most_different_state(yours, right)
        failure = self.history.failure(finding.text, normalized(trial.before), yours, worst)
        failure.cause = finding.cause
        failure.findings = replace(self._wrong_call(call, trial), symptom=finding.about)
        return failure

    def _wrong_call(self, call: Call, trial: Trial) -> FailingCall:
        index = len(self.history.calls) - 1
        return FailingCall(
            *self.place,
            trial.criterion,
            self._world,
            call,
            index,
            trial.repeat,
            trial.before,
            trial.after,
        )
