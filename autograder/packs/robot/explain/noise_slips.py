"""The slips in a move's noise. One fits if the noise passes the test once the slip is undone."""

from collections.abc import Callable, Iterator, Sequence
from math import radians, sqrt
from statistics import NormalDist

from autograder.packs.robot.explain.slip import DEGREES, DRAWS, SWAPPED_NOISES, VARIANCE, Slip
from autograder.packs.robot.judge.drives import Drive
from autograder.packs.robot.judge.move_check import Moves, deviations
from autograder.packs.robot.judge.noise import PARTS, Columns, shape_counts, unlikely_count

Undoing = Callable[[float, float, float], float]
"""From a noise, its right deviation and the move's other one, to a standard Gaussian."""

_NO_NOISE = Slip("no-noise", "No noise is added, so the copies of a particle can never part.")
_ONE_DRAW = Slip(
    "one-draw-for-all",
    "All the particles of a call get the same noise. Draw inside the loop, for each particle.",
    DRAWS,
)
_SEEDED = Slip(
    "same-draws-each-call",
    "Every call gets the same noise, as when a generator is seeded in the function. Use rng.",
    "seed Random default_rng",
)
_SHARED = Slip(
    "one-draw-for-two-parts", "One draw serves for two of x, y and the heading. Make three.", DRAWS
)
_UNIFORM = Slip("noise-not-gaussian", "The noise is uniform. Draw it with rng.gauss.", DRAWS)
_UNSCALED = Slip(
    "deviation-ignored", "The draws have the deviation 1, whatever the move's noise.", DRAWS
)
_AS_MEAN = Slip(
    "deviation-as-mean",
    "The noise's size is given as the mean. gauss takes the mean, 0, and then the deviation.",
    DRAWS,
)

_UNDOINGS: list[tuple[Slip, Undoing]] = [
    (VARIANCE._replace(near=DRAWS), lambda noise, size, _: noise / size**2),
    (VARIANCE._replace(near=DRAWS), lambda noise, size, _: noise / sqrt(size)),
    (SWAPPED_NOISES._replace(near=DRAWS), lambda noise, _, other: noise / other),
    (DEGREES, lambda noise, size, _: noise / radians(size)),
    (_UNSCALED, lambda noise, *_: noise),
    (_UNIFORM, lambda noise, size, _: _gaussian((noise / size + 1) / 2)),
    (_UNIFORM, lambda noise, size, _: _gaussian(noise / size + 1 / 2)),
    (_UNIFORM, lambda noise, size, _: _gaussian(noise / size)),
]
_SAME = 1e-9


def noise_slips(moves: Moves) -> Iterator[Slip]:
    """Those that account for the noise in every scene."""
    scenes = moves.noises
    steady = tuple(p for p in range(3) if all(_is_steady(noises[p]) for _, noises in scenes))
    alike = tuple(
        p
        for p in range(3)
        if all(_is_steady(noises[p]) for drive, noises in scenes if drive.calls == 1)
    )
    if not any(drive.calls == 1 for drive, _ in scenes):
        return
    wrong = [(drive, noises) for drive, noises in scenes if unlikely_count(_scores(drive, noises))]
    if alike:
        slips = _steady_slips(moves, steady) if steady else [_ONE_DRAW]
        yield from (_confined(slip, steady or alike) for slip in slips)
    elif wrong and all(d.calls > 1 and all(map(_is_steady, noises)) for d, noises in wrong):
        yield _SEEDED
    elif all(_share_a_draw(_scores(drive, noises)) for drive, noises in scenes):
        yield _SHARED
    else:
        yield from _undone(moves)


def _steady_slips(moves: Moves, parts: tuple[int, ...]) -> Iterator[Slip]:
    """For the parts in which no particle's noise differs from another's."""
    firsts = [(noises[p][0], deviations(d.move)[p]) for d, noises in moves.noises for p in parts]
    if all(abs(noise) <= _SAME for noise, _ in firsts):
        yield _NO_NOISE
    elif all(abs(noise - size) <= _SAME for noise, size in firsts):
        yield _AS_MEAN


def _undone(moves: Moves) -> Iterator[Slip]:
    """The slips whose undoing mends the parts that are wrong, and those alone."""
    scored = [_scores(drive, noises) for drive, noises in moves.noises]
    parts = tuple(p for p in range(3) if any(_is_misshapen(scores[p]) for scores in scored))
    for slip, undo in _UNDOINGS if parts else ():
        if not any(unlikely_count(_scores(*scene, undo, parts)) for scene in moves.noises):
            yield _confined(slip, parts)


def _confined(slip: Slip, parts: tuple[int, ...]) -> Slip:
    """A slip that some parts have. The other parts' draws are not its line."""
    if len(parts) == len(PARTS):
        return slip
    evidence = f"That is so for {' and '.join(PARTS[part] for part in parts)}."
    noise = {(0, 1): "position_noise", (2,): "heading_noise"}.get(parts, "")
    return slip._replace(evidence=evidence, near=noise if slip.near == DRAWS else slip.near)


def _scores(
    drive: Drive, noises: Columns, undo: Undoing | None = None, parts: tuple[int, ...] = ()
) -> Columns:
    sizes = deviations(drive.move)
    others = sizes[2], sizes[2], sizes[0]
    return [
        [undo(e, size, other) if undo and part in parts else e / size for e in column]
        for part, (column, size, other) in enumerate(zip(noises, sizes, others, strict=True))
    ]


def _is_misshapen(column: Sequence[float]) -> bool:
    return any(count.is_unlikely for count in shape_counts("", column))


def _is_steady(column: Sequence[float]) -> bool:
    return max(column) - min(column) <= _SAME


def _share_a_draw(scores: Columns) -> bool:
    """Whether two parts are one draw, each scaled in its own way."""
    return any(
        all(
            abs(a * scores[q][0] - b * scores[p][0]) <= _SAME
            for a, b in zip(scores[p], scores[q], strict=True)
        )
        for p, q in ((0, 1), (0, 2), (1, 2))
    )


def _gaussian(share: float) -> float:
    """The standard Gaussian that has this share below it."""
    return NormalDist().inv_cdf(share) if 0 < share < 1 else 9.0
