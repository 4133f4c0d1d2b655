import ast
import sys

from ghostbusters.answers import ALL_MODULES
from tests.support import ROOT

# Each layer may import from those before it. A module that is in none fails the test.
LAYERS = [
    "preflight",
    "errors",
    "files",
    "documents",
    "picture",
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
    "cli",
    "__main__",
]
SOURCES = sorted(
    path for name in ("ghostbusters", "autograder") for path in (ROOT / name).rglob("*.py")
)


def imports(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0
            for alias in node.names:
                is_module = node.module == "ghostbusters" and alias.name in LAYERS
                yield f"{node.module}.{alias.name}" if is_module else node.module


def offenders(rule):
    """Each (file, imported module) that breaks a rule about their parts."""
    return [
        (path.relative_to(ROOT).as_posix(), name)
        for path in SOURCES
        for name in imports(path)
        if not rule(path.relative_to(ROOT).with_suffix("").parts, name.split("."))
    ]


def test_running_needs_the_standard_library_alone():
    known = {*sys.stdlib_module_names, "tomllib", "ghostbusters", "autograder"}
    assert offenders(lambda _, name: name[0] in known) == []


def test_imports_run_one_way():
    def allowed(file, name):
        if file[0] != "ghostbusters" or file[1] == "__init__" or name[0] != "ghostbusters":
            return True
        if len(name) == 1:  # The answers import from the top, as students' files do.
            return ".".join(file) in ALL_MODULES.values()
        return LAYERS.index(name[1]) <= LAYERS.index(file[1])

    assert offenders(allowed) == []


def test_the_library_does_not_import_the_grader():
    assert offenders(lambda file, name: (file[0], name[0]) != ("ghostbusters", "autograder")) == []


def test_nothing_imports_the_berkeley_adapter():
    assert offenders(lambda file, name: "berkeley" in file or "berkeley" not in name) == []
