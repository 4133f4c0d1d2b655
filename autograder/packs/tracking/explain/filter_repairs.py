"""Where to seek an edit that mends a filter, and how to try one quickly."""

from dataclasses import replace

from autograder.core.exam import Exam
from autograder.core.failure import Failure
from autograder.editions.tracking_rules import rules_of
from autograder.packs.tracking.drivers.methods import OBSERVE
from autograder.packs.tracking.judge.filter_check import check_filter
from autograder.packs.tracking.judge.wrong_call import Fault
from autograder.run.repair import pointers
from autograder.run.repair.search import Repair, Search
from autograder.run.repair.trials import Trial

_GLANCE_TURNS, _GLANCE_PARTICLES, _GLANCE_REPEATS = 4, 101, 20
_BELIEF = "getBeliefDistribution"
_ASKS = "getObservationProb", "getPositionDistribution", "getPositionDistributionForGhost"
_STEPS_OF_A_SCENE = 4_000_000
# Berkeley's files hold their framework too. An edit there could only make up for the fault.
_GIVEN = {
    *("initialize", "getJailPosition", "addGhostAgent", "setNumParticles"),
    *("setGhostPosition", "setGhostPositions", "getObservationProb"),
    *("normalize", "sample", "total", "copy", "argMax", "__getitem__"),
}


def search_in(fault: Fault, exam: Exam, only: str | None) -> Search:
    """The functions that made the wrong call, or `only` a tool that is known to be faulty."""
    found, run = fault.wrong_call, fault.run
    # An edit that spoils observe would have the grader do its work, and so hide this fault.
    is_late = fault.criterion == "turns" and found.call.method == OBSERVE
    search = Search(exam, run.replay(found.repeat, fault.step - is_late * run.filters))
    is_read = any(f"self.{_BELIEF}(" in function.source for function in search.functions)
    barred = _GIVEN if is_read or fault.criterion == "belief" else {*_GIVEN, _BELIEF}
    search.functions = [
        function
        for function in search.functions
        if (function.name == only if only else function.name not in barred)
    ]
    return search


def repair_of(failure: Failure, exam: Exam, search: Search) -> Repair | None:
    """Each edit is tried with a few particles, and only then in the wrong call's own scene."""
    fault: Fault = failure.findings
    scene, found = fault.run.scene, fault.wrong_call
    if found.about != "sum" and not scene.has_few_particles:
        scene = replace(scene, steps=scene.steps[: found.call.turn + 2], repeats=found.repeat + 1)
    repeats = min(scene.repeats, _GLANCE_REPEATS) if scene.has_few_particles else 1
    small = replace(scene, particles=min(scene.particles, _GLANCE_PARTICLES), repeats=repeats)
    short = replace(small, steps=scene.steps[:_GLANCE_TURNS])
    trials = [
        Trial(
            check_filter,
            _STEPS_OF_A_SCENE if one == scene and one.particles else Trial.most_steps,
            replace(exam.suite, scenes=[one]),
            meets_fault=one.steps == scene.steps,
        )
        for k, one in enumerate([short, small, scene])
        if one not in [short, small, scene][:k]
    ]
    return search.repair(failure, fault.criterion, trials)


def pointer(failure: Failure, exam: Exam, search: Search) -> str:
    """With no repair: where the weights or the moves are used, or else where the state is made."""
    fault: Fault = failure.findings
    if failure.error != failure.mishap:
        return pointers.last_line(search.functions)
    if fault.criterion == "belief":
        return pointers.writer(search.functions[::-1], "return")
    if fault.criterion == "restart":
        return pointers.near(
            search.functions, *rules_of(exam.edition).start_methods, "total", "sum"
        )
    is_law = fault.criterion in ("weigh", "move") and fault.wrong_call.about != "count"
    if is_law and fault.run.scene.particles and not failure.mishap:
        return pointers.near(search.functions, *_ASKS, to_use=True)
    return pointers.writer(search.functions, "self.beliefs", "self.particles")
