import ast
import os
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from autograder.cli.main import main
from autograder.course.handouts.shipping import WITHHELD, project_files
from ghostbusters.answers import ALL_MODULES, ANSWER_MODULES, reference_file
from tests.autograder import catalogue
from tests.autograder.catalogue import QUESTIONS
from tests.support import ROOT, run, run_json, write_folder


@pytest.fixture
def handout(tmp_path):
    assert main(["handout", str(tmp_path / "pacman hw")]) == 0
    return tmp_path / "pacman hw"


@pytest.mark.slow
def test_untouched_it_scores_0_and_says_why(handout):
    report = run_json("autograder", cwd=handout)
    assert (report["score"], report["max_score"]) == (0, 25)
    assert all("not implemented yet" in "".join(q["messages"]) for q in report["questions"])
    game = run("ghostbusters", cwd=handout)
    assert game.returncode == 2
    assert "q1 is not implemented yet" in game.stderr


@pytest.mark.slow
def test_with_the_answers_put_back_it_scores_25(handout):
    for name in ANSWER_MODULES:
        shutil.copy(reference_file(name), handout)
    result = run("autograder", cwd=handout)
    assert (result.returncode, result.stdout.splitlines()[-1]) == (0, "Total: 25/25")


@pytest.mark.parametrize("inference", ["exact", "particle", "joint"])
@pytest.mark.slow
def test_the_game_plays_with_the_students_files(handout, inference):
    for name, text in catalogue.plain_files().items():
        source = f"# Café\nfrom ghostbusters import *\nprint('mine: {name}')\n{text}"
        (handout / name).write_text(source, "cp1252", newline="\r\n")
    result = run("ghostbusters", "-l", "crowd", "--inference", inference, "-f", cwd=handout)
    assert f"mine: {inference}.py\nmine: greedy.py\nWon in" in result.stdout


def test_no_answer_survives(handout):
    everything = "".join(path.read_text("utf-8") for path in handout.rglob("*.py"))
    assert "BEGIN ANSWER" not in everything
    assert not (handout / "ghostbusters/inference/factored.py").exists()
    for name in ALL_MODULES:
        source = reference_file(name).read_text("utf-8")
        for answer in re.split(r"# BEGIN ANSWER [a-z]\d", source)[1:]:
            lines = [line.strip() for line in answer.split("# END")[0].splitlines()]
            assert [line for line in lines if len(line) > 45 and line in everything] == []
    for name in ANSWER_MODULES:
        assert ast.parse((handout / reference_file(name).name).read_text("utf-8")).body


# These do the steps that students must write, or are for instructors. The list is independent of
# the one in shipping.py, so that a change to either is noticed.
NEVER_SHIPPED = re.compile(
    r"ghostbusters/(lab/|experiments/|agents/(greedy|planner)|cli/(compare|lab_lectures)"
    r"|display/lab|inference/(exact|particle|joint|factored|robot_models|models)"
    r"|game/variant_probabilities"
    r"|bayes/(hunt_net|factor_operations|variable_elimination))"
    r"|autograder/(course/|packs/\w+/authoring|cli/(classroom|gradescope|handout|suite))"
)


def file_names(folder):
    return {path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()}


def test_nothing_that_gives_away_an_answer_can_be_shipped():
    assert [name for name, _ in project_files() if NEVER_SHIPPED.match(name)] == []
    # A module that was renamed would silently escape the guard.
    paths = [ROOT / module.replace(".", "/") for module in WITHHELD]
    assert [p for p in paths if not (p.with_suffix(".py").exists() or any(p.glob("*.py")))] == []


def test_an_instructors_pack_brings_what_it_imports_but_never_an_answer(tmp_path):
    page = (ROOT / "docs" / "own-question.md").read_text("utf-8")
    files = dict(re.findall(r"```python\n# (\S+)\n(.*?)```", page, re.S))
    files["my-questions/questions.py"] += (
        "\ndef unused():\n    import ghostbusters.bayes, ghostbusters.lab.hmm\n"
        "    from ghostbusters.inference import exact, factored\n"
    )
    pack = write_folder(tmp_path, files) / "my-questions"
    assert main(["handout", str(tmp_path / "hw"), "--with", str(pack)]) == 0
    names = file_names(tmp_path / "hw")
    assert "ghostbusters/bayes/__init__.py" in names
    assert list(filter(NEVER_SHIPPED.match, names)) == []


IMPORT_EVERY_MODULE = """
import importlib, pathlib
for package in "ghostbusters", "autograder":
    for path in pathlib.Path(package).rglob("*.py"):
        importlib.import_module(".".join(path.with_suffix("").parts).removesuffix(".__init__"))
"""


@pytest.mark.parametrize(
    "packs",
    [
        [],
        pytest.param(["bayes"], marks=pytest.mark.slow),
        pytest.param(["robot"], marks=pytest.mark.slow),
    ],
    ids=str,
)
def test_it_holds_only_what_its_questions_need_and_all_of_that_can_be_imported(tmp_path, packs):
    assert main(["handout", str(tmp_path), "--notebook", *(f"--with={p}" for p in packs)]) == 0
    names = file_names(tmp_path)
    assert list(filter(NEVER_SHIPPED.match, names)) == []
    for word in "bayes", "robot", "editions/berkeley", "python2":
        assert any(word in name for name in names) == (word in packs), word
    # Anything else directly under autograder/ would only keep an old import name alive.
    assert {path.stem for path in (tmp_path / "autograder").iterdir()} == {
        *("__init__", "__main__", "py", "ghostbusters_loader", "public_suite"),
        *("cli", "core", "editions", "grader", "packs", "run"),
    }
    assert (run("ghostbusters", "lab", "robot", "--help", cwd=tmp_path).returncode == 0) == (
        "robot" in packs
    )
    result = python("-S", "-c", IMPORT_EVERY_MODULE, cwd=tmp_path)
    assert (result.returncode, result.stderr) == (0, "")


@pytest.mark.parametrize(
    "command", ["ghostbusters lab robot", "ghostbusters compare", "autograder class"]
)
@pytest.mark.slow
def test_a_command_that_was_left_out_says_so(handout, command):
    result = run(*command.split(), cwd=handout)
    assert result.returncode == 2
    assert "part of the full project, and not of the handout" in result.stderr


@pytest.mark.slow
def test_copies_that_an_editor_leaves_in_the_project_stay_out(handout):
    project = handout.parent / "project"
    for name in "ghostbusters", "autograder", "layouts":
        shutil.copytree(ROOT / name, project / name, ignore=shutil.ignore_patterns("*.pyc"))
    folder = project / "ghostbusters" / "inference"
    (folder / ".ipynb_checkpoints").mkdir()
    shutil.copy(folder / "factored.py", folder / ".ipynb_checkpoints" / "factored-checkpoint.py")
    shutil.copy(folder / "factored.py", folder / "factored.py~")
    shutil.copy(folder / "exact.py", folder / "exact copy.py")
    (folder / "scratch.py").write_text("def unfinished(", "utf-8")
    run("autograder", "handout", "again", cwd=project)
    assert file_names(project / "again") == file_names(handout)
    run("autograder", "gradescope", "upload.zip", cwd=project)
    with zipfile.ZipFile(project / "upload.zip") as upload:
        assert [
            name for name in upload.namelist() if re.search("/(exact|factored)[-. ]", name)
        ] == []


@pytest.mark.parametrize(
    ("pack", "tried", "files"),
    [
        ("bayes", "b3", {"hunt_net.py", "factor_operations.py", "variable_elimination.py"}),
        ("robot", "r2", {"robot_models.py"}),
    ],
)
@pytest.mark.slow
def test_optional_questions_come_only_when_asked_for(handout, pack, tried, files):
    main(["handout", str(other := handout.with_name(pack)), "--with", pack])
    assert set(os.listdir(other)) - set(os.listdir(handout)) == files
    plain, extended = ((one / "README.md").read_text("utf-8") for one in (handout, other))
    for name, question in QUESTIONS.items():
        is_asked = name[0] in ("q", tried[0])
        assert (question.text.strip() in extended) == (f"## {name}" in extended) == is_asked
        assert (f"## {name}" in plain) == (name[0] == "q")
    assert f"{tried} is not implemented yet" in run("autograder", "-q", tried, cwd=other).stdout


def test_a_students_work_is_never_overwritten(handout, capsys):
    (handout / "exact.py").write_text("mine", "utf-8")
    assert main(["handout", str(handout)]) == 2
    assert "already" in capsys.readouterr().err
    assert (handout / "exact.py").read_text("utf-8") == "mine"


def python(*arguments, cwd, program=sys.executable):
    command = [program, "-B", *map(str, arguments)]
    return subprocess.run(command, cwd=cwd, capture_output=True, encoding="utf-8", timeout=120)


@pytest.mark.slow
def test_pytest_runs_the_questions_and_the_readmes_own_test(handout):
    shutil.copy(catalogue.PLAIN / "exact.py", handout)
    readme = (handout / "README.md").read_text("utf-8")
    mine = re.search(r"```python\n(from.*?)```", readme, re.S)[1]
    assert len([line for line in mine.splitlines() if line]) == 5
    (handout / "test_mine.py").write_text(mine, "utf-8")
    (handout / "statistics.py").write_text("raise SystemExit('a scratch file ran')")
    chosen = "q1 or q3 or captured"
    out = python("-m", "pytest", "-k", chosen, "--disable-plugin-autoload", cwd=handout).stdout
    assert "1 failed, 2 passed, 5 deselected" in out
    assert "q3 is not implemented yet" in out


@pytest.mark.parametrize(
    "arguments", [[], pytest.param(["first", "second"], marks=pytest.mark.slow)], ids=str
)
def test_pytest_refuses_to_grade_two_handouts_with_one_set_of_answers(tmp_path, arguments):
    for name in "first", "second":
        assert main(["handout", str(tmp_path / name)]) == 0
    shutil.copy(catalogue.PLAIN / "exact.py", tmp_path / "first")
    pytest_q1 = "-m", "pytest", "-k", "q1", "--disable-plugin-autoload"
    result = python(*pytest_q1, *arguments, cwd=tmp_path)
    assert result.returncode != 0
    assert "passed" not in result.stdout
    assert "Run pytest inside one handout's folder at a time" in result.stdout + result.stderr
    assert "Traceback" not in result.stdout + result.stderr
    assert "1 passed" in python(*pytest_q1, "first", cwd=tmp_path).stdout


@pytest.mark.slow
def test_the_script_works_from_any_folder_and_warns_of_a_helper(handout):
    text = "from helpers import draw\n" + catalogue.plain_files()["exact.py"]
    (handout / "exact.py").write_text(text, "utf-8")
    (handout / "helpers.py").write_text("draw = None")
    result = python(handout / "autograder.py", "-q", "q1", cwd=handout.parent)
    assert "Total: 3/3" in result.stdout
    assert "warning: exact.py, line 1, needs helpers.py" in result.stderr


@pytest.mark.slow
def test_a_file_named_random_breaks_nothing_and_is_named(handout):
    shutil.copytree(catalogue.PLAIN, handout, dirs_exist_ok=True)
    (handout / "random.py").write_text("raise SystemExit('a scratch file ran')")
    result = run("autograder", "-q", "q1", cwd=handout)
    assert "Total: 3/3" in result.stdout
    assert "random.py has the name of a standard module" in result.stderr
    assert "Won in" in run("ghostbusters", "--inference", "particle", "-f", cwd=handout).stdout


@pytest.mark.parametrize("version", ["2.7", "3.6", "3.9"])
@pytest.mark.slow
def test_an_old_python_gets_one_sentence(handout, version):
    pyenv = Path(os.environ.get("PYENV_ROOT", Path.home() / ".pyenv"))
    old = next(pyenv.glob(f"versions/{version}*/bin/python"), None)
    if old is None:
        pytest.skip(f"pyenv has no Python {version}")
    ways = "-m autograder", "-m ghostbusters", "autograder.py", "autograder", "conftest.py"
    for way in ways:
        result = python(*way.split(), cwd=handout, program=old)
        assert (result.returncode, result.stdout) == (2, "")
        assert re.fullmatch(rf".* needs Python 3.10 or later, .* {version}\S*\n", result.stderr)
