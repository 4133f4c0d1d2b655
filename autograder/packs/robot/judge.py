"""Decides whether moves and weights are right. All the marks of this pack come from here.

Each criterion is judged by itself, so that one mistake does not cost two criteria:

- In r1, each scene is first run with no noise, which has one right result. The noise is then
  measured from where the student's own noiseless move ended.
- In r2, a scene tests one criterion by the ratios of its weights. A factor that all the weights
  share therefore costs only `SCALE`.

A failure says only what was observed. Its `findings` hold the failing call, from which `explain`
seeks the cause once the marks are final.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import cycle
from math import pi, sqrt
from statistics import fmean
from typing import Any, TypeVar

from autograder.core.exam import Criterion, Exam
from autograder.core.failure import Failure
from autograder.core.student import GARBLED, Reply
from autograder.packs.robot.noise import PARTS, Columns, Count, unlikely_count
from autograder.packs.robot.scenes import IGNORED, MoveScene, WeighScene, move_scenes, weigh_tests
from autograder.packs.rounding import USUAL_DIGITS, digits_to_tell_apart
from ghostbusters.robot import Move, Pose, wrap

POSES = Criterion("poses", "the result has a Pose for each particle", given=True)
POSITION = Criterion("position", "a particle goes forward and left, as seen from its old heading")
HEADING = Criterion("heading", "a particle turns by the move's turn")
WRAP = Criterion("wrap", "a new heading lies from −π to π")
NOISE = Criterion("noise", "each particle gets three Gaussian draws of its own, of the right size")
MOVE_CRITERIA = POSES, POSITION, HEADING, WRAP, NOISE

RANGE = Criterion("range", "the weight falls as a Gaussian in the error of the depth")
BEARING = Criterion("bearing", "the weight falls as a Gaussian in the error of the bearing")
BEARING_WRAP = Criterion("wrap", "angles that differ by a whole turn are the same")
PRODUCT = Criterion("product", "the two Gaussians multiply", given=True)
SCALE = Criterion("scale", "a perfect fit weighs 1, and nothing is normalized", given=True)
WEIGH_CRITERIA = RANGE, BEARING, BEARING_WRAP, PRODUCT, SCALE

TOLERANCE = 1e-4
"""How far a length, an angle or a weight may be off. It leaves room for 32-bit floats."""
_HEAVIEST = 1 + 1e-9
"""`lab robot` refuses a weight above this."""
_REPEATS = 200
"""How often a noiseless move is repeated, if its results vary."""

Item = TypeVar("Item")


@dataclass(frozen=True)
class WrongMove:
    """The findings of a failure in r1: the failing call, and the poses that it returned."""

    criterion: Criterion
    scene: MoveScene
    poses: list[Pose]
    noises: Columns | None = None
    """The noise that was measured, if the statistical test is what failed."""


@dataclass(frozen=True)
class WrongWeights:
    """The findings of a failure in r2: the failing call, and the weights that it returned."""

    criterion: str
    scene: WeighScene
    weights: list[float]


@dataclass(frozen=True)
class WrongLength:
    """The findings of a call that did not return one item for each particle."""

    length: int | None
    """None stands for a call that returned None."""


# Calling the student's function


def ask_to_move(exam: Exam, scene: MoveScene) -> Reply:
    """Return the reply to the scene's calls of the student's `move_particles`."""
    return exam.student.ask(
        "move",
        particles=[list(pose) for pose in scene.starts],
        move=list(scene.move),
        seed=scene.seed,
        copies=scene.copies,
        calls=scene.calls,
    )


def read_poses(reply: Reply, scene: MoveScene) -> list[Pose]:
    """Return the poses of all the scene's calls, in one list. Raise a `Failure` if one is bad."""
    length = len(scene.starts) * scene.copies
    kind = "a Pose of three finite numbers"
    return _read_items(reply, length, kind, lambda numbers: Pose(*map(float, numbers)))


def ask_for_weights(exam: Exam, scene: WeighScene) -> list[float]:
    """Return the student's weights for a scene. Raise a `Failure` if they are unusable."""
    landmark, *measurements = scene.sighting
    reply = exam.student.ask(
        "weigh",
        particles=[list(particle.pose) for particle in scene.particles],
        sighting=[list(landmark), *measurements],
    )
    return _read_items(reply, len(scene.particles), "a finite number", float)


def _read_items(reply: Reply, length: int, kind: str, read: Callable[[Any], Item]) -> list[Item]:
    """Return the items of all the calls in a reply, or raise a `Failure` that says what is bad."""
    if reply.mishap:
        raise reply.mishap
    items: list[Item] = []
    try:
        for result in reply.results:
            _check_list(result, length, kind)
            items += map(read, result["items"])
    except (TypeError, ValueError, LookupError):
        raise Failure.of_error(GARBLED) from None
    if not items:
        raise Failure.of_error(GARBLED)
    return items


def _check_list(result: Any, length: int, kind: str) -> None:
    """Raise a `Failure` unless one call returned a list of usable items, of the right length."""
    if "not_a_list" in result:
        returned = result["not_a_list"][:200]
        failure = Failure.of_error(f"It returned {returned}, which is not a list.")
        failure.findings = WrongLength(None) if returned == "None" else None
        raise failure
    if "bad_item" in result:
        raise Failure.of_error(f"Its list holds {result['bad_item'][:200]}, which is not {kind}.")
    actual = len(result["items"])
    if actual != length:
        failure = Failure.of_error(
            f"Its list has the length {actual:,}, and should have {length:,}: "
            "one item for each particle."
        )
        failure.findings = WrongLength(actual)
        raise failure


def _fail_scene(exam: Exam, criteria: Iterable[str], failure: Failure, scene: str) -> None:
    """Fail these criteria, and end the question if no further scene could give a result."""
    failure.scene = scene
    if failure.unwritten:
        raise failure
    for criterion in criteria:
        exam.fail(criterion, failure)
    if exam.student.gone:
        raise failure


def _format_pose(pose: Pose, digits: int = USUAL_DIGITS) -> str:
    """Return text such as "(1.5, -2, 0.7854)"."""
    return f"({pose.x:.{digits}g}, {pose.y:.{digits}g}, {pose.heading:.{digits}g})"


# r1: moving


def judge_moves(exam: Exam) -> str:
    """Move a few particles without noise and thousands with it, and return the line for a pass."""
    for scene in move_scenes(exam.rng):
        if not exam.wants(scene.name):
            continue
        try:
            centres = _judge_step_and_turn(exam, scene.without_noise())
            if scene.is_noisy:
                _judge_noise(exam, scene, centres)
        except Failure as failure:
            tested = [POSES, NOISE] if scene.is_noisy else [POSES, POSITION, HEADING, WRAP]
            _fail_scene(exam, [criterion.name for criterion in tested], failure, scene.name)
    return "Every particle makes the move, with noise of its own."


def offsets(poses: list[Pose], centres: list[Pose]) -> Columns:
    """Return how far each pose is from its centre. The centres repeat, as the particles do."""
    pairs = list(zip(poses, cycle(centres)))
    return {
        "x": [pose.x - centre.x for pose, centre in pairs],
        "y": [pose.y - centre.y for pose, centre in pairs],
        "heading": [wrap(pose.heading - centre.heading) for pose, centre in pairs],
    }


def deviations(move: Move) -> dict[str, float]:
    """Return the right standard deviation of the noise in each part of a pose."""
    return {"x": move.position_noise, "y": move.position_noise, "heading": move.heading_noise}


def standard_scores(noises: Columns, move: Move) -> Columns:
    """Return each noise divided by its right standard deviation."""
    return {
        part: [noise / deviation for noise in noises[part]]
        for part, deviation in deviations(move).items()
    }


def noise_centres(scene: MoveScene, poses: list[Pose], wrong_parts: Iterable[str]) -> list[Pose]:
    """Return the pose from which to measure each particle's noise.

    It is the right end of the move, except that each of `wrong_parts` is taken from `poses`, the
    student's result without noise. A wrong step or turn is then not counted as wrong noise too.
    """
    return [
        end._replace(**{part: getattr(pose, part) for part in wrong_parts})
        for pose, end in zip(poses, scene.ends, strict=True)
    ]


def is_wrapped(pose: Pose) -> bool:
    """Return whether a pose's heading lies from −π to π."""
    return abs(pose.heading) <= pi + TOLERANCE


def _judge_step_and_turn(exam: Exam, scene: MoveScene) -> list[Pose]:
    """Judge a scene that has no noise, and return the centres from which to measure its noise."""
    poses = _move_and_judge_form(exam, scene)
    replay, printed = exam.student.latest()
    errors = offsets(poses, scene.ends)
    first_miss = {}  # For each part that is wrong, the index of the first particle that shows it.
    for part in PARTS:
        misses = [index for index, error in enumerate(errors[part]) if abs(error) > TOLERANCE]
        if misses:
            first_miss[part] = misses[0]

    wrong_parts = list(first_miss)
    if wrong_parts:
        # A miss may come from noise that should not be there. Two more calls would then differ.
        repeated_poses = _move_and_judge_form(exam, scene.without_noise(calls=2))
        if repeated_poses != poses + poses:
            wrong_parts = _judge_varying_results(exam, scene)

    for criterion, parts in (POSITION, ("x", "y")), (HEADING, ("heading",)):
        with exam.judging(criterion.name, scene.name):
            for part in parts:
                if part in wrong_parts and part in first_miss:
                    problem = _describe_miss(scene, poses, first_miss[part], part)
                    failure = _move_failure(WrongMove(criterion, scene, poses), problem)
                    failure.replay = replay
                    failure.printed = printed
                    raise failure
    return noise_centres(scene, poses, wrong_parts)


def _judge_varying_results(exam: Exam, scene: MoveScene) -> list[str]:
    """Judge code whose results vary with no noise, and return the parts that miss on average.

    Results that only scatter around the right pose cost `NOISE`, and not the step or the turn.
    """
    poses = _move_and_judge_form(exam, scene.without_noise(calls=_REPEATS))
    errors = offsets(poses, scene.ends)
    count = len(scene.ends)
    biased_parts = []
    for part in PARTS:
        errors_by_particle = [errors[part][index::count] for index in range(count)]
        spread = max(max(sample) - min(sample) for sample in errors_by_particle)
        if spread > TOLERANCE:
            problem = f"With no noise, a particle's {part} still varies by {spread:.3g}."
            failure = _move_failure(WrongMove(NOISE, scene, poses), problem)
            _fail_scene(exam, [NOISE.name], failure, scene.name)
        if any(_is_biased(sample) for sample in errors_by_particle):
            biased_parts.append(part)
    if biased_parts or exam.failed(NOISE.name):
        return biased_parts
    return list(PARTS)  # The first call missed, and a miss counts even if it is not repeated.


def _is_biased(errors: Sequence[float]) -> bool:
    """Return whether more of the errors lie on one side of 0 than chance would put there."""
    above = sum(error > TOLERANCE for error in errors)
    below = sum(error < -TOLERANCE for error in errors)
    majority = max(above, below)
    count = Count(event="", successes=majority, trials=len(errors), probability=1 / 2)
    return majority > len(errors) / 2 and count.is_unlikely


def _judge_noise(exam: Exam, scene: MoveScene, centres: list[Pose]) -> None:
    """Give the verdict on the noise in one scene."""
    poses = _move_and_judge_form(exam, scene)
    if scene.near_pi and exam.failed(HEADING.name):
        return  # A heading that is wrapped wrongly would look like wrong noise here.
    noises = offsets(poses, centres)
    with exam.judging(NOISE.name, scene.name):
        if count := unlikely_count(standard_scores(noises, scene.move)):
            findings = WrongMove(NOISE, scene, poses, noises)
            raise _move_failure(findings, str(count), _noise_table(noises, scene.move))


def _move_and_judge_form(exam: Exam, scene: MoveScene) -> list[Pose]:
    """Return the student's poses, after judging their type and the range of their headings."""
    reply = ask_to_move(exam, scene)
    try:
        poses = read_poses(reply, scene)
    except Failure as failure:
        raise failure.at(_move_title(scene)) from None
    with exam.judging(POSES.name, scene.name):
        if item := reply.results[0].get("not_a_tuple"):
            problem = f"Its list holds {str(item)[:200]}, which is not a Pose."
            raise _move_failure(WrongMove(POSES, scene, poses), problem)

    pairs = list(zip(cycle(scene.starts), poses))
    # Code that leaves every heading as it was has not shown that it can wrap.
    if any(abs(start.heading - pose.heading) > TOLERANCE for start, pose in pairs):
        with exam.judging(WRAP.name, scene.name):
            for start, pose in pairs:
                if not is_wrapped(pose):
                    digits = digits_to_tell_apart(abs(pose.heading), pi)
                    problem = (
                        f"You give {_format_pose(start)} the new heading "
                        f"{pose.heading:.{digits}g}. That is beyond ±π."
                    )
                    raise _move_failure(WrongMove(WRAP, scene, poses), problem)
    return poses


def _move_failure(findings: WrongMove, *lines: str) -> Failure:
    return Failure([_move_title(findings.scene), *lines], findings=findings)


def _move_title(scene: MoveScene) -> str:
    return f'Scene "{scene.name}", with {scene.move}:'


def _describe_miss(scene: MoveScene, poses: list[Pose], index: int, part: str) -> str:
    """Return where one particle went, with enough digits to show that this part of it is wrong."""
    digits = digits_to_tell_apart(getattr(poses[index], part), getattr(scene.ends[index], part))
    start = _format_pose(scene.starts[index], digits)
    yours = _format_pose(poses[index], digits)
    right = _format_pose(scene.ends[index], digits)
    return f"You move {start} to {yours}. It should reach {right}."


def _noise_table(noises: Columns, move: Move) -> str:
    """Return the mean and the standard deviation of the student's noise, beside the right one."""
    rows = [f"{'noise in':<10}{'your mean':>12}{'your deviation':>17}{'right deviation':>18}"]
    for part, right in deviations(move).items():
        mean = fmean(noises[part])
        # A product overflows to infinity, where a power would raise an exception.
        yours = sqrt(fmean((noise - mean) * (noise - mean) for noise in noises[part]))
        rows.append(f"{part:<10}{mean:>12.4f}{yours:>17.4f}{right:>18.4f}")
    return "\n".join(rows)


# r2: weighing


def judge_weights(exam: Exam) -> str:
    """Weigh a few particles by each of some sightings, and return the line for a pass."""
    for scene, criterion, depends_on in weigh_tests(exam.rng):
        if not exam.wants(scene.name) or any(map(exam.failed, depends_on)):
            continue
        try:
            weights = ask_for_weights(exam, scene)
        except Failure as failure:
            _fail_scene(exam, [criterion], failure.at(_weigh_title(scene)), scene.name)
            continue
        has_right_ratios = are_in_proportion(weights, scene.expected)
        if criterion != SCALE.name:
            with exam.judging(criterion, scene.name):
                if not has_right_ratios:
                    raise _weigh_failure(criterion, scene, weights)
        # Any scene also shows the scale, unless wrong ratios would spoil the comparison.
        if criterion == SCALE.name or has_right_ratios:
            with exam.judging(SCALE.name, scene.name):
                is_usable = all(0 <= weight <= _HEAVIEST for weight in weights)
                if not (is_usable and are_close(weights, scene.expected)):
                    raise _weigh_failure(SCALE.name, scene, weights)
    return "Every weight is right."


def are_close(actual: Sequence[float], expected: Sequence[float]) -> bool:
    """Return whether two lists differ only by rounding."""
    return all(abs(a - b) <= TOLERANCE for a, b in zip(actual, expected, strict=True))


def are_in_proportion(actual: Sequence[float], expected: Sequence[float]) -> bool:
    """Return whether two lists differ only by a positive factor."""
    return are_close(_relative_to_largest(actual), _relative_to_largest(expected))


def _relative_to_largest(weights: Sequence[float]) -> list[float]:
    largest = max(map(abs, weights)) or 1
    return [weight / largest for weight in weights]


def _weigh_failure(criterion: str, scene: WeighScene, weights: list[float]) -> Failure:
    problem = _describe_wrong_weight(criterion, scene, weights)
    lines = [_weigh_title(scene), problem, _weight_table(scene, weights)]
    return Failure(lines, findings=WrongWeights(criterion, scene, weights))


def _weigh_title(scene: WeighScene) -> str:
    # The huge noise is shown as 1e+09, and not with all of its zeros.
    sighting = str(scene.sighting).replace(str(IGNORED), f"{IGNORED:g}")
    return f'Scene "{scene.name}", with {sighting}:'


def _describe_wrong_weight(criterion: str, scene: WeighScene, weights: list[float]) -> str:
    """Return a sentence on the weight that is farthest from the right one."""
    expected = scene.expected
    if criterion == SCALE.name and are_close(weights, expected):
        return "A weight lies below 0 or above 1."
    worst = max(range(len(weights)), key=lambda index: abs(weights[index] - expected[index]))
    digits = digits_to_tell_apart(weights[worst], expected[worst])
    problem = (
        f"You give {_format_pose(scene.particles[worst].pose)} the weight "
        f"{weights[worst]:.{digits}g}, and it should be {expected[worst]:.{digits}g}."
    )
    if scene.sighting.range_noise == IGNORED:
        problem += " Here the range is too noisy to matter."
    if scene.sighting.bearing_noise == IGNORED:
        problem += " Here the bearing is too noisy to matter."
    return problem


def _weight_table(scene: WeighScene, weights: list[float]) -> str:
    """Return each particle's weights, and its right errors for students to compare with theirs."""
    rows = [f"{'particle':<30}{'range error':>12}{'bearing error':>15}{'right':>10}{'yours':>12}"]
    for particle, yours, right in zip(scene.particles, weights, scene.expected, strict=True):
        pose = _format_pose(particle.pose)
        range_error = scene.sighting.range - particle.depth
        bearing_error = scene.sighting.bearing - particle.bearing
        rows.append(
            f"{pose:<30}{range_error:>12.4f}{bearing_error:>15.4f}{right:>10.4g}{yours:>12.4g}"
        )
    return "\n".join(rows)
