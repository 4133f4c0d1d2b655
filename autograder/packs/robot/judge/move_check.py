"""The check for `move_particles`.

Every scene is first run with no noise, which has one right result. A scene's noise is then
measured from where that left the particle, so that a wrong step does not cost the noise too.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import cycle
from math import pi
from statistics import fmean

from autograder.core.exam import Criterion, Exam
from autograder.core.failure import Cause, Failure
from autograder.packs.robot.judge.drives import Drive, drives
from autograder.packs.robot.judge.noise import PARTS, Columns, Count, unlikely_count
from autograder.packs.robot.judge.replies import TOLERANCE, fail_all, items_in, spelt
from ghostbusters.robot import Move, Pose, wrap

POSES = Criterion("poses", "the result has a Pose for each particle", given=True)
POSITION = Criterion("position", "a particle goes forward and left, as seen from its old heading")
HEADING = Criterion("heading", "a particle turns by the move's turn")
WRAP = Criterion("wrap", "a new heading lies from −π to π")
NOISE = Criterion("noise", "each particle gets three Gaussian draws of its own, of the right size")
MOVE_CRITERIA = POSES, POSITION, HEADING, WRAP, NOISE

_PARTS_OF = {POSITION: (0, 1), HEADING: (2,)}
_REPEATS = 200
_NOT_A_POSE = Cause("not-a-pose", "A new particle is not made with Pose(x, y, heading).")


@dataclass
class Moves:
    """What the student's function did, in all the scenes."""

    still: list[tuple[Drive, list[Pose]]] = field(default_factory=list)
    noises: list[tuple[Drive, Columns]] = field(default_factory=list)
    """In metres and radians."""


def check_move(exam: Exam) -> str:
    """Move a few particles with no noise, and then thousands with it."""
    judge = _MoveJudge(exam)
    for drive in drives(exam.rng):
        if exam.wants(drive.scene):
            try:
                centres = judge.without_noise(drive)
                if drive.is_noisy:
                    judge.with_noise(drive, centres)
            except Failure as failure:
                tried = [NOISE] if drive.is_noisy else [POSITION, HEADING, WRAP]
                fail_all(exam, [POSES, *tried], failure, drive.scene)
    return "Every particle makes the move, with noise of its own."


def offsets(poses: list[Pose], centres: list[Pose]) -> Columns:
    """How far each pose is from its centre. The centres repeat, as the particles did."""
    rows = [
        (pose.x - centre.x, pose.y - centre.y, wrap(pose.heading - centre.heading))
        for pose, centre in zip(poses, cycle(centres))
    ]
    return list(zip(*rows, strict=True))


def deviations(move: Move) -> tuple[float, float, float]:
    """Those of x, of y and of the heading."""
    return move.position_noise, move.position_noise, move.heading_noise


def is_wrapped(pose: Pose) -> bool:
    """Whether its heading lies from −π to π."""
    return abs(pose.heading) <= pi + TOLERANCE


class _MoveJudge:
    def __init__(self, exam: Exam) -> None:
        self._exam, self._moves = exam, Moves()

    def without_noise(self, drive: Drive) -> list[Pose]:
        """Judge the step and the turn, and return the centres to measure noise from."""
        poses = self._ask(drive, drive.still)
        self._moves.still.append((drive, poses))
        replay, printed = self._exam.student.latest()
        missed = [[abs(gap) > TOLERANCE for gap in gaps] for gaps in offsets(poses, drive.ends)]
        off = list(map(any, missed))
        if any(off) and self._ask(drive, drive.still, calls=2) != poses * 2:
            off = self._off_centre(drive)
        for criterion, parts in _PARTS_OF.items():
            wrong = [missed[part].index(True) for part in parts if off[part] and any(missed[part])]
            with self._exam.judging(criterion.name, drive.scene):
                if wrong:
                    start, yours, end = (one[wrong[0]] for one in (drive.starts, poses, drive.ends))
                    fault = (
                        f"You move {spelt(start)} to {spelt(yours)}. It should reach {spelt(end)}."
                    )
                    failure = self._failure(criterion, drive, drive.still, fault)
                    failure.replay, failure.printed = replay, printed
                    raise failure
        return [
            Pose(*(yours[part] if off[part] else end[part] for part in range(3)))
            for yours, end in zip(poses, drive.ends, strict=True)
        ]

    def with_noise(self, drive: Drive, centres: list[Pose]) -> None:
        """Judge the noise."""
        poses = self._ask(drive, drive.move, drive.copies, drive.calls)
        if drive.near_pi and self._exam.failed(HEADING.name):
            return  # A heading that is wrapped wrongly would look like wrong noise here.
        noises, right = offsets(poses, centres), deviations(drive.move)
        self._moves.noises.append((drive, noises))
        scores = [[e / size for e in column] for column, size in zip(noises, right, strict=True)]
        with self._exam.judging(NOISE.name, drive.scene):
            if count := unlikely_count(scores):
                raise self._failure(NOISE, drive, drive.move, str(count), _table(noises, right))

    def _off_centre(self, drive: Drive) -> list[bool]:
        """Where results vary: the parts that miss to one side. To scatter is a fault of noise."""
        poses, n = self._ask(drive, drive.still, calls=_REPEATS), len(drive.ends)
        gaps = offsets(poses, drive.ends)
        repeats = [[column[particle::n] for particle in range(n)] for column in gaps]
        for part, samples in zip(PARTS, repeats, strict=True):
            if (spread := max(max(one) - min(one) for one in samples)) > TOLERANCE:
                fault = f"With no noise, a particle's {part} still varies by {spread:.3g}."
                failure = self._failure(NOISE, drive, drive.still, fault)
                fail_all(self._exam, [NOISE], failure, drive.scene)
        off = [any(map(_leans, samples)) for samples in repeats]
        # A miss that does not come again is a miss all the same.
        return off if any(off) or self._exam.failed(NOISE.name) else [True] * 3

    def _ask(self, drive: Drive, move: Move, copies: int = 1, calls: int = 1) -> list[Pose]:
        """The moved particles, once their type and the range of their headings are judged."""
        exam, n = self._exam, len(drive.starts) * copies
        reply = exam.student.ask("move", **drive.request(move, copies, calls))
        try:
            poses = items_in(reply, n, "a Pose of three finite numbers", _pose)
        except Failure as failure:
            raise failure.at(_where(drive, move)) from None
        with exam.judging(POSES.name, drive.scene):
            if loose := reply.results[0].get("loose"):
                fault = f"Its list holds {str(loose)[:200]}, which is not a Pose."
                raise Failure([_where(drive, move), fault], _NOT_A_POSE)
        pairs = list(zip(cycle(drive.starts), poses))
        if any(abs(start.heading - pose.heading) > TOLERANCE for start, pose in pairs):
            with exam.judging(WRAP.name, drive.scene):
                for start, pose in pairs:
                    if not is_wrapped(pose):
                        fault = f"You give {spelt(start)} the new heading {pose.heading:.6g}."
                        raise self._failure(WRAP, drive, move, f"{fault} That is beyond ±π.")
        return poses

    def _failure(self, criterion: Criterion, drive: Drive, move: Move, *lines: str) -> Failure:
        return Failure([_where(drive, move), *lines], findings=(criterion, self._moves))


def _pose(numbers: list[float]) -> Pose:
    return Pose(*map(float, numbers))


def _leans(gaps: Sequence[float]) -> bool:
    """Whether more of them lie to one side of 0 than chance would put there."""
    most = max(sum(gap > TOLERANCE for gap in gaps), sum(gap < -TOLERANCE for gap in gaps))
    return 2 * most > len(gaps) and Count("", most, len(gaps), 1 / 2).is_unlikely


def _where(drive: Drive, move: Move) -> str:
    return f'Scene "{drive.scene}", with {move}:'


def _table(noises: Columns, right: tuple[float, ...]) -> str:
    rows = [f"{'noise in':<10}{'your mean':>12}{'your deviation':>17}{'right deviation':>18}"]
    for part, column, size in zip(PARTS, noises, right, strict=True):
        mean = fmean(column)
        spread = fmean((e - mean) * (e - mean) for e in column) ** 0.5
        rows.append(f"{part:<10}{mean:>12.4f}{spread:>17.4f}{size:>18.4f}")
    return "\n".join(rows)
