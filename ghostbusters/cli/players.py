"""From the names on a command line to filters and agents."""

import random
import sys
from argparse import Namespace
from collections.abc import Container, Iterator, Sequence
from contextlib import contextmanager, redirect_stdout
from pathlib import Path
from typing import Any

from ghostbusters.agents.base import BustersAgent, RandomAgent
from ghostbusters.agents.keyboard import KeyboardAgent
from ghostbusters.answers import ANSWER_MODULES, in_handout
from ghostbusters.cli.shell import note
from ghostbusters.errors import InputError
from ghostbusters.game.ghosts import GhostAgent
from ghostbusters.game.layout import Layout
from ghostbusters.game.models import CALIBRATED, Model
from ghostbusters.inference.tracker import Tracker
from ghostbusters.resampling import SCHEMES, Scheme
from ghostbusters.submission import memory
from ghostbusters.submission.blame import explain
from ghostbusters.submission.default import default_class
from ghostbusters.submission.loader import LoadedCode, open_code

FILTER_CLASSES = {
    "exact": "ExactInference",
    "particle": "ParticleFilter",
    "joint": "JointParticleFilter",
}
WITH_PARTICLES = ("particle", "joint")


class StudentCode:
    """The code that plays: from `--student-code`, from a handout's files, or the reference."""

    def __init__(self, path: str | None) -> None:
        self._path = path
        self._loaded: LoadedCode | None = None
        self._borrowed: set[str] = set()
        if path or in_handout():
            self._loaded = open_code(Path(path) if path else None)
        self.model: Model = self._loaded.model if self._loaded else CALIBRATED
        """The model that the code was written for."""
        if self._loaded and self.model is not CALIBRATED:
            note(f"note: this code is for {self._loaded.name}, and plays by its model.")

    def load(self, name: str, may_borrow: Container[str] = ANSWER_MODULES) -> Any:
        """The student's class. One that `--student-code` lacks is borrowed, or is unwritten."""
        if self._loaded is None:
            return default_class(name)
        if self._path and not self._loaded.mentions(name):
            if name not in may_borrow:
                raise NotImplementedError(f"{name} is not implemented yet")
            if name not in self._borrowed:
                note(f"note: {self._path} has no {name}, so the default one plays.")
                self._borrowed.add(name)
            return default_class(name)
        return self._loaded.load(name)

    def explain(self, error: BaseException) -> str:
        """An exception in the student's terms, with their frames only."""
        return explain(error, self._loaded.own_files if self._loaded else ())

    @contextmanager
    def blamed(self, layouts: Sequence[Layout] = (), particles: int = 0) -> Iterator[None]:
        """A context that reports a fault in student code as bad input.

        Taking far more memory than so many particles on these mazes need is such a fault.
        """
        if self._loaded is None:
            yield
            return
        cells = max((len(layout.floor) for layout in layouts), default=0)
        ghosts = max((len(layout.ghosts) for layout in layouts), default=1)
        allowed = memory.allowance(cells, ghosts, particles)
        try:
            with memory.limited(allowed, self._loaded.own_files):
                yield
        except BrokenPipeError:
            raise
        except (Exception, SystemExit) as error:
            raise InputError(self.explain(error)) from None


class Players:
    """Makes a fresh tracker and agent for each game."""

    def __init__(self, options: Namespace) -> None:
        self._options = options
        if "factored" in options.inference:
            _check_full_project("the factored filter")
        self._code = StudentCode(options.student_code)
        self.model: str | Model | None = options.model
        """The model that the flags or the student's edition call for, if they name one."""
        if self._code.model is not CALIBRATED:
            self.model = self._code.model
        self._resampled: dict[str, bool] = {}
        """For each class that was given the scheme of `--resampling`, whether it has called it."""

    @contextmanager
    def blamed(self, *layouts: Layout) -> Iterator[None]:
        """`StudentCode.blamed`, in which prints cannot spoil the JSON."""
        options = self._options
        particles = sum(options.particles or ()) * len(options.inference)
        prints = sys.stderr if options.json else sys.stdout
        with redirect_stdout(prints), self._code.blamed(layouts, particles):
            yield

    def tracker(
        self, kind: str, ghosts: Sequence[GhostAgent], game: int, particles: int | None = None
    ) -> Tracker:
        """Filters of this kind for these ghosts. The same seed and game give the same draws."""
        options = self._options
        # Students' code draws from the `random` module, so that is what must be seeded.
        random.seed(f"{options.seed}/{game}/filter")
        if kind == "none":
            return Tracker([])
        if kind == "factored":
            from ghostbusters.inference.factored import FactoredFilter

            return Tracker([FactoredFilter(ghosts)], skip=options.skip)
        make = self._code.load(FILTER_CLASSES[kind])
        sizes = [particles] if particles and kind in WITH_PARTICLES else []
        subjects = [list(ghosts)] if kind == "joint" else ghosts
        filters = [make(subject, *sizes) for subject in subjects]
        if options.resampling and kind in WITH_PARTICLES:
            scheme = self._watched_scheme(FILTER_CLASSES[kind])
            for module in filters:
                if "resample" in vars(module):
                    module.resample = scheme
        return Tracker(filters, skip=options.skip)

    def agent(self, kind: str, game: int, keys: Iterator[str]) -> BustersAgent:
        """An agent of this kind."""
        agent: BustersAgent
        if kind == "greedy":
            agent = self._code.load("GreedyBustersAgent")()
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
        if (options.particles or options.resampling) and kinds.isdisjoint(WITH_PARTICLES):
            note("note: --particles and --resampling need --inference particle or joint.")

    def report_unused_scheme(self) -> None:
        """After the games, say if `--resampling` made no difference to a filter."""
        scheme, observed = self._options.resampling, self._options.skip != "observe"
        for name in (name for name, called in self._resampled.items() if not called):
            reason = (
                f"{name} never called self.resample, so it draws in its own way"
                if observed
                else "with --skip observe, nothing is resampled"
            )
            note(f"note: --resampling {scheme} changed nothing: {reason}.")

    def _watched_scheme(self, name: str) -> Scheme:
        self._resampled.setdefault(name, False)

        def resample(weights: Sequence[float], n: int, rng: random.Random) -> list[int]:
            self._resampled[name] = True
            return SCHEMES[self._options.resampling](weights, n, rng)

        return resample


def _check_full_project(part: str) -> None:
    if in_handout():
        raise InputError(f"{part} is part of the full project, and not of the handout.")


def _planner() -> BustersAgent:
    _check_full_project("the planner")
    from ghostbusters.agents.planner import PlanningAgent

    return PlanningAgent()
