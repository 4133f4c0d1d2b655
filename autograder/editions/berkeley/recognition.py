"""Telling Berkeley's editions apart by what their classes define. No student code is run."""

import re
from dataclasses import replace
from pathlib import PurePosixPath

from autograder.editions.berkeley import editions
from autograder.editions.berkeley.outline import FILTERS, Outline, written_answers
from autograder.run.edition import Edition
from autograder.run.submission import Submission
from ghostbusters.errors import InputError
from ghostbusters.submission.importer import module_name


def edition_for(submission: Submission) -> Edition:
    """Return the edition of files that look like Berkeley's, or `Unknown` if none fits them."""
    submission = _BerkeleySubmission(
        submission.files,
        submission.candidates,
        versions=submission.versions,
        hints=submission.hints,
    )
    submission = _without_starter_files(submission)
    outline = Outline(submission)
    if third_file := _find_third_file(submission):
        if not submission.mentions("ExactInference"):
            return editions.ThirdFile(_with_supplied_classes(submission, third_file))
        # If the classes never import that file, it only holds the student's drafts.
        if outline.has(rf"^\s*(import|from)\b.*\b{re.escape(module_name(third_file))}\b"):
            return editions.ThirdFile(submission)
    edition_class = _edition_class(outline)
    return edition_class(submission)


def _edition_class(outline: Outline) -> type[Edition]:
    """Return the edition that fits the names and parameters of the methods in these files."""
    has_bayes_nets = outline.has(r"^def\s+constructBayesNet\b")
    has_filters = any(name in outline.class_bodies for name in (*FILTERS, "InferenceModule"))
    if not has_filters:  # Only the agent or the factor operations were handed in.
        is_recent = has_bayes_nets or outline.has(r"busters\.GameState|^def\s+joinFactors\b")
        return editions.Edition2022 if is_recent else editions.Edition2014

    has_another_sensor = outline.has(r"gameState\.getNoisy(?!GhostDistances)")
    observe, elapse = outline.observe_method(), outline.elapse_method()
    if has_another_sensor or observe is None or elapse is None:
        return editions.Unknown

    # The early editions' getPositionDistribution takes the state alone. Later ones add a cell.
    is_early = observe == "observe"
    parameter_count = outline.methods("InferenceModule").get("getPositionDistribution")
    takes_state_alone = parameter_count == 1
    if parameter_count is not None and takes_state_alone != is_early:
        return editions.Unknown  # The file mixes the two interfaces.
    if is_early:
        return _early_edition_class(outline)
    if (observe, elapse) != ("observeUpdate", "elapseTime"):
        return editions.Renamed
    return editions.Edition2022 if has_bayes_nets else editions.Edition2018


def _early_edition_class(outline: Outline) -> type[Edition]:
    """Return the edition of 2010, 2011 or 2014, by the given code that only some of them have.

    In 2010 a captured ghost reads 999, and there is no `getJailPosition`. In 2011 particles start
    at random. `getParticleWithGhostInJail` and `itertools` are signs of 2014's joint filter.
    """
    if "getJailPosition" not in outline.methods("InferenceModule") and outline.has(r"\b999\b"):
        return editions.Edition2010
    # The handout's docstring counts first, since a student may add what a later edition gives.
    if outline.has("Initializes particles randomly"):
        return editions.Edition2011
    joint_methods = outline.methods("JointParticleFilter")
    if not joint_methods or "getParticleWithGhostInJail" in joint_methods:
        return editions.Edition2014
    return editions.Edition2014 if outline.has("itertools") else editions.Edition2011


_HANDOUT_MODULES = {
    **dict.fromkeys([*FILTERS, "constructBayesNet", "inferenceByVariableElimination"], "inference"),
    **dict.fromkeys(["joinFactors", "eliminate"], "factorOperations"),
    "GreedyBustersAgent": "bustersAgents",
}
"""The module in which Berkeley's handout has each answer."""


class _BerkeleySubmission(Submission):
    """A submission in which the handout's own file wins, if several files define an answer."""

    def locate(self, class_name: str) -> str:
        try:
            return super().locate(class_name)
        except InputError:
            # A copy such as "inference (1).py" will do, unless the file itself is there.
            module = _HANDOUT_MODULES.get(class_name)
            originals = [file for file in self.candidates if PurePosixPath(file).stem == module]
            copies = [file for file in self.candidates if module_name(file) == module]
            narrowed = Submission(self.files, tuple(originals or copies))
            if not narrowed.mentions(class_name):
                raise
            return narrowed.locate(class_name)


def _without_starter_files(submission: Submission) -> Submission:
    """Leave out each file if another of the same name has all of its answers written, and more.

    A student may hand in an untouched starter/inference.py along with their own inference.py.
    """
    written = {file: written_answers(submission.files[file]) for file in submission.candidates}
    starters = {
        file
        for file in written
        for other in written
        if PurePosixPath(file).name == PurePosixPath(other).name and written[file] < written[other]
    }
    return replace(
        submission,
        files={file: source for file, source in submission.files.items() if file not in starters},
        candidates=tuple(file for file in submission.candidates if file not in starters),
    )


# In one variant, students write the methods as functions in a third file, and hand in only that.
# The grader then supplies this inference.py, whose classes call those functions.
_SUPPLIED_CLASSES = '''\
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
        return self.ghostAgent.library_ghost.jail

    def initialize(self, gameState):
        self.legalPositions = list(gameState.data.layout.library_layout.legalPositions)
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


def _find_third_file(submission: Submission) -> str | None:
    """Return the file that has a filter's methods as top-level functions, if there is one."""
    files = [
        file
        for file in submission.candidates
        if re.search(r"^def\s+observeUpdate\s*\(\s*self\b", submission.files[file], re.MULTILINE)
    ]
    return min(files, key=len, default=None)


def _with_supplied_classes(submission: Submission, third_file: str) -> Submission:
    """Return the submission with the grader's inference.py added beside the third file."""
    file = str(PurePosixPath(third_file).with_name("inference.py"))
    source = _SUPPLIED_CLASSES.format(module=module_name(third_file))
    files = {**submission.files, file: source}
    return replace(submission, files=files, candidates=(*submission.candidates, file))
