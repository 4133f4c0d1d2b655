"""The check for particle filters: each call against its exact law."""

from collections import defaultdict
from collections.abc import Container
from dataclasses import dataclass, replace
from typing import NamedTuple

from autograder.checks.arithmetic import cell_name, state_name
from autograder.checks.bounds import Event, Objection, Tally, event_count, surprise, threshold
from autograder.checks.failure import Failure, Suspicion
from autograder.checks.laws import Measure, State, World, gap, project, summed, unit, worst_state
from autograder.checks.narrator import Narrator
from autograder.checks.promises import Promise, criterion_of, promises
from autograder.checks.student import GARBLED, Snapshot
from autograder.scenes import ELAPSE, OBSERVE, START, Call, Scene
from ghostbusters.distribution import total_variation
from ghostbusters.submission.edition import MISCOUNT, UNEVEN, UNSAMPLED, Edition


class Finding(NamedTuple):
    """What is wrong with some particles."""

    text: str
    cause: str | None = None
    """The misconception behind it, if that is plain."""
    about: str = ""
    """See `Suspicion.about`."""


@dataclass(frozen=True)
class Trial:
    """One call in one repeat."""

    before: Measure
    after: Measure
    ways: list[Promise]
    criterion: str
    repeat: int

    @property
    def n(self) -> int:
        """How many particles there are afterwards."""
        return round(sum(self.after.values()))


class ParticleJudge:
    """Follows one filter through all the repeats of one scene, a call at a time.

    Each call is judged on the student's own particles before it, so the calls of an `excused`
    criterion can be passed over. `leeway` multiplies the variance that chance is allowed.
    """

    def __init__(
        self,
        scene: Scene,
        world: World,
        edition: Edition,
        joint: bool,
        risk: float,
        excused: Container[str] = (),
        leeway: float = 1,
    ) -> None:
        self.narrator = Narrator(scene, world, joint, edition)
        self.tried: set[str] = set()
        self.notes: dict[str, tuple[str, str]] = {}
        """For each departure that was tolerated: its criterion, and what was seen."""
        self._scene, self._world, self._edition, self._joint = scene, world, edition, joint
        self._excused, self._leeway, calls = excused, leeway, scene.calls()
        self._previous = calls[0]
        self._before: list[Measure] = [{} for _ in range(scene.repeats)]
        self._whole_scene: dict[str, Tally] = defaultdict(Tally)
        self._latest: dict[str, Suspicion] = {}
        self._events = event_count(len(scene.layout.floor), len(world.ghosts))
        # A call is tested in each repeat, over the repeats, for noise, and within its scene.
        self._risk = risk / (len(calls) * (scene.repeats * (not scene.has_few_particles) + 3))

    def follows(self, index: int) -> bool:
        """A particle filter has a right answer to any call: at worst it starts again."""
        return True

    def judge(self, call: Call, runs: list[Snapshot]) -> None:
        """Raise a `Failure` if the particles after this call, in any repeat, are wrong."""
        trials = self._trials(call, runs)
        yours = unit(summed(pair for trial in trials for pair in trial.after.items()))
        right = unit(summed(pair for trial in trials for pair in trial.ways[0].law.items()))
        self.narrator.record(call, yours, right)
        if not runs[0].supplied:
            self._check_usable(call, trials)
            if self._is_judged(call):
                self._check(call, [one for one in trials if one.criterion not in self._excused])
        if "belief" not in self._excused:
            self._check_belief(call, trials[0], runs[0])
        self._before[: len(trials)] = [trial.after for trial in trials]
        self._previous = call

    def finish(self) -> None:
        """Raise a `Failure` for a bias that shows only over all of the scene's calls."""
        for criterion, tally in self._whole_scene.items():
            if objection := self._objection(tally):
                suspicion = replace(self._latest[criterion], about="sum")
                method = self.narrator.spoken(suspicion.call)
                where = f'In "{self._scene.layout.name}", over all the calls of {method}:'
                raise Failure([where, self._word(objection)], suspicion=suspicion)

    def suspicion(self, call: Call, repeat: int) -> Suspicion:
        """For the next call, which gave no result in this repeat."""
        before, index = self._before[repeat], len(self.narrator.history)
        restarts = promises(self._world, call, before, self._edition)[0].fresh
        criterion = criterion_of(self._world, call, restarts)
        return Suspicion(criterion, self._world, call, index, repeat, before, None)

    def _trials(self, call: Call, runs: list[Snapshot]) -> list[Trial]:
        known: dict[frozenset[tuple[State, float]], list[Promise]] = {}
        trials = []
        for repeat, (before, run) in enumerate(zip(self._before, runs, strict=False)):
            if run.particles is None or min(run.particles.values(), default=1) < 1:
                raise Failure.of_mishap(GARBLED)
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
                spread = (len(floor & project(trial.after, i).keys()) for i in self._world.slots)
                if not trial.after or min(spread) < least:
                    finding = "Too few cells have a particle. The rest needs a start that works."
                    about = "count" * (trial.n != self._scene.particles)
                    raise self._failure(call, trial, Finding(finding, about=about))

    def _is_judged(self, call: Call) -> bool:
        # In the turn of a capture, the state tells elapseTime of it. It may use that or not.
        news = self._world.captured(call) != self._world.captured(self._previous)
        return not (call.method == ELAPSE and (news or self._is_moot(call)))

    def _is_moot(self, call: Call) -> bool:
        """Where the next reading puts a lone captured ghost in jail, its move cannot matter."""
        is_lax = self._edition.none_means_jail and not self._edition.strict_moves
        return is_lax and not self._joint and bool(self._world.captured(call))

    def _check(self, call: Call, trials: list[Trial]) -> None:
        pooled = Tally()
        for trial in trials:
            self.tried.add(trial.criterion)
            if finding := self._count_fault(call, trial):
                raise self._failure(call, trial, finding)
            if call.method == OBSERVE and "weigh" in self._excused and not trial.ways[0].fresh:
                self._check_jails(call, trial)  # The free ghosts' weights have cost once already.
                continue
            faults = [self._broken(call, trial, way) for way in trial.ways]
            if faults[0] and all(faults):
                raise self._failure(call, trial, faults[0])
            self._remark(trial, trial.ways[faults.index(None)])
            for tally in pooled, self._whole_scene[trial.criterion]:
                self._pool(tally, call, trial)
            self._latest[trial.criterion] = self._suspicion(call, trial)
        if pooled.n and (objection := self._objection(pooled)):
            finding = Finding(self._word(objection, len(trials)), about="sum")
            raise self._failure(call, trials[0], finding)
        if trials and (finding := self._noise_fault(call, trials)):
            raise self._failure(call, trials[0], finding)

    def _count_fault(self, call: Call, trial: Trial) -> Finding | None:
        n, kept = self._scene.particles, round(sum(trial.before.values()))
        if trial.n == n or (call.method == ELAPSE and trial.n == kept):
            return None
        finding = f"You have {trial.n:,} particles, and should have exactly numParticles: {n:,}."
        states = len(self._world.layout.floor) ** len(self._world.ghosts)
        is_near = min(abs(trial.n - n), abs(trial.n - (kept or n))) <= states
        is_exact = len(trial.ways[0].law) == 1 or (self._joint and trial.n == states)
        harmless = trial.n and (is_near or is_exact)
        if harmless and MISCOUNT in self._edition.tolerates:
            self.notes.setdefault(MISCOUNT, (trial.criterion, finding))
            return None
        return Finding(finding, about="count")

    def _check_jails(self, call: Call, trial: Trial) -> None:
        if any(way.fresh for way in trial.ways):
            return
        for i in self._world.captured(call):
            for cell, count in project(trial.after, i).items():
                if cell != self._world.ghosts[i].jail:
                    raise self._failure(call, trial, self._misplaced(count, ((i, cell),)))

    def _broken(self, call: Call, trial: Trial, way: Promise) -> Finding | None:
        """How one trial breaks one promise, if it does."""
        for state, count in trial.after.items():
            if state not in way.law:
                return self._misplaced(count, tuple(enumerate(state)))
        if UNEVEN not in self._edition.tolerates and (finding := self._unevenness(trial, way)):
            return Finding(f"{finding} At a start or a restart, those may differ by at most 1.")
        for state, (fewest, most) in (way.room or {}).items():
            if not fewest <= trial.after.get(state, 0) <= most:
                return Finding(
                    f"{trial.after.get(state, 0):,.0f} of your particles have "
                    f"{self._name(tuple(enumerate(state)))}. If each makes one move of its own, "
                    f"there are from {fewest:,.0f} to {most:,.0f}.",
                    "Your particles do not each make one move of their own.",
                )
        if not self._scene.has_few_particles:
            tally = Tally()
            self._add(tally, call, trial, way)
            if objection := self._objection(tally):
                return Finding(self._word(objection), about="spread")
        return None

    def _objection(self, tally: Tally) -> Objection | None:
        return tally.objection(self._events, self._risk, self._leeway)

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

    def _remark(self, trial: Trial, way: Promise) -> None:
        """Note the departures in a trial that kept this promise."""
        if finding := self._unevenness(trial, way):
            self.notes.setdefault(UNEVEN, (trial.criterion, finding))
        if way.departure:
            self.notes.setdefault(
                way.departure, (trial.criterion, f"{way.departure.capitalize()}.")
            )

    def _pool(self, tally: Tally, call: Call, trial: Trial) -> None:
        """Add a trial, unless it has no single law. It still counts in n, which stays fixed."""
        way = trial.ways[0]
        is_whole = not self._joint or trial.n >= len(way.law)
        if len(trial.ways) > 1:
            tally.n += trial.n
        elif way.fresh and is_whole and _is_even(trial.after, way.law):
            # An even spread is right wherever its spare particles fall.
            tally.add(trial.after, unit(trial.after), trial.n)
        else:
            self._add(tally, call, trial, way)

    def _add(self, tally: Tally, call: Call, trial: Trial, way: Promise) -> None:
        tally.add(trial.after, way.law, trial.n)
        if call.method == OBSERVE and not way.fresh:
            tally.event_slack += len(trial.before)
            tally.state_slack += len(trial.before) * bool(self._world.captured(call))

    def _noise_fault(self, call: Call, trials: list[Trial]) -> Finding | None:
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
            "Your resampling is noisier than independent draws. Does it happen twice?",
        )

    def _check_belief(self, call: Call, trial: Trial, run: Snapshot) -> None:
        self.tried.add("belief")
        belief, shares, failure = run.belief or {}, unit(trial.after), run.unreadable
        if failure:
            failure.at(self.narrator.where(call))
        elif gap(belief, shares) > 1e-9:
            state = worst_state(belief, shares)
            finding = (
                f"getBeliefDistribution() gives {belief.get(state, 0):.6g} to "
                f"{state_name(self._world, state)}, which is not its share of the particles: "
                f"{shares.get(state, 0):.6g} of them are there."
            )
            if UNSAMPLED in self._edition.tolerates and self._is_as_good(belief, trial):
                self.notes.setdefault(UNSAMPLED, ("belief", finding))
                return
            failure = Failure([self.narrator.where(call), finding])
        else:
            return
        # Only a stale belief is elapseTime's fault.
        is_stale = call.method != START and gap(belief, unit(trial.before)) <= 1e-9
        criterion, index = "belief", len(self.narrator.history) - 1
        if is_stale and not run.supplied:
            criterion = "move" if call.method == ELAPSE else criterion
            failure.misconception = "Your belief is still that of the particles before the call."
        failure.suspicion = Suspicion(
            criterion, self._world, call, index, 0, trial.after, run.belief
        )
        raise failure

    def _is_as_good(self, belief: Measure, trial: Trial) -> bool:
        """It is the law that the particles were drawn from, or their shares but for rounding."""
        rounding = len(self._world.uniform()) / self._scene.particles
        return total_variation(belief, unit(trial.after)) <= rounding or any(
            gap(belief, way.law) <= 1e-9 for way in trial.ways
        )

    def _failure(self, call: Call, trial: Trial, finding: Finding) -> Failure:
        """The picture shows all the repeats together, and the arithmetic this one."""
        yours, right = unit(trial.after), trial.ways[0].law
        stray = [state for state in yours if state not in right]
        worst = stray[0] if stray else worst_state(yours, right)
        failure = self.narrator.failure(finding.text, unit(trial.before), yours, worst)
        failure.misconception = finding.cause
        failure.suspicion = replace(self._suspicion(call, trial), about=finding.about)
        return failure

    def _suspicion(self, call: Call, trial: Trial) -> Suspicion:
        index = len(self.narrator.history) - 1
        return Suspicion(
            trial.criterion, self._world, call, index, trial.repeat, trial.before, trial.after
        )

    def _word(self, objection: Objection, tries: int = 1) -> str:
        over = f" (over {tries} tries)" if tries > 1 else ""
        return (
            f"{objection.seen:,.0f} of your {objection.n:,} particles{over} have "
            f"{self._name(objection.event)}. About {objection.expected:,.0f} should, "
            "and chance cannot explain the difference."
        )

    def _name(self, event: Event) -> str:
        ghosts = self._world.ghosts
        return " and ".join(
            (f"ghost {i}" if self._joint else "the ghost")
            + (f" in {cell_name(cell, ghosts[i].jail)}" if cell else "")
            for i, cell in event
        ) + ("" if event[0][1] else " in one cell")


def could_be_drawn_from(counts: Measure, law: Measure) -> bool:
    """A far looser test than the one that decides marks, for telling slips apart."""
    tally = Tally()
    tally.add(counts, law, round(sum(counts.values())))
    is_law = abs(sum(law.values()) - 1) < 1e-9 and min(law.values()) >= 0
    return is_law and bool(counts) and not tally.objection(events=1, risk=0.01)


def _is_even(counts: Measure, states: Measure) -> bool:
    spread = [counts.get(state, 0) for state in states]
    return max(spread) - min(spread) <= 1
