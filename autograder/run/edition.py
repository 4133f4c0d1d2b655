"""Which version of the assignment a submission was written for."""

from collections.abc import Container, Mapping
from importlib import import_module
from types import MappingProxyType
from typing import Any

from ghostbusters.errors import InputError
from ghostbusters.game.models import CALIBRATED
from ghostbusters.submission.importer import Importer
from autograder.run.submission import Submission

ADAPTERS = ("autograder.berkeley",)
"""Optional plug-ins, each with `recognise(submission) -> Edition | None`. None need be there."""

# Departures: ways to break our rules that another handout need not mind.
MISCOUNT = "the number of particles is off by at most one pass over the states"
UNEVEN = "a start or a restart is unbiased, but not even"
REWEIGH = "after a restart, the new particles are weighed"
HANDFUL = "a fault shows only with a handful of particles"
NOISY = "resampling is unbiased, but noisier than one independent draw for each particle"
UNSAMPLED = "the belief is worked out from the weights, or from numParticles"
NOTHING_HIDDEN = "a query fails only when it has no variable to eliminate"
DEPARTURES = frozenset({MISCOUNT, UNEVEN, REWEIGH, HANDFUL, NOISY, UNSAMPLED, NOTHING_HIDDEN})


class Edition:
    """This project's own assignment. An adapter overrides what differs in another."""

    name = "the Ghostbusters assignment"
    model = CALIBRATED
    none_means_jail = True
    """False where a None reading acts only through the likelihood."""
    restart_jails = True
    """False where a restart may leave a captured ghost on the floor."""
    moves_the_captured = True
    """False where a lone captured ghost's move cannot matter, as the next reading jails it."""
    hears_impossible = True
    """False where a filter need not expect a reading that no cell could give."""
    strict_moves = True
    """False where particles may move by any draw from the prediction, given the old cells."""
    tolerates: frozenset[str] = frozenset()
    """The departures that are only notes."""
    allows: frozenset[tuple[str, str]] = frozenset()
    """Those that its handout asks for, each with its criterion. They are not even notes."""
    numbers: Mapping[str, str] = MappingProxyType({})
    """What the edition's own handout calls each of our questions."""
    start_methods: tuple[str, ...] = ("initializeUniformly",)
    """The names that a filter's start may have."""
    patience = 1
    """How many times the time limit a question may take, so long as no one call takes it all."""

    def __init__(self, submission: Submission) -> None:
        self.submission = submission
        self.importer = Importer(submission.files)
        self.own_files: Container[str] = submission.files
        """The files whose frames in a traceback are the student's."""

    def load(self, class_name: str) -> Any:
        """Run the student's code, and return a class or function with this project's interface."""
        file = self.submission.locate(class_name)
        found = getattr(self.importer.load(file), class_name, None)
        if not callable(found):
            raise InputError(f"{file} does not define {class_name} at its top level.")
        return found

    def absence(self, class_name: str) -> str | None:
        """A sentence, if the edition never asked for this class. This runs no student code."""
        return None

    def spoken(self, method: str, class_name: str = "") -> str:
        """The edition's name for one of our methods."""
        return method

    def unwrap(self, module: Any) -> Any:
        """The student's own object, within an instance of a class from `load`."""
        return module

    def remarks(self, module: Any) -> list[str]:
        """Notes on a filter's harmless habits, which only the adapter can see."""
        return []

    def faulty_tool(self, class_name: str) -> str | None:
        """A sentence, if a tool that this edition has students write for the class is wrong."""
        return None


def edition_of(submission: Submission) -> Edition:
    """The first adapter's edition that fits, or else the native one. This runs no student code."""
    for name in ADAPTERS:
        try:
            edition: Edition | None = import_module(name).recognise(submission)
        except ModuleNotFoundError:
            continue
        if edition:
            return edition
    return Edition(submission)
