"""Making the handout, by cutting the answers out of the one reference source.

In a reference file, the lines from `# BEGIN ANSWER q1` to `# END ANSWER` are the answer to
that question. Those from `# BEGIN ANSWER SUPPORT` are imports and helpers that only answers use.
"""

import re
from collections.abc import Iterator
from pathlib import Path

from autograder.isolation.process import ROOT
from autograder.questions import QUESTIONS
from ghostbusters.answers import ALL_MODULES, ANSWER_MODULES, PACKAGE, reference_file
from ghostbusters.files import check_unused
from ghostbusters.game.layout import built_in_folder

_ANSWER = re.compile(r"^( *)# BEGIN ANSWER (\w+)\n.*?^ *# END ANSWER\n", re.MULTILINE | re.DOTALL)

# Besides the references, these do forward steps, which would give answers away.
_WITHHELD = [
    *(reference_file(name) for name in ALL_MODULES),
    *(
        PACKAGE / name
        for name in ("lab", "experiments", "agents/planner.py", "inference/factored.py")
    ),
    *(
        PACKAGE / f"{name}.py"
        for name in ("cli/lab", "cli/compare", "display/lab", "display/plots")
    ),
    *(ROOT / "autograder" / name for name in ("authoring", "course")),
    *(
        ROOT / f"autograder/cli/{name}.py"
        for name in ("handout", "classroom", "gradescope", "suite")
    ),
]


def cut(source: str) -> str:
    """A reference file with each answer replaced by a place to write it."""

    def blank(answer: re.Match[str]) -> str:
        indent, question = answer.groups()
        if question == "SUPPORT":
            return ""
        return (
            f"{indent}# Your code for {question} goes here, in place of the next line.\n"
            f'{indent}raise NotImplementedError("{question} is not implemented yet")\n'
        )

    text = re.sub(r"\n{3,}(?=from|import)", "\n\n", _ANSWER.sub(blank, source))
    return re.sub(r"\n{4,}", "\n\n\n", text).rstrip() + "\n"


def project_files() -> Iterator[tuple[str, Path]]:
    """The game and the grader without the answers, each file with its name in a copy."""
    for package in PACKAGE, ROOT / "autograder":
        for path in sorted(package.rglob("*")):
            withheld = any(map(path.is_relative_to, _WITHHELD))
            if path.is_file() and path.suffix not in (".pyc", ".lay") and not withheld:
                yield path.relative_to(ROOT).as_posix(), path
    for path in sorted(built_in_folder().glob("*.lay")):
        yield f"layouts/{path.name}", path


def write_handout(folder: Path) -> None:
    """Fill a new folder with all that a student needs."""
    check_unused(folder)
    for name, path in project_files():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(path.read_bytes())
    (folder / "README.md").write_bytes(Path(__file__).with_name("assignment.md").read_bytes())
    for name in ANSWER_MODULES:
        source = reference_file(name)
        (folder / source.name).write_text(cut(source.read_text("utf-8")), "utf-8")
    for script in Path(__file__).with_name("handout_files").glob("*.txt"):
        (folder / script.stem).write_bytes(script.read_bytes())
    with (folder / "test_questions.py").open("a", encoding="utf-8") as tests:
        tests.writelines(f'\n\ndef test_{name}():\n    grade("{name}")\n' for name in QUESTIONS)
