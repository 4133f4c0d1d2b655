"""The rules of each of Berkeley's editions, and how its classes are loaded."""

from contextlib import suppress
from dataclasses import replace
from types import ModuleType
from typing import Any

from autograder.berkeley import framework, stand_ins, util, wrappers
from autograder.berkeley.python2 import Python2Importer
from ghostbusters.game.models import CLASSIC
from ghostbusters.submission.edition import Edition
from ghostbusters.submission.source import Submission


class BerkeleyEdition(Edition):
    """What the editions share."""

    strict_moves = False
    observe_method: str

    def __init__(self, submission: Submission) -> None:
        super().__init__(submission)
        self.importer = Python2Importer(submission.files)  # The 2018 edition began in Python 2 too.

    def load(self, class_name: str) -> Any:
        stand_ins.install()
        members = {"model": self.model, "observe_method": self.observe_method}
        if class_name == "GreedyBustersAgent":
            return type(class_name, (wrappers.Greedy,), {**members, "theirs": self._agent()})
        theirs = super().load(class_name)
        module = self.importer.load(self.submission.locate(class_name))
        adapted = type(class_name, (self._moves(module), theirs), {})
        joint = class_name == "JointParticleFilter"
        wrapper = wrappers.JointFilter if joint else wrappers.SingleFilter
        return type(class_name, (wrapper,), {**members, "theirs": adapted})

    def _agent(self) -> Any:
        with suppress(Exception, SystemExit):
            self.importer.load(self.submission.locate("ExactInference"))
        stand_ins.install_hollow_inference()
        theirs = super().load("GreedyBustersAgent")
        # The framework's own set-up builds filters and opens a window. Beliefs come from us.
        for base in theirs.__mro__:
            if base.__name__ == "BustersAgent":
                base.__init__ = base.registerInitialState = lambda *arguments, **keywords: None
        return theirs

    def _moves(self, module: ModuleType) -> type:
        """The class that goes in front of the student's filter."""
        raise NotImplementedError


class Edition2014(BerkeleyEdition):
    """Python 2, `util.Counter`, and ghosts that never move into jail."""

    name = "Berkeley's 2014 edition"
    model = CLASSIC
    observe_method = "observe"

    def _moves(self, module: ModuleType) -> type:
        for function in framework.setGhostPositions, framework.getPositionDistributionForGhost:
            setattr(module, function.__name__, function)
        return framework.Moves2014


class Edition2018(BerkeleyEdition):
    """The student's own distribution and likelihood, and ghosts that may move into jail."""

    name = "Berkeley's edition of 2018 and later"
    model = replace(CLASSIC, captures=True)
    none_means_jail = False
    observe_method = "observeUpdate"

    def _moves(self, module: ModuleType) -> type:
        distribution = getattr(module, "DiscreteDistribution", util.Counter)
        return type("Moves", (framework.Moves2018,), {"new_distribution": distribution})
