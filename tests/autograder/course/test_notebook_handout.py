import re
import zipfile
from textwrap import dedent

import nbformat
import pytest
from nbclient import NotebookClient
from nbformat.v4 import new_code_cell, new_notebook

from autograder.cli.main import main
from autograder.grader.grading import Grader
from autograder.grader.suite import Suite
from autograder.run.submission import Submission
from ghostbusters.answers import reference_file
from tests.autograder import catalogue
from tests.autograder.catalogue import QUESTIONS
from tests.support import ROOT, run_json, write_folder

BLANK = re.compile(r" *# Your code for (\w+) goes here.*\n.*raise NotImplementedError.*")
ANSWER = re.compile(r"# BEGIN ANSWER (\w+)\n(.*?) *# END ANSWER", re.S)


@pytest.fixture
def handout(tmp_path):
    assert main(["handout", str(tmp_path / "hw"), "--notebook"]) == 0
    return tmp_path / "hw"


def read(folder):
    notebook = nbformat.read(folder / "ghostbusters.ipynb", as_version=4)
    nbformat.validate(notebook)
    return notebook


def put_answers_back(notebook):
    """Fill each blank from the reference, and add the reference's helpers to that cell."""
    for cell in notebook.cells:
        if blank := BLANK.search(cell.source):
            question = QUESTIONS[blank[1]]
            parts = ANSWER.findall(reference_file(question.class_name).read_text("utf-8"))
            for name, code in parts:
                if name == question.name:
                    cell.source = BLANK.sub(lambda _, code=code: code, cell.source, count=1)
                elif name == "SUPPORT" and code.startswith(" "):
                    cell.source += f"\n{code}"
                elif name == "SUPPORT":
                    cell.source = code + cell.source
    return notebook


def execute(notebook, folder):
    """Run every cell in a kernel, and return each one's outputs as plain text and as HTML."""
    NotebookClient(notebook, timeout=200, resources={"metadata": {"path": folder}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    texts = [output.get("text") or output.data["text/plain"] for output in outputs]
    pages = [
        output.data["text/html"] for output in outputs if "text/html" in output.get("data", ())
    ]
    return "\n".join(texts), pages


# What the notebook uses of Colab. Its dialog puts the chosen file in the working folder.
COLAB = """
import shutil, sys, types
sys.modules["google.colab"] = types.ModuleType("google.colab")
sys.modules["google.colab.files"] = types.SimpleNamespace(
    upload=lambda: shutil.copy("../hw/ghostbusters.zip", "ghostbusters (1).zip")
)
"""


@pytest.mark.slow
def test_untouched_it_scores_0_after_one_upload_to_an_emulated_colab(handout, tmp_path):
    (tmp_path / "content").mkdir()
    zipfile.ZipFile(tmp_path / "content" / "other.zip", "w").close()
    notebook = read(handout)
    notebook.cells.insert(0, new_code_cell(COLAB))
    text, _ = execute(notebook, tmp_path / "content")
    assert text.startswith("Choose ghostbusters.zip")
    assert "East  -> (9, 8): the reading is" in text
    assert text.endswith("Total: 0/25\n")
    assert all(f"q{number} is not implemented yet" in text for number in (1, 2, 3, 4, 6))


@pytest.mark.slow
def test_with_the_answers_it_scores_25_in_a_kernel_and_when_handed_in(handout):
    notebook = put_answers_back(read(handout))
    # The last cell makes each check again, and the lessons have tests of their own.
    slow = "check(", "lesson("
    notebook.cells = [cell for cell in notebook.cells if not cell.source.startswith(slow)]
    text, pages = execute(notebook, handout)
    assert text.endswith("Total: 25/25\n")
    assert ["<iframe" in page for page in pages] == [True] * 7
    notebook.cells += map(new_code_cell, ["!ls", "input()", "while True: pass"])
    nbformat.write(notebook, handout / "ghostbusters.ipynb")
    assert run_json("autograder", "--student-code", handout)["score"] == 25


@pytest.mark.slow
def test_in_a_kernel_lines_are_named_by_cell_and_an_interrupt_stops_a_loop(handout):
    cells = [
        """
        import nbformat, signal
        from autograder import check
        from ghostbusters import BustersAgent
        def helper():
            return nbformat.current_nbformat / 0
        """,
        """
        class Faulty(BustersAgent):
            def chooseAction(self, gameState):
                return helper()
        class Endless(Faulty):
            def chooseAction(self, gameState):
                signal.raise_signal(signal.SIGINT)
                while True: pass
        try:
            check("q3", Endless)
        except KeyboardInterrupt:
            print("stopped")
        check("q3", Faulty)
        """,
        catalogue.plain_files()["exact.py"].replace("new.normalize()", "new.normalise()"),
        'check("q1", ExactInference)',
    ]
    notebook = new_notebook(cells=[new_code_cell(dedent(cell).strip()) for cell in cells])
    text, _ = execute(notebook, handout)
    assert text.startswith("stopped\n")
    assert "In cell [1], line 5, in helper\n    return nbformat.current_nbformat / 0" in text
    assert "Warning: your answer needs nbformat" in text
    number, line = re.search(r"cell \[3\], line (\d+), in observe\n +(.*)", text).groups()
    assert cells[2].splitlines()[int(number) - 1].strip() == line


@pytest.mark.slow
def test_with_bayes_a_broken_cell_costs_only_its_own_question(tmp_path):
    main(["handout", str(tmp_path), "--notebook", "--with", "bayes"])
    notebook = put_answers_back(read(tmp_path))
    for cell in notebook.cells:
        cell.source = cell.source.replace("return joined", "return (")
        cell.source = cell.source.replace("bayes.joinFactors(", "joinFactors(")
    nbformat.write(notebook, tmp_path / "ghostbusters.ipynb")
    report = run_json("autograder", *(f"-qb{number}" for number in "1234"), cwd=tmp_path)
    assert [question["passed"] for question in report["questions"]] == [True, False, True, True]
    text = "".join(cell.source for cell in read(tmp_path).cells)
    assert "Write `eliminate`" in text


def test_its_text_is_the_readmes_without_the_files(handout):
    text = "\n".join(cell.source for cell in read(handout).cells if cell.cell_type == "markdown")
    equations = re.findall(r"^    +\S.* [=~] .*", (handout / "README.md").read_text("utf-8"), re.M)
    assert len([line for line in equations if line in text]) >= 6
    assert not re.search(r"python -m|\w\.py\b|<!--|\$", text)


@pytest.mark.slow
def test_a_pack_from_outside_is_checked_in_the_notebook_and_marked_from_its_file(tmp_path):
    page = (ROOT / "docs" / "own-question.md").read_text("utf-8")
    files = dict(re.findall(r"```python\n# (\S+)\n(.*?)```", page, re.S))
    pack, handout = write_folder(tmp_path, files) / "my-questions", tmp_path / "hw"
    assert main(["handout", str(handout), "--notebook", "--with", str(pack)]) == 0
    notebook = read(handout)
    notebook.cells = [
        notebook.cells[1],
        *(c for c in notebook.cells if "likeliestPath" in c.source),
    ][:-1]
    code = ANSWER.search(files["my-questions/likeliest_path.py"])[2]
    for cell in notebook.cells:
        cell.source = BLANK.sub(lambda _: code, cell.source)
    notebook.cells.append(new_code_cell("max = 0"))
    alone = write_folder(tmp_path / "alone", {"g.zip": (handout / "ghostbusters.zip").read_bytes()})
    text, _ = execute(notebook, alone)
    assert text.startswith("v1 likeliest path: passed, 3/3")
    assert "Warning" not in text
    nbformat.write(notebook, handout / "ghostbusters.ipynb")
    grader = Grader(Suite.load(packs=[pack]))
    assert grader.grade(Submission.read(handout), ["v1"]).score == 3
