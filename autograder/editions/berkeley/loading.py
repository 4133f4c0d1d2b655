"""What all of Berkeley's editions share: their lenient rules, and how their classes are loaded."""

import re
import sys
from collections import Counter
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import cache, partial
from pathlib import PurePosixPath
from types import ModuleType
from typing import Any

from autograder.editions.berkeley import bayes, stand_ins, util, wrappers
from autograder.editions.berkeley.agent_notes import filter_calls
from autograder.editions.berkeley.agent_wrapper import Greedy
from autograder.editions.berkeley.blanks import blanks_of
from autograder.editions.berkeley.outline import FILTERS, Outline, reached, without_prose
from autograder.editions.berkeley.python2 import Python2Importer
from autograder.editions.berkeley.wording import renamed
from autograder.editions.tracking_rules import Leniency, TrackingRules
from autograder.run.edition import Edition
from autograder.run.submission import Submission
from ghostbusters import GameState, InputError
from ghostbusters.submission.importer import module_name

OBSERVE_NAMES, ELAPSE_NAMES = ("observeUpdate", "update", "observe"), ("elapseTime", "predict")

_METHODS = ("initializeUniformly", "observe", "elapseTime")
_AGENT = "GreedyBustersAgent"
_AS_A_TABLE = re.compile(r"\bself\.(\w+)\.(?:normalize|(?:iter)?(?:items|keys|values))\(")
_OPTIONAL = {
    "ParticleFilter": ("particle filter", "q4 and q5"),
    "JointParticleFilter": ("joint filter", "q6 and q7"),
}


def outline_of(submission: Submission) -> Outline:
    """The outline of the files that hold the filters."""
    files = {}
    for name in FILTERS:
        with suppress(InputError):
            file = submission.locate(name)
            files[file] = submission.files[file]
    rivals = (submission.files[name] for name in submission.candidates)
    return Outline("\n".join(files.values() or rivals))


class BerkeleyEdition(Edition, TrackingRules):
    """What the editions share."""

    strict_moves = hears_impossible = False
    tolerates = frozenset(Leniency)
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
        late = [wrappers.LATE_RESAMPLING] if module.resamples_late else []
        return [*module.store.remarks(), *late] if module.has_particles else []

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
            _AGENT: lambda: self._wrap(class_name, Greedy, **self._agent()),
        }
        return loaders.get(class_name, partial(super().load, class_name))()

    def _filter(self, class_name: str, wrapper: type, has_particles: bool) -> type:
        theirs = super().load(class_name)
        module = self.importer.load(self.submission.locate(class_name))
        bases = [base.__name__ for base in theirs.__mro__]
        inherited = without_prose("".join(self.outline.bodies.get(base, "") for base in bases))
        distribution = vars(module).get("DiscreteDistribution", util.Counter)
        believing = reached(self.outline.text, bases, "getBeliefDistribution")
        return self._wrap(
            class_name,
            wrapper,
            has_particles=has_particles,
            theirs=type(class_name, (self._moves(module), theirs), {}),
            distribution=distribution,
            mentions=Counter(re.findall(r"\bself\.(\w+)", inherited)),
            tabled=dict.fromkeys(_AS_A_TABLE.findall(inherited), distribution),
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
