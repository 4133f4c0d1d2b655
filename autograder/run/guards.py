"""The restrictions that a child process puts on itself before it runs a student's code."""

import os
import sys
import time
from collections.abc import Container
from contextlib import suppress
from importlib import import_module
from pathlib import PurePath
from types import FunctionType, ModuleType, SimpleNamespace
from typing import Any, NoReturn
from zlib import crc32

from ghostbusters import BustersAgent, InferenceModule, InputError, JointInferenceModule
from ghostbusters.answers import ALL_MODULES, PACKAGE

_REFERENCE_MESSAGE = (
    "Importing or subclassing the reference solution earns nothing: write your own."
)
_CLOSED_MESSAGE = (
    "the grader's own files are closed to graded code, and reading them earns nothing."
)
_PROCESS_MESSAGE = "graded code may not start another process. Do the work in this one."

_SOLUTION_FILES = (
    *(module.removeprefix("ghostbusters.").replace(".", "/") for module in ALL_MODULES.values()),
    "inference/factored",
    "agents/planner",
    "game/variant_probabilities",
    "lab/",
    "experiments/",
)
"""The starts of the names of the library's files that give answers away. No handout has them."""
_LIBRARY_SUFFIXES = (".py", ".pyc", ".lay", ".html", ".css", ".js")
"""The kinds of file in the library that graded code may read."""
_REFERENCE_BASES: dict[str, type] = {
    "ExactInference": InferenceModule,
    "ParticleFilter": InferenceModule,
    "JointParticleFilter": JointInferenceModule,
    "FactoredFilter": JointInferenceModule,
    "GreedyBustersAgent": BustersAgent,
}
"""The base class for the placeholder of each reference solution that is a class."""
_ANSWER_METHODS = (
    "initializeUniformly",
    "observe",
    "elapseTime",
    "getBeliefDistribution",
    "chooseAction",
)
_PROCESS_AUDIT_EVENTS = {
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
    """Have the system enforce those limits that it can.

    Windows has none of them, and macOS refuses the one on memory. The child's watchdog and the
    grader enforce the limits on time and memory on every system.
    """
    try:
        import resource
    except ImportError:
        return
    limits = {
        resource.RLIMIT_DATA: memory_bytes,
        # The spare seconds let the watchdog act first, since its report names the line.
        resource.RLIMIT_CPU: int(time.process_time() + seconds) + 5,
        resource.RLIMIT_FSIZE: 20_000_000,  # The most bytes in any file that the code writes.
        resource.RLIMIT_CORE: 0,  # A crash leaves no core dump.
    }
    for kind, amount in limits.items():
        with suppress(ValueError, OSError):
            resource.setrlimit(kind, (amount, amount))


def withhold_references() -> None:
    """Replace the reference solutions by placeholders, which can be imported but not used."""
    withheld = ALL_MODULES | {"FactoredFilter": "ghostbusters.inference.factored"}
    for module_name in set(withheld.values()):
        module = sys.modules[module_name] = ModuleType(module_name)
        package, _, attribute = module_name.rpartition(".")
        if package in sys.modules:
            setattr(sys.modules[package], attribute, module)
    for name, module_name in withheld.items():
        setattr(sys.modules[module_name], name, _placeholder(name))


def _placeholder(name: str) -> object:
    """Return a stand-in for the reference solution `name`, which refuses to do the work.

    A function raises `InputError` when it is called. A class can be subclassed and constructed,
    and only the methods that students have to write raise that error.
    """
    if name not in _REFERENCE_BASES:  # It is a function, so copy ours under that name.
        return FunctionType(_refuse_reference.__code__, globals(), name)
    base: Any = _REFERENCE_BASES[name]

    def initialize_filter(
        self: Any, ghosts: object, numParticles: int = 300, *rest: object
    ) -> None:
        base.__init__(self, ghosts)
        self.numParticles = numParticles

    members: dict[str, object] = dict.fromkeys(_ANSWER_METHODS, _refuse_reference)
    if base is not BustersAgent:
        members["__init__"] = initialize_filter
    return type(name, (base,), members)


def skip_display_calls() -> None:
    """Make `autograder.check` and `os.system` do nothing.

    Students leave both in their files, to see a result or to clear the screen.
    """

    def check(*arguments: object, **keywords: object) -> object:
        return SimpleNamespace(passed=True, score=0, headline="check is skipped", warnings=())

    def system(command: object) -> int:
        print("[os.system was skipped: graded code may not start another process]")
        return 1

    notebook = sys.modules["autograder.notebook"] = ModuleType("autograder.notebook")
    vars(notebook).update(check=check)
    vars(sys.modules["autograder"]).update(check=check, notebook=notebook, __all__=["check"])
    vars(os).update(system=system)


def path_key(path: str | os.PathLike[str]) -> int:
    """Return a hash by which the child can recognize a path without being told that path."""
    return crc32(os.fsencode(os.path.realpath(path)))


def forbid_processes_and_files(closed_keys: Container[int]) -> None:
    """From now on, refuse to start a process, or to open a file of the grader or a reference.

    `closed_keys` has the `path_key` of any further files or folders that are closed.
    """
    library = os.path.join(PACKAGE, "")
    grader = os.path.join(PACKAGE.with_name("autograder"), "")

    def audit(event: str, arguments: tuple[Any, ...]) -> None:
        if event in _PROCESS_AUDIT_EVENTS:
            _refuse_process()
        # An integer is the descriptor of a file that is open already.
        if event != "open" or isinstance(arguments[0], int):
            return
        path = os.path.realpath(os.fsdecode(arguments[0]))
        if path.startswith(library) and not is_open_to_students(path.removeprefix(library)):
            raise PermissionError(f"this file is closed to graded code. {_REFERENCE_MESSAGE}")
        is_closed = path_key(path) in closed_keys or path_key(os.path.dirname(path)) in closed_keys
        if is_closed or path.startswith(grader):
            raise PermissionError(_CLOSED_MESSAGE)

    sys.addaudithook(audit)
    with suppress(ImportError):  # `multiprocessing` can start a process without an audit event.
        vars(import_module("_posixsubprocess"))["fork_exec"] = _refuse_process


def is_open_to_students(file: str) -> bool:
    """Return whether graded code may import or read a file, given its path within the library."""
    name = PurePath(file).as_posix().replace("__pycache__/", "")
    return name.endswith(_LIBRARY_SUFFIXES) and not name.startswith(_SOLUTION_FILES)


def _refuse_reference(*arguments: object, **keywords: object) -> NoReturn:
    raise InputError(_REFERENCE_MESSAGE)


def _refuse_process(*arguments: object) -> NoReturn:
    raise PermissionError(_PROCESS_MESSAGE)
