"""The variant whose students write functions in a file of their own, and hand in no classes."""

import re

from autograder.run.submission import Submission
from ghostbusters.submission.importer import module_name

ANSWERS = re.compile(r"^def\s+observeUpdate\s*\(\s*self\b", re.MULTILINE)

_CLASSES = '''\
"""Supplied by the grader: the classes that the functions in {module}.py are methods of."""
import {module} as answers
import util


class DiscreteDistribution(util.Counter):
    normalize, sample = answers.normalize, answers.sample


class InferenceModule:
    getObservationProb = answers.getObservationProb

    def __init__(self, ghostAgent):
        self.ghostAgent, self.index = ghostAgent, ghostAgent.index

    def getJailPosition(self):
        return self.ghostAgent.ours.jail

    def initialize(self, gameState):
        self.legalPositions = list(gameState.data.layout.ours.legalPositions)
        self.allPositions = [*self.legalPositions, self.getJailPosition()]
        self.initializeUniformly(gameState)


class ExactInference(InferenceModule):
    def initializeUniformly(self, gameState):
        share = 1 / len(self.legalPositions)
        self.beliefs = DiscreteDistribution(dict.fromkeys(self.legalPositions, share))

    def observeUpdate(self, observation, gameState):
        answers.observeUpdate(self, observation, gameState)

    def elapseTime(self, gameState):
        answers.elapseTime(self, gameState)

    def getBeliefDistribution(self):
        return self.beliefs
'''


def answers_file(submission: Submission) -> str | None:
    """The file whose top-level functions are the methods, if there is one."""
    found = [name for name in submission.candidates if ANSWERS.search(submission.files[name])]
    return min(found, key=len, default=None)


def with_classes(submission: Submission, answers: str) -> Submission:
    """The submission, and an inference.py beside its answers."""
    name = re.sub(r"[^/]*$", "inference.py", answers, count=1)
    text = _CLASSES.format(module=module_name(answers))
    return type(submission)({**submission.files, name: text}, (*submission.candidates, name))
