"""Takes a student's filter through a question's scenes, and gives each criterion its verdict.

One bug should cost only one criterion. A wrong start, for example, must not make a right
`observe` look wrong, nor hide a second bug there. So each scene is judged in a loop:

1. Run the scene with the student's own methods, up to the first failing call.
2. Record the failure under that call's criterion. From then on the criterion is "excused": the
   grader skips its calls, and puts the right result into the filter itself.
3. Run the scene again, until no new failure shows.

A scene also calls methods that belong to other questions, as when q5 needs q4's start. Their
failures are excused in the same way, but cost nothing in this question.

A leniency is something that our handout forbids and the student's edition tolerates. It gives a
note in place of a failure, so `Leniency.MISCOUNT in self._notes` means that the code has needed it.

Start reading at `check_filter`. `_FilterCheck` decides what a failure costs, and `_SceneRunner`
carries out one run of a scene.
"""

from collections.abc import Set
from dataclasses import dataclass, replace
from itertools import islice

from autograder.core.exam import Exam
from autograder.core.failure import Failure
from autograder.core.student import Reply
from autograder.editions.tracking_rules import Leniency, rules_of
from autograder.packs.tracking.judge import derived_scenes
from autograder.packs.tracking.judge.bounds import FALSE_ALARM
from autograder.packs.tracking.judge.distributions import Distribution, World, particle_count
from autograder.packs.tracking.judge.exact_judge import ExactJudge
from autograder.packs.tracking.judge.expectations import exact_beliefs
from autograder.packs.tracking.judge.filter_runs import FailingCall, FilterRun
from autograder.packs.tracking.judge.large_start import check_large_start
from autograder.packs.tracking.judge.notes import Notes
from autograder.packs.tracking.judge.particle_judge import ParticleJudge
from autograder.packs.tracking.scenes import ELAPSE, FILTER_QUESTIONS, OBSERVE, START, Scene

Judge = ExactJudge | ParticleJudge

_RISK_PER_QUESTION = FALSE_ALARM / 5
"""Five questions can fail by chance: the four on particles, and the greedy agent's games."""

_CRITERIA_OF_METHOD = {
    START: {"start"},
    OBSERVE: {"weigh", "capture", "restart"},
    ELAPSE: {"move"},
}
_METHODS_DISAGREE = (
    "Each of your two methods is right when the grader does the other's work. "
    "So one of them leaves the filter in a form that the other does not expect."
)
_MORE_PARTICLES = 8
"""To tell noise from bias, a scene is run again with this many times the particles."""
_MORE_REPEATS = 20
"""To bring out a rare failure, a scene is run again with this many times the repeats."""
_MAX_NOTE_LENGTH = 400


def check_filter(exam: Exam) -> str:
    """Give each criterion of a filter question its verdict, and return the line for a pass."""
    scenes = exam.suite.scenes_for(exam.name)
    risk_per_scene = _RISK_PER_QUESTION / (len(scenes) + derived_scenes.MOST_DERIVED_SCENES)
    scenes = _scenes_to_run(exam, scenes)

    check = _FilterCheck(exam, risk_per_scene)
    for scene in scenes:
        check.judge_stored_scene(scene)
    if FILTER_QUESTIONS[exam.name].particles:
        # If the user has picked a scene that the suite does not store, it is one of these.
        check.judge_follow_up_scenes(is_requested=not scenes)
    check.finish()

    calls = sum(len(scene.calls()) * scene.repeats for scene in scenes)
    return f"Right in all {calls:,} calls, over {len(scenes)} scenes."


def _scenes_to_run(exam: Exam, stored_scenes: list[Scene]) -> list[Scene]:
    """Return the scenes that the user wants, adapted to the student's edition."""
    model = rules_of(exam.edition).model
    scenes = list(stored_scenes)
    is_joint_elapse = FILTER_QUESTIONS[exam.name].joint and "move" in exam.verdicts
    if is_joint_elapse and (extra_scene := derived_scenes.identical_particles(scenes, model)):
        scenes.append(extra_scene)
    scenes = [scene for scene in scenes if exam.wants(scene.layout.name)]
    if rules_of(exam.edition).hears_impossible:  # Its filters must cope with any reading.
        return scenes
    return [derived_scenes.without_impossible_readings(scene, model) for scene in scenes]


@dataclass(frozen=True)
class _FailedRun:
    """A run of a scene that ended in a failure."""

    failure: Failure
    failing_call: FailingCall
    criterion: str
    """The criterion to blame: the failing call's, or "turns" if each method is right by itself."""


class _FilterCheck:
    """Decides which criterion each failure costs, and remembers that from scene to scene."""

    def __init__(self, exam: Exam, risk_per_scene: float) -> None:
        self._exam = exam
        self._rules = rules_of(exam.edition)
        self._question = FILTER_QUESTIONS[exam.name]
        self._own_criteria = exam.verdicts.keys()
        self._is_about_elapse = "move" in self._own_criteria
        self._risk_per_scene = risk_per_scene
        self._notes = Notes(exam)
        self._runner = _SceneRunner(exam, self._notes, risk_per_scene)
        self._failed: dict[str, _FailedRun] = {}
        """The first failure of each criterion, whether it is this question's or another's."""

    def judge_stored_scene(self, scene: Scene) -> None:
        """Judge all that can still be judged in one of the suite's scenes."""
        if scene.has_few_particles:
            # Such a scene finds a slight bias, but takes hundreds of repeats to do so. It is
            # skipped if nothing is left to test, or if the code is already known to fail with a
            # handful of particles and its edition tolerates that.
            may_be_biased = (self._own_criteria & {"start", "weigh", "move"}) - self._failed.keys()
            if not may_be_biased or Leniency.HANDFUL in self._notes:
                return
        self._find_all_failures(scene)
        if self._question.joint and Leniency.MISCOUNT in self._notes and scene.mode != "turns":
            # A start with only one particle for each tuple may leave too few to show a bias.
            self._find_all_failures(scene, also_excused={"start"})

    def judge_follow_up_scenes(self, is_requested: bool) -> None:
        """Judge the derived scenes that settle what the suite's scenes left in doubt.

        If `is_requested`, the scene that the user has named is judged even without a doubt.
        """
        exam, joint = self._exam, self._question.joint

        # Something that was tolerated on a small maze may do real harm on a large one.
        if self._is_about_elapse:
            scene = derived_scenes.thinly_spread(exam.name, joint, mode="elapse", turns=12)
        else:
            scene = derived_scenes.thinly_spread(exam.name, joint, mode="observe", turns=2)
        criteria = self._own_criteria & {"move", "weigh", "belief"}
        is_in_doubt = not exam.failures and any(
            self._notes.may_matter_on_a_large_maze(criterion) for criterion in criteria
        )
        if exam.wants(scene.layout.name) and (is_requested or is_in_doubt):
            self._find_all_failures(scene, also_excused={"start"})

        # Wrong weights may have kept the filter from ever needing a restart.
        if restart := exam.verdicts.get("restart"):
            scene = derived_scenes.no_particle_fits(exam.name, joint)
            is_in_doubt = bool(exam.failures) and not restart.tried and not restart.failure
            if exam.wants(scene.layout.name) and (is_requested or is_in_doubt):
                self._find_all_failures(scene)

    def finish(self) -> None:
        """Make the last checks, and write the notes into the verdicts."""
        exam = self._exam
        is_anything_judged = any(
            verdict.tried or verdict.failure for verdict in exam.verdicts.values()
        )
        if self._failed and not is_anything_judged:
            # Another question's failure left nothing to judge, so this one cannot pass either.
            first_failed_run = next(iter(self._failed.values()))
            exam.abandon(self._completed_failure(first_failed_run))
        has_helper_methods = bool(self._rules.tools)
        if has_helper_methods and not exam.failures:
            self._advise_on_helper_methods()
        if self._question.particles and "start" in self._own_criteria:
            # This is the last request, because it may use up the child process's memory.
            check_large_start(exam, self._notes, self._question.joint, self._risk_per_scene)

        for criterion in self._own_criteria & self._failed.keys():
            failing_call = self._failed[criterion].failing_call
            count_before = particle_count(failing_call.before)  # It is 0 before the start.
            if count_before not in (0, failing_call.run.scene.particles):
                self._notes.mark_as_harmful(Leniency.MISCOUNT)  # It may have led to this failure.
        self._notes.write_to_verdicts()

    def _advise_on_helper_methods(self) -> None:
        """Mention each wrong helper method of the student's, although it has spoiled no result."""
        # The advice goes under the first criterion that is about the student's own work.
        verdicts = self._exam.verdicts.values()
        verdict = next(verdict for verdict in verdicts if not verdict.criterion.given)
        for sentence in self._exam.student.ask("faulty_tools").results:
            shortened = str(sentence)[:_MAX_NOTE_LENGTH]
            verdict.advice.append(f"{shortened} That costs nothing in this question.")

    def _find_all_failures(self, scene: Scene, also_excused: Set[str] = frozenset()) -> None:
        """Run a scene until it shows no new failure, and excuse each failure that it shows."""
        exam = self._exam
        while failed_run := self._first_failure(scene, self._failed.keys() | also_excused):
            criterion = failed_run.criterion
            if exam.student.gone:  # The child process has ended, so the question ends too.
                failure = self._completed_failure(failed_run)
                if criterion in self._own_criteria:
                    exam.fail(criterion, failure)
                raise failure
            # In both of these cases nothing new is excused, so another run would end the same way.
            if criterion in self._failed or self._note_if_tolerated(failed_run):
                return
            self._failed[criterion] = failed_run
            if criterion in self._own_criteria:
                exam.fail(criterion, self._completed_failure(failed_run))

    def _first_failure(self, scene: Scene, excused: Set[str]) -> _FailedRun | None:
        """Return the first failure in a scene, blamed on the right criterion, or None."""
        failed_run = self._run_allowing_noise(scene, excused)
        if failed_run is None or self._exam.student.gone:
            return failed_run
        if scene.mode == "turns" and failed_run.criterion not in ("start", "belief"):
            return self._blame_within_turn(scene, excused, failed_run)
        return failed_run

    def _blame_within_turn(
        self, scene: Scene, excused: Set[str], failed_run: _FailedRun
    ) -> _FailedRun | None:
        """Return the failure to record for a scene that calls both `elapseTime` and `observe`.

        Either method may have caused a failure that showed in the other, so this question's
        method is tried by itself. None means that the other question answers for the failure.
        """
        other_method = OBSERVE if self._is_about_elapse else ELAPSE
        failed_alone = self._run_allowing_noise(scene, excused | _CRITERIA_OF_METHOD[other_method])
        if not self._runner.can_supply:
            return failed_run  # This filter's methods cannot be tried separately.
        if failed_alone:
            return failed_alone
        if "turns" in self._own_criteria and self._is_observe_right(scene, excused, failed_run):
            failed_run.failure.messages.append(_METHODS_DISAGREE)
            return replace(failed_run, criterion="turns")
        # This question's method is right by itself, so it loses nothing. A failure under another
        # question's criterion is still returned, so that the criterion becomes excused.
        return None if failed_run.criterion in self._own_criteria else failed_run

    def _is_observe_right(self, scene: Scene, excused: Set[str], failed_run: _FailedRun) -> bool:
        """Return whether `observe` is known to be right when the grader makes the moves."""
        # Supplied particles never need a restart, so they cannot clear a restart of blame.
        if failed_run.criterion == "restart" or excused & _CRITERIA_OF_METHOD[OBSERVE]:
            return False
        if scene.particles:
            scene = replace(scene, repeats=scene.repeats * _MORE_REPEATS)
        return self._run_allowing_noise(scene, excused | {"move"}) is None

    def _run_allowing_noise(self, scene: Scene, excused: Set[str]) -> _FailedRun | None:
        """Run a scene and return its failure, unless that is noise which the edition tolerates.

        A count's surprise measures how unlikely it is. The surprise of a bias grows with the number
        of particles, and that of noise does not. So the scene is run again with more particles and
        a higher threshold. If that run gets past the failing call, the failure was only noise, and
        the result is whatever fails later in that run, or None.
        """
        failed_run = self._runner.run(scene, excused)
        if failed_run is None or not self._may_be_tolerated_noise(failed_run.failing_call):
            return failed_run
        showed_only_in_a_sum = failed_run.failing_call.symptom == "sum"
        repeats = scene.repeats if showed_only_in_a_sum else 1
        larger_scene = replace(scene, particles=scene.particles * _MORE_PARTICLES, repeats=repeats)
        failed_again = self._runner.run(larger_scene, excused, leeway=_MORE_PARTICLES / 2)
        if failed_again and failed_again.failing_call.step <= failed_run.failing_call.step:
            return failed_run
        observation = f"Your {Leniency.NOISY.value}."
        self._notes.add(Leniency.NOISY, failed_run.criterion, observation, is_harmless=True)
        return failed_again

    def _may_be_tolerated_noise(self, failing_call: FailingCall) -> bool:
        """Return whether `observe` failed a statistical test, in an edition that allows noise."""
        return (
            Leniency.NOISY in self._rules.tolerates
            and failing_call.call.method == OBSERVE
            and failing_call.symptom in ("spread", "sum")
            and not failing_call.run.scene.has_few_particles
        )

    def _note_if_tolerated(self, failed_run: _FailedRun) -> bool:
        """Turn a failure into a note if the edition tolerates it, and return whether it does."""
        failure, scene = failed_run.failure, failed_run.failing_call.run.scene
        tolerates = self._rules.tolerates
        if Leniency.AFTER_THE_WIN in tolerates and self._is_error_after_the_win(failed_run):
            text = f"With every ghost captured, when your own game is over: {failure.mishap}"
            self._notes.add(Leniency.AFTER_THE_WIN, failed_run.criterion, text)
            return True
        if Leniency.HANDFUL in tolerates and scene.has_few_particles:
            # A failure's first message says where it happened, and its second says what did.
            observation = failure.mishap or failure.messages[1]
            text = (
                f"With numParticles = {scene.particles}, far fewer than your handout uses: "
                f"{observation}"
            )
            self._notes.add(Leniency.HANDFUL, failed_run.criterion, text)
            return True
        return False

    def _is_error_after_the_win(self, failed_run: _FailedRun) -> bool:
        """Return whether a joint filter gave no result in a turn with every ghost captured."""
        call = failed_run.failing_call.call
        return (
            self._question.joint
            and failed_run.failing_call.after is None
            and not failed_run.failure.unwritten
            and call.method != START
            and all(reading is None for reading in call.readings)
        )

    def _completed_failure(self, failed_run: _FailedRun) -> Failure:
        """Return the run's failure, with what the debugger and `explain/` need to repeat it."""
        failure, failing_call = failed_run.failure, failed_run.failing_call
        failure.scene = failing_call.run.scene.layout.name
        failure.replay = failing_call.run.replay(failing_call.repeat, failing_call.step)
        # Unwritten code needs no explanation, and a call that ended the child process would
        # only end the next one too.
        is_explainable = not failure.unwritten and not self._exam.student.gone
        failure.findings = failing_call if is_explainable else None
        return failure


class _SceneRunner:
    """Runs a scene once, and has a judge follow each of its filters."""

    def __init__(self, exam: Exam, notes: Notes, risk_per_scene: float) -> None:
        self._exam = exam
        self._rules = rules_of(exam.edition)
        self._question = FILTER_QUESTIONS[exam.name]
        self._notes = notes
        self._risk_per_scene = risk_per_scene
        self.can_supply = True
        """Whether the filter has accepted every state that the grader has tried to put into it."""

    def run(self, scene: Scene, excused: Set[str], leeway: float = 1) -> _FailedRun | None:
        """Return the first failure in a scene, or None.

        `leeway` multiplies the threshold of the statistical tests, which allows more noise.
        """
        worlds = World.of_scene(scene, self._question.joint, self._rules.model)
        run = FilterRun(
            self._exam.student,
            scene,
            self._question.joint,
            supplied=self._beliefs_to_supply(scene, worlds, excused),
            borrowed=self._borrowed_methods(scene),
        )
        risk = self._risk_per_scene / len(worlds)
        judges: list[Judge] = [
            ParticleJudge(run, i, world, self._rules, risk=risk, excused=excused, leeway=leeway)
            if self._question.particles
            else ExactJudge(run, i, world, self._rules)
            for i, world in enumerate(worlds)
        ]
        try:
            self._judge_steps(run, judges)
        except Failure as failure:
            if not isinstance(failure.findings, FailingCall):
                raise  # The reply could not be read, which ends the question.
            return _FailedRun(failure, failure.findings, failure.findings.criterion)
        finally:
            for judge in judges:
                self._record_progress(judge, scene)
        return None

    def _borrowed_methods(self, scene: Scene) -> list[str]:
        """Return the methods whose failure in this scene would not cost this question a mark."""
        if scene.has_few_particles and Leniency.HANDFUL in self._rules.tolerates:
            return list(_CRITERIA_OF_METHOD)
        return [
            method
            for method, criteria in _CRITERIA_OF_METHOD.items()
            if criteria.isdisjoint(self._exam.verdicts)
        ]

    def _beliefs_to_supply(
        self, scene: Scene, worlds: list[World], excused: Set[str]
    ) -> dict[int, Distribution]:
        """Return, by step, the beliefs that the grader puts into the filter in place of calls.

        A step is one call of one filter. With three filters, steps 0 to 2 are their starts.
        """
        is_placed = isinstance(scene, derived_scenes.PlacedScene)
        calls = scene.calls()
        # Exact beliefs are slow to compute, so they are computed only as far as they are needed.
        # In a placed scene the grader moves all particles to one state after the start, so exact
        # beliefs do not describe the filter beyond its start.
        if excused - {"start", "belief"} and not is_placed:
            calls_needed = len(calls)
        else:
            calls_needed = 1 if "start" in excused else 0

        supplied = {}
        for filter_index, world in enumerate(worlds):
            beliefs = exact_beliefs(world, calls, self._rules, may_restart=scene.particles > 0)
            for call_index, (criterion, belief) in enumerate(islice(beliefs, calls_needed)):
                if criterion in excused:
                    supplied[call_index * len(worlds) + filter_index] = belief
        if isinstance(scene, derived_scenes.PlacedScene):
            supplied[1] = {scene.state: 1.0}  # It has one filter, so step 1 follows the start.
        return supplied

    def _judge_steps(self, run: FilterRun, judges: list[Judge]) -> None:
        """Have the student's code make the run, and raise the failure of its first wrong step."""
        snapshots, reply = run.snapshots()
        if not all(snapshots[step].supplied for step in run.supplied if step < len(snapshots)):
            self.can_supply = False

        calls = run.scene.calls()
        steps_per_repeat = len(calls) * len(judges)
        # If there was an error, it came in the step after the last snapshot.
        error_repeat, error_step = divmod(len(snapshots), steps_per_repeat)
        for step in range(steps_per_repeat):
            call_index, filter_index = divmod(step, len(judges))
            call, judge = calls[call_index], judges[filter_index]
            if not judge.can_judge(call_index):
                return
            if reply.mishap and step == error_step:
                reply.mishap.findings = judge.call_without_result(call, error_repeat)
                reply.mishap.printed = reply.printed
                raise reply.mishap.at(judge.history.describe_call(call))
            this_step_in_each_repeat = snapshots[step::steps_per_repeat]
            judge.judge(call, this_step_in_each_repeat)
        for judge in judges:
            judge.finish()
        self._take_notes_from_driver(reply)

    def _take_notes_from_driver(self, reply: Reply) -> None:
        """Add the notes on how the filter stores its particles, which only the driver can see."""
        match reply.watched:
            case {"notes": list(notes)}:
                for note in notes:
                    match note:
                        case [str(criterion), str(text)]:
                            shortened = text[:_MAX_NOTE_LENGTH]
                            self._notes.add(topic=text, criterion=criterion, observation=shortened)

    def _record_progress(self, judge: Judge, scene: Scene) -> None:
        """Mark the criteria that a judge has tried, and note the leniencies that it granted."""
        tried = set(judge.tried)
        if scene.mode == "turns" and "move" in tried:
            tried.add("turns")
        for criterion in tried & self._exam.verdicts.keys():
            self._exam.verdicts[criterion].tried = True
        for leniency, (criterion, observation) in judge.leniencies.items():
            text = f'In "{scene.layout.name}": {observation}'
            self._notes.add(leniency, criterion, text, is_harmless=True)
