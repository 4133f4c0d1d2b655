"""Making the handout, by cutting the answers out of the one reference source.

In a reference file, the lines from `# BEGIN ANSWER q1` to `# END ANSWER` are the answer to
that question. Those from `# BEGIN ANSWER SUPPORT` are imports and helpers that only answers use.
"""

import io
import re
import zipfile
from collections.abc import Collection, Iterator, Mapping, Sequence
from pathlib import Path

from autograder.course.handout_text import answer_file, readme
from autograder.course.handout_notebook import make_notebook
from autograder.core.question import Question
from autograder.run.process import ROOT
from autograder.questions import QUESTIONS
from autograder.core.setting import Setting
from autograder.grader.settings_file import settings_document
from ghostbusters.answers import ALL_MODULES, PACKAGE, reference_file
from ghostbusters.documents import to_json
from ghostbusters.files import check_unused
from ghostbusters.game.layout import built_in_folder
from autograder.run.notebooks.reading import HANDOUT_NOTEBOOK

_SETTINGS = "autograder/public_suite/suite.json"
_ZIP = "ghostbusters.zip"
_BOTH = (
    f"You can work in `{HANDOUT_NOTEBOOK}` instead of those files, and hand in that alone. Open it "
    f"in Jupyter\nin this folder, or in Colab, where its first cell asks you to upload `{_ZIP}`."
)
_ANSWER = re.compile(r"^( *)# BEGIN ANSWER (\w+)\n.*?^ *# END ANSWER\n", re.MULTILINE | re.DOTALL)

_SHIPPED = (".py", ".typed", ".json", ".html", ".css", ".js")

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
            name = path.relative_to(ROOT).as_posix()
            withheld = any(map(path.is_relative_to, _WITHHELD))
            if path.suffix in _SHIPPED and not (withheld or _is_stray(name, path)):
                yield name, path
    for path in sorted(built_in_folder().glob("*.lay")):
        yield f"layouts/{path.name}", path


def write_handout(folder: Path, groups: Collection[str] = (), notebook: bool = False) -> None:
    """Fill a new folder with all that a student needs. `groups` are of optional questions."""
    check_unused(folder)
    questions = [one for one in QUESTIONS.values() if one.group in (None, *groups)]
    given = {name: path.read_bytes() for name, path in project_files()}
    settings = {question.name: Setting(question.points) for question in questions}
    given[_SETTINGS] = f"{to_json(settings_document(settings))}\n".encode()
    answers = {
        answer_file(one): cut(reference_file(one.class_name).read_text("utf-8"))
        for one in questions
    }
    texts = {"README.md": readme(questions, _BOTH * notebook), **answers, **_scripts(questions)}
    files = given | {name: text.encode() for name, text in texts.items()}
    if notebook:
        files[HANDOUT_NOTEBOOK] = make_notebook(questions, answers).encode()
        files[_ZIP] = _zipped(given)
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)


def _is_stray(name: str, path: Path) -> bool:
    """Whether a file is hidden, or is a copy of a reference, such as an editor leaves behind."""
    return "/." in name or bool(_ANSWER.search(path.read_text("utf-8", "replace")))


def _scripts(questions: Sequence[Question]) -> dict[str, str]:
    """autograder.py, and the files for pytest. A function each lets an editor run one question."""
    templates = Path(__file__).with_name("handout_files").glob("*.txt")
    scripts = {path.stem: path.read_text("utf-8") for path in templates}
    for question in questions:
        test = f'def test_{question.name}():\n    grade("{question.name}")\n'
        scripts["test_questions.py"] += f"\n\n{test}"
    return scripts


def _zipped(files: Mapping[str, bytes]) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, data in files.items():
            member = zipfile.ZipInfo(name)  # With no date, so that each handout is the same.
            member.external_attr = 0o644 << 16
            archive.writestr(member, data, zipfile.ZIP_DEFLATED)
    return content.getvalue()
