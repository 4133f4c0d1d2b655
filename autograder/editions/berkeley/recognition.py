"""Telling the editions apart, by what their classes define. This runs no student code."""

import re
from pathlib import PurePosixPath

from autograder.editions.berkeley import editions, loading, third_file
from autograder.editions.berkeley.blanks import without_starters
from autograder.editions.berkeley.outline import FILTERS, Outline
from autograder.run.edition import Edition
from autograder.run.submission import Submission
from ghostbusters.errors import InputError
from ghostbusters.submission.importer import module_name

_HOMES = {
    **dict.fromkeys([*FILTERS, "constructBayesNet", "inferenceByVariableElimination"], "inference"),
    **dict.fromkeys(["joinFactors", "eliminate"], "factorOperations"),
    "GreedyBustersAgent": "bustersAgents",
}


class _AsTheirCourseRuns(Submission):
    """Of rival versions of a class, their course runs the one in the file that it handed out."""

    def locate(self, class_name: str) -> str:
        try:
            return super().locate(class_name)
        except InputError:
            # A copy such as "inference (1).py" will do, unless the file itself is there.
            home = _HOMES.get(class_name)
            exact = [file for file in self.candidates if PurePosixPath(file).stem == home]
            copies = [file for file in self.candidates if module_name(file) == home]
            housed = Submission(self.files, tuple(exact or copies))
            if not housed.mentions(class_name):
                raise
            return housed.locate(class_name)


def edition_for(submission: Submission) -> Edition:
    """The edition of files that look like Berkeley's."""
    submission = without_starters(_AsTheirCourseRuns(submission.files, submission.candidates))
    outline = loading.outline_of(submission)
    if answers := third_file.answers_file(submission):
        if not submission.mentions("ExactInference"):
            return editions.ThirdFile(third_file.with_classes(submission, answers))
        # Functions that the classes never import are only the student's scraps.
        if outline.has(rf"^\s*(import|from)\b.*\b{re.escape(module_name(answers))}\b"):
            return editions.ThirdFile(submission)
    return _kind(outline)(submission)


def _kind(outline: Outline) -> type[Edition]:
    has_bayes_nets = outline.has(r"^def\s+constructBayesNet\b")
    if outline.bodies.keys().isdisjoint([*FILTERS, "InferenceModule"]):
        is_recent = has_bayes_nets or outline.has(r"busters\.GameState|^def\s+joinFactors\b")
        return editions.Edition2022 if is_recent else editions.Edition2014
    if outline.has(r"gameState\.getNoisy(?!GhostDistances)"):  # Pacman has another sensor.
        return editions.Unknown
    observe = outline.first(loading.OBSERVE_NAMES, 2)
    elapse = outline.first(loading.ELAPSE_NAMES, 1)
    moves = outline.methods("InferenceModule").get("getPositionDistribution")
    if not (observe and elapse) or (moves is not None and (moves == 1) != (observe == "observe")):
        return editions.Unknown
    if observe == "observe":
        return _early_kind(outline)
    if (observe, elapse) != ("observeUpdate", "elapseTime"):
        return editions.Renamed
    return editions.Edition2022 if has_bayes_nets else editions.Edition2018


def _early_kind(outline: Outline) -> type[Edition]:
    if "getJailPosition" not in outline.methods("InferenceModule") and outline.has(r"\b999\b"):
        return editions.Edition2010
    # The handout's own words count first, as a student may add what a later edition gives.
    if outline.has("Initializes particles randomly"):
        return editions.Edition2011
    joint = outline.methods("JointParticleFilter")
    is_2014 = not joint or "getParticleWithGhostInJail" in joint or outline.has("itertools")
    return editions.Edition2014 if is_2014 else editions.Edition2011
