"""The rules of each of Berkeley's editions, and how its classes are loaded."""

import re
import sys
from collections import Counter
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import cache, partial
from pathlib import PurePosixPath
from types import ModuleType
from typing import Any

from autograder.core.failure import Cause
from autograder.core.rules import Departure
from autograder.editions.berkeley import bayes, framework, stand_ins, tool_checks, util, wrappers
from autograder.editions.berkeley.agent_notes import filter_calls
from autograder.editions.berkeley.blanks import blanks_of
from autograder.editions.berkeley.outline import FILTERS, Outline, reached, without_prose
from autograder.editions.berkeley.python2 import Python2Importer
from autograder.editions.berkeley.wording import renamed
from autograder.run.edition import Edition
from autograder.run.submission import Submission
from ghostbusters import GameState, InputError
from ghostbusters.game.models import CLASSIC
from ghostbusters.submission.importer import module_name

OBSERVE_NAMES, ELAPSE_NAMES = ("observeUpdate", "update", "observe"), ("elapseTime", "predict")

_METHODS = ("initializeUniformly", "observe", "elapseTime")
_AGENT = "GreedyBustersAgent"
_OPTIONAL = {
    "ParticleFilter": ("particle filter", "q4 and q5"),
    "JointParticleFilter": ("joint filter", "q6 and q7"),
}


def _numbered(*theirs: str) -> Mapping[str, str]:
    return {f"q{k}": number for k, number in enumerate(theirs, start=1)}


def outline_of(submission: Submission) -> Outline:
    """The outline of the files that hold the filters."""
    files = {}
    for name in FILTERS:
        with suppress(InputError):
            file = submission.locate(name)
            files[file] = submission.files[file]
    rivals = (submission.files[name] for name in submission.candidates)
    return Outline("\n".join(files.values() or rivals))


class BerkeleyEdition(Edition):
    """What the editions share."""

    strict_moves = hears_impossible = False
    tolerates = frozenset(Departure)
    patience = 4  # Their course allows half an hour, and a student's own `sample` can be slow.
    observe_method: str
    jail_reading: int | None = None
    single_filter: type[wrappers.SingleFilter] = wrappers.SingleFilter

    def __init__(self, submission: Submission) -> None:
        super().__init__(submission)
        self.importer: Python2Importer = Python2Importer(submission.files)
        self.outline = outline_of(submission)
        self.observe_method = self.outline.first(OBSERVE_NAMES, 2) or self.observe_method
        self.elapse_method = self.outline.first(ELAPSE_NAMES, 1) or "elapseTime"
        self._installed = False

    def absence(self, class_name: str) -> str | None:
        if class_name not in _OPTIONAL or self.submission.mentions(class_name):
            return None
        if not self.submission.mentions("ExactInference"):
            return None  # The whole file is missing.
        what, questions = _OPTIONAL[class_name]
        return (
            f"These files have no {what} ({class_name}), which some offerings of this assignment "
            f"leave out. An instructor leaves {questions} out too by deleting them from "
            '"questions" in suite.json, in a suite made by `python -m autograder suite`.'
        )

    def spoken(self, method: str, joint: bool = False) -> str:
        return {"observe": self.observe_method, "elapseTime": self.elapse_method}.get(
            method, method
        )

    def reworded(self, text: str, class_name: str) -> str:
        if class_name not in FILTERS and class_name != _AGENT:
            return text
        return renamed(text, self._names(joint=class_name == "JointParticleFilter"))

    def _names(self, joint: bool) -> dict[str, str]:
        """The edition's words for ours."""
        return {ours: self.spoken(ours, joint) for ours in _METHODS}

    def source_notes(self, class_name: str) -> Mapping[str, list[str]]:
        with suppress(InputError):
            if class_name == _AGENT:
                source = self.submission.files[self.submission.locate(_AGENT)]
                return {"games": filter_calls(source)}
        return {}

    def state(self, gameState: GameState) -> stand_ins.State:
        """Our state, as this edition's code expects it."""
        return stand_ins.State(gameState, self.model, self.jail_reading)

    def unwrap(self, module: Any) -> Any:
        return module.inner

    def remarks(self, module: Any) -> list[str]:
        return module.store.remarks() if module.has_particles else []

    def move_remarks(self, module: Any) -> list[str]:
        return [wrappers.EXACT_MOVES] if module.moves_shares else []

    def load(self, class_name: str) -> Any:
        if not self._installed:
            stand_ins.install(cache(self._own_copy), bayes.MODULES)
            self._installed = True
        filters: dict[str, tuple[type, bool]] = {
            "ExactInference": (self.single_filter, False),
            "ParticleFilter": (self.single_filter, True),
            "JointParticleFilter": (wrappers.JointFilter, True),
        }
        loaders: dict[str, Callable[[], Any]] = {
            **{name: partial(load, self) for name, load in bayes.LOADERS.items()},
            **{name: partial(self._filter, name, *kind) for name, kind in filters.items()},
            _AGENT: lambda: self._wrap(class_name, wrappers.Greedy, **self._agent()),
        }
        return loaders.get(class_name, partial(super().load, class_name))()

    def _filter(self, class_name: str, wrapper: type, has_particles: bool) -> type:
        theirs = super().load(class_name)
        module = self.importer.load(self.submission.locate(class_name))
        bases = [base.__name__ for base in theirs.__mro__]
        inherited = "".join(self.outline.bodies.get(base, "") for base in bases)
        believing = reached(self.outline.text, bases, "getBeliefDistribution")
        return self._wrap(
            class_name,
            wrapper,
            has_particles=has_particles,
            theirs=type(class_name, (self._moves(module), theirs), {}),
            distribution=vars(module).get("DiscreteDistribution", util.Counter),
            mentions=Counter(re.findall(r"\bself\.(\w+)", without_prose(inherited))),
            believed=frozenset(re.findall(r"\bself\.(\w+)", believing)),
            blanks=blanks_of(theirs, self.outline.text),
        )

    def _wrap(self, class_name: str, wrapper: type, **members: Any) -> type:
        for name in "model", "observe_method", "elapse_method", "jail_reading":
            members[name] = getattr(self, name)
        return type(class_name, (wrapper,), members)

    def _own_copy(self, module: str) -> ModuleType | None:
        """The course's own version of a module, if one lies beside the student's work."""
        folders = {PurePosixPath(name).parent for name in self.submission.candidates}
        for file in sorted(self.submission.files, key=len):
            if module_name(file) == module and PurePosixPath(file).parent in folders:
                with suppress(Exception, SystemExit):
                    return self.importer.run_apart(file)
        return None

    def _agent(self) -> dict[str, Any]:
        bases: list[type] = [util.Counter]
        with suppress(Exception, SystemExit):
            filters = self.importer.load(self.submission.locate("ExactInference"))
            bases.append(filters.DiscreteDistribution)  # For any methods that they added to it.
        stand_ins.install_hollow_inference()
        theirs = super().load(_AGENT)
        # The framework's own set-up builds filters and opens a window. Beliefs come from us.
        modules = (sys.modules.get(one.__module__) for one in theirs.__mro__)
        for given in {getattr(module, "BustersAgent", None) for module in modules}:
            for name in ("__init__", "registerInitialState") if given in theirs.__mro__ else ():
                setattr(given, name, lambda *arguments, **keywords: None)
        source = self.submission.files[self.submission.locate(_AGENT)]
        members: dict[str, Any] = {"theirs": theirs, "blanks": blanks_of(theirs, source)}
        with suppress(TypeError):
            members["distribution"] = type("Counter", tuple(bases), {})
        return members

    def _moves(self, module: ModuleType) -> type:
        """The class that goes in front of the student's filter."""
        raise NotImplementedError


class Edition2014(BerkeleyEdition):
    """Python 2, `util.Counter`, and ghosts that never move into jail."""

    name = "Berkeley's 2014 edition"
    model = CLASSIC
    moves_the_captured = False
    numbers = _numbered(*"1234567")
    allows = frozenset({(Departure.UNEVEN, "restart")})
    observe_method = "observe"
    start_methods = ("initializeUniformly", "initializeParticles")

    def spoken(self, method: str, joint: bool = False) -> str:
        names = {"observe": "observeState", "initializeUniformly": "initializeParticles"}
        if joint and method in names:
            return names[method]
        return super().spoken(method)

    def shown_call(self, method: str, joint: bool, reading: object) -> str:
        if joint and method == "observe":
            return f"observeState(gameState), for the readings {reading},"
        if joint and method == "initializeUniformly":
            return "initializeParticles()"
        return super().shown_call(method, joint, reading)

    def _names(self, joint: bool) -> dict[str, str]:
        names = {
            "DiscreteDistribution": "util.Counter",
            "getObservationProb": "busters.getObservationDistribution",
            "allPositions": "legalPositions and the jail",
            "total()": "totalCount()",
            "sample()": "util.sample",
            "getPositionDistribution": "getPositionDistribution" + "ForGhost" * joint,
        }
        # A name that the student has defined is theirs too.
        return super()._names(joint) | {
            ours: theirs
            for ours, theirs in names.items()
            if not self.outline.has(rf"^\s*(class|def)\s+{ours.rstrip('()')}\b")
            or ours == "getPositionDistribution"
        }

    def _moves(self, module: ModuleType) -> type:
        from_one = self.outline.has(r"getGhostPosition\(\s*ghostIndex\s*\)")
        vars(module).update(
            setGhostPositions=framework.setGhostPositions,
            getPositionDistributionForGhost=(
                framework.counting_from_one
                if from_one
                else framework.getPositionDistributionForGhost
            ),
        )
        return framework.Moves2014


class Edition2011(Edition2014):
    """Six questions, and a start that may be random."""

    name = "Berkeley's edition of 2011 and 2012"
    numbers = _numbered("1", "2", "3", "4", "4", "5, 6", "5")
    allows = Edition2014.allows | {(Departure.UNEVEN, "start")}


class Edition2010(Edition2011):
    """A captured ghost reads 999, and only the joint filter must handle that, or restart."""

    name = "Berkeley's edition of 2010 and earlier"
    numbers = _numbered("1", "2", "3", "4", "4", "6", "5")
    jail_reading = 999
    restart_jails = False
    single_filter = wrappers.EarlyFilter


class Edition2018(BerkeleyEdition):
    """The student's own distribution and likelihood, and ghosts that may move into jail."""

    name = "Berkeley's edition of 2018 and later"
    model = replace(CLASSIC, captures=True)
    none_means_jail = restart_jails = False
    numbers = _numbered("2", "3", "4", "5, 6", "7", "8, 9", "10")
    tools = ("normalize", "sample", "getObservationProb")
    tool_numbers: tuple[str, str] | None = ("1", "1")
    """The questions that ask for the distribution, and for the likelihood."""
    observe_method = "observeUpdate"

    def faulty_tool(self, class_name: str) -> tuple[str, Cause] | None:
        if class_name not in FILTERS:
            return None
        wrapper = self.load(class_name)
        code = self._code_of(wrapper)
        for tool in self.tools:
            is_used = re.search(rf"(?<!def )(?<!random\.)\b{tool}\(", code)
            if is_used and (cause := self.tool_fault(wrapper, tool)):
                return tool, cause
        return None

    def tool_fault(self, code: Any, tool: str) -> Cause | None:
        if tool == "sample" and not code.has_particles and not self.absence("ParticleFilter"):
            return None  # That is for the particle filter's questions to say.
        if not (fault := tool_checks.fault(tool_checks.CHECKS[tool], code)):
            return None
        is_likelihood = tool == "getObservationProb"
        owner = "" if is_likelihood else "DiscreteDistribution."
        number = f" (your question {self.tool_numbers[is_likelihood]})" if self.tool_numbers else ""
        return Cause(f"own-{tool}-faulty", f"Your {owner}{tool}{number} {fault}.")

    def _code_of(self, wrapper: Any) -> str:
        """The source in which a filter would call on its tools."""
        names = {base.__name__ for base in wrapper.theirs.__mro__}
        return without_prose("".join(self.outline.bodies.get(name, "") for name in names))

    def _moves(self, module: ModuleType) -> type:
        distribution = getattr(module, "DiscreteDistribution", util.Counter)
        return type("Moves", (framework.Moves2018,), {"new_distribution": distribution})


class Edition2022(Edition2018):
    """Four questions on Bayes nets come first."""

    name = "Berkeley's 2018 edition with Bayes nets (2022 and later)"
    numbers = {  # noqa: RUF012
        **{f"b{k}": k for k in "1234"},
        **_numbered("6", "7", "8", "9, 10", "11", "12, 13", "14"),
    }
    tool_numbers = ("5", "5")


class Renamed(Edition2018):
    """Other names for the two steps. How its handout numbers the questions is not known."""

    name = "a variant of Berkeley's 2018 edition, with update and predict"
    numbers = _numbered()
    tool_numbers = None


class ThirdFile(Edition2018):
    """The methods are functions in a third file, and there are no particle filters."""

    name = "a variant of Berkeley's 2018 edition, with the answers in a third file"
    numbers = _numbered("3", "4", "5")
    tool_numbers = ("1", "2")

    def _code_of(self, wrapper: Any) -> str:
        return "normalize() getObservationProb()" + " sample()" * bool(wrapper.has_particles)


class Unknown(Edition):
    """Files that look like Berkeley's, and fit none of its editions."""

    name = "no edition that the grader knows"

    def load(self, class_name: str) -> Any:
        raise InputError(
            "These files look like a version of Berkeley's assignment, but fit no edition that "
            "the grader knows, so they were not run. It knows filters with elapseTime or predict, "
            "and with observe(observation, gameState) and getPositionDistribution(gameState), or "
            "else observeUpdate or update and getPositionDistribution(gameState, pos). "
            "If your course gave you these methods' names, tell your instructor."
        )
