"""What all of Berkeley's editions share: their lenient rules, and how their classes are loaded."""

import re
import sys
from collections.abc import Mapping
from contextlib import suppress
from functools import cache
from pathlib import PurePosixPath
from types import ModuleType
from typing import Any

from autograder.editions.berkeley import adapters, agent, bayes, stand_ins, util
from autograder.editions.berkeley.outline import FILTERS, Outline, blank_methods, reachable_code
from autograder.editions.berkeley.particles import AttributeUse
from autograder.editions.berkeley.python2 import Python2Importer
from autograder.editions.tracking_rules import Leniency, TrackingRules
from autograder.run.edition import Edition
from autograder.run.submission import Submission
from ghostbusters import InputError
from ghostbusters.submission.importer import module_name

_AGENT = "GreedyBustersAgent"
_OPTIONAL_CLASSES = {
    "ParticleFilter": ("particle filter", "q4 and q5"),
    "JointParticleFilter": ("joint filter", "q6 and q7"),
}
"""The classes that some offerings leave out, each with its description and its questions."""


class BerkeleyEdition(Edition, TrackingRules):
    """The base class of Berkeley's editions."""

    strict_moves = False
    hears_impossible = False
    tolerates = frozenset(Leniency)
    patience = 4  # Berkeley's course allows half an hour, and a student's own `sample` can be slow.

    observe_method: str
    """The handout's name for the method that takes in a reading."""
    jail_reading: int | None = None
    """The reading that a captured ghost gives."""
    single_filter_adapter: type[adapters.SingleFilter] = adapters.SingleFilter
    """The adapter for the exact filter and the particle filter."""

    def __init__(self, submission: Submission) -> None:
        super().__init__(submission)
        self.importer: Python2Importer = Python2Importer(submission.files)
        self.outline = Outline(submission)
        self.observe_method = self.outline.observe_method() or self.observe_method
        self.elapse_method = self.outline.elapse_method() or "elapseTime"
        self._has_stand_ins = False

    # What reports say.

    def absence(self, class_name: str) -> str | None:
        if class_name not in _OPTIONAL_CLASSES or self.submission.mentions(class_name):
            return None
        if not self.submission.mentions("ExactInference"):
            return None  # The whole file is missing, which is an ordinary error.
        description, questions = _OPTIONAL_CLASSES[class_name]
        return (
            f"These files have no {description} ({class_name}), which some offerings of this "
            f"assignment leave out. An instructor leaves {questions} out too by deleting them from "
            '"questions" in suite.json, in a suite made by `python -m autograder suite`.'
        )

    def spoken(self, method: str, joint: bool = False) -> str:
        names = {"observe": self.observe_method, "elapseTime": self.elapse_method}
        return names.get(method, method)

    def reworded(self, text: str, class_name: str) -> str:
        if class_name not in (*FILTERS, _AGENT):
            return text
        names = self._handout_names(joint=class_name == "JointParticleFilter")
        longest_first = "|".join(map(re.escape, sorted(names, key=len, reverse=True)))
        # A name after a dot or a quotation mark is left, as it may be quoted from the student.
        return re.sub(rf"(?<![\w.'])(?:{longest_first})(?!\w)", lambda match: names[match[0]], text)

    def _handout_names(self, joint: bool) -> dict[str, str]:
        """Return the edition's name for each of our names that a message may use."""
        methods = "initializeUniformly", "observe", "elapseTime"
        return {method: self.spoken(method, joint) for method in methods}

    def source_notes(self, class_name: str) -> Mapping[str, list[str]]:
        if class_name != _AGENT:
            return {}
        try:
            return {"games": agent.notes_on_filter_calls(self._source_of(_AGENT))}
        except InputError:
            return {}

    def remarks(self, module: Any) -> list[str]:
        notes: list[str] = module.storage_notes()
        return notes

    def move_remarks(self, module: Any) -> list[str]:
        notes: list[str] = module.move_notes()
        return notes

    # Loading the student's code.

    def load(self, class_name: str) -> Any:
        """Return one answer with our interface. For a class, that is a subclass of an adapter."""
        if not self._has_stand_ins:
            stand_ins.install(cache(self._run_submitted_copy), bayes.STAND_IN_MODULES)
            self._has_stand_ins = True
        if class_name in FILTERS:
            return self._load_filter(class_name)
        if class_name == _AGENT:
            return self._load_agent()
        if class_name == "constructBayesNet":
            construct = self._load_bayes_function(class_name)
            return lambda gameState: construct(
                stand_ins.State(gameState, self.model, self.jail_reading)
            )
        if class_name == "inferenceByVariableElimination":
            bayes.prepare_query(self._module_of(class_name))
            return self._load_bayes_function(class_name)
        if class_name in ("joinFactors", "eliminate"):
            return self._load_bayes_function(class_name)
        return super().load(class_name)

    def unwrap(self, module: Any) -> Any:
        return module.wrapped

    def _load_bayes_function(self, name: str) -> Any:
        bayes.accept_berkeley_keywords()
        return super().load(name)

    def _load_filter(self, class_name: str) -> type:
        """Return the adapter class for one of the student's filters, which uses our transitions."""
        student_class = super().load(class_name)
        module = self._module_of(class_name)
        class_names = [base.__name__ for base in student_class.__mro__]
        distribution_class = vars(module).get("DiscreteDistribution", util.Counter)
        attribute_use = AttributeUse.read(
            class_code=self.outline.code_of(class_names),
            belief_code=reachable_code(self.outline.text, class_names, "getBeliefDistribution"),
            table_class=distribution_class,
        )
        is_joint = class_name == "JointParticleFilter"
        return self._adapter_class(
            class_name,
            adapters.JointFilter if is_joint else self.single_filter_adapter,
            student_class=type(class_name, (self._replace_transitions(module), student_class), {}),
            blank_methods=blank_methods(student_class, self.outline.text),
            distribution_class=distribution_class,
            has_particles=class_name != "ExactInference",
            attribute_use=attribute_use,
        )

    def _replace_transitions(self, module: ModuleType) -> type:
        """Make the student's module use our transition model, and return a mixin for its filters.

        The mixin comes before the student's class, so its methods override the handout's.
        """
        raise NotImplementedError

    def _load_agent(self) -> type:
        """Return the adapter class for the student's greedy agent."""
        belief_class = self._belief_class_for_agent()
        stand_ins.install_hollow_inference()
        student_class = super().load(_AGENT)
        _disable_framework_setup(student_class)
        return self._adapter_class(
            _AGENT,
            agent.GreedyAgent,
            student_class=student_class,
            blank_methods=blank_methods(student_class, self._source_of(_AGENT)),
            distribution_class=belief_class,
        )

    def _belief_class_for_agent(self) -> type:
        """Return a Counter that also has any methods that the student gave their distribution.

        The agent's marks must not depend on inference.py, so any error there is ignored.
        """
        try:
            own_class = self._module_of("ExactInference").DiscreteDistribution
            return type("Counter", (util.Counter, own_class), {})
        except (Exception, SystemExit):
            return util.Counter

    def _adapter_class(self, class_name: str, adapter: type, **attributes: Any) -> type:
        """Return a subclass of `adapter` that has these class attributes and the edition's own."""
        attributes.update(
            model=self.model,
            jail_reading=self.jail_reading,
            observe_method=self.observe_method,
            elapse_method=self.elapse_method,
        )
        return type(class_name, (adapter,), attributes)

    def _run_submitted_copy(self, name: str) -> ModuleType | None:
        """Run and return the handed-in version of a module such as `util`, or return None.

        It must lie beside the answers. It is asked only for the names that our stand-in lacks.
        """
        folders = {PurePosixPath(file).parent for file in self.submission.candidates}
        for file in sorted(self.submission.files, key=len):
            if module_name(file) == name and PurePosixPath(file).parent in folders:
                with suppress(Exception, SystemExit):
                    return self.importer.run_apart(file)
        return None

    def _source_of(self, class_name: str) -> str:
        return self.submission.files[self.submission.locate(class_name)]

    def _module_of(self, class_name: str) -> ModuleType:
        return self.importer.load(self.submission.locate(class_name))


def _disable_framework_setup(agent_class: type) -> None:
    """Stop the handout's `BustersAgent` from building filters and opening a window."""
    for base in agent_class.__mro__:
        framework_class = getattr(sys.modules.get(base.__module__), "BustersAgent", None)
        if framework_class in agent_class.__mro__:
            for method in "__init__", "registerInitialState":
                setattr(framework_class, method, lambda *arguments, **keywords: None)
