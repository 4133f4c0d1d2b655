"""Solutions to try the grader on: a plain one, right ones in other styles, and wrong ones."""

from pathlib import Path

from autograder.grader.assignment import questions_of
from autograder.grader.pack import load_pack, our_names
from autograder.run.submission import Submission
from ghostbusters.answers import ANSWER_MODULES

QUESTIONS = questions_of(map(load_pack, our_names()))
PLAIN = Path(__file__).parent / "plain"
RIGHT = {path.stem: path for path in sorted((Path(__file__).parent / "right").glob("*.py"))}

FILE_OF = {"q1": "exact.py", "q2": "exact.py", "q3": "greedy.py"}
FILE_OF |= {"q4": "particle.py", "q5": "particle.py", "q6": "joint.py", "q7": "joint.py"}
_IMPORTS = "import random\nimport ghostbusters\nfrom ghostbusters import manhattanDistance\n"


def plain_files():
    return {path.name: path.read_text("utf-8") for path in PLAIN.glob("*.py")}


def edited(question, *edits):
    """Return the plain solution, with old text replaced by new in the file for this question."""
    files, name = plain_files(), FILE_OF[question]
    for old, new in zip(edits[::2], edits[1::2], strict=True):
        assert files[name].count(old) == 1, old
        files[name] = files[name].replace(old, new)
    files[name] = _IMPORTS + files[name]
    return Submission(files, tuple(files))


def right(style):
    """Return a file from right/, with the plain solution for the classes that it leaves out."""
    text = RIGHT[style].read_text("utf-8")
    files = {f"plain_{name}": source for name, source in plain_files().items()}
    for name, module in ANSWER_MODULES.items():
        if f"class {name}(" not in text:
            text += f"\nfrom plain_{module.rpartition('.')[2]} import {name}\n"
    return Submission({**files, "solution.py": text}, ("solution.py",))
