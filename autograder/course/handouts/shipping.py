"""Which files may leave the instructor's machine, for a handout or for Gradescope."""

import ast
from collections.abc import Iterator
from fnmatch import fnmatchcase
from pathlib import Path, PurePosixPath

from autograder.course.handouts.cutting import MARKER
from autograder.grader.pack import OURS, Pack, load_pack, our_names
from autograder.run.collect import decode_source
from autograder.run.process import ROOT
from ghostbusters.answers import PACKAGE
from ghostbusters.game.layout import built_in_folder

_SHIPPED = (".py", ".typed", ".json", ".html", ".css", ".js", ".md")

# Besides the references, these do forward steps, which would give answers away.
_WITHHELD = [
    *(
        PACKAGE / name
        for name in ("lab", "experiments", "agents/planner.py", "inference/factored.py")
    ),
    *(
        PACKAGE / f"{name}.py"
        for name in ("cli/lab_lectures", "cli/compare", "display/lab", "display/plots")
    ),
    ROOT / "autograder/course",
    *OURS.glob("*/authoring"),
    *(
        ROOT / f"autograder/cli/{name}.py"
        for name in ("handout", "classroom", "gradescope", "suite")
    ),
]


def project_files() -> Iterator[tuple[str, Path]]:
    """The game and the grader without the answers, each file with its name in a copy."""
    packs = map(load_pack, our_names())
    withheld = _WITHHELD + [pack.reference(one) for pack in packs for one in pack.questions]
    for package in PACKAGE, ROOT / "autograder":
        for path in sorted(package.rglob("*")):
            name = path.relative_to(ROOT).as_posix()
            is_wanted = path.suffix in _SHIPPED and not any(map(path.is_relative_to, withheld))
            if is_wanted and "/." not in name and not has_answers(path.read_bytes()):
                yield name, path
    for path in sorted(built_in_folder().glob("*.lay")):
        yield f"layouts/{path.name}", path


def has_answers(content: bytes) -> bool:
    """Whether a file is a reference, or a copy of one such as an editor leaves behind."""
    return bool(MARKER.search(content.replace(b"\0", b"").decode("ascii", "ignore")))


def needed_files(pack: Pack) -> dict[str, bytes]:
    """What an outside pack needs in order to grade: questions.py, and what that imports or names.

    So its tests, drafts and notes stay behind, as do its references unless it imports them.
    """
    files = pack.files()
    drivers = [f"{question.driver.removesuffix('.py')}.py" for question in pack.questions]
    needed = ["questions.py", *filter(files.__contains__, dict.fromkeys(drivers))]
    for name in needed:  # The list grows, as one file names another.
        if name.endswith(".py"):
            named = _named(ast.parse(decode_source(files[name])), list(files))
            needed += [one for one in named if one not in needed]
    return {name: files[name] for name in needed}


def _named(tree: ast.AST, files: list[str]) -> list[str]:
    """The modules that some code imports, and the data files that its strings match."""
    modules, patterns = set(), set()
    for node in ast.walk(tree):
        if isinstance(node, ast.Import | ast.ImportFrom):
            home = getattr(node, "module", None)
            modules |= {home} if home else {alias.name for alias in node.names}
        elif isinstance(node, ast.JoinedStr):
            patterns.add(
                "".join(str(p.value) if isinstance(p, ast.Constant) else "*" for p in node.values)
            )
        elif isinstance(node, ast.Constant) and isinstance(node.value, str):
            patterns.add(node.value)
    names = [PurePosixPath(one).name for one in patterns if PurePosixPath(one).suffix.strip(".*")]
    return [
        file
        for file in files
        if (
            file.removesuffix(".py") in modules
            if file.endswith(".py")
            else any(fnmatchcase(PurePosixPath(file).name, name) for name in names)
        )
    ]
