"""Chooses the cause of a failure in r1 or r2, once the marks are final.

A known mistake is named only if it reproduces the student's results in the failing call and in
probes, which are further calls on fresh inputs, and if no other known mistake does so too. Noise
is random, so there a mistake must pass the statistical test that the student's noise failed.

A "part" is one of the three numbers of a pose: "x", "y" or "heading". Each `_mistakes_in_` function
returns the ids of the causes that fit.

A probe in which the student's code gives no result raises a `Failure`. The grader then leaves the
failure without a cause.
"""

from collections.abc import Callable, Sequence
from itertools import combinations
from math import pi
from random import Random
from typing import TypeVar

from autograder.core.exam import Exam
from autograder.core.failure import Cause, Failure
from autograder.packs.robot import judge, known_mistakes
from autograder.packs.robot.causes import SENTENCES
from autograder.packs.robot.judge import TOLERANCE, WrongLength, WrongMove, WrongWeights
from autograder.packs.robot.noise import PARTS, Columns, distribution_counts, unlikely_count
from autograder.packs.robot.scenes import IGNORED, MoveScene, WeighScene, move_scenes, weigh_tests
from ghostbusters.robot import Move, Pose, wrap

MoveCall = tuple[MoveScene, list[Pose]]
NoiseSample = tuple[MoveScene, Columns]
"""A scene, and the noise that the student's code added to each particle in all of its calls."""
WeighCall = tuple[WeighScene, list[float]]
Prediction = TypeVar("Prediction")

_SAME = 1e-9
"""Two noises that are closer than this come from the same draw."""
_NOISE_MULTIPLES = 20, 1000
"""Many mistakes make every weight almost 0. With this much more noise, their weights differ."""


def find_cause(failure: Failure, exam: Exam) -> Cause | None:
    """Return the cause of a failure, or None if none can be proved."""
    findings = failure.findings
    affected_parts: Sequence[str] = PARTS
    if isinstance(findings, WrongLength):
        suspects = _mistakes_in_length(findings)
    elif isinstance(findings, WrongWeights):
        suspects = _mistakes_in_weights(findings, exam)
    elif findings.criterion == judge.POSES:
        suspects = {"not-a-pose"}
    elif findings.criterion == judge.NOISE:
        suspects, affected_parts = _mistakes_in_noise(findings, exam)
    else:
        suspects = _mistakes_in_move(findings, exam)
    if len(suspects) != 1:
        return None
    [cause_id] = suspects
    cause = Cause(cause_id, SENTENCES[cause_id])
    if len(affected_parts) < len(PARTS):
        return cause.with_evidence(f"This affects {' and '.join(affected_parts)}.")
    return cause


def _mistakes_in_length(wrong: WrongLength) -> set[str]:
    """Return the mistake that a result of this length shows by itself, if there is one."""
    if wrong.length is None:
        return {"nothing-returned"}
    return {"one-item-returned"} if wrong.length == 1 else set()


def _probe_rng(exam: Exam) -> Random:
    """Return a generator that gives other scenes than those which were judged."""
    rng: Random = exam.suite.rng(f"{exam.name} probes")
    return rng


# r1: the step and the turn


def _move(exam: Exam, scene: MoveScene) -> list[Pose]:
    """Return the poses that the student's code gives in a probe."""
    return judge.read_poses(judge.ask_to_move(exam, scene), scene)


def _mistakes_in_move(wrong: WrongMove, exam: Exam) -> set[str]:
    """Return the mistakes that give the student's places or headings when there is no noise."""
    probes = [scene.without_noise() for scene in move_scenes(_probe_rng(exam))]
    calls = [(scene, _move(exam, scene)) for scene in probes]
    if wrong.scene.is_noisy:
        # The step and the turn are judged only without noise, so this is a failure of `WRAP`.
        # Its poses are random, and cannot be compared with a model's.
        if _wraps_without_noise(calls):
            return {"wrapped-before-noise"}
    else:
        calls.append((wrong.scene, wrong.poses))

    if wrong.criterion == judge.WRAP:
        return _models_that_fit(calls, known_mistakes.wrong_wrappings, _has_heading)
    if wrong.criterion == judge.POSITION:
        suspects = _models_that_fit(calls, known_mistakes.wrong_places, _is_at)
    else:
        suspects = _models_that_fit(calls, known_mistakes.wrong_directions, _faces)
    if all(_is_reordering(poses, scene.ends) for scene, poses in calls):
        suspects.add("order-changed")
    return suspects


def _models_that_fit(
    calls: list[MoveCall],
    predict: Callable[[Pose, Move], list[tuple[str, Prediction]]],
    agrees: Callable[[Pose, Prediction], bool],
) -> set[str]:
    """Return the cause of each model whose prediction agrees with every pose in these calls.

    `predict(start, move)` gives a (cause id, prediction) pair for each model of a mistake.
    """
    fits_of_each_pose = []
    for scene, poses in calls:
        for start, pose in zip(scene.starts, poses, strict=False):
            predictions = predict(start, scene.move)
            # The index keeps apart the models that share a cause.
            fits = {
                (index, cause_id)
                for index, (cause_id, prediction) in enumerate(predictions)
                if agrees(pose, prediction)
            }
            fits_of_each_pose.append(fits)
    return {cause_id for _, cause_id in set.intersection(*fits_of_each_pose)}


def _is_at(pose: Pose, place: complex) -> bool:
    return abs(complex(pose.x, pose.y) - place) <= TOLERANCE


def _faces(pose: Pose, direction: float) -> bool:
    return abs(wrap(pose.heading - direction)) <= TOLERANCE


def _has_heading(pose: Pose, heading: float) -> bool:
    return abs(pose.heading - heading) <= TOLERANCE


def _is_reordering(poses: list[Pose], ends: list[Pose]) -> bool:
    """Return whether the poses are the right ones, in whatever order."""
    return all(any(judge.are_close(pose, end) for pose in poses) for end in ends)


def _wraps_without_noise(calls: list[MoveCall]) -> bool:
    """Return whether every heading is right in these noiseless calls, though some need wrapping."""
    needs_wrapping = False
    for scene, poses in calls:
        for start, pose, end in zip(scene.starts, poses, scene.ends, strict=True):
            if not _has_heading(pose, wrap(end.heading)):
                return False
            needs_wrapping = needs_wrapping or abs(start.heading + scene.move.turn) > pi
    return needs_wrapping


# r1: the noise


def _mistakes_in_noise(wrong: WrongMove, exam: Exam) -> tuple[set[str], Sequence[str]]:
    """Return the mistakes that account for the student's noise, and the parts that they affect.

    The tests go from the least random noise to the most: noise that never varies, one draw for a
    whole call, the same draws in every call, one draw for two parts, and a wrong distribution.
    """
    # Near ±π, a heading that is wrapped wrongly would look like wrong noise.
    scenes = move_scenes(_probe_rng(exam))
    probes = [scene for scene in scenes if scene.is_noisy and not scene.near_pi]
    samples = [(scene, _measure_noise(exam, scene)) for scene in probes]
    if wrong.noises is None:
        # The results varied in a move that had no noise, which only one known mistake gives.
        suspects, parts = _wrong_distributions(samples)
        return suspects & {"deviation-ignored"}, parts
    samples.append((wrong.scene, wrong.noises))

    if parts := _constant_parts(samples):
        return _mistakes_in_constant_noise(samples, parts), parts
    from_single_calls = [(scene, noises) for scene, noises in samples if scene.calls == 1]
    if parts := _constant_parts(from_single_calls):
        return {"one-draw-for-all"}, parts
    if _repeats_its_draws(samples):
        return {"same-draws-each-call"}, PARTS
    if all(_shares_a_draw(judge.standard_scores(noises, scene.move)) for scene, noises in samples):
        return {"one-draw-for-two-parts"}, PARTS
    return _wrong_distributions(samples)


def _repeats_its_draws(samples: list[NoiseSample]) -> bool:
    """Return whether every call makes the same draws, as code that seeds its own generator does.

    Such code passes where one call moves many particles. It fails only where many calls move one
    particle, because that particle gets the same x, y and heading each time.
    """
    failing = [(scene, noises) for scene, noises in samples if not _passes(scene, noises)]
    is_confirmed = len(failing) > 1  # A probe has failed, as well as the scene that was judged.
    only_repeated_calls_fail = all(scene.calls > 1 for scene, _ in failing)
    return is_confirmed and only_repeated_calls_fail and _constant_parts(failing) == list(PARTS)


def _measure_noise(exam: Exam, scene: MoveScene) -> Columns:
    """Return the noise that the student's code adds in a probe, whatever its step and its turn.

    Noise is measured from a centre, which is where the student's own move ends without noise. If
    a part varies even then, it has no such end, and the right end of the move is its centre.
    """
    count = len(scene.starts)
    poses = _move(exam, scene.without_noise(calls=2))
    first_call, second_call = poses[:count], poses[count:]
    differences = judge.offsets(first_call, second_call)
    repeatable_parts = [part for part in PARTS if not any(differences[part])]
    centres = judge.noise_centres(scene, first_call, repeatable_parts)
    return judge.offsets(_move(exam, scene), centres)


def _passes(scene: MoveScene, noises: Columns) -> bool:
    """Return whether these noises pass the statistical test for the scene's move."""
    return unlikely_count(judge.standard_scores(noises, scene.move)) is None


def _constant_parts(samples: list[NoiseSample]) -> list[str]:
    """Return the parts in which all the particles of a scene get the same noise, in each scene."""
    return [
        part
        for part in PARTS
        if all(max(noises[part]) - min(noises[part]) <= _SAME for _, noises in samples)
    ]


def _mistakes_in_constant_noise(samples: list[NoiseSample], parts: list[str]) -> set[str]:
    """Return the mistake that gives the noise of these parts, which is not random at all."""
    # A score is a noise divided by its right standard deviation. One particle stands for all.
    scores = [
        noises[part][0] / judge.deviations(scene.move)[part]
        for scene, noises in samples
        for part in parts
    ]
    if judge.are_close(scores, [0] * len(scores)):
        return {"no-noise"}
    if judge.are_close(scores, [1] * len(scores)):  # As `gauss(deviation, 0)` would give.
        return {"deviation-as-mean"}
    return set()


def _shares_a_draw(scores: Columns) -> bool:
    """Return whether two parts use one draw, which gives them the same ratio in every particle."""
    for part, other in combinations(PARTS, 2):
        pairs = list(zip(scores[part], scores[other], strict=True))
        first_a, first_b = pairs[0]
        # This is a / b == first_a / first_b, without a division that could be by 0.
        if all(abs(a * first_b - b * first_a) <= _SAME for a, b in pairs):
            return True
    return False


def _wrong_distributions(samples: list[NoiseSample]) -> tuple[set[str], list[str]]:
    """Return the mistakes that give the distribution of each wrong part, and those parts."""
    all_scores = [judge.standard_scores(noises, scene.move) for scene, noises in samples]
    wrong_parts = [
        part
        for part in PARTS
        if any(
            count.is_unlikely
            for scores in all_scores
            for count in distribution_counts(part, scores[part])
        )
    ]
    if not wrong_parts:
        return set(), []
    suspects = {
        cause_id
        for cause_id, standardize in known_mistakes.WRONG_NOISES
        if all(_passes_as_mistake(sample, wrong_parts, standardize) for sample in samples)
    }
    return suspects, wrong_parts


def _passes_as_mistake(
    sample: NoiseSample, parts: list[str], standardize: known_mistakes.Standardize
) -> bool:
    """Return whether the noise passes the test once a mistake is undone in these parts.

    `standardize` turns the noise that the mistake gives into a standard Gaussian. For code that
    draws `gauss(0, deviation**2)`, it divides by `deviation**2`. It also gets the move's other
    deviation, for code that swaps those of the position and the heading.
    """
    scene, noises = sample
    move = scene.move
    scores = judge.standard_scores(noises, move)
    for part in parts:
        deviation = judge.deviations(move)[part]
        other_deviation = move.position_noise if part == "heading" else move.heading_noise
        scores[part] = [standardize(noise, deviation, other_deviation) for noise in noises[part]]
    return unlikely_count(scores) is None


# r2: the weights


def _mistakes_in_weights(wrong: WrongWeights, exam: Exam) -> set[str]:
    """Return the mistakes that give the student's weights in the failing call and in probes."""
    if wrong.criterion == judge.SCALE.name:
        return _mistakes_in_scale(wrong, exam)
    tests = weigh_tests(_probe_rng(exam))
    fresh_scenes = [test.scene for test in tests if test.criterion == wrong.criterion]
    noisier_scenes = [
        _with_more_noise(scene, multiple)
        for scene in [wrong.scene, *fresh_scenes]
        for multiple in _NOISE_MULTIPLES
    ]
    calls = [(scene, judge.ask_for_weights(exam, scene)) for scene in fresh_scenes + noisier_scenes]
    calls.append((wrong.scene, wrong.weights))

    if all(judge.are_close(sorted(weights), sorted(scene.expected)) for scene, weights in calls):
        return {"order-changed"}
    return {
        cause_id
        for cause_id, model in known_mistakes.wrong_sensor_models()
        if all(judge.are_in_proportion(weights, model.weights(scene)) for scene, weights in calls)
    }


def _with_more_noise(scene: WeighScene, multiple: float) -> WeighScene:
    """Return the scene with both of its noises multiplied.

    A scene switches a measurement off by giving it the huge noise `IGNORED`, which stays as it is.
    """
    return scene.with_noise(
        range_noise=min(IGNORED, scene.sighting.range_noise * multiple),
        bearing_noise=min(IGNORED, scene.sighting.bearing_noise * multiple),
    )


def _mistakes_in_scale(wrong: WrongWeights, exam: Exam) -> set[str]:
    """Return the mistakes that scale the right weights as the student does."""
    scenes = [test.scene for test in weigh_tests(_probe_rng(exam))]
    if not any(wrong.scene.expected):  # In the failing scene, no particle fits the sighting.
        probed = [judge.ask_for_weights(exam, scene) for scene in scenes if not any(scene.expected)]
        are_equal = all(min(weights) == max(weights) > 0 for weights in [wrong.weights, *probed])
        return {"equal-when-nothing-fits"} if are_equal else set()

    # Where nothing fits, code that normalizes may divide by 0. Where the ratios are wrong, another
    # mistake hides the scale.
    probes: list[WeighCall] = []
    for scene in scenes:
        if any(scene.expected):
            weights = judge.ask_for_weights(exam, scene)
            if judge.are_in_proportion(weights, scene.expected):
                probes.append((scene, weights))
    if not probes:
        return set()
    # A mistake divides all the weights by one number, so multiplying by it gives the right ones.
    return {
        cause_id
        for cause_id, divisor in known_mistakes.WRONG_DIVISORS
        if all(
            judge.are_close([weight * divisor(scene) for weight in weights], scene.expected)
            for scene, weights in [(wrong.scene, wrong.weights), *probes]
        )
    }
