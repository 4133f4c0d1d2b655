"""Making the filters and agents that a command line names, from a student's code or our own."""

import random
import re
import sys
import traceback
from argparse import Namespace
from collections.abc import Container, Iterator, Sequence
from contextlib import contextmanager, redirect_stdout
from pathlib import Path
from typing import Any

from ghostbusters.agents.base import BustersAgent, RandomAgent
from ghostbusters.agents.keyboard import KeyboardAgent
from ghostbusters.answers import ANSWER_MODULES, MODEL_MODULES, in_handout
from ghostbusters.cli.shell import not_in_handout, note
from ghostbusters.errors import InputError
from ghostbusters.game.ghosts import GHOST_KINDS, GhostAgent
from ghostbusters.game.layout import Layout
from ghostbusters.game.models import CALIBRATED, Model
from ghostbusters.game.variants import Models, Variant, VariantGhost
from ghostbusters.inference.tracker import Tracker
from ghostbusters.resampling import SCHEMES, Scheme
from ghostbusters.submission import memory
from ghostbusters.submission.default import default_class
from ghostbusters.submission.loader import LoadedCode, PlainFiles, open_code
from ghostbusters.submission.tracebacks import explain_error

FILTER_CLASSES = {
    "exact": "ExactInference",
    "particle": "ParticleFilter",
    "joint": "JointParticleFilter",
}
"""The name of the class that a student writes for each kind of filter."""

PARTICLE_KINDS = ("particle", "joint")


class StudentCode:
    """The source of the classes that students write.

    They come from `path` if one is given. Otherwise they come from the student's own files in a
    handout, and from the reference solution in the full project.
    """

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
        """Return the class or function of this name.

        If the code at `path` does not define it and it is in `may_borrow`, the default one is
        returned, with a note. Any other missing name raises `NotImplementedError`.
        """
        if self._loaded is None:
            return default_class(name)
        if not self._path or self._loaded.mentions(name):
            return self._loaded.load(name)
        if name not in may_borrow:
            raise NotImplementedError(f"{name} is not implemented yet")
        if name not in self._borrowed:
            note(f"note: {self._path} has no {name}, so the default one plays.")
            self._borrowed.add(name)
        return default_class(name)

    def models(self, variant: Variant) -> Models:
        """Return the student's models of a variant, or the exact ones if the code has none."""
        if self._loaded and self._loaded.name != PlainFiles.name:
            raise InputError(f"this code is for {self._loaded.name}, which has no variants.")
        if in_handout() or (self._loaded and any(map(self._loaded.mentions, MODEL_MODULES))):
            with self.guarded():
                return Models(*(self.load(name) for name in MODEL_MODULES))
        from ghostbusters.game.variant_probabilities import exact_models  # A handout lacks it.

        if self._path:
            note(f"note: {self._path} has no models of the variant, so the exact ones are used.")
        return exact_models(variant)

    def explain(self, error: BaseException) -> str:
        """Return a description of an exception that shows only the student's own lines."""
        return explain_error(error, self._loaded.own_files if self._loaded else ())

    @contextmanager
    def guarded(self, layouts: Sequence[Layout] = (), particles: int = 0) -> Iterator[None]:
        """Limit the memory of the student's code, and raise its exceptions as `InputError`.

        The limit is far above what this many particles need on these mazes. The reference solution
        runs unguarded, because an exception there is our own bug.
        """
        if self._loaded is None:
            yield
            return
        cells = max((len(layout.floor) for layout in layouts), default=0)
        ghosts = max((len(layout.ghosts) for layout in layouts), default=1)
        allowance = memory.allowance(cells, ghosts, particles)
        try:
            with memory.limited(allowance, self._loaded.own_files):
                yield
        except BrokenPipeError:
            raise
        except (Exception, SystemExit) as error:
            raise InputError(self.explain(error) + self._next_steps(error)) from None

    def _next_steps(self, error: BaseException) -> str:
        """Return what to do next if an error comes from a handout's blank, or else nothing."""
        blank = re.fullmatch(r"([a-z]\d+) is not implemented yet", str(error))
        if not (blank and isinstance(error, NotImplementedError)):
            return ""
        place = traceback.extract_tb(error.__traceback__)[-1]
        check = f"python -m autograder -q {blank[1]}"
        if self._path:
            check += f' --student-code "{self._path}"'
        return (
            f"\n\nWrite {place.name} in {place.filename}, in place of that line. "
            f"Then check it with:\n    {check}\n"
            "You can already hunt by hand, with only the raw readings:\n"
            "    python -m ghostbusters -p keyboard --inference none"
        )


class Players:
    """Makes a new tracker and a new agent for each game, as the flags ask."""

    def __init__(self, options: Namespace) -> None:
        if "factored" in options.inference and in_handout():
            raise not_in_handout("the factored filter")
        self._options = options
        self._code = StudentCode(options.student_code)
        self.model: str | Model | None = options.model
        """The model that the student's edition or else the flags call for, if either names one."""
        if self._code.model is not CALIBRATED:
            self.model = self._code.model
        self._scheme_was_called: dict[str, bool] = {}
        """For each class that was given the `--resampling` scheme, whether it has called it."""
        self._variant_models: dict[Variant, Models] = {}

    def model_for(self, variant: Variant | None) -> str | Model | None:
        """Return the model that the filters assume in a game of this variant, or of none."""
        return self._models_of(variant).model if variant else self.model

    def assumed_ghosts(
        self, kinds: Sequence[str], layout: Layout, variant: Variant | None
    ) -> list[GhostAgent]:
        """Return the ghosts to give to the filters, for ghosts of these kinds."""
        return [
            self._models_of(variant).ghost(index, layout)
            if variant and kind == VariantGhost.kind
            else GHOST_KINDS[kind](index)
            for index, kind in enumerate(kinds, start=1)
        ]

    @contextmanager
    def guarded(self, *layouts: Layout) -> Iterator[None]:
        """Apply `StudentCode.guarded`, and keep the student's prints out of JSON output."""
        options = self._options
        particles = sum(options.particles or ()) * len(options.inference)
        destination = sys.stderr if options.json else sys.stdout
        with redirect_stdout(destination), self._code.guarded(layouts, particles):
            yield

    def tracker(
        self,
        kind: str,
        ghosts: Sequence[GhostAgent],
        game_number: int,
        particles: int | None = None,
    ) -> Tracker:
        """Return a tracker that follows the ghosts with filters of the given kind.

        This seeds the `random` module, because students' code draws from it. So the same seed and
        game number give the same draws.
        """
        options = self._options
        random.seed(f"{options.seed}/{game_number}/filter")
        if kind == "none":
            return Tracker([])
        if kind == "factored":
            from ghostbusters.inference.factored import FactoredFilter  # A handout lacks it.

            return Tracker([FactoredFilter(ghosts)], skip=options.skip)

        filter_class = self._code.load(FILTER_CLASSES[kind])
        arguments = [particles] if particles and kind in PARTICLE_KINDS else []
        if kind == "joint":
            filters = [filter_class(list(ghosts), *arguments)]
        else:
            filters = [filter_class(ghost, *arguments) for ghost in ghosts]
        if options.resampling and kind in PARTICLE_KINDS:
            scheme = self._scheme_that_notes_its_use(FILTER_CLASSES[kind])
            for particle_filter in filters:
                # Replace the attribute that the handout's `__init__` sets, but never a method.
                if "resample" in vars(particle_filter):
                    particle_filter.resample = scheme
        return Tracker(filters, skip=options.skip)

    def agent(self, kind: str, game_number: int, keys: Iterator[str]) -> BustersAgent:
        """Return a seeded agent of the given kind. Only the keyboard agent reads `keys`."""
        agent: BustersAgent
        if kind == "greedy":
            agent = self._code.load("GreedyBustersAgent")()
        elif kind == "planner":
            agent = _planning_agent()
        elif kind == "keyboard":
            agent = KeyboardAgent(keys)
        else:
            agent = RandomAgent()
        agent.rng = random.Random(f"{self._options.seed}/{game_number}/agent")
        return agent

    def warn_of_unsuitable_flags(self, ghosts: Sequence[GhostAgent]) -> None:
        """Print a note if the filter does not suit the ghosts, or if a flag will have no effect."""
        options = self._options
        kinds = set(options.inference)
        ghosts_interact = len(ghosts) > 1 and any(ghost.watches_ghosts for ghost in ghosts)
        only_separate_filters = kinds & {"exact", "particle"} and not kinds & {"joint", "factored"}
        if ghosts_interact and only_separate_filters:
            advice = "" if in_handout() else " --inference factored tracks them better."
            note(
                "note: these ghosts react to each other, "
                f"but this filter treats each as alone.{advice}"
            )
        if (options.particles or options.resampling) and kinds.isdisjoint(PARTICLE_KINDS):
            note("note: --particles and --resampling need --inference particle or joint.")

    def warn_of_unused_scheme(self) -> None:
        """After the games, print a note for each filter that never used `--resampling`."""
        for class_name, was_called in self._scheme_was_called.items():
            if was_called:
                continue
            if self._options.skip == "observe":
                reason = "with --skip observe, nothing is resampled"
            else:
                reason = f"{class_name} never called self.resample, so it draws in its own way"
            note(f"note: --resampling {self._options.resampling} changed nothing: {reason}.")

    def _models_of(self, variant: Variant) -> Models:
        if self._options.model == "classic":
            raise InputError("--model classic describes the standard sensor, and not a variant's.")
        if variant not in self._variant_models:
            self._variant_models[variant] = self._code.models(variant)
        return self._variant_models[variant]

    def _scheme_that_notes_its_use(self, class_name: str) -> Scheme:
        """Return the `--resampling` scheme, wrapped to record its use for a later warning."""
        self._scheme_was_called.setdefault(class_name, False)

        def resample(weights: Sequence[float], n: int, rng: random.Random) -> list[int]:
            self._scheme_was_called[class_name] = True
            return SCHEMES[self._options.resampling](weights, n, rng)

        return resample


def _planning_agent() -> BustersAgent:
    if in_handout():
        raise not_in_handout("the planner")
    from ghostbusters.agents.planner import PlanningAgent

    return PlanningAgent()
