"""The table of every cause that the robot questions can name.

Programs count causes by id, so an id never changes, but its sentence may be reworded. `explain`
chooses among the causes. Each id needs a wrong answer in
tests/autograder/packs/robot/test_robot_catalogue.py.
"""

SENTENCES = {
    # Either question: the list that is returned.
    "nothing-returned": "The function ends without returning its list.",
    "one-item-returned": (
        "Only one item is returned, as when `return` is inside the loop, or `append` is after it."
    ),
    "order-changed": "The results are right, but they are not in the order of the particles.",
    # Either question: angles.
    "world-frame": (
        "The particle's heading is left out. The robot moves and sees in its own frame, which is "
        "turned by that heading, and not along the axes of the map."
    ),
    "sin-cos-swapped": "sin and cos are in each other's places.",
    "rotation-sign": "A term that has sin or cos has the wrong sign.",
    "degrees-for-radians": (
        "An angle is converted to or from degrees. Every angle here is in radians, which is what "
        "sin, cos and atan2 use."
    ),
    "angle-not-wrapped": (
        "An angle is not passed through wrap. A new heading and a bearing error must lie from −π "
        "to π, because an angle of almost 2π is almost no angle at all."
    ),
    "wrapped-from-zero": (
        "An angle is wrapped to lie from 0 to 2π, as `% (2 * pi)` does. Use wrap, which gives an "
        "angle from −π to π."
    ),
    # Either question: the size of a noise.
    "variance-for-deviation": (
        "A variance is confused with a standard deviation. Each noise that you are given is a "
        "standard deviation, so use it as it is."
    ),
    "noises-swapped": "One of the two noises is used in place of the other.",
    "deviation-ignored": (
        "The noise that you are given is not used. Your results are those of a standard "
        "deviation of 1."
    ),
    # r1: the step and the turn.
    "not-a-pose": "A new particle is not made with Pose(x, y, heading).",
    "turned-before-step": (
        "The step is taken after some or all of the turn. It should be measured from the old "
        "heading."
    ),
    "step-along-turn": "The step is rotated by move.turn. It should be rotated by the heading.",
    "left-ignored": "move.left has no effect. A robot on a curve goes sideways too.",
    "step-ignored": "The particles stay where they were.",
    "position-overwritten": "The step replaces x and y. It should be added to them.",
    "turn-ignored": "move.turn is never added to the heading.",
    "turn-subtracted": "The turn is subtracted. Add it, since both angles run anticlockwise.",
    "heading-overwritten": "The turn replaces the heading. It should be added to the heading.",
    "wrapped-by-pi": "The heading is wrapped by π, but a whole turn is 2π. Use wrap.",
    "heading-clamped": "The heading stops at ±π, where it should go round. Use wrap.",
    "wrapped-before-noise": "The noise is added after the heading is wrapped. Wrap last.",
    # r1: the noise.
    "no-noise": "No noise is added, so the copies of a particle can never spread out.",
    "one-draw-for-all": (
        "All the particles of a call get the same noise. Draw inside the loop, for each particle."
    ),
    "same-draws-each-call": (
        "Every call gets the same noise, as when a generator is seeded in the function. Draw from "
        "rng, and do not seed it."
    ),
    "one-draw-for-two-parts": (
        "One draw is used for two of x, y and the heading. Make a separate draw for each."
    ),
    "noise-not-gaussian": "The noise is uniform. Draw it with rng.gauss.",
    "deviation-as-mean": (
        "The standard deviation is given as the mean. gauss takes the mean, which is 0, and then "
        "the standard deviation."
    ),
    # r2: the depth and the bearing.
    "range-as-distance": (
        "The range is compared with the distance to the landmark. The camera measures the depth, "
        "which is the part of that distance that lies along the heading."
    ),
    "depth-by-seen-bearing": (
        "The depth is worked out with the sighting's bearing. Use the particle's own heading."
    ),
    "arrow-reversed": (
        "(dx, dy) leads from the landmark to the particle. Take landmark − particle."
    ),
    "atan2-swapped": "atan2 is given (dx, dy). It takes dy first.",
    "atan-for-atan2": "atan(dy / dx) cannot tell east from west. Use atan2.",
    "heading-added": "The heading is added to the direction of the landmark. Subtract it.",
    "bearing-mirrored": "The bearing has the wrong sign. A bearing to the left is positive.",
    # r2: from the errors to a weight.
    "sum-for-product": "The two Gaussians are added. Independent likelihoods multiply.",
    "errors-added": "The errors are added before they are squared. Square each one first.",
    "half-missing": "The exponent lacks its factor of ½.",
    "minus-missing": "The exponent is positive, so a worse fit weighs more.",
    "square-missing": "The error in the exponent is not squared.",
    "exp-missing": "The exponent itself is returned. The weight is exp of the exponent.",
    "error-ignored": "One of the two errors has no effect on the weight.",
    # r2: the scale of the weights.
    "weights-normalized": (
        "The weights are divided by their sum, or by the largest of them. Then the filter cannot "
        "tell when nothing fits."
    ),
    "density-constant": (
        "The weight includes the constant of a Gaussian density, 1 / (σ√2π). Leave it out, so "
        "that a perfect fit weighs 1."
    ),
    "equal-when-nothing-fits": (
        "When nothing fits, all the particles get an equal weight. Leave the weights at 0, which "
        "is how the filter finds out that it is lost."
    ),
}
