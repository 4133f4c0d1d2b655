"""Where to seek an edit that mends a filter, and how to try one quickly."""

from dataclasses import replace

from autograder.core.exam import Exam
from autograder.core.failure import Failure
from autograder.packs.tracking.drivers.methods import OBSERVE
from autograder.packs.tracking.judge.filter_check import check_filter
from autograder.packs.tracking.judge.wrong_call import Fault
from autograder.run.repair.search import Repair, Search, Trial

_GLANCE_TURNS, _GLANCE_PARTICLES = 3, 150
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
    search.functions = [
        function
        for function in search.functions
        if (function.name == only if only else function.name not in _GIVEN)
    ]
    return search


def repair_of(failure: Failure, exam: Exam, search: Search) -> Repair | None:
    """Each edit is tried on a few turns with a few particles, and then as far as the wrong call."""
    fault: Fault = failure.findings
    scene, found = fault.run.scene, fault.wrong_call
    if found.about != "sum" and not scene.has_few_particles:
        scene = replace(scene, steps=scene.steps[: found.call.turn + 2], repeats=found.repeat + 1)
    glance = replace(
        scene,
        steps=scene.steps[:_GLANCE_TURNS],
        particles=min(scene.particles, _GLANCE_PARTICLES),
        repeats=1,
    )
    trials = [Trial(check_filter, _STEPS_OF_A_SCENE, replace(exam.suite, scenes=[scene]))]
    if glance != scene:
        trials.insert(0, Trial(check_filter, suite=replace(exam.suite, scenes=[glance])))
    return search.repair(failure, fault.criterion, trials)
