"""Reading which classes and methods a file defines, and which methods are still blank.

Everything here uses regular expressions and not a parser, so it also works on Python 2 and on a
file that has a syntax error. None of the student's code is run.
"""

import keyword
import re
from collections.abc import Iterable, Sequence
from contextlib import suppress

from autograder.run.submission import Submission
from ghostbusters.errors import InputError

FILTERS = ("ExactInference", "ParticleFilter", "JointParticleFilter")
HELPER_METHODS = ("normalize", "sample", "getObservationProb")

_CLASS = re.compile(r"^class\s+(\w+)(.*?)(?=^class\s|^def\s|\Z)", re.MULTILINE | re.DOTALL)
_METHOD_HEADER = re.compile(r"^[ \t]+def\s+(\w+)\s*\(([^)]*)", re.MULTILINE)
_FUNCTION = re.compile(
    r"""
    ^(?P<indent>[ \t]*) def \s+ (?P<name>\w+) \s* \( (?: [^()] | \([^()]*\) )* \) [^:\n]* :
    # The body is matched by a lookahead, so that the functions inside it are found too.
    (?= (?P<body> .* (?: \n (?: (?P=indent)[ \t].* | [ \t]*$ ) )* ) )
    """,
    re.MULTILINE | re.VERBOSE,
)
_STRING_OR_COMMENT = re.compile(r"""(?s)\"\"\".*?\"\"\"|'''.*?'''|"[^"\n]*"|'[^'\n]*'|#[^\n]*""")
_RETURNS_A_VALUE = re.compile(r"\breturn[ \t]*\S")
_TOP_LEVEL = ""
"""The class name under which `function_bodies` lists a function that is in no class."""


class Outline:
    """The classes and methods of the files that hold a submission's filters."""

    def __init__(self, submission: Submission) -> None:
        sources = {}
        for class_name in FILTERS:
            with suppress(InputError):
                file = submission.locate(class_name)
                sources[file] = submission.files[file]
        if not sources:  # The filters are missing, or there are several versions of them.
            sources = {file: submission.files[file] for file in submission.candidates}
        self.text = "\n".join(sources.values())
        self.class_bodies: dict[str, str] = dict(_CLASS.findall(self.text))

    def has(self, pattern: str) -> bool:
        """Return whether a regular expression matches anywhere in the text, comments included."""
        return bool(re.search(pattern, self.text, re.MULTILINE))

    def methods(self, class_name: str) -> dict[str, int]:
        """Return the methods of a class, each with its number of parameters after `self`."""
        headers = _METHOD_HEADER.findall(self.class_bodies.get(class_name, ""))
        return {name: parameters.strip(", \n").count(",") for name, parameters in headers}

    def observe_method(self) -> str | None:
        """Return the name of the filters' method that takes in a reading, if it is a known one."""
        return self._first_method(("observeUpdate", "update", "observe"), least_parameters=2)

    def elapse_method(self) -> str | None:
        """Return the name of the filters' method that advances time, if it is a known one."""
        return self._first_method(("elapseTime", "predict"), least_parameters=1)

    def code_of(self, class_names: Iterable[str]) -> str:
        """Return the bodies of these classes as one text, without their strings and comments."""
        return _bare_code("".join(self.class_bodies.get(name, "") for name in class_names))

    def _first_method(self, names: Sequence[str], least_parameters: int) -> str | None:
        """Return the first of `names` that a filter defines with enough parameters, or None.

        The count after `self` tells the later editions' `observe(gameState)`, which the handout
        gives, from the early editions' `observe(observation, gameState)`, which students write.
        """
        for class_name in (*FILTERS, "InferenceModule"):
            methods = self.methods(class_name)
            for name in names:
                if name in methods and methods[name] >= least_parameters:
                    return name
        return None


def _bare_code(source: str) -> str:
    return _STRING_OR_COMMENT.sub("", source)


def function_bodies(source: str) -> dict[tuple[str, str], str]:
    """Return each function's body, without strings and comments, by its class and its name."""
    code = _bare_code(source).expandtabs()
    sections = [*_CLASS.findall(code), (_TOP_LEVEL, _CLASS.sub("", code))]
    return {
        (class_name, function["name"]): function["body"]
        for class_name, section in sections
        for function in _FUNCTION.finditer(section)
    }


def reachable_code(source: str, class_names: Sequence[str], method: str) -> str:
    """Return the body of a method, and of every function that it mentions directly or indirectly.

    `class_names` are the method's class and then its bases, in the order of method resolution.
    """
    all_bodies = function_bodies(source)
    visible = {  # A later entry replaces an earlier one, so a class overrides its bases.
        name: body
        for class_name in [_TOP_LEVEL, *reversed(class_names)]
        for (owner, name), body in all_bodies.items()
        if owner == class_name
    }
    reached = [method]
    for name in reached:  # The list grows as the loop goes on.
        mentioned = set(re.findall(r"\w+", visible.get(name, ""))) & visible.keys()
        reached.extend(sorted(mentioned.difference(reached)))
    return "\n".join(visible.get(name, "") for name in reached)


# Berkeley's handouts give the first lines of some methods. These are the names in those lines.
# No answer can be written with them alone, so a method that has no other name is still blank.
_GIVEN_IN_START = "particles numParticles"
_GIVEN_IN_OBSERVE = (
    "observation noisyDistance noisyDistances emissionModel emissionModels dist busters len "
    "getObservationDistribution getNoisyGhostDistances numGhosts pacmanPosition getPacmanPosition"
)
_GIVEN_IN_ELAPSE = (
    "newParticles oldParticle newParticle particles list append tuple i range numGhosts"
)
_GIVEN_NAMES = {
    **dict.fromkeys(["initializeUniformly", "initializeParticles"], _GIVEN_IN_START),
    **dict.fromkeys(["observe", "observeState", "observeUpdate", "update"], _GIVEN_IN_OBSERVE),
    **dict.fromkeys(["elapseTime", "predict"], _GIVEN_IN_ELAPSE),
    "getBeliefDistribution": "",
    "chooseAction": (
        "pacmanPosition getPacmanPosition legal a getLegalPacmanActions livingGhosts i beliefs "
        "getLivingGhosts livingGhostPositionDistributions enumerate ghostBeliefs"
    ),
}
_GIVEN_IN_PLACEHOLDER_OBSERVE = (
    "allPossible util Counter p legalPositions trueDistance manhattanDistance normalize beliefs"
)
"""The early handouts come with an exact `observe` that gives 1.0 to every possible cell."""
_GIVEN_EVERYWHERE = {"self", "gameState", *keyword.kwlist}

_ANSWERS = {
    *_GIVEN_NAMES,
    *HELPER_METHODS,
    *("constructBayesNet", "inferenceByVariableElimination", "joinFactors", "eliminate"),
}
"""Every method or function that some edition asks the student to write."""


def blank_methods(student_class: type, source: str) -> frozenset[str]:
    """Return the methods of a loaded class that hold nothing but their handout's given lines.

    A blank method does not count if a subclass or a later assignment has replaced it.
    """
    blanks = set()
    for (class_name, name), body in function_bodies(source).items():
        method = getattr(student_class, name, None)
        is_in_use = getattr(method, "__qualname__", "") == f"{class_name}.{name}"
        if is_in_use and _is_blank(name, body):
            blanks.add(name)
    return frozenset(blanks)


def written_answers(source: str) -> set[tuple[str, str]]:
    """Return the class and name of each answer that the student has written in this file."""
    return {
        (class_name, name)
        for (class_name, name), body in function_bodies(source).items()
        if name in _ANSWERS and not _is_blank(name, body) and not _raises_not_defined(body)
    }


def _is_blank(name: str, body: str) -> bool:
    """Return whether a method returns no value, and uses only the names of its given lines."""
    if name not in _GIVEN_NAMES or _RETURNS_A_VALUE.search(body):
        return False
    given = _GIVEN_EVERYWHERE.union(_GIVEN_NAMES[name].split())
    # The placeholder `observe` ignores the old belief. An answer built on it reads that belief.
    if "allPossible[p] = 1.0" in body and "self.beliefs[" not in body:
        given.update(_GIVEN_IN_PLACEHOLDER_OBSERVE.split())
    return given.issuperset(re.findall(r"\b[A-Za-z_]\w*", body))


def _raises_not_defined(body: str) -> bool:
    """Return whether a body calls `raiseNotDefined` before it returns a value.

    Students often leave the handout's call below their own `return`, where it does no harm.
    """
    before_return = _RETURNS_A_VALUE.split(body)[0]
    return "raiseNotDefined(" in before_return
