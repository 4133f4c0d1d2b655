"""Earlier releases' modules, so that a program written against one still finds its names."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

# Each old module has all the names of these present ones. Where they differ, the last counts.
_MODULES = {
    "exam": ("core.exam", "core.question"),
    "checks": (),
    "checks.failure": ("packs.tracking.story", "core.failure"),
    "checks.moves": ("packs.tracking.judge.greedy_rule", "packs.tracking.judge.agent_check"),
    "grading": ("grader.examining", "grader.in_place", "grader.grading"),
    "marks": ("core.marks", "grader.reports"),
    "settings": ("core.marks", "grader.suite"),
    "suite": ("grader.suite",),
    "reports": ("grader.reports",),
    "hand_in": ("grader.hand_in",),
    "notebook": ("grader.checking",),
    "questions": ("grader.old_questions",),
    "isolation": (),
    "isolation.child": ("run.host", "run.child", "grader.child_main"),
    "isolation.process": ("run.process",),
    "isolation.host": ("run.host",),
    "drivers": (),
    "drivers.functions": ("run.function_driver",),
    "drivers.bayes": ("packs.bayes.drivers.factors",),
    "berkeley": (),
    **{
        f"berkeley.{name}": (f"editions.berkeley.{name}",)
        for name in ("util", "python2", "stand_ins", "stand_ins.game", "stand_ins.sonar")
    },
}
_RENAMED = {"GreedyRule": "Referee"}


class _OldModules:
    """A finder and loader for them."""

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        package, _, old = name.partition(".")
        is_old = package == __package__ and old in _MODULES
        return ModuleSpec(name, self, is_package=True) if is_old else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        """An ordinary module will do."""

    def exec_module(self, module: ModuleType) -> None:
        for home in _MODULES[module.__name__.partition(".")[2]]:
            for name, value in vars(import_module(f"{__package__}.{home}")).items():
                if not name.startswith("_"):
                    setattr(module, _RENAMED.get(name, name), value)


def install() -> None:
    """Make the old modules importable. They go first, as an upgrade can leave empty folders."""
    sys.meta_path.insert(0, _OldModules())
