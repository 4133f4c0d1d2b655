"""An instructor's pack, starting from the example of docs/own-question.md."""

import csv
import json
import re
import runpy
import shlex
import shutil
import zipfile
from dataclasses import replace

import pytest

from autograder import Question, check
from autograder.cli.main import main
from autograder.grader.suite import Suite
from ghostbusters import InputError
from ghostbusters.lab.weather import MODEL, TEXTBOOK_EVIDENCE
from tests.autograder import catalogue
from tests.support import notebook_of, run_json, write_folder

ANSWER_LINE = "return max(best.values())[1]"


def edit(path, old, new):
    text = path.read_text("utf-8")
    assert old in text
    path.write_text(text.replace(old, new), "utf-8")


@pytest.fixture
def grade(capsys):
    def graded(*arguments):
        status = main([*map(str, arguments), "--json"])
        return status, {
            one["name"]: one for one in json.loads(capsys.readouterr().out)["questions"]
        }

    return graded


@pytest.fixture
def reference(pack):
    return (pack / "likeliest_path.py").read_text("utf-8")


def test_the_reference_finds_the_textbooks_path_and_passes_check(pack):
    answer = runpy.run_path(pack / "likeliest_path.py")["likeliestPath"]
    tables = MODEL.prior, MODEL.transition.rows, MODEL.emission.rows
    assert answer(*tables, TEXTBOOK_EVIDENCE) == ["rain", "rain", "sun", "rain", "rain"]
    assert check("v1", answer, packs=pack).score == 3


@pytest.mark.slow
def test_the_pages_steps_give_a_working_question(pack, reference, own_page, monkeypatch):
    monkeypatch.chdir(pack.parent)
    write_folder(
        pack, {"likeliest_path.py.bak": reference, "draft.py": ANSWER_LINE, "a.txt": ANSWER_LINE}
    )
    for command in re.findall(r"^python -m autograder (.*)", own_page, re.M):
        assert main(shlex.split(command)) == 0
    shutil.rmtree(pack)

    handout = pack.parent / "for-students"
    assert "## v1: the likeliest path (3 points)" in (handout / "README.md").read_text("utf-8")
    with zipfile.ZipFile("upload.zip") as upload:
        assert "suite/packs/my-questions/questions.py" in upload.namelist()
        shipped = list(map(upload.read, upload.namelist()))
    shipped += [path.read_bytes() for path in handout.rglob("*") if path.is_file()]
    assert not any(ANSWER_LINE.encode() in content for content in shipped)

    def graded():
        return run_json("autograder", "-q", "v1", cwd=handout)["questions"][0]

    assert graded()["score"] == 0
    (handout / "likeliest_path.py").write_text(reference.replace("())[1]", "())[1][::-1]"))
    assert [graded()[key] for key in ("cause", "misconception")] == [
        "path-backwards",
        "The path runs backwards.",
    ]

    # The whole handout is handed in, with a backup, and the suite alone knows the question.
    write_folder(handout, {"likeliest_path.py": reference, "old.py": "def likeliestPath(): ..."})
    assert main(["--suite", "private", "-q", "v1", "--student-code", str(handout)]) == 0


def test_a_notebook_answers_it_beside_other_files(pack, reference, grade, tmp_path):
    work = write_folder(
        tmp_path / "work", {**catalogue.plain_files(), "a.ipynb": notebook_of(reference)}
    )
    assert grade("--with", pack, "-q", "v1", "--student-code", work)[0] == 0


def test_a_submission_is_never_a_pack(pack, grade, monkeypatch, tmp_path):
    trap = "raise SystemExit('loaded')"
    work = write_folder(
        tmp_path / "work", {"questions.py": trap, "bayes/questions.py": trap, "helper.py": trap}
    )
    shutil.copy(pack / "likeliest_path.py", work)
    (pack / "helper.py").write_text("DAYS = 3")
    edit(
        pack / "questions.py",
        "    for days in range(1, 11):",
        "    from helper import DAYS\n    for days in range(1, DAYS):",
    )
    monkeypatch.chdir(work)
    monkeypatch.syspath_prepend(work)
    assert grade("--with", "bayes", "--with", pack, "-q", "v1", "--student-code", work)[0] == 0


def test_graded_code_cannot_read_the_reference(pack, grade, tmp_path):
    thief = f"exec(open({str(pack / 'likeliest_path.py')!r}).read())\nlikeliestPath = likeliestPath"
    work = write_folder(tmp_path / "work", {"likeliest_path.py": thief})
    v1 = grade("--with", pack, "-q", "v1", "--student-code", work)[1]["v1"]
    assert (v1["score"], "earns nothing" in v1["mishap"]) == (0, True)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("max(paths, key=chance)", "1 / 0", "ZeroDivisionError"),
        ("max(paths, key=chance)", "exit(3)", "SystemExit"),
        ('judging("path"', 'judging("paht"', "no criterion 'paht'"),
    ],
)
def test_an_error_in_the_pack_costs_the_student_nothing_else(pack, grade, old, new, words):
    lines = (pack / "questions.py").read_text("utf-8").splitlines()
    line = next(k for k, text in enumerate(lines, start=1) if old in text)
    edit(pack / "questions.py", old, new)
    status, marks = grade("--with", pack, "-q", "v1", "-q", "q1")
    assert (status, marks["q1"]["score"], marks["v1"]["passed"]) == (2, 3, False)
    assert f"my-questions/questions.py, line {line}" in marks["v1"]["pack_error"]
    assert words in marks["v1"]["pack_error"]


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("def examine(exam):", "def examine(exam)", r"questions.py, line \d+: SyntaxError"),
        ('[Criterion("path", "no other path is likelier")]', "[]", r"line \d+: v1 has no criteria"),
        ("QUESTIONS =", "QUESTION =", "must define QUESTIONS"),
        ('"v1",', '"Q1",', "tracking has a question called q1 already"),
    ],
)
def test_a_pack_that_cannot_be_loaded_is_refused(pack, capsys, old, new, words):
    edit(pack / "questions.py", old, new)
    assert main(["--with", str(pack)]) == 2
    assert re.search(words, capsys.readouterr().err)


def test_a_question_with_no_criteria_is_refused_when_it_is_defined():
    with pytest.raises(InputError, match="no criteria"):
        Question("v1", "a title", 3, "answer")


@pytest.mark.parametrize(
    ("file", "old", "new", "words"),
    [
        ("likeliest_path.py", "BEGIN ANSWER v1", "BEGIN ANSWER v2", "would get the answer to v1"),
        ("likeliest_path.py", "    # END ANSWER", "", "needs its `# END ANSWER`"),
    ],
)
def test_a_handout_that_would_give_the_answer_is_refused(pack, capsys, file, old, new, words):
    edit(pack / file, old, new)
    assert main(["handout", str(pack.parent / "hw"), "--with", str(pack)]) == 2
    assert words in capsys.readouterr().err
    assert not (pack.parent / "hw").exists()


def test_a_driver_of_the_packs_own_and_its_errors(pack, grade):
    driver = "def call(host, arguments):\n    yield host.code(*arguments)\n"
    (pack / "calls.py").write_text(driver)
    edit(pack / "questions.py", "text=TEXT,", 'text=TEXT, driver="calls",')
    assert grade("--with", pack, "-q", "v1")[0] == 0
    edit(pack / "calls.py", "host.code", "host.cdoe")
    assert (
        "my-questions/calls.py, line 2" in grade("--with", pack, "-q", "v1")[1]["v1"]["pack_error"]
    )


def test_a_question_as_an_earlier_release_taught_it(pack, grade, reference, tmp_path):
    imports = "from autograder.checks.failure import Failure\n"
    imports += "from autograder.exam import Criterion, Question"
    edit(
        pack / "questions.py", "from autograder import Cause, Criterion, Failure, Question", imports
    )
    edit(pack / "questions.py", 'Cause("path-backwards", ', "(")
    edit(
        pack / "questions.py",
        '"likeliest_path",',
        '"ghostbusters.lab.likeliest_path", group="viterbi",',
    )
    work = write_folder(tmp_path / "work", {"mine.py": reference.replace("())[1]", "())[1][::-1]")})
    v1 = grade("--with", pack, "-q", "v1", "--student-code", work)[1]["v1"]
    assert (v1["cause"], v1["misconception"]) == (
        "the-path-runs-backwards",
        "The path runs backwards.",
    )


@pytest.mark.slow
def test_in_a_class_an_error_of_the_pack_is_no_zero_and_mending_it_regrades(
    pack, reference, tmp_path
):
    write_folder(tmp_path / "in/ann", {**catalogue.plain_files(), "likeliest_path.py": reference})
    edit(pack / "questions.py", "max(paths, key=chance)", "1 / 0")
    suite = Suite.load(packs=[pack])
    replace(suite, settings={k: suite.settings[k] for k in ("q1", "v1")}).save(tmp_path / "suite")

    def marks(*flags):
        words = "class", tmp_path / "in", "--out", tmp_path / "out", "--suite", tmp_path / "suite"
        assert main([*map(str, words), *map(str, flags)]) == 0
        [row] = csv.DictReader((tmp_path / "out/grades.csv").read_text("utf-8-sig").splitlines())
        return row["q1"], row["v1"], row["total"]

    assert marks() == ("3", "", "")
    assert "NO MARK" in (tmp_path / "out/reports/ann.txt").read_text("utf-8")
    (tmp_path / "a.csv").write_text("student,question,points,reason\nann,v1,2,read by me")
    assert marks("--adjust", tmp_path / "a.csv") == ("3", "2", "5")
    carried = tmp_path / "suite/packs/my-questions/questions.py"
    edit(carried, "1 / 0", "max(paths, key=chance)")
    assert marks() == ("3", "3", "6")
    edit(carried, "max(paths, key=chance)", "min(paths, key=chance)")
    assert marks() == ("3", "0", "3")
