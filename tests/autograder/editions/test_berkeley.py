import pytest

from autograder.grader.grading import Grader
from autograder.run.process import Limits
from autograder.run.submission import Submission
from tests.autograder.catalogue.berkeley import files, fixture
from tests.support import run_json

GRADER = Grader()


def slow(*values):
    return pytest.param(*values, marks=pytest.mark.slow)


def grade(sources, *questions, explain=True):
    report = GRADER.grade(Submission(sources, tuple(sources)), questions, explain=explain)
    return report, {mark.name: "\n".join(mark.messages) for mark in report.marks if not mark.passed}


@pytest.mark.parametrize("year", [slow(2010), 2014, slow(2018)])
def test_right_files_score_25_beside_the_rest_of_their_folder(year):
    report, lost = grade(
        {**files(year), "util.py": "print 'Python 2'", "game.py": "import ghostbusters\n1 / 0"}
    )
    assert (lost, report.score) == ({}, 25)
    assert str(year) in report.edition


@pytest.mark.parametrize(
    ("year", "old", "new", "question", "words"),
    [
        (2014, " * self.beliefs[cell]", "", "q1", "ignores the previous belief"),
        (2014, "moved[new] +=", "moved[new] =", "q2", "overwrites"),
        slow(2014, "random.shuffle(self.everything)", "pass", "q6", "favours some tuples"),
        slow(2014, "self.ghostAgents[i]))", "self.ghostAgents[0]))", "q7", "chance cannot"),
        (
            2018,
            "self[key] / total",
            "self[key]",
            "q1",
            "normalize (your question 5) leaves the weights",
        ),
        (2018, "weights[particle] +=", "weights[particle] =", "q4", "each state once"),
        slow(
            2018,
            "random.choices(list(self), list(self.values()))[0]",
            "max(self)",
            "q5",
            "particles",
        ),
        (2018, "moved.append(tuple(new))", "raiseNotDefined()", "q7", "not implemented yet"),
    ],
)
def test_a_bug_gets_our_feedback(year, old, new, question, words):
    assert words in grade(files(year, old, new), question)[1][question]


STRICTLY_CLOSER = """for move in gameState.getLegalPacmanActions():
            gap = self.distancer.getDistance(Actions.getSuccessor(here, move), target)
            if gap < self.distancer.getDistance(here, target):
                return move
        return None and min("""
START_2018 = "list(itertools.islice(itertools.cycle(self.legalPositions), self.numParticles))"
RESTART_2018 = "            self.initializeUniformly(gameState)\n        else:"
WEIGHS_AGAIN = """\
            self.initializeUniformly(gameState)
            pacman, fresh = gameState.getPacmanPosition(), self.particles
            weights = [self.weight(observation, pacman, p) for p in fresh]
            self.particles = random.choices(fresh, weights if any(weights) else None, k=len(fresh))
        else:"""
GHOST_BY_GHOST = """def observeUpdate(self, observation, gameState):
        pacman = gameState.getPacmanPosition()
        for i, reading in enumerate(observation):
            jail = (2 * i + 1, 1)
            weights = [self.getObservationProb(reading, pacman, p[i], jail) for p in self.particles]
            if any(weights):
                self.particles = random.choices(self.particles, weights, k=self.numParticles)
            else:
                self.initializeUniformly(gameState)

    def addGhostAgent("""
AS_PAIRS = """
class ParticleFilter(ParticleFilter):
    def call(self, method, *arguments):
        self.guesses = [cell for cell, _ in self.__dict__.pop("guesses", [])]
        result = getattr(Plain, method)(self, *arguments)
        self.guesses = [cell if type(cell) is list else [cell, 1.0] for cell in self.guesses]
        return result
for name in "initializeUniformly", "observe", "elapseTime", "getBeliefDistribution":
    setattr(ParticleFilter, name, lambda self, *rest, name=name: self.call(name, *rest))
"""


def edited(name, year, question, *edits):
    """Return one case of a table. A whole question on particles takes a second or more."""
    marks = [pytest.mark.slow] if question in ("q4", "q5", "q6", "q7") else []
    return pytest.param(files(year, *edits), question, id=name, marks=marks)


@pytest.mark.parametrize(
    ("sources", "question"),
    [
        edited("strictly closer", 2018, "q3", "return min(", STRICTLY_CLOSER),
        edited("captured ghosts too", 2014, "q3", " if living[i + 1]", ""),
        edited(
            "asks its filters",
            2018,
            "q3",
            "(self.ghostBeliefs",
            "(f.beliefs for f in self.inferenceModules",
        ),
        edited(
            "makes a state of its own",
            2014,
            "q7",
            "state = setGhostPositions(gameState, old)",
            "blank = busters.GameState(); blank.data = gameState.data; "
            "state = setGhostPositions(busters.GameState(blank), old)",
        ),
        edited(
            "frees a ghost at a restart",
            2010,
            "q6",
            "self.initializeParticles()\n    self.jail",
            "return self.initializeParticles()\n    self.jail",
        ),
        edited(
            "restarts until a reading fits",
            2014,
            "q6",
            "self.initializeParticles()\n        else",
            "self.initializeParticles(); self.observeState(gameState)\n        else",
        ),
        edited(
            "updates its filters",
            2018,
            "q3",
            "return min(",
            "[f.observeUpdate(f.obs, gameState) for f in self.inferenceModules]; return min(",
        ),
        edited(
            "weighs by the belief that was last asked for",
            2018,
            "q4",
            "belief = DiscreteDistribution()",
            "belief = self.shown = DiscreteDistribution()",
            "weights[particle] +=",
            "weights[particle] = self.shown[particle] *",
        ),
        edited(
            "leaves a captured ghost to the next reading",
            2014,
            "q5",
            "            self.guesses,\n",
            "            [cell for cell in self.guesses if cell[1] > 1],\n",
            "belief.divideAll(belief.totalCount())",
            "belief.normalize()",
        ),
        edited(
            "a print",
            2014,
            "q2",
            "moved = util.Counter()",
            'moved = util.Counter(); print "moving"',
        ),
        edited(
            "across types", 2014, "q3", "if living[i + 1]", "if living[i + 1] and i < 'inf' < ()"
        ),
        edited(
            "an editor's import", 2018, "q1", "import game", "from tkinter.tix import X, Absent"
        ),
        edited("in a package", 2018, "q1", "from util", "from tracking.util"),
        edited("in a package of our name", 2018, "q1", "from util", "from ghostbusters.util"),
        edited(
            "weights by place",
            2014,
            "q4",
            "weights.values(), weights.keys()",
            "util.Counter(enumerate(weights.values())), weights.keys()",
        ),
        edited(
            "relies on a belief after the start",
            2018,
            "q5",
            "belief = DiscreteDistribution()",
            "belief = self.shown = DiscreteDistribution()",
            "self.particles = [self.getP",
            "self.shown.clear(); self.particles = [self.getP",
        ),
    ],
)
def test_a_habit_costs_nothing(sources, question):
    assert grade(sources, question)[1] == {}


@pytest.mark.parametrize(
    ("sources", "question"),
    [
        edited("drops the spare particles", 2014, "q4", " + self.legalPositions[:spare]", ""),
        edited(
            "pairs",
            2014,
            "q4",
            "class JointParticleFilter:",
            f"Plain = ParticleFilter{AS_PAIRS}class JointParticleFilter:",
        ),
        edited("resamples for each ghost", 2018, "q6", "def addGhostAgent(", GHOST_BY_GHOST),
        edited(
            "believes the weights",
            2018,
            "q4",
            "        if weights.total() == 0:",
            "        self.weights = weights if weights.total() else None\n"
            "        if weights.total() == 0:",
            "        self.particles = [self.getP",
            "        self.weights = None\n        self.particles = [self.getP",
            "        belief.normalize()",
            "        belief = vars(self).get('weights') or belief\n        belief.normalize()",
        ),
        edited(
            "divides by numParticles, and has fewer",
            2014,
            "q4",
            *(" + self.legalPositions[:spare]", ""),
            *("belief.divideAll(belief.totalCount())", "belief.divideAll(self.numParticles)"),
        ),
        edited(
            "resamples after a restart",
            2018,
            "q4",
            RESTART_2018,
            WEIGHS_AGAIN,
        ),
    ],
)
def test_a_harmless_difference_is_a_note(sources, question):
    report, lost = grade(sources, question)
    assert lost == {}
    assert "note" in [criterion.verdict for criterion in report.marks[0].criteria]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("edit", "tried"),
    [
        ((START_2018, "self.legalPositions * self.numParticles"), ("q4", "q5")),
        (
            ("(states), self.numParticles", "(states), 0", "[particle] += 1", "[particle] += 0"),
            ("q6", "q7"),
        ),
        (("weight = 1\n", "weight = all(y > 1 for _, y in particle)\n"), ("q6", "q7")),
    ],
)
def test_a_bug_costs_only_its_own_question(edit, tried):
    assert list(grade(files(2018, *edit), *tried, explain=False)[1]) == [tried[0]]


SAMPLE = "return random.choices(list(self), list(self.values()))[0]"
MOVES_THE_BELIEF = """belief, moved = self.getBeliefDistribution(), DiscreteDistribution()
        for old in self.legalPositions:
            for new, chance in self.getPositionDistribution(gameState, old).items():
                moved[new] += 2 * chance * belief[old]
        self.particles = [moved.sample() if moved.total() else p for p in self.particles]
        return None and [self.getP"""


@pytest.mark.slow
@pytest.mark.parametrize(
    ("sources", "question", "cause_id"),
    [
        pytest.param(
            files(
                2014,
                "[self.everything[k % len(self.everything)] for k in xrange(self.numParticles)]",
                "self.everything",
                "self.initializeParticles()\n        else",
                "return self.initializeParticles()\n        else",
                "for _ in self.particles]",
                "for _ in xrange(self.numParticles)]",
            ),
            "q6",
            "restart-frees-ghost",
            id="a tolerated count is not the cause",
        ),
        pytest.param(
            files(
                2014,
                "self.guesses = self.legalPositions * each",
                "self.guesses = [sum(c) for c in self.legalPositions] * each + [0] * spare #",
            ),
            "q4",
            "state-not-a-cell",
            id="particles of the wrong kind are not missing",
        ),
        pytest.param(
            files(
                2018,
                *("random.shuffle(states)", "pass"),
                *(
                    "(states), self.numParticles))",
                    "(states), self.numParticles)); return [*self.particles]",
                ),
                *("            self.initializeU", "            self.particles = self.initializeU"),
            ),
            "q6",
            "start-unshuffled",
            id="a start that returns its particles",
        ),
        pytest.param(
            files(
                2018,
                SAMPLE,
                f"self.normalize(); {SAMPLE}",
                "self.particles = [self.getP",
                MOVES_THE_BELIEF,
            ),
            "q5",
            "jail-not-moved",
            id="a sample that normalizes",
        ),
    ],
)
def test_each_cause_is_a_true_one(sources, question, cause_id):
    (mark,) = grade(sources, question)[0].marks
    wrong = [criterion for criterion in mark.criteria if criterion.verdict == "wrong"]
    assert {criterion.cause for criterion in wrong} == {cause_id}


@pytest.mark.slow
def test_slow_code_has_longer_than_ours_but_an_endless_call_has_not():
    grader = Grader(limits=Limits(seconds=3))

    def q1(seconds):
        pause = f"__import__('time').sleep({seconds}); pacman, jail = "
        sources = files(2018, "pacman, jail = ", pause)
        return grader.grade(Submission(sources, tuple(sources)), ["q1"]).marks[0]

    assert q1(0.015).passed
    assert "time limit of 3 seconds" in q1(99).mishap


def test_a_variants_third_file_is_graded_without_the_classes():
    sources = {"solutions.py": fixture("solutions")}
    report, lost = grade(sources, "q1", "q2", "q4")
    assert [mark.number for mark in report.marks] == ["3", "4", None]
    assert list(lost) == ["q4"]
    assert "leaves q4 and q5 out" in lost["q4"]


def test_the_variant_with_other_names_is_graded_and_spoken_to_in_them():
    edits = "observeUpdate", "update", "elapseTime", "predict", "moved[new] +=", "moved[new] ="
    _, lost = grade(files(2018, *edits), "q1", "q2")
    assert list(lost) == ["q2"]
    assert "predict(gameState)" in lost["q2"]


def test_a_syntax_error_gets_its_line_and_spares_the_greedy_agent():
    _, lost = grade(files(2014, "import game", "print 'hello'\nif x = 1: pass"), "q1", "q3")
    assert list(lost) == ["q1"]
    assert "inference.py, line 7: neither Python 2 nor 3 can read this" in lost["q1"]
    assert "Maybe you meant '=='" in lost["q1"]


def test_an_offering_without_the_joint_filter_loses_only_those_questions():
    sources = files(2018)
    sources["inference.py"] = sources["inference.py"].partition("class JointParticleFilter")[0]
    _, lost = grade(sources, "q1", "q6", "q7")
    assert list(lost) == ["q6", "q7"]
    assert "An instructor leaves q6 and q7 out" in lost["q6"]


@pytest.mark.parametrize("year", [2014, 2018])
@pytest.mark.parametrize("inference", ["exact", "particle", "joint"])
def test_the_game_plays_with_them(tmp_path, year, inference):
    for name, text in files(year).items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    flags = ["-l", "crowd", "-f", "--inference", inference, "--student-code", tmp_path]
    assert run_json("ghostbusters", *flags)["wins"] == 1
