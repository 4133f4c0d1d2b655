"""Taking a student's filter through a question's scenes, so that a bug costs once.

The student's own methods are always tried first. Once a criterion is known to be wrong, be it
this question's or another's, the grader makes those calls itself and supplies their results.
"""

from collections.abc import Set
from dataclasses import replace
from itertools import islice

from autograder.core.exam import Exam
from autograder.core.failure import Failure
from autograder.editions.tracking_rules import Leniency, rules_of
from autograder.packs.tracking.judge import derived_scenes as derived
from autograder.packs.tracking.judge.bounds import FALSE_ALARM
from autograder.packs.tracking.judge.distributions import Distribution, World, particle_count
from autograder.packs.tracking.judge.exact_judge import ExactJudge
from autograder.packs.tracking.judge.expectations import course, possible_part
from autograder.packs.tracking.judge.filter_runs import FailingCall, FilterRun
from autograder.packs.tracking.judge.notes import HARMLESS, Notes
from autograder.packs.tracking.judge.particle_judge import ParticleJudge
from autograder.packs.tracking.scenes import ELAPSE, FILTER_QUESTIONS, OBSERVE, START, Scene

# Four particle questions, and the greedy one for the chance that a right agent runs out of turns.
_RISK_OF_A_QUESTION = FALSE_ALARM / 5
_CRITERIA_OF = {START: {"start"}, OBSERVE: {"weigh", "capture", "restart"}, ELAPSE: {"move"}}
_APART = (
    "Each of your two methods is right when the grader does the other's work. "
    "So one of them leaves the filter in a form that the other does not expect."
)
_CROWD = 8
_THIN_TURNS = 12


class Fault(Exception):
    """A failure, with its failing call."""

    def __init__(self, failure: Failure, call: FailingCall) -> None:
        self.failure, self.wrong_call, self.run = failure, call, call.run
        self.criterion, self.step = call.criterion, call.step


def check_filter(exam: Exam) -> str:
    """Give each criterion its verdict."""
    scenes = exam.suite.scenes_for(exam.name)
    check = _FilterCheck(exam, _RISK_OF_A_QUESTION / (len(scenes) + derived.MOST_DERIVED))
    if FILTER_QUESTIONS[exam.name].joint and "move" in exam.verdicts:
        scenes += derived.all_alike(scenes, rules_of(exam.edition).model)
    scenes = [scene for scene in scenes if exam.wants(scene.layout.name)]
    if not rules_of(exam.edition).hears_impossible:
        scenes = [possible_part(scene, rules_of(exam.edition).model) for scene in scenes]
    for scene in scenes:
        check.judge_scene(scene)
    check.follow_up(is_asked=not scenes)
    check.close()
    calls = sum(len(scene.calls()) * scene.repeats for scene in scenes)
    return f"Right in all {calls:,} calls, over {len(scenes)} scenes."


class _FilterCheck:
    """What is known so far, from one scene to the next."""

    def __init__(self, exam: Exam, risk: float) -> None:
        self._exam, self._risk, self._kind = exam, risk, FILTER_QUESTIONS[exam.name]
        self._own = exam.verdicts.keys()
        self._wrong: dict[str, Fault] = {}
        """The first fault of each criterion, the question's own or not."""
        self._notes = Notes(exam)
        self._can_supply = True

    def judge_scene(self, scene: Scene) -> None:
        """Judge all that can be judged in one scene."""
        # A handful of particles shows a slight bias, at the price of hundreds of repeats.
        in_doubt = (self._own & {"start", "weigh", "move"}) - self._wrong.keys()
        if scene.has_few_particles and (Leniency.HANDFUL in self._notes or not in_doubt):
            return
        self._clear(scene, set())
        if Leniency.MISCOUNT in self._notes and self._kind.joint and scene.mode != "turns":
            self._clear(scene, {"start"})  # One particle a tuple can be too few to show a bias.

    def follow_up(self, is_asked: bool) -> None:
        """Settle what the suite's scenes left in doubt, or run the scene that is asked for."""
        exam, joint = self._exam, self._kind.joint
        if not self._kind.particles:
            return
        mode, turns = ("elapse", _THIN_TURNS) if "move" in self._own else ("observe", 2)
        thin = derived.thinly_spread(exam.name, joint, mode, turns)
        in_doubt = self._notes.may_matter(*self._own & {"move", "weigh", "belief"})
        if exam.wants(thin.layout.name) and (is_asked or (in_doubt and not exam.failures)):
            self._clear(thin, {"start"})
        if "restart" in self._own:
            scene, restart = derived.no_particle_fits(exam.name, joint), exam.verdicts["restart"]
            in_doubt = bool(exam.failures) and not (restart.tried or restart.failure)
            if exam.wants(scene.layout.name) and (is_asked or in_doubt):
                self._clear(scene, set())
        if "start" in self._own and not joint and self._notes.may_matter("start"):
            self._notes.try_a_large_maze()

    def close(self) -> None:
        """If another question's fault left nothing to judge, this one cannot pass either."""
        verdicts = self._exam.verdicts.values()
        if self._wrong and not any(verdict.tried or verdict.failure for verdict in verdicts):
            self._exam.abandon(self._located(next(iter(self._wrong.values()))))
        for verdict in verdicts:
            if verdict.failure:
                verdict.chargeable_notes.clear()  # They may call the same mistake harmless.
        if any(_began_miscounted(self._wrong[name]) for name in self._own & self._wrong.keys()):
            self._notes.doubt_the_count()
        self._notes.mention_faulty_tools()

    def _clear(self, scene: Scene, excused: Set[str]) -> None:
        """Run a scene again and again, each time with one more fault out of the way."""
        while fault := self._fault_in(scene, self._wrong.keys() | excused):
            if self._exam.student.gone:
                self._charge(fault)
            if fault.criterion in self._wrong or self._is_tolerated(fault):
                return
            self._wrong[fault.criterion] = fault
            if fault.criterion in self._own:
                self._charge(fault)

    def _fault_in(self, scene: Scene, wrong: Set[str]) -> Fault | None:
        """The first fault. In whole turns, each method is then tried without the other."""
        fault = self._try(scene, wrong)
        if not fault or self._exam.student.gone:
            return fault
        if scene.mode != "turns" or fault.criterion in ("start", "belief"):
            return fault
        other = OBSERVE if "move" in self._own else ELAPSE
        alone = self._try(scene, wrong | _CRITERIA_OF[other])
        if alone or not self._can_supply:
            return alone if self._can_supply else fault
        # A fault of observe's own can be rare, or need a restart that supplied states never bring.
        often = replace(scene, repeats=scene.repeats * (20 if scene.particles else 1))
        is_suspect = fault.criterion == "restart" or wrong & _CRITERIA_OF[OBSERVE]
        if "turns" in self._own and not (is_suspect or self._try(often, wrong | {"move"})):
            fault.criterion = "turns"
            fault.failure.messages.append(_APART)
        return fault if fault.criterion == "turns" or fault.criterion not in self._own else None

    def _try(self, scene: Scene, excused: Set[str]) -> Fault | None:
        """One run. Where noise is tolerated, more particles tell it from a bias, which grows."""
        fault = self._run(scene, excused)
        if (
            not fault
            or Leniency.NOISY not in rules_of(self._exam.edition).tolerates
            or scene.has_few_particles
        ):
            return fault
        repeats = {"spread": 1, "sum": scene.repeats}.get(fault.wrong_call.about)
        if not repeats or fault.wrong_call.call.method != OBSERVE:
            return fault
        crowded = replace(scene, particles=scene.particles * _CROWD, repeats=repeats)
        again = self._run(crowded, excused, leeway=_CROWD / 2)
        if again and again.step <= fault.step:
            return fault
        self._notes.add(Leniency.NOISY, fault.criterion, f"Your {Leniency.NOISY.value}. {HARMLESS}")
        return again

    def _run(self, scene: Scene, excused: Set[str], leeway: float = 1) -> Fault | None:
        exam, joint = self._exam, self._kind.joint
        worlds = World.of_scene(scene, joint, rules_of(exam.edition).model)
        risk = self._risk / len(worlds)
        judges = [
            ParticleJudge(scene, world, rules_of(exam.edition), joint, risk, excused, leeway)
            if self._kind.particles
            else ExactJudge(scene, world, rules_of(exam.edition))
            for world in worlds
        ]
        lenient = scene.has_few_particles and Leniency.HANDFUL in rules_of(exam.edition).tolerates
        borrowed = [m for m, its in _CRITERIA_OF.items() if lenient or its.isdisjoint(self._own)]
        run = FilterRun(
            exam.student, scene, joint, self._supplies(scene, worlds, excused), borrowed
        )
        for index, judge in enumerate(judges):
            judge.place = run, index
        try:
            self._judge(run, judges)
        except Fault as fault:
            return fault
        finally:
            for judge in judges:
                self._credit(judge, scene)
        return None

    def _supplies(
        self, scene: Scene, worlds: list[World], excused: Set[str]
    ) -> dict[int, Distribution]:
        """The right belief after each excused step, and the state that the scene places."""
        needed = None if excused - {"start", "belief"} else len(excused & {"start"})
        placed = {1: {scene.state: 1.0}} if isinstance(scene, derived.Placed) else {}
        return {
            index * len(worlds) + i: belief
            for i, world in enumerate(worlds)
            for index, (criterion, belief) in enumerate(
                islice(
                    course(world, scene.calls(), rules_of(self._exam.edition), scene.particles > 0),
                    needed,
                )
            )
            if criterion in excused and not (placed and index)
        } | placed

    def _judge(self, run: FilterRun, judges: list[ExactJudge | ParticleJudge]) -> None:
        calls, (snapshots, reply) = run.scene.calls(), run.snapshots()
        steps = len(calls) * len(judges)
        self._can_supply &= all(snapshots[s].supplied for s in run.supplied if s < len(snapshots))
        last_repeat, last_step = divmod(len(snapshots), steps)
        i = 0
        try:
            for step in range(steps):
                index, i = divmod(step, len(judges))
                if not judges[i].follows(index):
                    return
                if reply.mishap and step == last_step:
                    reply.mishap.findings = judges[i].wrong_call(calls[index], last_repeat)
                    reply.mishap.printed = reply.printed
                    raise reply.mishap.at(judges[i].history.where(calls[index]))
                judges[i].judge(calls[index], snapshots[step::steps])
            for i in range(len(judges)):
                judges[i].finish()
        except Failure as failure:
            if not isinstance(failure.findings, FailingCall):
                raise
            raise Fault(failure, failure.findings) from None
        if isinstance(reply.watched, dict) and isinstance(reply.watched.get("remarks"), dict):
            for criterion, remarks in reply.watched["remarks"].items():
                for remark in map(str, remarks if isinstance(remarks, list) else []):
                    self._notes.add(remark, criterion, remark[:400])

    def _credit(self, judge: ExactJudge | ParticleJudge, scene: Scene) -> None:
        together = {"turns"} if scene.mode == "turns" and "move" in judge.tried else set()
        for criterion in self._own & (judge.tried | together):
            self._exam.verdicts[criterion].tried = True
        for departure, (criterion, seen) in judge.notes.items():
            self._notes.add(departure, criterion, f'In "{scene.layout.name}": {seen} {HARMLESS}')

    def _is_tolerated(self, fault: Fault) -> bool:
        scene, tolerates = fault.run.scene, rules_of(self._exam.edition).tolerates
        if Leniency.AFTER_THE_WIN in tolerates and self._stops_after_the_win(fault):
            text = f"With every ghost captured, when your own game is over: {fault.failure.mishap}"
            self._notes.add(Leniency.AFTER_THE_WIN, fault.criterion, text)
            return True
        if not (scene.has_few_particles and Leniency.HANDFUL in tolerates):
            return False
        seen = fault.failure.mishap or fault.failure.messages[1]
        text = f"With numParticles = {scene.particles}, far fewer than your handout uses: {seen}"
        self._notes.add(Leniency.HANDFUL, fault.criterion, text)
        return True

    def _stops_after_the_win(self, fault: Fault) -> bool:
        """Whether a joint filter gave no result in a turn with every ghost captured."""
        wrong = fault.wrong_call
        if not self._kind.joint or fault.failure.unwritten:
            return False
        is_won = all(reading is None for reading in wrong.call.readings)
        return is_won and wrong.after is None and wrong.call.method != START

    def _charge(self, fault: Fault) -> None:
        failure = self._located(fault)
        if fault.criterion in self._own:
            self._exam.fail(fault.criterion, failure)
        if self._exam.student.gone:
            raise failure

    def _located(self, fault: Fault) -> Failure:
        """The fault's failure, with all that is needed to make its call again."""
        failure, run = fault.failure, fault.run
        failure.scene = run.scene.layout.name
        failure.replay = run.replay(fault.wrong_call.repeat, fault.step)
        # A call that ended the child would only end the next one too.
        failure.findings = (
            None if self._exam.student.gone or failure.unwritten else fault.wrong_call
        )
        return failure


def _began_miscounted(fault: Fault) -> bool:
    return particle_count(fault.wrong_call.before) not in (0, fault.run.scene.particles)
