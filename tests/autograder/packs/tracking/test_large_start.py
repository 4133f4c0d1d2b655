"""A start is also tried on a large maze, where a branch that no small maze reaches may be wrong."""

import pytest

from autograder import check
from autograder.grader.grading import Grader
from autograder.grader.suite import Suite
from autograder.run.submission import Submission
from ghostbusters import JointParticleFilter
from tests.autograder import catalogue
from tests.autograder.catalogue.berkeley import files, rewritten
from tests.support import FIXTURES

GRADER = Grader()
SCENES = {"q4": "bigHunt", "q6": "a large room"}

EVEN_START = """cells, n = self.legalPositions, self.numParticles
if {condition}:
    {branch}
else:
    self.particles = [cells[k % len(cells)] for k in range(n)]"""

JOINT_START = """import itertools
cells, n, ghosts = self.legalPositions, self.numParticles, self.numGhosts
if len(cells) ** ghosts > {limit}:
    {branch}
else:
    self.particles = [tuple(random.choices(cells, k=ghosts)) for _ in range(n)]"""
TUPLES = "itertools.product(cells, repeat=ghosts)"


def graded(sources, question, scene=None, grader=GRADER):
    """Return the mark of one question, and the text of its report."""
    submission = Submission.of(sources, set())
    (mark,) = grader.grade(submission, [question], scene=scene, explain=False).marks
    return mark, "\n".join(mark.messages)


def wrong_criteria(mark):
    return [criterion.name for criterion in mark.criteria if criterion.verdict == "wrong"]


def single(sources, condition, branch):
    body = EVEN_START.format(condition=condition, branch=branch)
    return rewritten(sources, "ParticleFilter.initializeUniformly", body)


def joint(sources, branch, limit=200_000):
    body = JOINT_START.format(limit=limit, branch=branch)
    return rewritten(sources, "JointParticleFilter.initializeUniformly", body)


def test_a_berkeley_start_that_raises_with_fewer_particles_than_cells_is_wrong():
    mark, report = graded(single(files(2018), "n < len(cells)", "random.sampel(cells, n)"), "q4")
    assert (mark.score, wrong_criteria(mark)) == (0, ["start"])
    assert '"bigHunt", with 314 cells and 300 particles' in report
    assert "sampel" in report


def test_a_joint_start_that_sets_no_particles_for_many_tuples_is_wrong_in_a_stored_suite():
    grader = Grader(Suite.load(FIXTURES / "suite-v1"))
    mark, report = graded(joint(catalogue.plain_files(), "self.particles = []"), "q6", None, grader)
    assert (mark.score, wrong_criteria(mark)) == (0, ["start"])
    assert "1,092,727 tuples" in report
    assert "You have 0 particles" in report


@pytest.mark.parametrize(
    ("year", "branch", "observation"),
    [
        (None, "self.particles = list(cells)", "You have 314 particles"),
        (None, "self.particles = random.choices(cells, k=n)", "not spread evenly"),
        (2018, "self.particles = []", "You have 0 particles"),
        (2018, "self.particles = [cells[0]] * n", "300 of your 300 particles"),
        (2018, "self.particles = list(range(n))", "not a floor or jail cell"),
    ],
)
def test_a_single_start_that_is_wrong_only_on_a_large_maze(year, branch, observation):
    sources = files(year) if year else catalogue.plain_files()
    sources = single(sources, "len(cells) > 100", f"import random; {branch}")
    mark, report = graded(sources, "q4", SCENES["q4"])
    assert wrong_criteria(mark) == ["start"]
    assert observation in report


def test_a_maze_of_the_students_own_cannot_stand_in_for_the_large_one(tmp_path, monkeypatch):
    (tmp_path / "bigHunt.lay").write_text("%%%%\n%PG%\n%%%%\n", encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    sources = single(catalogue.plain_files(), "len(cells) > 100", "self.particles = []")
    mark, _ = graded(sources, "q4", SCENES["q4"])
    assert wrong_criteria(mark) == ["start"]


def test_a_berkeley_start_may_still_be_uneven_there():
    sources = single(files(2018), "n < len(cells)", "self.particles = random.choices(cells, k=n)")
    mark, report = graded(sources, "q4", SCENES["q4"])
    assert mark.passed, report


@pytest.mark.parametrize(
    ("year", "branch", "observation"),
    [
        (None, "pass", "self.particles is missing"),
        (2018, "self.particles = []", "You have 0 particles"),
        (None, "self.particles = cells.sample(n)", "AttributeError"),
        (None, f"self.particles = list(itertools.islice({TUPLES}, n))", "600 of your 600"),
        (None, "self.particles = [(random.choice(cells),) * ghosts for _ in range(n)]", "one cell"),
        (None, "self.particles = [((1, 1),) * ghosts] * n", "where none can be"),
    ],
)
def test_a_joint_start_that_is_wrong_only_beyond_a_million_tuples(year, branch, observation):
    sources = files(year) if year else catalogue.plain_files()
    mark, report = graded(joint(sources, branch, limit=1_000_000), "q6", SCENES["q6"])
    assert wrong_criteria(mark) == ["start"]
    assert observation in report


STRIDE = """size = len(cells) ** ghosts
    indices = range(random.randrange(size // n), size, size // n)[:n]
    self.particles = [
        tuple(cells[k // len(cells) ** i % len(cells)] for i in range(ghosts)) for k in indices
    ]"""
CATCHES_EVERYTHING = f"""self.particles = []
    try:
        self.particles = random.sample([state for state in {TUPLES}], n)
    except:
        pass"""


@pytest.mark.parametrize(
    "branch",
    [
        f"self.particles = random.sample(list({TUPLES}), n)",
        f"self.particles = list({TUPLES}); random.shuffle(self.particles); del self.particles[n:]",
        "raise MemoryError",
        STRIDE,
        CATCHES_EVERYTHING,
        pytest.param(
            f"self.particles = [random.choice(list({TUPLES})) for _ in range(n)]",
            marks=pytest.mark.slow,
        ),
    ],
    ids=[
        "samples",
        "shuffles",
        "no memory",
        "every k-th",
        "bare except",
        "lists for each particle",
    ],
)
def test_a_right_joint_start_loses_nothing_there_however_costly_it_is(branch):
    mark, report = graded(joint(catalogue.plain_files(), branch), "q6", SCENES["q6"])
    assert mark.passed, report


def test_a_berkeley_start_with_one_particle_for_each_tuple_loses_nothing_there():
    mark, report = graded(
        joint(files(2018), f"self.particles = list({TUPLES})"), "q6", SCENES["q6"]
    )
    assert mark.passed, report


def test_check_finds_the_same_bug_without_a_child_process():
    class Lazy(JointParticleFilter):
        def initializeUniformly(self, gameState):
            if len(self.legalPositions) ** self.numGhosts <= 200_000:
                super().initializeUniformly(gameState)

    assert not check("q6", Lazy).passed
