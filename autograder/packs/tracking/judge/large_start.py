"""Checks a particle filter's start on a large maze.

A suite's mazes are small, so they miss any branch that a start takes only when there are many
cells or many tuples. This module calls the start once on a large maze. There are too many states
for the usual judge to list, so it checks only what can be read from the particles themselves.

A joint start that lists every tuple is right, even if it is too slow for a large maze. Such a
call is stopped early and is not judged, and the student only gets advice.
"""

from itertools import combinations

from autograder.core.exam import Exam
from autograder.core.failure import Failure
from autograder.editions.tracking_rules import Leniency, TrackingRules, rules_of
from autograder.packs.tracking.judge import derived_scenes
from autograder.packs.tracking.judge.bounds import Event, Outlier, event_of, surprise, threshold
from autograder.packs.tracking.judge.distributions import (
    Distribution,
    World,
    marginal,
    particle_count,
)
from autograder.packs.tracking.judge.failure_report import (
    describe_misplaced,
    describe_outlier,
    describe_uneven_start,
    describe_wrong_count,
)
from autograder.packs.tracking.judge.filter_runs import FilterRun, maze_without_ghost_positions
from autograder.packs.tracking.judge.notes import Notes
from autograder.packs.tracking.scenes import START, Scene

_LISTING_BYTES = 300_000
"""A start uses more memory than this in `_lists_every_tuple` only if it lists the tuples."""

_LISTING_ADVICE = (
    "Your start lists every tuple of cells. That is right, but a large maze has too "
    "many: four ghosts on 300 cells make 8 billion. Draw each particle's cells instead."
)


def check_large_start(exam: Exam, notes: Notes, joint: bool, risk: float) -> None:
    """Judge the criterion "start" on a large maze, unless it has failed already.

    `risk` is the allowed probability of failing a right start.
    """
    scene = derived_scenes.start_on_a_large_maze(exam.name, joint)
    is_wanted = exam.wants(scene.layout.name)  # Asking also makes the name known to `--scene`.
    verdict = exam.verdicts["start"]
    if verdict.failure:
        return
    # This is asked first, because a start that lists the large maze may end the child process.
    lists_every_tuple = joint and verdict.tried and _lists_every_tuple(exam)
    # A miscount that was tolerated on a small maze is followed up, even if `--scene` names another.
    if is_wanted or notes.occurred(Leniency.MISCOUNT, "start"):
        _judge_start(exam, notes, FilterRun(exam.student, scene, joint, borrowed=[START]), risk)
    if lists_every_tuple and not verdict.failure:
        verdict.advice.append(_LISTING_ADVICE)


def _lists_every_tuple(exam: Exam) -> bool:
    """Return whether a joint start with a few particles takes memory for every tuple of cells."""
    # The 13,824 tuples of this room take three times `_LISTING_BYTES`.
    layout = derived_scenes.room("a room", cells=24, width=6, ghosts=3)
    match exam.student.ask("start_memory", maze=maze_without_ghost_positions(layout)).results:
        case [int(used_bytes)]:
            return used_bytes > _LISTING_BYTES
    return False


def _judge_start(exam: Exam, notes: Notes, run: FilterRun, risk: float) -> None:
    """Make the call, and record its failure or its note if it deserves one."""
    scene, rules = run.scene, rules_of(exam.edition)
    snapshots, reply = run.snapshots_if_cheap() if run.joint else run.snapshots()
    if exam.student.gone or not (snapshots or reply.mishap):
        return  # Running out of time or memory on this maze does not make a start wrong.

    failure = reply.mishap
    if not failure:
        counts = snapshots[0].particles or {}
        if _note_a_tolerated_shortage(notes, run, rules, particle_count(counts)):
            return
        (world,) = World.of_scene(scene, run.joint, rules.model)
        if message := _what_is_wrong(counts, scene, world, rules, risk):
            failure = Failure([message])
    exam.verdicts["start"].tried = True
    if failure:
        failure.scene = scene.layout.name
        failure.printed = reply.printed
        failure.replay = run.replay(repeat=0, step=0)
        exam.fail("start", failure.at(_describe_call(run, rules)))


def _note_a_tolerated_shortage(
    notes: Notes, run: FilterRun, rules: TrackingRules, count: int
) -> bool:
    """Note a start that leaves few particles, if the edition allows that. Return whether it did.

    A start that gives each cell a whole share and drops the remainder is tolerated by some
    editions. Where cells outnumber particles, it drops them all. A start that counted correctly
    on the small mazes has no such excuse for leaving none.
    """
    scene = run.scene
    if run.joint or Leniency.MISCOUNT not in rules.tolerates or count >= scene.particles / 2:
        return False
    if not count and not notes.occurred(Leniency.MISCOUNT, "start"):
        return False
    if count:
        outcome = f"only {count}, and most cells start with none"
    else:
        outcome = "none at all, and your filter cannot track a ghost there"
    # This note says more than the ones about small mazes, so it replaces them.
    notes.discard(Leniency.MISCOUNT)
    notes.discard(Leniency.HANDFUL)
    notes.add(
        Leniency.MISCOUNT,
        "start",
        f"Your start makes too few particles when they do not divide evenly among the cells. "
        f"{scene.layout.name} has {len(scene.layout.floor)} cells, "
        f"so with the default {scene.particles} particles it leaves {outcome}.",
    )
    return True


def _what_is_wrong(
    counts: Distribution, scene: Scene, world: World, rules: TrackingRules, risk: float
) -> str | None:
    """Return a sentence that says what is wrong with the particles, or None if nothing is."""
    count = particle_count(counts)
    if not count or (count != scene.particles and Leniency.MISCOUNT not in rules.tolerates):
        return describe_wrong_count(count, scene.particles)
    floor = scene.layout.floor
    for state, particles_there in counts.items():
        if not floor.issuperset(state):
            return describe_misplaced(world, particles_there, event_of(state))
    if len(world.ghosts) == 1 and Leniency.UNEVEN not in rules.tolerates:
        cell_counts = [counts.get((cell,), 0) for cell in floor]
        if max(cell_counts) - min(cell_counts) > 1:
            return describe_uneven_start(cell_counts, is_failure=True)
    if outlier := _outlier(counts, world, risk):
        return describe_outlier(world, outlier)
    return None


def _outlier(counts: Distribution, world: World, risk: float) -> Outlier | None:
    """Return an event that holds for far more particles than a uniform start would give.

    The events are a ghost being in a given cell, and two ghosts sharing a cell. Under a uniform
    start, each of them has a probability of one over the number of cells.
    """
    observed: dict[Event, float] = {}
    for i in world.ghost_indices:
        observed |= {((i, cell),): count for cell, count in marginal(counts, i).items()}
    pairs = list(combinations(world.ghost_indices, 2))
    for i, j in pairs:
        meetings = sum(count for state, count in counts.items() if state[i] == state[j])
        observed[(i, None), (j, None)] = meetings

    n, cell_count = particle_count(counts), len(world.layout.floor)
    expected = n / cell_count
    event_count = len(world.ghosts) * cell_count + len(pairs)
    event = max(observed, key=observed.__getitem__)
    if surprise(observed[event], expected, n) > threshold(n, event_count, risk):
        return Outlier(event, observed[event], expected, n)
    return None


def _describe_call(run: FilterRun, rules: TrackingRules) -> str:
    """Return the opening of the failure's report, which says how large the maze is."""
    scene = run.scene
    cell_count, ghost_count = len(scene.layout.floor), len(scene.ghosts)
    size = f"{cell_count} cells"
    if run.joint:
        size += f" and {ghost_count} ghosts, so {cell_count**ghost_count:,} tuples"
    call_text = rules.shown_call(START, run.joint, None)
    return (
        f'{call_text} at the start of the scene "{scene.layout.name}", '
        f"with {size} and {scene.particles} particles:"
    )
