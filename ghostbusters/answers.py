"""Where the classes and functions that students write live.

In the project they are the reference solutions. A handout has no references: there they are
the student's own files, which stand beside the package.
"""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parent

ANSWER_MODULES = {
    "ExactInference": "ghostbusters.inference.exact",
    "GreedyBustersAgent": "ghostbusters.agents.greedy",
    "ParticleFilter": "ghostbusters.inference.particle",
    "JointParticleFilter": "ghostbusters.inference.joint",
}
"""The four classes of the assignment."""

BAYES_MODULES = {
    "constructBayesNet": "ghostbusters.bayes.hunt_net",
    "joinFactors": "ghostbusters.bayes.factor_operations",
    "eliminate": "ghostbusters.bayes.factor_operations",
    "inferenceByVariableElimination": "ghostbusters.bayes.variable_elimination",
}
"""The four functions of the optional questions on Bayes nets."""

ROBOT_MODULES = {
    "move_particles": "ghostbusters.inference.robot_models",
    "weigh_particles": "ghostbusters.inference.robot_models",
}
"""The two functions of the optional questions on a real robot."""

ALL_MODULES = ANSWER_MODULES | BAYES_MODULES | ROBOT_MODULES


def reference_file(class_name: str) -> Path:
    """The source of a reference solution. A handout does not have it."""
    return PACKAGE.parent.joinpath(*ALL_MODULES[class_name].split(".")).with_suffix(".py")


def in_handout() -> bool:
    """Whether this copy of the package is part of a handout."""
    return not reference_file("ExactInference").exists()
