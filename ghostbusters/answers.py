"""Where the four classes of the assignment live.

In the project they are the reference solutions. A handout has no references: there they are
the student's own files, which stand beside the package.
"""

import sys
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any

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


@cache
def default_class(class_name: str) -> Any:
    """The reference solution, or in a handout the student's."""
    module = ANSWER_MODULES[class_name]
    if in_handout() and module not in sys.modules:
        from ghostbusters.submission.edition import Edition
        from ghostbusters.submission.source import Submission

        return Edition(Submission.default()).load(class_name)
    return getattr(import_module(module), class_name)
