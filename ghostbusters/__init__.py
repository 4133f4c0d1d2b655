"""A library for learning Bayesian tracking by hunting invisible ghosts.

>>> layout = Layout.parse("%%%%%%\\n%P  G%\\n%%%%%%")
>>> state = GameState(layout)
>>> from ghostbusters import ExactInference
>>> tracker = ExactInference(RandomGhost(1))
>>> tracker.initialize(state)
>>> tracker.observe(3, state)
>>> tracker.getBeliefDistribution().argMax()
(4, 3)

Start reading with `distribution`, then `game` for the rules, `inference` for the filters, and
`agents` for Pacman. docs/library.md lists the public names.

Python 2.7 must be able to parse this file, so that `preflight` can say which Python is needed.
That is why it has no f-strings and no annotations.
"""

from ghostbusters import preflight  # noqa: F401

# isort: split
from typing import TYPE_CHECKING

from ghostbusters.agents.base import BustersAgent, RandomAgent
from ghostbusters.agents.hunt import hunt, replay
from ghostbusters.answers import ANSWER_MODULES, in_handout
from ghostbusters.distribution import DiscreteDistribution
from ghostbusters.errors import ImpossibleEvidence, InputError
from ghostbusters.game.distances import Distancer
from ghostbusters.game.engine import Game
from ghostbusters.game.geometry import Action, Actions, Cell, Directions, manhattanDistance
from ghostbusters.game.ghosts import (
    DirectionalGhost,
    DispersingGhost,
    GhostAgent,
    GoSouthGhost,
    RandomGhost,
    StationaryGhost,
)
from ghostbusters.game.layout import Layout
from ghostbusters.game.recording import Recording
from ghostbusters.game.recording_file import load_recordings, save_recordings
from ghostbusters.game.sensor import Reading, Sensor, StandardSensor
from ghostbusters.game.state import GameState
from ghostbusters.game.transition import Belief
from ghostbusters.inference.base import InferenceModule, JointInferenceModule, Positions
from ghostbusters.inference.tracker import Tracker

__version__ = "1.1.0"

if TYPE_CHECKING:
    from ghostbusters.agents.greedy import GreedyBustersAgent
    from ghostbusters.inference.exact import ExactInference
    from ghostbusters.inference.factored import FactoredFilter
    from ghostbusters.inference.joint import JointParticleFilter
    from ghostbusters.inference.particle import ParticleFilter
else:

    def __getattr__(name):
        """Load an answer class on first use, because in a handout it is the student's own."""
        if name == "FactoredFilter":
            if in_handout():
                raise AttributeError(name + " is part of the full project, and not of the handout")
            from ghostbusters.inference.factored import FactoredFilter

            return FactoredFilter
        if name not in ANSWER_MODULES:
            raise AttributeError("module 'ghostbusters' has no attribute " + repr(name))
        from ghostbusters.submission.default import default_class

        return default_class(name)


__all__ = [
    "Action",
    "Actions",
    "Belief",
    "BustersAgent",
    "Cell",
    "DirectionalGhost",
    "Directions",
    "DiscreteDistribution",
    "DispersingGhost",
    "Distancer",
    "ExactInference",
    "FactoredFilter",
    "Game",
    "GameState",
    "GhostAgent",
    "GoSouthGhost",
    "GreedyBustersAgent",
    "ImpossibleEvidence",
    "InferenceModule",
    "InputError",
    "JointInferenceModule",
    "JointParticleFilter",
    "Layout",
    "ParticleFilter",
    "Positions",
    "RandomAgent",
    "RandomGhost",
    "Reading",
    "Recording",
    "Sensor",
    "StandardSensor",
    "StationaryGhost",
    "Tracker",
    "hunt",
    "load_recordings",
    "manhattanDistance",
    "replay",
    "save_recordings",
]

if in_handout():  # Otherwise `import *` in a student's file would load that very file.
    __all__ = [name for name in __all__ if name not in ANSWER_MODULES]
    __all__.remove("FactoredFilter")
