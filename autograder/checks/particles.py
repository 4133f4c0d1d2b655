"""The check for particle filters: each call against its exact law."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import product

from autograder.checks.bounds import Event, Objection, Tally, event_count, surprise, threshold
from autograder.checks.failure import Failure
from autograder.checks.laws import Measure, State, World, gap, project, summed, unit
from autograder.checks.misconceptions import slips
from autograder.checks.narrator import Narrator
from autograder.checks.promises import Promise, promises
from autograder.checks.student import GARBLED, Snapshot
from autograder.scenes import ELAPSE, OBSERVE, START, Call, Scene
from ghostbusters.submission.edition import Edition

Finding = tuple[str, str | None]
"""What is wrong, and the misconception behind it if that is plain."""


@dataclass(frozen=True)
class Trial:
    """One call in one repeat."""

    before: Measure
    after: Measure
    ways: list[Promise]

    @property
    def n(self) -> int:
        """How many particles there are afterwards."""
        return round(sum(self.after.values()))


class ParticleJudge:
    """Follows one filter through all the repeats of one scene, a call at a time."""

    def __init__(self, scene: Scene, world: World, edition: Edition, joint: bool, risk: float):
        self.narrator = Narrator(scene, world, joint)
        self._scene, self._world, self._edition, self._joint = scene, world, edition, joint
        calls = scene.calls()
        self._first = self._previous = calls[0]
        self._before: list[Measure] = [{} for _ in range(scene.repeats)]
        self._whole_scene: dict[str, Tally] = defaultdict(Tally)
        self._events = event_count(len(scene.layout.floor), len(world.ghosts))
        # A call is tested in each repeat, over the repeats, for noise, and within its scene.
        self._risk = risk / (len(calls) * (scene.repeats * (not scene.has_few_particles) + 3))

    def follows(self, call: Call) -> bool:
        """A particle filter has a right answer to any call: at worst it starts again."""
        return True

    def judge(self, call: Call, runs: list[Snapshot]) -> None:
        """Raise a `Failure` if the particles after this call, in any repeat, are wrong."""
        trials = self._trials(call, runs)
        yours = unit(summed(pair for trial in trials for pair in trial.after.items()))
        right = unit(summed(pair for trial in trials for pair in trial.ways[0].law.items()))
        self.narrator.record(call, yours, right)
        if call.method == START and self._scene.mode != "observe":
            self._check_usable(trials)
        elif self._is_judged(call) and (
            finding := self._fault(call, trials) or self._belief_fault(call, runs[0])
        ):
            raise self.narrator.failure(*finding, self._suspects(call, trials))
        self._before[: len(trials)] = [trial.after for trial in trials]
        self._previous = call

    def finish(self) -> None:
        """Raise a `Failure` for a bias that shows only over all of the scene's calls."""
        for method, tally in self._whole_scene.items():
            if objection := tally.objection(self._events, self._risk):
                where = f'In "{self._scene.layout.name}", over all the calls of {method}:'
                partners = self.narrator.is_partners(method)
                raise Failure([where, self._word(objection)], in_partner=partners)

    def _trials(self, call: Call, runs: list[Snapshot]) -> list[Trial]:
        known: dict[frozenset[tuple[State, float]], list[Promise]] = {}
        trials = []
        for before, run in zip(self._before, runs, strict=False):
            if run.particles is None or min(run.particles.values(), default=1) < 1:
                raise Failure.of_mishap(GARBLED)
            key = frozenset(before.items())
            if key not in known:
                known[key] = promises(self._world, call, before, self._edition)
            trials.append(Trial(before, run.particles, known[key]))
        return trials

    def _check_usable(self, trials: list[Trial]) -> None:
        """An elapse question works from a faulty start too, if it leaves enough to judge."""
        floor = self._world.layout.floor
        least = 1 if self._scene.has_few_particles else len(floor) / 2
        for trial, i in product(trials, self._world.slots):
            if len(floor & project(trial.after, i).keys()) < least:
                finding = "Too few cells have a particle. elapseTime needs a start that works."
                raise self.narrator.failure(finding, None, [])

    def _is_judged(self, call: Call) -> bool:
        # In the turn of a capture, the state tells elapseTime of it. It may use that or not.
        news = self._world.captured(call) != self._world.captured(self._previous)
        return not (call.method == ELAPSE and news)

    def _fault(self, call: Call, trials: list[Trial]) -> Finding | None:
        pooled = Tally()
        for trial in trials:
            sizes = {self._scene.particles}
            if call.method == ELAPSE:
                sizes.add(round(sum(trial.before.values())))
            if trial.n not in sizes:
                return (
                    f"You have {trial.n:,} particles, and should have {self._scene.particles:,}.",
                    "Your filter does not keep exactly numParticles particles.",
                )
            faults = [self._broken(call, trial, way) for way in trial.ways]
            if all(faults):
                return faults[0]
            for tally in pooled, self._whole_scene[call.method]:
                self._pool(tally, call, trial)
        if objection := pooled.objection(self._events, self._risk):
            return self._word(objection, len(trials)), self._by_shape(call, trials[0])
        return self._noise_fault(call, trials)

    def _broken(self, call: Call, trial: Trial, way: Promise) -> Finding | None:
        """How one trial breaks one promise, if it does."""
        for state, count in trial.after.items():
            if state not in way.law:
                place = self._name(tuple(enumerate(state)))
                return f"{count:,.0f} of your particles have {place}, where none can be.", None
        if way.fresh and not self._joint and not _is_even(trial.after, way.law):
            counts = [trial.after.get(state, 0) for state in way.law]
            return (
                f"The cells hold from {min(counts):,.0f} to {max(counts):,.0f} particles each. "
                "At a start or a restart, those counts may differ by at most 1.",
                "Your particles are not spread evenly.",
            )
        for state, (fewest, most) in (way.room or {}).items():
            if not fewest <= trial.after.get(state, 0) <= most:
                return (
                    f"{trial.after.get(state, 0):,.0f} of your particles have "
                    f"{self._name(tuple(enumerate(state)))}. If each makes one move, "
                    f"there are from {fewest:,.0f} to {most:,.0f}.",
                    "Your particles do not each make one move of their own.",
                )
        if not self._scene.has_few_particles:
            tally = Tally()
            self._add(tally, call, trial, way)
            if objection := tally.objection(self._events, self._risk):
                return self._word(objection), self._by_shape(call, trial)
        return None

    def _pool(self, tally: Tally, call: Call, trial: Trial) -> None:
        """Add a trial, unless it has no single law. It still counts in n, which stays fixed."""
        way = trial.ways[0]
        evenly = way.fresh and (
            not self._joint or (trial.n >= len(way.law) and _is_even(trial.after, way.law))
        )
        if len(trial.ways) > 1:
            tally.n += trial.n
        elif evenly:  # An even spread is right wherever its spare particles fall.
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
        resampled = [trial for trial in trials if not trial.ways[0].fresh]
        twins = sum(len(trial.after) == 1 for trial in resampled)
        mean = sum(p * p for trial in resampled for p in trial.ways[0].law.values())
        n = len(trials)
        if twins <= mean or surprise(twins, mean, n) <= threshold(n, 1, self._risk):
            return None
        return (
            f"Your two particles came out equal in {twins} of {n} tries. "
            f"Independent draws would in about {mean:.0f}.",
            "Your resampling is noisier than independent draws. Does it happen twice?",
        )

    def _belief_fault(self, call: Call, run: Snapshot) -> Finding | None:
        belief, shares = run.belief or {}, unit(run.particles or {})
        if gap(belief, shares) <= 1e-9:
            return None
        if call.method == ELAPSE and gap(belief, unit(self._before[0])) > 1e-9:
            return None  # Only a stale belief is elapseTime's fault. The rest is the partner's.
        state = max(sorted(shares | belief), key=lambda s: abs(belief.get(s, 0) - shares.get(s, 0)))
        return (
            f"getBeliefDistribution() gives {belief.get(state, 0):.6g} to "
            f"{self._name(tuple(enumerate(state)))}, and {shares.get(state, 0):.6g} of your "
            "particles are there.",
            "Your belief is not each state's share of the particles.",
        )

    def _suspects(self, call: Call, trials: list[Trial]) -> list[str]:
        """The slips that fit the first result far better than the right law does."""
        trial = trials[0]
        if self._scene.has_few_particles or could_be_drawn_from(trial.after, trial.ways[0].law):
            return []
        results = slips(self._world, call, unit(trial.before), self._first)
        fitting = [name for name in results if could_be_drawn_from(trial.after, results[name])]
        return sorted(fitting, key=lambda name: round(gap(unit(trial.after), results[name]), 9))

    def _by_shape(self, call: Call, trial: Trial) -> str | None:
        states = len(trial.ways[0].law)
        if call.method == START:
            return "Your start favours some tuples. Does it take the first ones of a list?"
        smallest = min(trial.before.values())
        in_clumps = min(trial.after.values()) >= smallest >= 20 and len(trial.after) < states
        if call.method == ELAPSE and in_clumps:
            return "Particles in the same state all make the same move. Each needs its own draw."
        return None

    def _word(self, objection: Objection, tries: int = 1) -> str:
        over = f" (over {tries} tries)" if tries > 1 else ""
        return (
            f"{objection.seen:,.0f} of your {objection.n:,} particles{over} have "
            f"{self._name(objection.event)}. About {objection.expected:,.0f} should, "
            "and chance cannot explain the difference."
        )

    def _name(self, event: Event) -> str:
        if not self._joint:
            return f"the ghost at {event[0][1]}"
        if event[0][1] is None:
            return f"ghosts {event[0][0] + 1} and {event[1][0] + 1} in one cell"
        return " and ".join(f"ghost {i + 1} at {cell}" for i, cell in event)


def could_be_drawn_from(counts: Measure, law: Measure) -> bool:
    """A far looser test than the one that decides marks, for telling slips apart."""
    tally = Tally()
    tally.add(counts, law, round(sum(counts.values())))
    is_law = abs(sum(law.values()) - 1) < 1e-9
    return is_law and bool(counts) and not tally.objection(events=1, risk=0.01)


def _is_even(counts: Measure, states: Measure) -> bool:
    spread = [counts.get(state, 0) for state in states]
    return max(spread) - min(spread) <= 1
