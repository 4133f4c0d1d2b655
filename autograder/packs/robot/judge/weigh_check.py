"""The check for `weigh_particles`.

A scene tries one promise, by the ratios of its weights. So a factor that all of them share costs
`SCALE` alone. A scene is left out if a promise that it rests on is broken already.
"""

from collections.abc import Iterator, Sequence
from random import Random

from autograder.core.exam import Criterion, Exam
from autograder.core.failure import Failure
from autograder.packs.robot.judge.replies import TOLERANCE, fail_all, items_in, spelt
from autograder.packs.robot.judge.views import IGNORED, View, make_view

RANGE = Criterion("range", "the weight falls as a Gaussian in the error of the depth")
BEARING = Criterion("bearing", "the weight falls as a Gaussian in the error of the bearing")
SEAM = Criterion("wrap", "angles that differ by a whole turn are the same")
PRODUCT = Criterion("product", "the two Gaussians multiply", given=True)
SCALE = Criterion("scale", "a perfect fit weighs 1, and nothing is normalized", given=True)
WEIGH_CRITERIA = RANGE, BEARING, SEAM, PRODUCT, SCALE

Weighings = list[tuple[View, list[float]]]

_HEAVIEST = 1 + 1e-9
"""`lab robot` refuses a weight above this."""
_NO_SEAM = 0.3, 1.9, -0.9, -2.1, 1.0, -1.5
"""With these headings, the direction to the landmark stays clear of ±π."""
_SEAM = 0.3, 3.05, 2.95, 3.0, -3.05, -2.95, -3.0


def check_weigh(exam: Exam) -> str:
    """Weigh a few particles by each of some sightings."""
    found: dict[Criterion, Weighings] = {criterion: [] for criterion in WEIGH_CRITERIA}

    def judge(criterion: Criterion, view: View, weights: list[float], is_right: bool) -> None:
        found[criterion].append((view, weights))
        with exam.judging(criterion.name, view.scene):
            if not is_right:
                lines = [_where(view), _fault(view, weights, criterion), _table(view, weights)]
                raise Failure(lines, findings=(criterion, found[criterion]))

    for criterion, rests_on, view in _scenes(exam.rng):
        if not exam.wants(view.scene) or any(exam.failed(one.name) for one in rests_on):
            continue
        try:
            weights = weights_for(exam, view)
        except Failure as failure:
            fail_all(exam, [criterion], failure.at(_where(view)), view.scene)
            continue
        if criterion is not SCALE:
            judge(criterion, view, weights, in_proportion(weights, view.right))
        if criterion is SCALE or in_proportion(weights, view.right):
            is_usable = all(0 <= weight <= _HEAVIEST for weight in weights)
            judge(SCALE, view, weights, is_usable and close(weights, view.right))
    return "Every weight is right."


def weights_for(exam: Exam, view: View) -> list[float]:
    """The student's weights. Anything else is a `Failure`."""
    reply = exam.student.ask("weigh", **view.request)
    return items_in(reply, len(view.viewers), "a finite number", float)


def close(these: Sequence[float], those: Sequence[float]) -> bool:
    """Whether two lists differ only by rounding."""
    return all(abs(a - b) <= TOLERANCE for a, b in zip(these, those, strict=True))


def in_proportion(these: Sequence[float], those: Sequence[float]) -> bool:
    """Whether two lists differ only by a positive factor."""
    return close(_relative(these), _relative(those))


def _relative(weights: Sequence[float]) -> list[float]:
    largest = max(map(abs, weights)) or 1
    return [weight / largest for weight in weights]


def _scenes(rng: Random) -> Iterator[tuple[Criterion, tuple[Criterion, ...], View]]:
    """Each with the promise that it tries, and those that it rests on."""
    for side, name in (1, "left"), (-1, "right"):
        yield RANGE, (), make_view(rng, f"range {name}", _NO_SEAM, side, bearing_noise=IGNORED)
        yield BEARING, (), make_view(rng, f"bearing {name}", _NO_SEAM, side, range_noise=IGNORED)
    for side, name in (1, "left"), (-1, "right"):
        yield SEAM, (BEARING,), make_view(rng, f"west {name}", _SEAM, side, range_noise=IGNORED)
        yield PRODUCT, (RANGE, BEARING), make_view(rng, f"both {name}", _NO_SEAM, side)
    parts = RANGE, BEARING, SEAM
    headings = [rng.uniform(-3, 3) for _ in range(12)]
    yield PRODUCT, parts, make_view(rng, "all round", headings, rng.choice([1, -1]))
    yield SCALE, (*parts, PRODUCT), make_view(rng, "one particle", [1.0], 1)
    yield SCALE, (*parts, PRODUCT), make_view(rng, "nothing fits", _NO_SEAM, 1, misfit=45)


def _where(view: View) -> str:
    return f'Scene "{view.scene}", with {view.sighting}:'.replace(str(IGNORED), f"{IGNORED:g}")


def _fault(view: View, weights: list[float], criterion: Criterion) -> str:
    gaps = [abs(yours - right) for yours, right in zip(weights, view.right, strict=True)]
    worst = gaps.index(max(gaps))
    if max(gaps) <= TOLERANCE and criterion is SCALE:
        return "A weight lies below 0 or above 1."
    pose, yours, right = view.viewers[worst].pose, weights[worst], view.right[worst]
    fault = f"You give {spelt(pose)} the weight {yours:.6g}, and it should be {right:.6g}."
    noises = {"range": view.sighting.range_noise, "bearing": view.sighting.bearing_noise}
    ignored = [name for name, noise in noises.items() if noise == IGNORED]
    return fault + "".join(f" Here the {name} is too noisy to matter." for name in ignored)


def _table(view: View, weights: list[float]) -> str:
    """With the errors that the right weights come from, so that students can compare theirs."""
    rows = [f"{'particle':<30}{'range error':>12}{'bearing error':>15}{'right':>10}{'yours':>12}"]
    for viewer, yours, right in zip(view.viewers, weights, view.right, strict=True):
        far, aside = view.sighting.range - viewer.depth, view.sighting.bearing - viewer.bearing
        pose = spelt(round(value, 4) for value in viewer.pose)
        rows.append(f"{pose:<30}{far:>12.4f}{aside:>15.4f}{right:>10.4f}{yours:>12.4g}")
    return "\n".join(rows)
