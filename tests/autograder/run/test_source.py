import pytest

from autograder.run.edition import SubmissionImporter as Importer
from autograder.run.file_kinds import as_unreadable, is_notebook
from autograder.run.notebooks.reading import read_notebook
from autograder.run.submission import Submission
from ghostbusters import InputError
from tests.support import notebook_of


def exact(observe=None, elapse=None):
    blank = '# Your code goes here.\n        raise NotImplementedError("q1 is not implemented yet")'
    return (
        'class ExactInference(Base):\n    """A def in prose."""\n'
        f"    def observe(\n        self, reading: int\n    ) -> None:\n"
        f"        {observe or blank}\n\n"
        f'    def elapseTime(self):\n        """Move."""\n        {elapse or blank}\n'
    )


BLANK, HALF, DONE, OTHER = exact(), exact("a"), exact("a", "b"), exact("c", "d")
HANDOUT = {"./": ""}


def submission_of(files):
    """Names that end in / are the folders that hold a handout."""
    texts = {
        name: read_notebook(notebook_of(text).encode(), name) if is_notebook(name) else text
        for name, text in files.items()
        if not name.endswith("/")
    }
    return Submission.of(texts, {name[:-1] for name in files if name.endswith("/")})


@pytest.mark.parametrize(
    "files",
    [
        {"hw.ipynb": HALF, "exact.py": BLANK, **HANDOUT},
        {"hw.ipynb": DONE, "exact.py": HALF},
        {"hw.ipynb": HALF, "exact.py": BLANK.replace("# Your", "given = 1  # Your")},
        {"hw.ipynb": BLANK.replace("# Your", "return done  # Your"), "exact.py": BLANK},
        {"hw.ipynb": exact("1 +"), "exact.py": BLANK},
        {"hw.ipynb": BLANK + "ExactInference.observe = f", "exact.py": BLANK},
        {"hw.ipynb": DONE.replace("ExactI", "I") + "ExactInference = Inference", "exact.py": BLANK},
        {"hw.ipynb": DONE, "ghostbusters.ipynb": BLANK},
        {"hw.ipynb": DONE, "try.py": "from exact import ExactInference"},
        {"ghostbusters (1).ipynb": DONE, "Untitled.ipynb": OTHER},
        {"exact.py": HALF, "ghostbusters.ipynb": BLANK, **HANDOUT},
        {"exact.py": HALF, "scratch.ipynb": "class ExactInference: pass"},
        {"exact.py": DONE, "scratch.ipynb": OTHER},
        {
            "exact.py": "from mine import ExactInference",
            "mine.py": DONE,
            "ghostbusters.ipynb": BLANK,
            **HANDOUT,
        },
        {"my exact file.py": DONE, "a.zip/exact.py": DONE},
        {"exact.py": DONE, "old.zip/exact.py": OTHER},
        {"mine.py": DONE, "old.zip/exact.py": OTHER, "old.zip/": ""},
        {"work.zip/exact.py": DONE, "exact.py": BLANK, **HANDOUT},
    ],
)
def test_the_first_of_these_files_counts(files):
    assert submission_of(files).locate("ExactInference") == next(iter(files))


def test_two_finished_notebooks_are_both_named():
    with pytest.raises(InputError, match=r"in a\.ipynb and in b\.ipynb"):
        submission_of({"a.ipynb": DONE, "b.ipynb": OTHER}).locate("ExactInference")


def test_a_damaged_notebook_is_named_only_where_it_may_matter():
    damaged = {"hw.ipynb": as_unreadable(InputError("hw.ipynb: not a readable notebook."))}
    with pytest.raises(InputError, match="not a readable notebook"):
        Submission.of(damaged, set())
    others = submission_of({"exact.py": DONE, "scratch.ipynb": "import ghostbusters"}).files
    submission = Submission.of(damaged | others, set())
    assert submission.candidates == ("exact.py",)
    with pytest.raises(InputError, match=r"no class named ParticleFilter.*not a readable notebook"):
        submission.locate("ParticleFilter")


def test_a_top_level_function_is_found_and_a_method_is_not():
    alias = DONE + "joinFactors = bayes.joinFactors"
    submission = submission_of({"a.py": alias, "b.py": "def joinFactors(factors): ..."})
    assert submission.locate("joinFactors") == "b.py"
    assert (submission.mentions("joinFactors"), submission.mentions("observe")) == (True, False)
    with pytest.raises(InputError, match="no function named observe"):
        submission.locate("observe")


@pytest.mark.parametrize(
    "code",
    [
        "from statistics import draw, mean\nN = draw() + mean([2, 4])",
        "import statistics\nN = statistics.FOUR + statistics.median([3])",
        "from statistics import *\nN = draw() + 3",
        "import random\nN = random.choice([7])",
    ],
)
def test_a_file_may_be_named_like_a_standard_module(code):
    import statistics

    files = {
        "exact.py": code,
        "statistics.py": "import statistics\nFOUR = 4\ndef draw(): return statistics.mean([FOUR])",
        "random.py": "raise SystemExit('a scratch file ran')",
    }
    assert Importer(files).load("exact.py").N == 7
    assert not hasattr(statistics, "draw")
