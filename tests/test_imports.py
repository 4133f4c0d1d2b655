"""Imports run one way: between the packages, between folders, and between modules."""

import ast
import re
import sys
from graphlib import CycleError, TopologicalSorter

import pytest

from ghostbusters.answers import ALL_MODULES
from tests.support import ROOT

# Each part of the library may import from those before it. One that is in none fails the test.
LAYERS = [
    "preflight",
    "errors",
    "files",
    "documents",
    "picture",
    "roulette_wheel",
    "distribution",
    "resampling",
    "robot",
    "lab",
    "game",
    "inference",
    "agents",
    "answers",
    "submission",
    "bayes",
    "experiments",
    "lessons",
    "display",
    "__init__",
    "cli",
    "__main__",
]
GRADER_LAYERS = ["core", "run", "editions", "packs", "grader", "course", "cli"]
# These offer the rest of the grader to other programs, and nothing in it imports them.
GRADER_LAYERS += ["ghostbusters_loader", "__init__", "__main__"]
# These only keep the imports of earlier releases working.
GRADER_LAYERS += ["berkeley", "checks", "drivers", "exam", "grading", "hand_in", "isolation"]
GRADER_LAYERS += ["marks", "notebook", "questions", "reports", "settings", "suite"]

SOURCES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts): path
    for package in ("ghostbusters", "autograder")
    for path in (ROOT / package).rglob("*.py")
}
# A reference answer is a student's file. It imports the library as theirs does, from the top, and
# the library loads it as it does theirs.
ANSWERS = set(ALL_MODULES.values())


def module(name):
    """The source that a dotted name means, if it is ours."""
    return next((one for one in (name, f"{name}.__init__") if one in SOURCES), None)


def imports(path):
    """By any statement, however deep, and by any string that is a module's whole name."""
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (module(alias.name) or alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0
            for alias in node.names:
                yield module(f"{node.module}.{alias.name}") or module(node.module) or node.module
        elif isinstance(node, ast.Constant) and "." in str(node.value) and node.value in SOURCES:
            yield node.value


# The child process puts a stand-in under this module's name, and does not import it.
NOT_AN_IMPORT = ("autograder.run.guards", "autograder.notebook")
EDGES = sorted(
    {(name, other) for name, path in SOURCES.items() for other in imports(path)} - {NOT_AN_IMPORT}
)
OURS = [
    (name.split("."), other.split("."))
    for name, other in EDGES
    if other in SOURCES and other != name and other not in ANSWERS
]


def test_running_needs_the_standard_library_alone():
    known = {*sys.stdlib_module_names, "tomllib"}
    foreign = [edge for edge in EDGES if edge[1] not in SOURCES]
    assert [edge for edge in foreign if edge[1].partition(".")[0] not in known] == []


def test_the_library_never_names_the_grader():
    library = [path for name, path in SOURCES.items() if name.startswith("ghostbusters.")]
    naming = re.compile(r"""(import |from |["'])autograder\b""")
    assert [path for path in library if naming.search(path.read_text("utf-8"))] == []


@pytest.mark.parametrize(
    ("package", "layers"),
    [("ghostbusters", LAYERS), ("autograder", GRADER_LAYERS)],
)
def test_each_part_imports_only_from_those_before_it(package, layers):
    within = [(a, b) for a, b in OURS if a[0] == b[0] == package and ".".join(a) not in ANSWERS]
    assert [(a, b) for a, b in within if layers.index(b[1]) > layers.index(a[1])] == []


@pytest.mark.parametrize("depth", range(1, 7))
def test_no_folders_or_modules_import_each_other(depth):
    graph = TopologicalSorter()
    for a, b in OURS:
        if a[:depth] != b[:depth] and ".".join(a) not in ANSWERS:
            graph.add(".".join(a[:depth]), ".".join(b[:depth]))
    try:
        graph.prepare()
    except CycleError as error:
        pytest.fail(" <- ".join(error.args[1]))


def test_judging_knows_nothing_of_explaining_and_a_driver_of_neither():
    explaining = {"explain", "known_mistakes"}
    barred = dict.fromkeys(["judge", "authoring"], explaining)
    barred |= dict.fromkeys(["drivers", "driver", "query_driver"], explaining | {"judge", "noise"})
    in_packs = [(a, b) for a, b in OURS if a[1] == b[1] == "packs" and len(a) > 3 and len(b) > 3]
    assert [(a, b) for a, b in in_packs if a[2] != b[2] or b[3] in barred.get(a[3], ())] == []


def test_no_test_imports_another():
    tests = (ROOT / "tests").rglob("*.py")
    importing = re.compile(r"^from tests[\w.]*(\.| import )test_", re.MULTILINE)
    assert [path for path in tests if importing.search(path.read_text("utf-8"))] == []
