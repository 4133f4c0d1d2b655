import re
import shutil
import textwrap

import nbformat
import pytest
from nbclient import NotebookClient

from autograder.cli.main import main
from autograder.questions import QUESTIONS
from ghostbusters.answers import reference_file
from tests.support import run_json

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
    return "\n".join(texts), [output.data["text/html"] for output in outputs if "data" in output]


def test_untouched_it_scores_0_beside_its_zip_alone(handout, tmp_path):
    shutil.copy(handout / "ghostbusters.zip", tmp_path)
    text, _ = execute(read(handout), tmp_path)
    assert text.endswith("Total: 0/25\n")
    assert all(f"q{number} is not implemented yet" in text for number in (1, 2, 3, 4, 6))


def test_with_the_answers_it_scores_25_in_a_kernel_and_when_handed_in(handout):
    notebook = put_answers_back(read(handout))
    text, pages = execute(notebook, handout)
    assert text.endswith("Total: 25/25\n")
    assert "Warning" not in text
    assert ["<iframe" in page for page in pages] == [False, True] * 7
    notebook.cells += map(nbformat.v4.new_code_cell, ["!ls", "input()", "while True: pass"])
    nbformat.write(notebook, handout / "ghostbusters.ipynb")
    assert run_json("autograder", "--student-code", handout)["score"] == 25


def test_in_a_kernel_a_fault_shows_its_line_and_an_interrupt_stops_a_loop(handout):
    agent = """
        import nbformat, os, signal
        from autograder import check
        from ghostbusters import BustersAgent
        class Faulty(BustersAgent):
            def chooseAction(self, gameState):
                return nbformat.NO_CONVERT / 0
        class Endless(BustersAgent):
            def chooseAction(self, gameState):
                signal.raise_signal(signal.SIGINT)
                while True: pass
        try:
            check("q3", Endless)
        except KeyboardInterrupt:
            print("stopped")
        check("q3", Faulty)
    """
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(textwrap.dedent(agent))])
    text, _ = execute(notebook, handout)
    assert text.startswith("stopped\n")
    assert "return nbformat.NO_CONVERT / 0" in text
    assert "Warning: your answer needs nbformat" in text


def test_its_text_is_the_readmes_without_the_files(handout):
    text = "\n".join(cell.source for cell in read(handout).cells if cell.cell_type == "markdown")
    equations = re.findall(r"^    +\S.* [=~] .*", (handout / "README.md").read_text("utf-8"), re.M)
    assert len([line for line in equations if line in text]) >= 7
    assert not re.search(r"python -m|\w\.py\b|<!--|\$", text)
