"""Where to find the classes and functions that students write.

In the full project, they are the reference answers in the modules below. A handout has no reference
answers. There they come from the student's own files, which are beside the package.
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

MODEL_MODULES = {
    "reading_probability": "ghostbusters.inference.models",
    "move_probabilities": "ghostbusters.inference.models",
}
"""The two functions of the optional questions on a variant. That file is only a template."""

ALL_MODULES = ANSWER_MODULES | BAYES_MODULES | ROBOT_MODULES | MODEL_MODULES


def reference_file(class_name: str) -> Path:
    """Return the path of the reference answer for a class or function. A handout lacks the file."""
    return PACKAGE.parent.joinpath(*ALL_MODULES[class_name].split(".")).with_suffix(".py")


def in_handout() -> bool:
    """Return whether this copy of the package is part of a handout."""
    return not reference_file("ExactInference").exists()
