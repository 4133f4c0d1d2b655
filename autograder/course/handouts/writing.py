"""Making the handout, by cutting the answers out of the one reference source."""

import io
import zipfile
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from autograder.core.question import Question
from autograder.course.handouts.cutting import cut, read_reference
from autograder.course.handouts.notebook_cells import make_notebook
from autograder.course.handouts.plan import HandoutPlan
from autograder.course.handouts.readme import readme
from autograder.course.handouts.shipping import has_answers, needed_files, project_files
from autograder.grader.assignment import Assignment, main_assignment
from autograder.grader.pack import Pack
from autograder.grader.settings_file import PACKS, settings_document
from autograder.run.notebooks.reading import HANDOUT_NOTEBOOK
from ghostbusters.documents import to_json
from ghostbusters.errors import InputError
from ghostbusters.files import check_unused

_SUITE = "autograder/public_suite"
_ZIP = "ghostbusters.zip"
_BOTH = (
    f"You can work in `{HANDOUT_NOTEBOOK}` instead of those files, and hand in that alone. Open it "
    f"in Jupyter\nin this folder, or in Colab, where its first cell asks you to upload `{_ZIP}`."
)


def write_handout(
    folder: Path,
    assignment: Assignment | None = None,
    notebook: bool = False,
    give: Iterable[str] = (),
) -> list[str]:
    """Fill a new folder with all that a student needs, and return notes for the instructor.

    The scenes are always the public ones, whichever suite the assignment comes from.
    """
    check_unused(folder)
    plan = HandoutPlan.of(assignment or main_assignment(), list(give))
    answers = _answer_files(plan)
    given = {name: path.read_bytes() for name, path in project_files()}
    given[f"{_SUITE}/suite.json"] = f"{to_json(settings_document(plan.assignment))}\n".encode()
    notes = plan.choices()
    for pack in plan.assignment.outside_packs:
        shipped = _pack_files(pack)
        given |= {f"{_SUITE}/{PACKS}/{pack.name}/{name}": data for name, data in shipped.items()}
        notes.append(f"of the pack {pack.name}, students can read {', '.join(shipped)}.")
    texts = {"README.md": readme(plan, _BOTH * notebook), **answers, **_scripts(plan.graded)}
    files = given | {name: text.encode() for name, text in texts.items()}
    if notebook:
        files[HANDOUT_NOTEBOOK] = make_notebook(plan, answers).encode()
        files[_ZIP] = _zipped(given)
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
    return notes


def _answer_files(plan: HandoutPlan) -> dict[str, str]:
    """The files to fill in, by name."""
    by_path: dict[Path, list[str]] = {}
    for question in plan.questions:
        if not question.answer:
            raise InputError(f"{question.name} names no answer, so students would have no file.")
        by_path.setdefault(plan.assignment.reference(question), []).append(question.name)
    asked, files = [question.name for question in plan.questions], dict[str, str]()
    for path, names in by_path.items():
        if path.name in files:
            raise InputError(f"{path}: another question's answer has this file name. Rename it.")
        files[path.name] = cut(read_reference(path, names), asked, plan.given)
    return files


def _pack_files(pack: Pack) -> dict[str, bytes]:
    """What students get of an outside pack, which is never a reference answer."""
    files, references = needed_files(pack), {one.answer_file for one in pack.questions}
    for name, content in files.items():
        if name in references or has_answers(content):
            raise InputError(
                f"{pack.folder / name}: the pack's questions use this file, which holds an answer, "
                "and students get all that the questions use. Judge without the reference: by "
                "brute force, or by what a right result must satisfy."
            )
    return files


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
