"""`check` under Pyodide, which has no threads or processes.

To run this, name a folder in which `npm install pyodide` was run: PYODIDE_DIR=folder pytest ...
"""

import json
import os
import subprocess
from pathlib import Path

import pytest

from autograder.cli.main import main
from autograder.grader.pack import our_names
from autograder.packs.models.authoring import answer_key
from autograder.packs.tracking.causes import SENTENCES
from ghostbusters.answers import reference_file
from ghostbusters.game.variants import Variant
from tests.autograder import catalogue
from tests.autograder.catalogue import QUESTIONS
from tests.autograder.catalogue.wrong import WRONG

PACKAGES = os.environ.get("PYODIDE_DIR")

# It plays the notebook: the first cell unpacks the zip, and answers are defined in __main__.
SCRIPT = """
import json, linecache, sys
cells = json.load(open("ghostbusters.ipynb"))["cells"]
exec("".join(next(cell["source"] for cell in cells if cell["cell_type"] == "code")))
results = []
for question, name, source in json.load(open("cases.json")):
    if question == "q2":  # With its text, as IPython keeps it, edits are tried too.
        linecache.cache["cell"] = len(source), None, source.splitlines(True), "cell"
    exec(compile(source, "cell" if question == "q2" else "<string>", "exec"))
    result = check(question, globals()[name])
    results.append([result.passed, str(result), result._repr_html_()])
replay = watch(ExactInference, GreedyBustersAgent, max_turns=5)._repr_html_()
json.dump([sys.platform, results, replay], open("results.json", "w"))
"""


def right_and_wrong(question):
    """The source of a right answer and of a wrong one, and words that the wrong one must earn."""
    if question.uses_variant:
        variant = Variant.named("pyodide")
        fewer = Variant("fewer", variant.sensor_rules[1:], variant.ghost_rules[1:])
        return answer_key(variant), answer_key(fewer), "one rule left out"
    right = reference_file(question.class_name).read_text("utf-8")
    if question.name not in catalogue.FILE_OF:
        return right, f"def {question.class_name}(*arguments): return None", "None"
    _, cause_id, *edits = next(entry for entry in WRONG.values() if entry[0] == question.name)
    files = catalogue.edited(question.name, *edits).files
    return right, files[catalogue.FILE_OF[question.name]], SENTENCES[cause_id]


@pytest.mark.slow
@pytest.mark.skipif(not PACKAGES, reason="PYODIDE_DIR is not set")
def test_every_question_is_judged_right_and_wrong(tmp_path):
    packs = [f"--with={pack}" for pack in our_names()]
    main(["handout", str(tmp_path / "hw"), "--notebook", *packs, "--variant=pyodide"])
    for name in "ghostbusters.ipynb", "ghostbusters.zip":
        (tmp_path / "hw" / name).rename(tmp_path / name)
    cases, expected = [], []
    for question in QUESTIONS.values():
        right, wrong, words = right_and_wrong(question)
        cases += [(question.name, question.class_name, source) for source in (wrong, right)]
        expected += [(False, words), (True, "passed")]
    (tmp_path / "cases.json").write_text(json.dumps(cases))
    (tmp_path / "script.py").write_text(SCRIPT)
    runner = Path(__file__).with_name("pyodide.mjs")
    command = ["node", runner, PACKAGES, tmp_path, tmp_path / "script.py"]
    subprocess.run(command, check=True, timeout=600)
    platform, results, replay = json.loads((tmp_path / "results.json").read_text())
    assert platform == "emscripten"
    assert "<iframe" in replay
    for (passed, text, page), (should_pass, words) in zip(results, expected, strict=True):
        assert (passed, words in text, "<strong>" in page) == (should_pass, True, True), text
