"""The rules of each of Berkeley's editions. `TrackingRules` says what each attribute means."""

import re
from collections.abc import Collection, Mapping
from dataclasses import replace
from types import MappingProxyType, ModuleType
from typing import Any

from autograder.core.failure import Cause
from autograder.editions.berkeley import adapters, helper_checks, transitions, util
from autograder.editions.berkeley.base_edition import BerkeleyEdition
from autograder.editions.berkeley.outline import FILTERS, HELPER_METHODS, reachable_code
from autograder.editions.tracking_rules import Leniency
from autograder.run.edition import Edition
from ghostbusters import InputError
from ghostbusters.game.models import CLASSIC


def _numbers(**numbers: str) -> Mapping[str, str]:
    """Return a read-only table from our questions to their numbers in an edition's handout.

    For example, `q4="5, 6"` says that our q4 covers that handout's questions 5 and 6.
    """
    return MappingProxyType(numbers)


class Edition2014(BerkeleyEdition):
    """The edition in Python 2, whose beliefs are Counters and whose ghosts never move into jail."""

    name = "Berkeley's 2014 edition"
    model = CLASSIC
    moves_the_captured = False
    numbers = _numbers(q1="1", q2="2", q3="3", q4="4", q5="5", q6="6", q7="7")
    allows = frozenset({(Leniency.UNEVEN, "restart")})
    observe_method = "observe"
    start_methods = ("initializeUniformly", "initializeParticles")

    def spoken(self, method: str, joint: bool = False) -> str:
        joint_names = {"observe": "observeState", "initializeUniformly": "initializeParticles"}
        if joint and method in joint_names:
            return joint_names[method]
        return super().spoken(method)

    def shown_call(self, method: str, joint: bool, reading: object) -> str:
        if joint and method == "observe":
            return f"observeState(gameState), for the readings {reading},"
        if joint and method == "initializeUniformly":
            return "initializeParticles()"
        return super().shown_call(method, joint, reading)

    def _handout_names(self, joint: bool) -> dict[str, str]:
        names = super()._handout_names(joint)
        names["self.particles"] = f"self.{self._particles_attribute(joint)}"
        if joint:
            names["getPositionDistribution"] = "getPositionDistributionForGhost"
        replacements = {
            "DiscreteDistribution": "util.Counter",
            "getObservationProb": "busters.getObservationDistribution",
            "allPositions": "legalPositions and the jail",
            "total()": "totalCount()",
            "sample()": "util.sample",
        }
        for our_name, replacement in replacements.items():
            # If the student has defined something of our name, a message may be about that.
            if not self.outline.has(rf"^\s*(class|def)\s+{our_name.removesuffix('()')}\b"):
                names[our_name] = replacement
        return names

    def _particles_attribute(self, joint: bool) -> str:
        """Return the student's name for the particles, or "particles" if the source is unclear.

        It is the only attribute that the start assigns and `getBeliefDistribution` reads.
        """
        class_names = ["JointParticleFilter" if joint else "ParticleFilter"]
        start_method = self.spoken("initializeUniformly", joint)
        start_code = reachable_code(self.outline.text, class_names, start_method)
        belief_code = reachable_code(self.outline.text, class_names, "getBeliefDistribution")
        assigned: set[str] = set(re.findall(r"\bself\.(\w+)\s*=(?!=)", start_code))
        read = set(re.findall(r"\bself\.(\w+)\b(?!\s*=[^=])", belief_code))
        candidates = (assigned & read) - {"numParticles"}
        if len(candidates) == 1 and "self.particles" not in belief_code:
            return candidates.pop()
        return "particles"

    def _replace_transitions(self, module: ModuleType) -> type:
        functions = vars(module)
        functions["setGhostPositions"] = transitions.setGhostPositions
        # Pacman is agent 0. So a file that passes `ghostIndex` on without adding 1 to it is one
        # whose ghosts are counted from 1.
        if self.outline.has(r"getGhostPosition\(\s*ghostIndex\s*\)"):
            functions["getPositionDistributionForGhost"] = transitions.for_ghost_counted_from_one
        else:
            functions["getPositionDistributionForGhost"] = (
                transitions.getPositionDistributionForGhost
            )
        return transitions.Transitions2014


class Edition2011(Edition2014):
    """The edition with six questions, in which a particle filter may start at random."""

    name = "Berkeley's edition of 2011 and 2012"
    numbers = _numbers(q1="1", q2="2", q3="3", q4="4", q5="4", q6="5, 6", q7="5")
    allows = Edition2014.allows | {(Leniency.UNEVEN, "start")}


class Edition2010(Edition2011):
    """The edition in which a captured ghost reads 999.

    Only its joint filter has to handle a capture or a restart.
    """

    name = "Berkeley's edition of 2010 and earlier"
    numbers = _numbers(q1="1", q2="2", q3="3", q4="4", q5="4", q6="6", q7="5")
    jail_reading = 999
    restart_jails = False
    single_filter_adapter = adapters.SingleFilter2010


class Edition2018(BerkeleyEdition):
    """The edition whose students write helper methods first, and whose ghosts move into jail."""

    name = "Berkeley's edition of 2018 and later"
    model = replace(CLASSIC, captures=True)
    none_means_jail = False
    restart_jails = False
    numbers = _numbers(q1="2", q2="3", q3="4", q4="5, 6", q5="7", q6="8, 9", q7="10")
    tools = HELPER_METHODS
    helper_numbers = _numbers(normalize="1", sample="1", getObservationProb="1")
    """For each helper method, the number of the handout's question that asks for it."""
    observe_method = "observeUpdate"

    def wrong_tool(self, class_name: str) -> tuple[str, Cause] | None:
        if class_name not in FILTERS:
            return None
        adapter = self.load(class_name)
        for helper in self._helpers_used_by(adapter):
            if cause := self.tool_cause(adapter, helper):
                return helper, cause
        return None

    def tool_cause(self, code: Any, tool: str) -> Cause | None:
        if tool == "sample" and not code.has_particles and not self.absence("ParticleFilter"):
            return None  # A wrong `sample` is reported in the particle filter's questions.
        return helper_checks.find_mistake(tool, code, self.helper_numbers.get(tool))

    def _helpers_used_by(self, adapter: type[adapters.Filter]) -> Collection[str]:
        """Return the helper methods that the student's filter, or one of its bases, calls."""
        code = self.outline.code_of(base.__name__ for base in adapter.student_class.__mro__)
        # Neither a helper's own `def` nor the standard `random.sample` is a call of the helper.
        return [
            helper
            for helper in self.tools
            if re.search(rf"(?<!def )(?<!random\.)\b{helper}\(", code)
        ]

    def _replace_transitions(self, module: ModuleType) -> type:
        distribution_class = getattr(module, "DiscreteDistribution", util.Counter)
        attributes = {"new_distribution": distribution_class}
        return type("Transitions", (transitions.Transitions2018,), attributes)


class Edition2022(Edition2018):
    """The edition that begins with four questions on Bayes nets."""

    name = "Berkeley's 2018 edition with Bayes nets (2022 and later)"
    numbers = _numbers(
        **_numbers(b1="1", b2="2", b3="3", b4="4"),
        **_numbers(q1="6", q2="7", q3="8", q4="9, 10", q5="11", q6="12, 13", q7="14"),
    )
    helper_numbers = _numbers(normalize="5", sample="5", getObservationProb="5")


class Renamed(Edition2018):
    """A variant with other names for the two steps. Its question numbers are not known."""

    name = "a variant of Berkeley's 2018 edition, with update and predict"
    numbers = _numbers()
    helper_numbers = _numbers()


class ThirdFile(Edition2018):
    """A variant whose methods are functions in a third file. It has no particle filters."""

    name = "a variant of Berkeley's 2018 edition, with the answers in a third file"
    numbers = _numbers(q1="3", q2="4", q3="5")
    helper_numbers = _numbers(normalize="1", sample="1", getObservationProb="2")

    def _helpers_used_by(self, adapter: type[adapters.Filter]) -> Collection[str]:
        """Return the helper methods that such a filter needs, since its class shows no calls."""
        return self.tools if adapter.has_particles else ("normalize", "getObservationProb")


class Unknown(Edition):
    """The edition of files that look like Berkeley's and fit none of the editions above."""

    name = "no edition that the grader knows"

    def load(self, class_name: str) -> Any:
        raise InputError(
            "These files look like a version of Berkeley's assignment, but fit no edition that "
            "the grader knows, so they were not run. It knows filters with elapseTime or predict, "
            "and with observe(observation, gameState) and getPositionDistribution(gameState), or "
            "else observeUpdate or update and getPositionDistribution(gameState, pos). "
            "If your course gave you these methods' names, tell your instructor."
        )
