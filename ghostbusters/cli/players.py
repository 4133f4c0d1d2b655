"""From the names on a command line to filters and agents."""

import random
import sys
from argparse import Namespace
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, redirect_stdout
from pathlib import Path
from typing import Any

from autograder.editions.choice import edition_of
from autograder.run.edition import Edition
from autograder.run.submission import Submission
from ghostbusters.agents.base import BustersAgent, RandomAgent
from ghostbusters.agents.keyboard import KeyboardAgent
from ghostbusters.answers import in_handout
from ghostbusters.cli.shell import note
from ghostbusters.errors import InputError
from ghostbusters.game.ghosts import GhostAgent
from ghostbusters.game.layout import Layout
from ghostbusters.game.models import CALIBRATED, Model
from ghostbusters.inference.tracker import Tracker
from ghostbusters.resampling import SCHEMES
from ghostbusters.submission import memory
from ghostbusters.submission.blame import explain
from ghostbusters.submission.default import default_class

FILTER_CLASSES = {
    "exact": "ExactInference",
    "particle": "ParticleFilter",
    "joint": "JointParticleFilter",
}


class Players:
    """Makes a fresh tracker and agent for each game."""

    def __init__(self, options: Namespace) -> None:
        self._options = options
        self._edition: Edition | None = None
        self._borrowed: set[str] = set()
        self.model: str | Model | None = options.model
        """The model that the flags or the student's edition call for, if they name one."""
        if "factored" in options.inference:
            _check_full_project("the factored filter")
        if options.student_code:
            self._edition = edition_of(Submission.read(Path(options.student_code)))
        elif in_handout():
            self._edition = Edition(Submission.default())
        if self._edition and self._edition.model is not CALIBRATED:
            self.model = self._edition.model
            note(f"note: this code is for {self._edition.name}, and plays by its model.")

    @contextmanager
    def blamed(self, *layouts: Layout) -> Iterator[None]:
        """A context that reports a fault in student code as bad input, with their frames only.

        Taking far more memory than games on these mazes need is such a fault.
        """
        prints = sys.stderr if self._options.json else sys.stdout
        try:
            with redirect_stdout(prints), ExitStack() as stack:
                if self._edition:
                    files = self._edition.submission.files
                    stack.enter_context(memory.limited(self._allowance(layouts), files))
                yield
        except (Exception, SystemExit) as error:
            if self._edition is None or isinstance(error, BrokenPipeError):
                raise
            raise InputError(explain(error, self._edition.submission.files)) from None

    def tracker(self, kind: str, ghosts: Sequence[GhostAgent], game: int) -> Tracker:
        """Filters of this kind for these ghosts. The same seed and game give the same draws."""
        options = self._options
        # Students' code draws from the `random` module, so that is what must be seeded.
        random.seed(f"{options.seed}/{game}/filter")
        if kind == "none":
            return Tracker([])
        if kind == "factored":
            from ghostbusters.inference.factored import FactoredFilter

            return Tracker([FactoredFilter(ghosts)], skip=options.skip)
        make = self._class(FILTER_CLASSES[kind])
        sizes = [options.particles] if options.particles and kind != "exact" else []
        subjects = [list(ghosts)] if kind == "joint" else ghosts
        filters = [make(subject, *sizes) for subject in subjects]
        for module in filters:
            if options.resampling and "resample" in vars(module):
                module.resample = SCHEMES[options.resampling]
        return Tracker(filters, skip=options.skip)

    def agent(self, kind: str, game: int, keys: Iterator[str]) -> BustersAgent:
        """An agent of this kind."""
        agent: BustersAgent
        if kind == "greedy":
            agent = self._class("GreedyBustersAgent")()
        elif kind == "planner":
            agent = _planner()
        else:
            agent = KeyboardAgent(keys) if kind == "keyboard" else RandomAgent()
        agent.rng = random.Random(f"{self._options.seed}/{game}/agent")
        return agent

    def advise(self, ghosts: Sequence[GhostAgent]) -> None:
        """Point out flags that do not suit each other."""
        options = self._options
        kinds = set(options.inference)
        watchful = len(ghosts) > 1 and any(ghost.watches_ghosts for ghost in ghosts)
        if watchful and kinds & {"exact", "particle"} and not kinds & {"joint", "factored"}:
            advice = "" if in_handout() else " --inference factored tracks them better."
            note(
                "note: these ghosts react to each other, "
                f"and this filter treats each as alone.{advice}"
            )
        if (options.particles or options.resampling) and not kinds & {"particle", "joint"}:
            note("note: --particles and --resampling need --inference particle or joint.")

    def _allowance(self, layouts: Sequence[Layout]) -> int:
        cells = max((len(layout.floor) for layout in layouts), default=0)
        ghosts = max((len(layout.ghosts) for layout in layouts), default=1)
        return memory.allowance(cells, ghosts, self._options.particles or 0)

    def _class(self, name: str) -> Any:
        """The student's class. Whatever `--student-code` leaves out is the default one."""
        if self._edition is None:
            return default_class(name)
        if self._options.student_code and not self._edition.submission.mentions(name):
            if name not in self._borrowed:
                note(f"note: {self._options.student_code} has no {name}, so the default one plays.")
                self._borrowed.add(name)
            return default_class(name)
        return self._edition.load(name)


def _check_full_project(part: str) -> None:
    if in_handout():
        raise InputError(f"{part} is part of the full project, and not of the handout.")


def _planner() -> BustersAgent:
    _check_full_project("the planner")
    from ghostbusters.agents.planner import PlanningAgent

    return PlanningAgent()
