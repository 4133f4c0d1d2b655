"""Why a move is wrong. A slip is named only if it alone accounts for every scene."""

from cmath import rect
from collections.abc import Iterator
from math import degrees, pi, radians, tau

from autograder.core.exam import Exam
from autograder.core.failure import Cause, Failure
from autograder.packs.robot.explain.noise_slips import noise_slips
from autograder.packs.robot.explain.slip import DEGREES, FULL_TURN, REORDERED, Slip, only_cause
from autograder.packs.robot.judge.move_check import HEADING, NOISE, POSITION, Moves, is_wrapped
from autograder.packs.robot.judge.replies import TOLERANCE
from ghostbusters.robot import Move, Pose, wrap

_TRIGONOMETRY = "cos sin"
_WORLD_FRAME = Slip(
    "world-frame",
    "forward and left are added to x and y as they are. They are in the robot's own frame, so "
    "turn them by the particle's heading.",
    "forward",
)
_TURN_FIRST = Slip(
    "turned-before-step",
    "The step is taken after some or all of the turn. It is measured from the old heading.",
    _TRIGONOMETRY,
)
_WRONG_ANGLE = Slip(
    "step-along-turn", "The step is turned by move.turn, and not by the heading.", _TRIGONOMETRY
)
_SINE = Slip("sin-cos-swapped", "sin and cos are in each other's places.", _TRIGONOMETRY)
_SIGN = Slip("rotation-sign", "A term that has sin or cos has the wrong sign.", _TRIGONOMETRY)
_NO_LEFT = Slip("left-ignored", "move.left is never used. A robot on a curve goes sideways too.")
_NO_STEP = Slip("step-ignored", "The particles stay where they were.")
_NO_START = Slip(
    "position-overwritten", "The step replaces x and y. It should be added to them.", "forward"
)
_NO_TURN = Slip("turn-ignored", "move.turn is never added to the heading.")
_CLOCKWISE = Slip(
    "turn-subtracted", "The turn is subtracted. Both angles run anticlockwise.", "turn"
)
_NO_HEADING = Slip(
    "heading-overwritten", "The turn replaces the heading. It should be added.", "turn"
)
_HALF_TURN = Slip(
    "wrapped-by-pi", "The heading is wrapped by π, and a whole turn is 2π. Use wrap.", "pi"
)
_CLAMPED = Slip(
    "heading-clamped", "The heading stops at ±π, where it should go round. Use wrap.", "pi"
)
_UNWRAPPED = Slip(
    "angle-not-wrapped", "The new heading is not wrapped. Pass it through wrap.", "turn"
)
_EARLY_WRAP = Slip(
    "wrapped-before-noise", "The noise is added after the heading is wrapped. Wrap last.", "wrap"
)


def explain_move(failure: Failure, exam: Exam) -> Cause | None:
    """The cause of a wrong step, turn, range of headings or noise."""
    criterion, moves = failure.findings
    if criterion is NOISE:
        slips = list(noise_slips(moves))
    elif criterion in (POSITION, HEADING):
        slips = list(_still_slips(moves, of_heading=criterion is HEADING))
    else:
        slips = list(_wrap_slips(moves))
    return only_cause(slips, failure, exam)


def _still_slips(moves: Moves, of_heading: bool) -> Iterator[Slip]:
    fits = [
        [abs(wrap(yours.heading - angle)) <= TOLERANCE for _, angle in _headings(start, drive.move)]
        if of_heading
        else [abs(complex(*yours[:2]) - at) <= TOLERANCE for _, at in _places(start, drive.move)]
        for drive, poses in moves.still
        for start, yours in zip(drive.starts, poses, strict=True)
    ]
    drive, _ = moves.still[0]
    slips = (_headings if of_heading else _places)(drive.starts[0], drive.move)
    columns = zip(*fits, strict=True)
    yield from (slip for (slip, _), fit in zip(slips, columns, strict=True) if all(fit))
    if all(_rounded(poses) == _rounded(drive.ends) for drive, poses in moves.still):
        yield REORDERED


def _places(start: Pose, move: Move) -> list[tuple[Slip, complex]]:
    """Where each slip would put a particle, as x + y·i."""
    here, step, facing = complex(start.x, start.y), complex(move.forward, move.left), start.heading
    angles = [
        (_WORLD_FRAME, 0),
        (_TURN_FIRST, facing + move.turn),
        (_TURN_FIRST, facing + move.turn / 2),
        (_WRONG_ANGLE, move.turn),
        (_SINE, pi / 2 - facing),
        (_SIGN, -facing),
        (DEGREES, radians(facing)),
        (DEGREES, degrees(facing)),
    ]
    ahead, aside = rect(move.forward, facing), rect(move.left, facing + pi / 2)
    return [
        *((slip, here + step * rect(1, angle)) for slip, angle in angles),
        *((_SIGN, here + ahead + one) for one in (-aside, aside.conjugate(), -aside.conjugate())),
        (_NO_LEFT, here + ahead),
        (_NO_STEP, here),
        (_NO_START, ahead + aside),
    ]


def _headings(start: Pose, move: Move) -> list[tuple[Slip, float]]:
    """The heading that each slip would give a particle, but for whole turns."""
    total = start.heading + move.turn
    return [
        (_NO_TURN, start.heading),
        (_CLOCKWISE, start.heading - move.turn),
        (_NO_HEADING, move.turn),
        *((DEGREES, start.heading + convert(move.turn)) for convert in (radians, degrees)),
        *((DEGREES, convert(total)) for convert in (radians, degrees)),
        (DEGREES, degrees(wrap(total))),
        (_HALF_TURN, total % pi),
        (_CLAMPED, max(-pi, min(pi, total))),
    ]


def _wrap_slips(moves: Moves) -> Iterator[Slip]:
    totals = [
        (start.heading + drive.move.turn, yours.heading)
        for drive, poses in moves.still
        for start, yours in zip(drive.starts, poses, strict=True)
    ]
    if all(is_wrapped(pose) for _, poses in moves.still for pose in poses):
        if all(abs(yours - wrap(total)) <= TOLERANCE for total, yours in totals):
            # In a single noisy scene, nothing tells an early wrap from none at all.
            yield from [_EARLY_WRAP] * any(abs(total) > pi for total, _ in totals)
    elif all(abs(yours - total) <= TOLERANCE for total, yours in totals):
        yield _UNWRAPPED
    elif all(abs(yours - total % tau) <= TOLERANCE for total, yours in totals):
        yield FULL_TURN


def _rounded(poses: list[Pose]) -> list[list[float]]:
    return sorted([round(value, 3) for value in pose] for pose in poses)
