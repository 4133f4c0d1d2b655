"""Putting a handout together from the project's own source, with the answers cut out."""

import io
import re
import zipfile
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from pathlib import Path

from autograder.core.exam import Criterion
from autograder.core.question import Question
from autograder.course.handouts.cutting import cut_answers, read_reference
from autograder.course.handouts.notebook_cells import first_cell_source, make_notebook
from autograder.course.handouts.plan import HandoutPlan
from autograder.course.handouts.readme import make_readme
from autograder.course.handouts.shipping import (
    handout_files,
    is_private,
    pack_files,
)
from autograder.course.new_folder import new_folder
from autograder.grader.assignment import Assignment, main_assignment
from autograder.grader.pack import Pack
from autograder.grader.suite import PACKS, PUBLIC, Suite, settings_document
from autograder.packs.models.authoring import case_files, reference_source
from autograder.packs.tracking.scene_files import load_scenes
from autograder.run.collect import decode_source
from autograder.run.file_kinds import HANDOUT_NOTEBOOK
from ghostbusters.answers import reference_file
from ghostbusters.documents import to_json
from ghostbusters.errors import InputError

_SUITE_FOLDER = "autograder/public_suite"
_ZIP_NAME = "ghostbusters.zip"
_NOTEBOOK_REMARK = (
    f"You can work in `{HANDOUT_NOTEBOOK}` instead of those files, and hand in that alone. Open it "
    "in Jupyter\nin this folder, or in Colab, where its first cell asks you to upload "
    f"`{_ZIP_NAME}`."
)


def write_handout(
    folder: Path,
    assignment: Assignment | None = None,
    notebook: bool = False,
    give: Iterable[str] = (),
) -> list[str]:
    """Fill a new or empty folder with all that a student needs. Return notes for the instructor.

    `give` names dropped questions whose answers are handed out. The scenes are always the public
    ones, whichever suite the assignment comes from.
    """
    with new_folder(folder) as draft:
        plan = HandoutPlan.of(assignment or main_assignment(), give)
        files, notes = _make_files(plan, notebook)
        for name, content in files.items():
            (draft / name).parent.mkdir(parents=True, exist_ok=True)
            (draft / name).write_bytes(content)
    return notes


def _make_files(plan: HandoutPlan, notebook: bool) -> tuple[dict[str, bytes], list[str]]:
    """Return the content of each file of the handout, and the notes for the instructor."""
    notes = plan.notes_for_instructor()
    answer_files = _answer_files(plan)
    scripts = _scripts(plan.checkable)
    readme = make_readme(plan, _NOTEBOOK_REMARK if notebook else "")

    settings = to_json(settings_document(plan.assignment))
    suite_files = {f"{_SUITE_FOLDER}/suite.json": f"{settings}\n".encode()}
    public_suite = Suite.of(load_scenes(PUBLIC))
    for name, content in case_files(plan.assignment.variant, public_suite.rng).items():
        suite_files[f"{_SUITE_FOLDER}/{name}"] = content
    for pack in plan.assignment.outside_packs:
        if is_private(pack):
            shipped = {"questions.py": _stand_in_for(pack)}
            notes.append(
                f"the pack {pack.name} uses its reference answer, so students get only its text "
                "and its blank files. They are told that it is checked after they hand in."
            )
        else:
            shipped = pack_files(pack)
            notes.append(f"of the pack {pack.name}, students can read {', '.join(shipped)}.")
        for name, content in shipped.items():
            suite_files[f"{_SUITE_FOLDER}/{PACKS}/{pack.name}/{name}"] = content

    # A student's answer may import whatever the reference does. Students may also start a notebook
    # of their own, so its imports are included even if the handout has no notebook.
    references = {plan.assignment.reference(question) for question in plan.questions}
    programs = [*scripts.values(), first_cell_source()]
    programs += [decode_source(path.read_bytes()) for path in references]
    programs += [decode_source(data) for name, data in suite_files.items() if name.endswith(".py")]
    needed = handout_files(_assigned_modules(plan, readme), programs)
    game_and_grader = {name: path.read_bytes() for name, path in needed} | suite_files

    texts = {"README.md": readme, **answer_files, **scripts}
    files = game_and_grader | {name: text.encode() for name, text in texts.items()}
    if notebook:
        files[HANDOUT_NOTEBOOK] = make_notebook(plan, answer_files).encode()
        files[_ZIP_NAME] = zip_bytes(game_and_grader)
    return files, notes


def _assigned_modules(plan: HandoutPlan, readme: str) -> list[str]:
    """Return our assigned packs, and the modules of any command or name that the README shows."""
    packs = [pack.name for pack in plan.assignment.packs if pack.is_ours]
    modules = [f"autograder.packs.{name}.questions" for name in packs]
    # The command `lab robot`, for example, is in the modules cli.lab and cli.lab_robot.
    for command, subcommand in re.findall(r"-m ghostbusters (\w+) ?(\w*)", readme):
        modules += [f"ghostbusters.cli.{command}", f"ghostbusters.cli.{command}_{subcommand}"]
    return modules + re.findall(r"\bghostbusters(?:\.\w+)+", readme)


def _answer_files(plan: HandoutPlan) -> dict[str, str]:
    """Return the source of each file that students fill in, by its name."""
    questions_by_reference: dict[Path, list[str]] = defaultdict(list)
    for question in plan.questions:
        if not question.answer:
            raise InputError(f"{question.name} names no answer, so students would have no file.")
        questions_by_reference[plan.assignment.reference(question)].append(question.name)
    asked = [question.name for question in plan.questions]
    files: dict[str, str] = {}
    for path, questions in questions_by_reference.items():
        if path.name in files:
            raise InputError(f"{path}: another question's answer has this file name. Rename it.")
        source = read_reference(path, questions)
        if plan.assignment.variant and path == reference_file("reading_probability"):
            # That file is a template. An answer that `--give` hands out needs the variant's rules.
            source = reference_source(plan.assignment.variant)
        files[path.name] = cut_answers(source, asked, plan.given)
    return files


def _stand_in_for(pack: Pack) -> bytes:
    """Return a questions.py that names a private pack's questions, and cannot check them."""
    lines = [
        '"""These questions are checked after you hand in."""',
        "from autograder import Criterion, Question",
        "QUESTIONS = []",
    ]
    for question in pack.questions:
        names = question.name, question.title, question.points, question.class_name
        criteria = [Criterion(criterion.name, "") for criterion in question.criteria]
        lines.append(
            f"QUESTIONS.append(Question(*{names!r}, criteria={criteria!r}, "
            f"answer={question.answer!r}, checked_after_hand_in=True))"
        )
    return "\n".join([*lines, ""]).encode()


def _scripts(questions: Sequence[Question]) -> dict[str, str]:
    """Return autograder.py and the files for pytest, by name."""
    templates = sorted(Path(__file__).with_name("handout_files").glob("*.txt"))
    # The template autograder.py.txt, for example, becomes autograder.py.
    scripts = {path.stem: path.read_text("utf-8") for path in templates}
    # Each question has a test function of its own, so that an editor can run it alone.
    for question in questions:
        function_name = f"test_{question.name}".replace("-", "_")
        scripts["test_questions.py"] += (
            f'\n\ndef {function_name}():\n    grade("{question.name}")\n'
        )
    return scripts


def zip_bytes(files: Mapping[str, bytes], executables: Collection[str] = ()) -> bytes:
    """Return a zip of these files. It holds no dates, so the same files give the same bytes."""
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, data in files.items():
            member = zipfile.ZipInfo(name)
            member.create_system = 3  # This means Unix, without which the mode would be ignored.
            member.external_attr = (0o100755 if name in executables else 0o100644) << 16
            archive.writestr(member, data, zipfile.ZIP_DEFLATED)
    return content.getvalue()
