"""The rules of each of Berkeley's editions."""

import re
from collections.abc import Mapping
from dataclasses import replace
from types import ModuleType
from typing import Any

from autograder.core.failure import Cause
from autograder.editions.berkeley import framework, tool_checks, util, wrappers
from autograder.editions.berkeley.loading import BerkeleyEdition
from autograder.editions.berkeley.outline import FILTERS, reached, without_prose
from autograder.editions.tracking_rules import Leniency
from autograder.run.edition import Edition
from ghostbusters import InputError
from ghostbusters.game.models import CLASSIC


def _numbered(*theirs: str) -> Mapping[str, str]:
    return {f"q{k}": number for k, number in enumerate(theirs, start=1)}


class Edition2014(BerkeleyEdition):
    """Python 2, `util.Counter`, and ghosts that never move into jail."""

    name = "Berkeley's 2014 edition"
    model = CLASSIC
    moves_the_captured = False
    numbers = _numbered(*"1234567")
    allows = frozenset({(Leniency.UNEVEN, "restart")})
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
            "self.particles": f"self.{self._particles_name(joint)}",
        }
        # A name that the student has defined is theirs too.
        return super()._names(joint) | {
            ours: theirs
            for ours, theirs in names.items()
            if not self.outline.has(rf"^\s*(class|def)\s+{ours.rstrip('()')}\b")
            or ours == "getPositionDistribution"
        }

    def _particles_name(self, joint: bool) -> str:
        """The one attribute that the start sets and the belief is made from, if that is plain."""
        start, belief = (
            reached(self.outline.text, ["Joint" * joint + "ParticleFilter"], method)
            for method in (self.spoken("initializeUniformly", joint), "getBeliefDistribution")
        )
        names = set(re.findall(r"\bself\.(\w+)\s*=(?!=)", start)) - {"numParticles"}
        names &= set(re.findall(r"\bself\.(\w+)\b(?!\s*=[^=])", belief))
        return names.pop() if len(names) == 1 and "self.particles" not in belief else "particles"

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
    allows = Edition2014.allows | {(Leniency.UNEVEN, "start")}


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

    def wrong_tool(self, class_name: str) -> tuple[str, Cause] | None:
        if class_name not in FILTERS:
            return None
        wrapper = self.load(class_name)
        code = self._code_of(wrapper)
        for tool in self.tools:
            is_used = re.search(rf"(?<!def )(?<!random\.)\b{tool}\(", code)
            if is_used and (cause := self.tool_cause(wrapper, tool)):
                return tool, cause
        return None

    def tool_cause(self, code: Any, tool: str) -> Cause | None:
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
