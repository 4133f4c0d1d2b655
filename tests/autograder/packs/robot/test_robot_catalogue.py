"""Right solutions in many styles, and wrong ones. Each is the plain one, with text replaced."""

import pytest

from autograder.packs.robot.causes import SENTENCES

LOOP = "    for x, y, theta in particles:\n"
DRAWS = "        ex = rng.gauss(0, p)\n        ey = rng.gauss(0, p)\n        et = rng.gauss(0, h)\n"
TURN = "wrap(theta + move.turn + et)"
FRAME = "cos(theta), sin(theta)"
DEPTH = "dx * cos(one.heading) + dy * sin(one.heading)"
ANGLE = "atan2(dy, dx) - one.heading"
ERROR = "wrap(sighting.bearing - angle)"
BELLS = "exp(-0.5 * (r / sr) ** 2) * exp(-0.5 * (b / sb) ** 2)"
MOVED, WEIGHTS = "return moved", "return weights"
NUMPY = "import math", "import math, numpy"

RIGHT = {
    "plain move": ("r1",),
    "normalvariate": ("r1", "rng.gauss", "rng.normalvariate"),
    "the random module": ("r1", "rng.gauss", "random.gauss"),
    "a new generator each call": ("r1", "moved = []", "moved, rng = [], random.Random()"),
    "a seeded generator of its own": (
        "r1", "def move_", "OWN = random.Random(0)\ndef move_", "rng.gauss", "OWN.gauss",
    ),
    "heading drawn first": (
        "r1", DRAWS, "        et, ey, ex = (size * rng.gauss(0, 1) for size in (h, p, p))\n",
    ),
    "noise in the robot's frame": (
        "r1", "s + ex", "s + ex * c - ey * s", "c + ey\n", "c + ex * s + ey * c\n",
    ),
    "Box and Muller": (
        "r1", DRAWS,
        "        size = p * math.sqrt(-2 * math.log(1 - rng.random()))\n"
        "        way = rng.uniform(0, 2 * pi)\n"
        "        ex, ey, et = size * cos(way), size * sin(way), rng.gauss(0, h)\n",
    ),
    "wrapped by a remainder": ("r1", TURN, "(theta + move.turn + et + pi) % (2 * pi) - pi"),
    "in place": ("r1", MOVED, "particles[:] = moved\n    return particles"),
    "plain tuples, one by one": ("r1", MOVED, "return (tuple(pose) for pose in moved)"),
    "rounded": ("r1", "Pose(x, y, theta)", "Pose(round(x, 6), round(y, 6), round(theta, 6))"),
    "numpy's draws": ("r1", *NUMPY, "rng.gauss", "numpy.random.normal"),
    "numpy's generator, in single precision": (
        "r1", *NUMPY, "moved = []", "moved, rng = [], numpy.random.default_rng()",
        "rng.gauss", "rng.normal", MOVED, "return [Pose(*row) for row in numpy.float32(moved)]",
    ),
    "plain weights": ("r2",),
    "depth by the angle": ("r2", DEPTH, f"math.hypot(dx, dy) * cos({ANGLE})"),
    "the particle's bearing wrapped": ("r2", ERROR, "sighting.bearing - wrap(angle)"),
    "wrapped by atan2": (
        "r2", ERROR, "atan2(sin(angle - sighting.bearing), cos(angle - sighting.bearing))",
    ),
    "in the robot's frame": (
        "r2", ANGLE, "atan2(dy * cos(one.heading) - dx * sin(one.heading), depth)",
    ),
    "one exponent, with a floor": (
        "r2", BELLS, "max(1e-300, math.e ** (-(r * r / sr**2 + b * b / sb**2) / 2))",
    ),
    "nothing behind the camera": ("r2", "append(weight)", "append(weight if depth > 0 else 0)"),
    "numpy's array": ("r2", *NUMPY, WEIGHTS, "return numpy.array(weights, dtype='float32')"),
}  # fmt: skip

# The criteria that each breaks, with the cause of each if one should be named.
WRONG_MOVES = {
    "not wrapped": ("wrap:angle-not-wrapped", TURN, "theta + move.turn + et"),
    "wrapped from 0": ("wrap:wrapped-from-zero", TURN, "(theta + move.turn + et) % (2 * pi)"),
    "wrapped too early": ("wrap:wrapped-before-noise", TURN, "wrap(theta + move.turn) + et"),
    "wrapped by pi": ("heading:wrapped-by-pi", TURN, "(theta + move.turn + et) % pi"),
    "clamped": ("heading:heading-clamped", TURN, "max(-pi, min(pi, theta + move.turn + et))"),
    "turn in degrees": ("heading:degrees-for-radians", "move.turn", "radians(move.turn)"),
    "turn subtracted": ("heading:turn-subtracted", "+ move.turn", "- move.turn"),
    "no turn": ("heading:turn-ignored", "+ move.turn", ""),
    "heading in degrees": (
        "position:degrees-for-radians", FRAME, "cos(radians(theta)), sin(radians(theta))",
    ),
    "the world's frame": ("position:world-frame", FRAME, "1, 0"),
    "turn first": (
        "position:turned-before-step", FRAME, "cos(theta + move.turn), sin(theta + move.turn)",
    ),
    "sin for cos": ("position:sin-cos-swapped", FRAME, "sin(theta), cos(theta)"),
    "a wrong sign": ("position:rotation-sign", "- move.left", "+ move.left"),
    "no left": ("position:left-ignored", "move.left", "0"),
    "along the turn": ("position:step-along-turn", FRAME, "cos(move.turn), sin(move.turn)"),
    "the step alone": ("position:position-overwritten", "x += ", "x = ", "y += ", "y = "),
    "the turn alone": ("heading:heading-overwritten", "theta + move.turn", "move.turn"),
    "wrong only when it reverses": (
        "position", "move.left * s", "move.left * s * (1 if move.forward >= 0 else -1)",
    ),
    "no return": (
        "poses:nothing-returned position:nothing-returned heading:nothing-returned "
        "wrap:nothing-returned noise:nothing-returned",
        MOVED, "pass",
    ),
    "half a step": ("position", "move.forward", "move.forward / 2"),
    "reversed": ("position:order-changed heading:order-changed", MOVED, "return moved[::-1]"),
    "one draw for all": (
        "noise:one-draw-for-all", LOOP + DRAWS, DRAWS.replace("        ", "    ") + LOOP,
    ),
    "one draw for x and y": ("noise:one-draw-for-two-parts", "ey = rng.gauss(0, p)", "ey = ex"),
    "seeded in each call": ("noise:same-draws-each-call", "moved = []", "moved = []; rng.seed(1)"),
    "variance": ("noise:variance-for-deviation", "0, p)", "0, p**2)", "0, h)", "0, h**2)"),
    "root of one deviation": ("noise:variance-for-deviation", "0, h)", "0, h**0.5)"),
    "one deviation for all": ("noise:noises-swapped", "0, h)", "0, p)"),
    "noise in degrees": ("noise:degrees-for-radians", "0, h)", "0, radians(h))"),
    "no noise": ("noise:no-noise", DRAWS, "        ex = ey = et = 0\n"),
    "no noise in the heading": ("noise:no-noise", " + et", ""),
    "uniform": ("noise:noise-not-gaussian", "gauss(0, p)", "uniform(-p, p)"),
    "uniform of the right variance": ("noise", "gauss(0, p)", "uniform(-p, p) * 3**0.5"),
    "mean and deviation swapped": ("noise:deviation-as-mean", "0, p)", "p, 0)", "0, h)", "h, 0)"),
    "standard draws": ("noise:deviation-ignored", "0, p)", "0, 1)"),
    "a noise of its own": ("noise", "0, p)", "0, 0.1)", "0, h)", "0, 0.1)"),
    "a quarter too noisy": ("noise", "0, p)", "0, 1.25 * p)"),
    "a step along the noisy heading": ("noise", FRAME, "cos(theta + et), sin(theta + et)"),
    "three mistakes": (
        "position:world-frame wrap:angle-not-wrapped noise:variance-for-deviation",
        FRAME, "1, 0", TURN, "theta + move.turn + et", "0, p)", "0, p * p)",
    ),
    "nothing done": (
        "position:step-ignored heading:turn-ignored noise:no-noise", MOVED, "return particles",
    ),
    "lists for poses": ("poses:not-a-pose", "Pose(x, y, theta)", "[x, y, theta]"),
}  # fmt: skip
WRONG_WEIGHTS = {
    "distance": ("range:range-as-distance", DEPTH, "math.hypot(dx, dy)"),
    "depth by the seen bearing": (
        "range:depth-by-seen-bearing", DEPTH, "math.hypot(dx, dy) * cos(sighting.bearing)",
    ),
    "depth along x": ("range:world-frame", DEPTH, "dx"),
    "a sign in the depth": ("range:rotation-sign", "+ dy * sin", "- dy * sin"),
    "a squared distance": ("range", DEPTH, "dx * dx + dy * dy"),
    "no range": ("range:error-ignored", "sighting.range - depth", "0"),
    "error not wrapped": ("wrap:angle-not-wrapped", ERROR, "sighting.bearing - angle"),
    "error wrapped from 0": (
        "bearing:wrapped-from-zero", ERROR, "(sighting.bearing - angle) % (2 * pi)",
    ),
    "bearing on the map": ("bearing:world-frame", ANGLE, "atan2(dy, dx)"),
    "atan2 swapped": ("bearing:atan2-swapped", "atan2(dy, dx)", "atan2(dx, dy)"),
    "atan": ("bearing:atan-for-atan2", "atan2(dy, dx)", "math.atan(dy / dx)"),
    "heading added": ("bearing:heading-added", "dx) - one", "dx) + one"),
    "mirrored": ("bearing:bearing-mirrored", "bearing - angle", "bearing + angle"),
    "bearing in degrees": ("bearing:degrees-for-radians", ANGLE, f"degrees({ANGLE})"),
    "error in degrees": ("bearing:degrees-for-radians", ERROR, f"degrees({ERROR})"),
    "arrow reversed": (
        "range:arrow-reversed bearing:arrow-reversed",
        "        depth =", "        dx, dy = -dx, -dy\n        depth =",
    ),
    "divided by the deviation": (
        "range:variance-for-deviation bearing:variance-for-deviation",
        "(r / sr) ** 2", "r**2 / sr", "(b / sb) ** 2", "b**2 / sb",
    ),
    "one variance squared": ("bearing:variance-for-deviation", "b / sb", "b / sb**2"),
    "noises swapped": ("range:noises-swapped bearing:noises-swapped", "sr, sb =", "sb, sr ="),
    "a sum": ("range:sum-for-product bearing:sum-for-product", ") * exp", ") + exp"),
    "errors added": ("product:errors-added", BELLS, "exp(-0.5 * (r / sr + b / sb) ** 2)"),
    "the worse of the two": ("product", BELLS, f"min({BELLS.replace(') * exp', '), exp')})"),
    "no half": ("range:half-missing bearing:half-missing", "0.5 * ", ""),
    "no minus": ("range:minus-missing bearing:minus-missing", "-0.5", "0.5"),
    "no square": ("range:square-missing", "(r / sr) ** 2", "abs(r / sr)"),
    "no deviation": (
        "range:deviation-ignored bearing:deviation-ignored", "r / sr", "r", "b / sb", "b",
    ),
    "normalized, with no guard against 0": (
        "scale:weights-normalized", WEIGHTS, "return [w / sum(weights) for w in weights]",
    ),
    "logarithms": ("range:exp-missing bearing:exp-missing", "(weight)", "(math.log(weight))"),
    "normalized": (
        "scale:weights-normalized", WEIGHTS, "return [w / (sum(weights) or 1) for w in weights]",
    ),
    "the best weighs 1": (
        "scale:weights-normalized", WEIGHTS, "return [w / (max(weights) or 1) for w in weights]",
    ),
    "a density": ("scale:density-constant", "(weight)", "(weight / (2 * pi * sr * sb))"),
    "equal when lost": (
        "scale:equal-when-nothing-fits",
        WEIGHTS, "return weights if any(weights) else [1] * len(weights)",
    ),
    "sorted": ("range:order-changed bearing:order-changed", WEIGHTS, "return sorted(weights)"),
    "only the last particle": (
        "range:one-item-returned bearing:one-item-returned", "    weights.append", "weights.append",
    ),
    "distance, and not wrapped": (
        "range:range-as-distance wrap:angle-not-wrapped",
        DEPTH, "math.hypot(dx, dy)", ERROR, "sighting.bearing - angle",
    ),
}  # fmt: skip
WRONG = {name: ("r1", *entry) for name, entry in WRONG_MOVES.items()}
WRONG |= {name: ("r2", *entry) for name, entry in WRONG_WEIGHTS.items()}


@pytest.mark.parametrize("name", RIGHT)
def test_a_right_solution_passes(name, robot_mark):
    if "numpy" in name:
        pytest.importorskip("numpy")
    mark = robot_mark(*RIGHT[name])
    assert {result.verdict for result in mark.criteria} == {"right"}, mark.messages


QUICK = {"three mistakes", "variance", "one draw for all", "lists for poses", "no return"}
"""A run of r1 moves thousands of particles, so its other wrong solutions are marked slow."""


@pytest.mark.parametrize(
    "name",
    [
        pytest.param(name, marks=pytest.mark.slow) if name in WRONG_MOVES.keys() - QUICK else name
        for name in WRONG
    ],
)
def test_a_wrong_solution_fails_just_its_criteria_with_its_true_cause_or_none(name, robot_mark):
    question, expected, *edits = WRONG[name]
    mark = robot_mark(question, *edits)
    actual = " ".join(
        f"{result.name}:{result.cause}" if result.cause else result.name
        for result in mark.criteria
        if result.verdict == "wrong"
    )
    assert (mark.passed, actual) == (False, expected), mark.messages


def test_the_tested_causes_are_those_of_the_table():
    expectations = " ".join(expected for _, expected, *_ in WRONG.values()).split()
    tested = {text.partition(":")[2] for text in expectations if ":" in text}
    assert tested == set(SENTENCES)
