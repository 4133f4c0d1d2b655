"""What the child does to itself before it runs a student's code."""

import os
import sys
from collections.abc import Container
from contextlib import suppress
from importlib import import_module
from pathlib import PurePath
from types import FunctionType, ModuleType, SimpleNamespace
from typing import Any, NoReturn
from zlib import crc32

from ghostbusters import BustersAgent, InferenceModule, InputError, JointInferenceModule
from ghostbusters.answers import ALL_MODULES, PACKAGE

_BORROWED = "Importing or subclassing the reference solution earns nothing: write your own."
_CLOSED = "the grader's own files are closed to graded code, and reading them earns nothing."
_NO_PROCESS = "graded code may not start another process. Do the work in this one."
_GIVE_ANSWERS_AWAY = (
    *(module.partition(".")[2].replace(".", "/") for module in ALL_MODULES.values()),
    *("inference/factored", "agents/planner", "lab/", "experiments/"),
)
"""How the names of those files of the library begin. A handout has none of them."""
_LIBRARY_SUFFIXES = (".py", ".pyc", ".lay", ".html", ".css", ".js")
_BASES: dict[str, type] = {
    "ExactInference": InferenceModule,
    "ParticleFilter": InferenceModule,
    "JointParticleFilter": JointInferenceModule,
    "FactoredFilter": JointInferenceModule,
    "GreedyBustersAgent": BustersAgent,
}
_PROCESS_EVENTS = {
    "subprocess.Popen",
    "os.fork",
    "os.forkpty",
    "os.system",
    "os.exec",
    "os.posix_spawn",
    "os.spawn",
    "os.startfile",
    "_winapi.CreateProcess",
}


def limit_resources(memory_bytes: int, seconds: float) -> None:
    """Have the system enforce the limits, where it can. Elsewhere the watchdog does."""
    try:
        import resource
    except ImportError:
        return
    limits = {
        resource.RLIMIT_DATA: memory_bytes,
        resource.RLIMIT_CPU: int(seconds) + 5,
        resource.RLIMIT_FSIZE: 20_000_000,
        resource.RLIMIT_CORE: 0,
    }
    for kind, amount in limits.items():
        with suppress(ValueError, OSError):
            resource.setrlimit(kind, (amount, amount))


def withhold_references() -> None:
    """Put classes and functions that have no answers in place of the reference solutions."""

    def refuse(*arguments: object, **keywords: object) -> NoReturn:
        raise InputError(_BORROWED)

    def start(self: Any, ghosts: object, numParticles: int = 300, *rest: object) -> None:
        joint = isinstance(self, JointInferenceModule)
        (JointInferenceModule if joint else InferenceModule).__init__(self, ghosts)  # type: ignore[arg-type]
        self.numParticles = numParticles

    def without_answer(name: str) -> object:
        if name not in _BASES:
            return FunctionType(refuse.__code__, globals(), name)
        methods = ("initializeUniformly", "observe", "elapseTime", "getBeliefDistribution")
        members = dict.fromkeys([*methods, "chooseAction"], refuse)
        is_filter = _BASES[name] is not BustersAgent
        return type(name, (_BASES[name],), members | ({"__init__": start} if is_filter else {}))

    withheld = ALL_MODULES | {"FactoredFilter": "ghostbusters.inference.factored"}
    for module_name in set(withheld.values()):
        package, _, leaf = module_name.rpartition(".")
        sys.modules[module_name] = ModuleType(module_name)
        if package in sys.modules:
            setattr(sys.modules[package], leaf, sys.modules[module_name])
    for name, module_name in withheld.items():
        setattr(sys.modules[module_name], name, without_answer(name))


def skip_what_only_shows() -> None:
    """Make harmless two calls that students leave in their files for their own eyes."""

    def check(*arguments: object, **keywords: object) -> object:
        return SimpleNamespace(passed=True, score=0, headline="check is skipped", warnings=())

    def system(command: object) -> int:
        print("[os.system was skipped: graded code may not start another process]")
        return 1

    grader = sys.modules["autograder"]
    older = sys.modules["autograder.notebook"] = ModuleType("autograder.notebook")
    vars(older).update(check=check)
    vars(grader).update(check=check, notebook=older, __all__=["check"])
    vars(os).update(system=system)  # Mostly "cls" or "clear".


def path_key(path: str | os.PathLike[str]) -> int:
    """A number by which the child can know a file, without being told where it is."""
    return crc32(os.fsencode(os.path.realpath(path)))


def forbid_processes_and_files(keys: Container[int]) -> None:
    """From now on, no new process, and no reading of the grader's or the references' files.

    `keys` are those of further files to close, and of folders whose files are closed.
    """
    library, grader = (
        os.path.join(PACKAGE.parent, name, "") for name in (PACKAGE.name, "autograder")
    )

    def audit(event: str, arguments: tuple[Any, ...]) -> None:
        if event in _PROCESS_EVENTS:
            _refuse_process()
        if event == "open" and not isinstance(arguments[0], int):
            path = os.path.realpath(os.fsdecode(arguments[0]))
            if path.startswith(library) and not is_open_to_students(path.removeprefix(library)):
                raise PermissionError(f"this file is closed to graded code. {_BORROWED}")
            folder = os.path.dirname(path)
            if path.startswith(grader) or path_key(path) in keys or path_key(folder) in keys:
                raise PermissionError(_CLOSED)

    sys.addaudithook(audit)
    with suppress(ImportError):  # `multiprocessing` can start a process with no event.
        vars(import_module("_posixsubprocess"))["fork_exec"] = _refuse_process


def is_open_to_students(file: str) -> bool:
    """Whether graded code may import or read a file, by its name within the library."""
    name = PurePath(file).as_posix().replace("__pycache__/", "")
    return name.endswith(_LIBRARY_SUFFIXES) and not name.startswith(_GIVE_ANSWERS_AWAY)


def _refuse_process(*arguments: object) -> NoReturn:
    raise PermissionError(_NO_PROCESS)
