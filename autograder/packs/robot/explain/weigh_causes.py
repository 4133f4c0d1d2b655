"""Why a weight is wrong. A slip is named only if it alone accounts for every weight."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from math import tau

from autograder.core.exam import Exam
from autograder.core.failure import Cause, Failure
from autograder.packs.robot.explain import weigh_slips
from autograder.packs.robot.explain.slip import REORDERED, Slip, only_cause
from autograder.packs.robot.judge.views import IGNORED, View
from autograder.packs.robot.judge.weigh_check import (
    SCALE,
    Weighings,
    close,
    in_proportion,
    weights_for,
)

_WIDER = 20, 1000
_NORMALIZED = Slip(
    "weights-normalized",
    "The weights are divided by their sum, or by the largest. Then the filter cannot see when "
    "nothing fits.",
    "sum fsum max normalize",
)
_DENSITY = Slip(
    "density-constant",
    "The weight has the constant of a Gaussian density, 1 / (σ√2π). Leave it out, so that a "
    "perfect fit weighs 1.",
    "pi tau pdf",
)
_FALLBACK = Slip(
    "equal-when-nothing-fits",
    "When nothing fits, all the particles get an equal weight. Leave them at 0: that is how the "
    "filter finds that it is lost.",
)


def explain_weigh(failure: Failure, exam: Exam) -> Cause | None:
    """The cause of wrong weights."""
    criterion, weighings = failure.findings
    if criterion is SCALE:
        slips = list(_scale_slips(weighings))
    elif all(close(sorted(weights), sorted(one.right)) for one, weights in weighings):
        slips = [REORDERED]
    else:
        # Many slips make the weights all but 0. With more noise, each gives weights of its own.
        slips = _fitting([*weighings, *_with_more_noise(exam, weighings)])
    return only_cause(slips, failure, exam)


def _fitting(weighings: Weighings) -> list[Slip]:
    slips = []
    for slip, model in weigh_slips.models():
        with suppress(OverflowError):
            if all(in_proportion(weights, model.weights(view)) for view, weights in weighings):
                slips.append(slip)
    return slips


def _with_more_noise(exam: Exam, weighings: Weighings) -> Iterator[tuple[View, list[float]]]:
    for view, _ in weighings:
        for times in _WIDER:
            seen = view.sighting._replace(
                range_noise=min(IGNORED, view.sighting.range_noise * times),
                bearing_noise=min(IGNORED, view.sighting.bearing_noise * times),
            )
            wider = replace(view, sighting=seen)
            yield wider, weights_for(exam, wider)


def _scale_slips(weighings: Weighings) -> Iterator[Slip]:
    fitted = [(view, weights) for view, weights in weighings if any(view.right)]
    divisors: list[tuple[Slip, Callable[[View], float]]] = [
        (_NORMALIZED, lambda view: sum(view.right)),
        (_NORMALIZED, lambda view: max(view.right)),
        (_DENSITY, lambda view: tau * view.sighting.range_noise * view.sighting.bearing_noise),
    ]
    for slip, divisor in divisors if fitted else ():
        if all(close([w * divisor(view) for w in weights], view.right) for view, weights in fitted):
            yield slip
    unfitted = [weights for view, weights in weighings if not any(view.right)]
    if all(close(weights, view.right) for view, weights in fitted):
        yield from (_FALLBACK for weights in unfitted if min(weights) == max(weights) > 0)
