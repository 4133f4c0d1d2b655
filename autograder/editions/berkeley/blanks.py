"""Telling a method that is still as the handout left it. Patterns, so Python 2 can be read too."""

import keyword
import re
from pathlib import PurePosixPath

from autograder.editions.berkeley.outline import functions
from autograder.run.submission import Submission

_MOVE = "newParticles oldParticle newParticle particles list append tuple i range numGhosts"
_READ = (
    "observation noisyDistance noisyDistances emissionModel emissionModels dist busters len "
    "getObservationDistribution getNoisyGhostDistances numGhosts pacmanPosition getPacmanPosition"
)
_GIVEN = {
    **dict.fromkeys(["initializeUniformly", "initializeParticles"], "particles numParticles"),
    **dict.fromkeys(["observe", "observeState", "observeUpdate", "update"], _READ),
    **dict.fromkeys(["elapseTime", "predict"], _MOVE),
    "getBeliefDistribution": "",
    "chooseAction": (
        "pacmanPosition getPacmanPosition legal a getLegalPacmanActions livingGhosts i beliefs "
        "getLivingGhosts livingGhostPositionDistributions enumerate ghostBeliefs"
    ),
}
"""For each method to be written, the names in the lines that a handout may give in it."""

_FIRST_OBSERVE = (
    "allPossible util Counter p legalPositions trueDistance manhattanDistance normalize beliefs"
)
"""The early handouts begin with an exact `observe` that gives 1.0 to each possible cell."""
_TOOLS = ("normalize", "sample", "getObservationProb")
_OF_BAYES_NETS = ("constructBayesNet", "inferenceByVariableElimination", "joinFactors", "eliminate")
_ANYWHERE = {"self", "gameState", *keyword.kwlist}


def is_blank(name: str, body: str) -> bool:
    """Whether a method has nothing in it but given lines. No answer can do with their names."""
    if name not in _GIVEN or re.search(r"\breturn[ \t]*\S", body):
        return False
    given = _GIVEN[name].split()
    if "allPossible[p] = 1.0" in body and "self.beliefs[" not in body:
        given += _FIRST_OBSERVE.split()
    return set(re.findall(r"\b[A-Za-z_]\w*", body)) <= _ANYWHERE | set(given)


def blanks_of(theirs: type, source: str) -> frozenset[str]:
    """The methods of a class that are blank in its source, and that nothing has replaced since."""
    return frozenset(
        name
        for (owner, name), body in functions(source).items()
        if getattr(getattr(theirs, name, None), "__qualname__", "") == f"{owner}.{name}"
        if is_blank(name, body)
    )


def without_starters(submission: Submission) -> Submission:
    """Leave out a file if another of its name has all of its answers written, and more."""
    written = {file: _written(submission.files[file]) for file in submission.candidates}
    outdone = {
        file
        for file in written
        for other in written
        if PurePosixPath(file).name == PurePosixPath(other).name and written[file] < written[other]
    }
    return type(submission)(
        {file: text for file, text in submission.files.items() if file not in outdone},
        tuple(file for file in submission.candidates if file not in outdone),
    )


def _written(text: str) -> set[tuple[str, str]]:
    return {
        (owner, name)
        for (owner, name), body in functions(text).items()
        if name in (*_GIVEN, *_TOOLS, *_OF_BAYES_NETS)
        if not (is_blank(name, body) or _raises_first(body))
    }


def _raises_first(body: str) -> bool:
    """Students often leave the handout's `raiseNotDefined()` below their own return."""
    return "raiseNotDefined(" in re.split(r"\breturn[ \t]*\S", body)[0]
