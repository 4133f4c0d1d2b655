"""If `check` passes in a real kernel, the saved file gets that mark, or `check` has warned.

For a longer run, give the first seed and the number of notebooks:
python -m tests.autograder.run.notebooks.test_against_a_kernel 0 300
"""

import re
import sys
import tempfile
from collections import Counter
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import pytest
from jupyter_client.manager import start_new_kernel

from autograder.grader.grading import Grader
from autograder.grader.suite import Suite
from autograder.run.submission import Submission
from tests.autograder.run.notebooks.student_edits import ANSWERED, ELAPSE, SCALED, edited
from tests.support import ROOT, notebook_of

WITH_FEW_SCENES = f"""
import sys
sys.dont_write_bytecode = True
sys.path.insert(0, {str(ROOT)!r})
from autograder.grader.suite import Suite
Suite.load = lambda few=Suite.load("../suite"): few
get_ipython().InteractiveTB.set_mode("Minimal")
"""
RESTART = """
import importlib, sys
sys.modules.pop("aid", None)
importlib.invalidate_caches()
importlib.import_module("autograder.grader.saved_file")._passed_answers.clear()
get_ipython().compile.reset_compiler_flags()
get_ipython().reset()
"""


class Kernel:
    """One ipykernel, in which notebook after notebook is run from the top."""

    def __init__(self, client, folder):
        self._client, self.path = client, folder / "hw.ipynb"

    def run_all(self, cells, saved):
        """The text under each cell. `saved` is the JSON that lies on disk meanwhile."""
        for file in self.path.parent.iterdir():
            file.unlink()
        self.path.write_text(saved, "utf-8")
        restart = self._client.execute_interactive(RESTART, store_history=False, timeout=200)
        assert restart["content"]["status"] == "ok"
        return list(map(self._run, cells))

    def _run(self, code):
        shown = []

        def keep(message):
            content = message["content"]
            shown.append(content.get("text") or content.get("data", {}).get("text/plain", ""))

        options = {"allow_stdin": False, "stop_on_error": False, "timeout": 200}
        self._client.execute_interactive(code, output_hook=keep, **options)
        return "".join(shown)


@contextmanager
def started():
    with tempfile.TemporaryDirectory() as folder:
        public, work = Suite.load(), Path(folder, "work")
        few = [scene for n in (1, 2, 4, 5, 6, 7) for scene in public.scenes_for(f"q{n}")[:2]]
        replace(public, scenes=few).save(Path(folder, "suite"))
        work.mkdir()
        manager, client = start_new_kernel(cwd=work, startup_timeout=200)
        try:
            client.execute_interactive(WITH_FEW_SCENES, timeout=200)
            yield Kernel(client, work)
        finally:
            client.stop_channels()
            manager.shutdown_kernel(now=True)


@pytest.fixture(scope="module")
def kernel():
    with started() as kernel:
        yield kernel


def passes_when_handed_in(path, question):
    grader = Grader(Suite.load(path.parent.parent / "suite"))
    return grader.grade(Submission.read(path), [question], explain=False).marks[0].passed


def outcome(kernel, seed):
    """How the two marks compare, for one question of one edited notebook."""
    cells, saved = edited(seed)
    question, under = f"q{seed % 2 + 1}", kernel.run_all(cells, notebook_of(*saved))
    shown = "\n".join(under)
    in_kernel = bool(re.search(rf"{question} [\w ]+: passed", shown))
    # A warning counts if it stands under that question's mark, or under a cell with no mark.
    is_warned = any(
        re.search(r"\bWarning: ", part)
        and (part.startswith(question) or not re.match(r"q\d ", part))
        for text in under
        for part in re.split(r"(?m)^(?=q\d )", text)
    )
    if not re.search(rf"{question} [\w ]+: (passed|FAILED)", shown):
        return "never checked"
    if in_kernel == passes_when_handed_in(kernel.path, question):
        if not in_kernel:
            return "both fail"
        return "both pass, with a warning" if is_warned else "both pass"
    if not in_kernel:
        return "only the file passes"
    return "warned" if is_warned else "LOST WITH NO WARNING"


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.slow
def test_the_marks_agree_or_the_student_is_warned(kernel, seed):
    assert outcome(kernel, seed) != "LOST WITH NO WARNING", edited(seed)


TO_Q1 = ANSWERED[:6]
SCRATCH_CLASS = "class ExactInference:\n    pass"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("cells", "saved", "words"),
    [
        (TO_Q1, [*TO_Q1, SCRATCH_CLASS], "hw.ipynb, cell 7, defines ExactInference too"),
        ([*TO_Q1, SCRATCH_CLASS], [], "ExactInference has changed since it passed q1"),
        (
            [*TO_Q1[:5], "class Fixed(ExactInference): pass", 'check("q1", Fixed)'],
            [],
            "the code that is named ExactInference counts",
        ),
        (
            [*TO_Q1, "Old = ExactInference\nclass ExactInference(Old):\n def observe(self): pass"],
            [],
            "ExactInference has changed since it passed q1",
        ),
        ([*TO_Q1[:5], "POWER = len(open('hw.ipynb').read(1))", TO_Q1[5]], [], "the file hw.ipynb"),
        (TO_Q1, [cell for cell in TO_Q1 if cell != SCALED], "uses scaled, which hw.ipynb"),
        (
            [*TO_Q1[:5], "said = !echo 1\nPOWER = int(said[0])", TO_Q1[5]],
            [],
            "said, which depends on a shell command",
        ),
    ],
)
def test_what_the_file_cannot_settle_is_warned_of(kernel, cells, saved, words):
    shown = "\n".join(kernel.run_all(cells, notebook_of(*saved)))
    assert ": passed" in shown
    assert shown.count("Warning: ") == 1
    assert words in shown


@pytest.mark.parametrize("is_saved", [True, pytest.param(False, marks=pytest.mark.slow)])
def test_a_tidy_notebook_gets_no_warning(kernel, is_saved):
    cells = [*TO_Q1, ELAPSE]
    shown = "\n".join(kernel.run_all(cells, notebook_of(*cells) if is_saved else notebook_of()))
    assert ": passed" in shown
    assert "Warning" not in shown


if __name__ == "__main__":
    first, count = map(int, sys.argv[1:])
    tally = Counter()
    with started() as running:
        for seed in range(first, first + count):
            tally[found := outcome(running, seed)] += 1
            print(seed, found, flush=True)
    print(dict(tally))
