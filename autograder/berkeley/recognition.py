"""Telling the editions apart, by what their classes define. This runs no student code."""

from collections.abc import Iterable
from pathlib import PurePosixPath

from autograder.berkeley import editions, third_file
from autograder.berkeley.outline import FILTERS, Outline
from ghostbusters.errors import InputError
from ghostbusters.submission.edition import Edition
from ghostbusters.submission.source import Submission, module_name

_HOMES = {**dict.fromkeys(FILTERS, "inference"), "GreedyBustersAgent": "bustersAgents"}


def edition_for(submission: Submission) -> Edition:
    """The edition of files that look like Berkeley's."""
    submission = _without_backups(submission)
    if answers := third_file.answers_file(submission):
        if not submission.mentions("ExactInference"):
            submission = third_file.with_classes(submission, answers)
        return editions.ThirdFile(submission)
    return _kind(editions.outline_of(submission))(submission)


def _kind(outline: Outline) -> type[Edition]:
    has_bayes_nets = outline.has(r"^def\s+constructBayesNet\b")
    if outline.bodies.keys().isdisjoint([*FILTERS, "InferenceModule"]):
        is_recent = has_bayes_nets or outline.has(r"busters\.GameState|^def\s+joinFactors\b")
        return editions.Edition2022 if is_recent else editions.Edition2014
    if outline.has(r"gameState\.getNoisy(?!GhostDistances)"):  # Pacman has another sensor.
        return editions.Unknown
    observe = outline.first(editions.OBSERVE_NAMES, 2)
    elapse = outline.first(editions.ELAPSE_NAMES, 1)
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
    joint = outline.methods("JointParticleFilter")
    is_2014 = not joint or "getParticleWithGhostInJail" in joint or outline.has("itertools")
    return editions.Edition2014 if is_2014 else editions.Edition2011


def _without_backups(submission: Submission) -> Submission:
    """Of rival versions of a class, their course runs the one in the file that it handed out."""
    rivals = {name for name in _HOMES if _is_unsettled(submission, name)}
    defined = {
        name: Outline(submission.files[name]).bodies.keys() & rivals
        for name in submission.candidates
    }
    at_home = {
        name: {one for one in classes if _is_home(one, name, defined)}
        for name, classes in defined.items()
    }
    housed = set().union(*at_home.values())
    kept = [name for name, has in defined.items() if at_home[name] or not has or has - housed]
    return Submission(submission.files, tuple(kept))


def _is_home(class_name: str, file: str, files: Iterable[str]) -> bool:
    """A copy such as "inference (1).py" will do, unless the file itself is there."""
    home = _HOMES[class_name]
    is_there = any(PurePosixPath(one).stem == home for one in files)
    return home == (PurePosixPath(file).stem if is_there else module_name(file))


def _is_unsettled(submission: Submission, class_name: str) -> bool:
    try:
        submission.locate(class_name)
    except InputError:
        return True
    return False
