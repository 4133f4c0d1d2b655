"""Where the four classes of the assignment live.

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


def reference_file(class_name: str) -> Path:
    """The source of a reference solution. A handout does not have it."""
    return PACKAGE.parent.joinpath(*ANSWER_MODULES[class_name].split(".")).with_suffix(".py")


def in_handout() -> bool:
    """Whether this copy of the package is part of a handout."""
    return not reference_file("ExactInference").exists()
