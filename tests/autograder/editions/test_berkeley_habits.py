"""Ways in which real files stray from the handout: which cost marks, and what is said of each."""

import pytest

from autograder.editions.choice import edition_of
from autograder.grader.grading import Grader
from autograder.run.submission import Submission
from tests.autograder import catalogue
from tests.autograder.catalogue.berkeley import files, rewritten

GRADER = Grader()
SCENES = {"q2": "a junction", "q3": "a horseshoe", "q7": "two watchers"}
SCENES |= dict.fromkeys(["q1", "q4", "q6"], "a short corridor")


def graded(sources, question, scene=None):
    """With one scene, the test is quick."""
    submission = Submission.of(sources, set())
    (mark,) = GRADER.grade(submission, [question], scene=scene, explain=False).marks
    return mark, "\n".join(mark.messages)


def starter(year, body):
    sources = files(year)
    for method in "ExactInference.elapseTime", "GreedyBustersAgent.chooseAction":
        sources = rewritten(sources, method, body)
    return sources


@pytest.mark.parametrize("body", ["util.raiseNotDefined()", '"*** YOUR CODE HERE ***"'])
@pytest.mark.parametrize(("work", "given"), [("", "starter/"), ("mine/", "")])
def test_starter_files_give_way_to_the_written_ones(body, work, given):
    sources = {work + name: text for name, text in files(2014).items()}
    sources |= {given + name: text for name, text in starter(2014, body).items()}
    found = edition_of(Submission.of(sources, set())).submission
    assert found.locate("ParticleFilter") == f"{work}inference.py"
    assert found.locate("GreedyBustersAgent") == f"{work}bustersAgents.py"


def test_two_written_versions_are_still_refused():
    other = files(2014, "moved[new] +=", "moved[new] =")
    sources = files(2014) | {f"old/{name}": text for name, text in other.items()}
    assert "different versions" in graded(sources, "q2")[1]


COUNTED_START = """self.guesses = util.Counter()
for k in range(self.numParticles):
    self.guesses[self.legalPositions[k % len(self.legalPositions)]] += 1"""
LISTED = """
    def listed(self):
        if isinstance(self.guesses, dict):
            return [cell for cell, n in self.guesses.items() for _ in range(n)]
        return self.guesses

    def setNumParticles("""


def test_an_elapse_may_rely_on_the_list_that_observe_makes():
    edits = "\n    def setNumParticles(", LISTED, "in self.guesses:", "in self.listed():"
    sources = files(2014, *edits, "incrementAll(self.guesses", "incrementAll(self.listed()")
    mark, said = graded(
        rewritten(sources, "ParticleFilter.initializeUniformly", COUNTED_START), "q5", "a junction"
    )
    assert mark.passed, said


def test_the_particles_are_what_the_belief_is_made_from():
    copy = "[:spare]\n        self.particles = []\n        self.particles.extend(self.guesses)"
    mark, said = graded(files(2014, "[:spare]", copy), "q4", "a capture")
    assert mark.passed, said


ALIKE = "particles that are all alike"
STALE_MOVES = """moved, known = [], {{}}
for old in self.particles:
    new = list(old)
    for i in range(self.numGhosts):
        if (old, i) not in known:
            known[old, i] = self.getPositionDistribution(gameState, {cells}, i)
        new[i] = known[old, i].sample()
    moved.append(tuple(new))
self.particles = moved"""


@pytest.mark.parametrize(("cells", "passes"), [("new", False), ("old", True)])
def test_a_joint_move_is_cached_only_under_the_cells_that_it_was_asked_for(cells, passes):
    body = STALE_MOVES.format(cells=cells)
    sources = rewritten(files(2018), "JointParticleFilter.elapseTime", body)
    assert graded(sources, "q7", ALIKE)[0].passed == passes


def test_that_cache_is_wrong_in_our_edition_too():
    body = STALE_MOVES.format(cells="new")
    sources = rewritten(catalogue.plain_files(), "JointParticleFilter.elapseTime", body)
    assert not graded(sources, "q7", ALIKE)[0].passed


def test_a_belief_that_is_never_cleared_is_wrong():
    stored = "belief = vars(self).setdefault('stored', DiscreteDistribution())"
    mark, _ = graded(files(2018, "belief = DiscreteDistribution()", stored), "q4", "three cells")
    assert (mark.passed, mark.cause) == (False, "belief-unsteady")


def test_a_belief_that_leaves_out_lone_particles_is_more_than_rounding():
    edit = "belief[particle] += 1", "belief[particle] = belief.get(particle, -1) + 1"
    mark, said = graded(files(2018, *edit), "q4", "bigHunt")
    assert not mark.passed
    assert "getBeliefDistribution() gives 0 to" in said


PUSHED = """moved = DiscreteDistribution()
for old, share in self.getBeliefDistribution().items():
    for new, chance in self.getPositionDistribution(gameState, old).items():
        moved[new] += share * chance * self.numParticles
"""
ROUNDED = PUSHED + "self.particles = [p for p, n in moved.items() for _ in range(int(n{}))]"


def test_shares_that_are_rounded_down_run_out():
    sources = rewritten(files(2018), "ParticleFilter.elapseTime", ROUNDED.format(""))
    mark, said = graded(sources, "q5")
    assert not mark.passed
    assert "bigHunt" in said
    assert "numParticles: 300" in said


def test_shares_that_are_rounded_at_random_do_not():
    body = ROUNDED.format(" + random.random()")
    mark, said = graded(rewritten(files(2018), "ParticleFilter.elapseTime", body), "q5", "bigHunt")
    assert mark.passed, said


def test_fractions_of_particles_are_called_exact_inference():
    tally = "belief[particle] += self.particles[particle] if hasattr(self.particles, 'get') else 1"
    sources = files(2018, "belief[particle] += 1", tally)
    sources = rewritten(sources, "ParticleFilter.elapseTime", PUSHED + "self.particles = moved")
    mark, said = graded(sources, "q5", "a junction")
    assert mark.passed, said
    assert "exact inference" in said


@pytest.mark.parametrize(
    ("body", "words"), [("return max(self)", "does not draw"), ("return 1 / 0", "raises Zero")]
)
def test_a_faulty_sample_that_nothing_uses_gets_a_note(body, words):
    unused = "weights.sample()", "random.choices([*weights], [*weights.values()])[0]"
    mark, said = graded(
        rewritten(files(2018, *unused), "DiscreteDistribution.sample", body), "q4", "a capture"
    )
    assert mark.passed
    assert f"Note on start: Your DiscreteDistribution.sample (your question 5) {words}" in said


def test_a_start_with_whole_shares_is_told_of_the_maze_where_it_fails():
    mark, said = graded(files(2014, " + self.legalPositions[:spare]", ""), "q4", "three cells")
    assert mark.passed
    assert "bigHunt has 314 cells, so with the default 300 particles it leaves none" in said
    assert "far fewer" not in said
    assert "converges" not in said


@pytest.mark.parametrize(
    ("call", "words"),
    [
        ("f.elapseTime(gameState)", "the same turn twice"),
        ("f.initialize(gameState)", "starts the filters afresh"),
        ("f.getBeliefDistribution()", None),
    ],
)
def test_an_agent_is_told_what_its_calls_would_do_to_its_filters(call, words):
    calls = f"[{call} for f in self.inferenceModules]; return min("
    mark, said = graded(files(2018, "return min(", calls), "q3", "a horseshoe")
    assert mark.passed
    assert words in said if words else "Note" not in said


@pytest.mark.parametrize("year", [2010, 2014, 2018])
@pytest.mark.parametrize(("file", "question"), [("inference.py", "q1"), ("bustersAgents.py", "q3")])
def test_an_unused_import_of_a_missing_module_is_only_a_note(year, file, question):
    sources = files(year)
    python_2 = "print 'loading'\n" if year < 2018 else ""
    sources[file] = f"from absent_module import position\n{python_2}{sources[file]}"
    mark, said = graded(sources, question, SCENES[question])
    assert mark.passed, said
    assert f"{file}, line 1: `from absent_module import position` fails" in said


def test_a_missing_module_that_is_used_is_an_error():
    sources = files(
        2014,
        "import game",
        "import absent_module",
        "moved[new] +=",
        "absent_module.x; moved[new] +=",
    )
    mark, said = graded(sources, "q2", SCENES["q2"])
    assert not mark.passed
    assert "No module named 'absent_module'" in said


def test_the_handouts_own_imports_get_no_note():
    # The file imports from factorOperations.py, which is not needed for these questions.
    mark, said = graded(files(2018), "q1", SCENES["q1"])
    assert mark.passed
    assert "Note" not in said


def test_an_unfinished_merge_is_named():
    merge = "<<<<<<< HEAD\nimport game\n=======\n>>>>>>> theirs"
    said = graded(files(2014, "import game", merge), "q1", SCENES["q1"])[1]
    assert "conflict markers" in said


MARKER = '"*** YOUR CODE HERE ***"'


@pytest.mark.parametrize(
    ("method", "body", "question"),
    [
        ("ExactInference.elapseTime", MARKER, "q2"),
        ("GreedyBustersAgent.chooseAction", "legal = gameState.getLegalPacmanActions()", "q3"),
        ("ParticleFilter.initializeUniformly", "pass", "q4"),
        ("ParticleFilter.observe", f"noisyDistance = observation\n{MARKER}", "q4"),
        ("ParticleFilter.getBeliefDistribution", MARKER, "q4"),
        ("JointParticleFilter.elapseTime", "self.particles = list(self.particles)", "q7"),
    ],
)
def test_a_blank_method_is_not_written_yet(method, body, question):
    mark, said = graded(rewritten(files(2014), method, body), question, SCENES[question])
    assert (mark.unwritten, mark.cause) == (True, None), said
    assert f", in {method.partition('.')[2]}" in said


@pytest.mark.parametrize("body", ["raiseNotDefined()", "util.raiseNotDefined()"])
@pytest.mark.parametrize("year", [2014, 2018])
def test_a_blank_is_not_written_yet_though_the_file_lacks_its_import(year, body):
    # The 2014 file imports only `util`, and the 2018 file imports only the function.
    sources = rewritten(files(year), "ExactInference.elapseTime", body)
    mark, said = graded(sources, "q2", SCENES["q2"])
    assert (mark.unwritten, mark.cause) == (True, None), said
    assert "elapseTime is not implemented yet" in said


def test_any_other_use_of_util_still_needs_the_import():
    sources = files(2018, "moved = DiscreteDistribution()", "moved = util.Counter()")
    mark, said = graded(sources, "q2", SCENES["q2"])
    assert (mark.passed, mark.unwritten) == (False, False)
    assert "NameError" in said


def test_a_method_that_forgets_to_store_its_work_is_written():
    mark, _ = graded(files(2014, "self.beliefs = moved", "beliefs = moved"), "q2", "a junction")
    assert (mark.passed, mark.unwritten) == (False, False)


@pytest.mark.parametrize(
    ("edit", "question", "theirs", "ours"),
    [
        (("return self.beliefs", "return [1]"), "q1", "a util.Counter", "DiscreteDistribution"),
        (("[:spare]", "[:spare] + [7]"), "q4", "self.guesses holds 7", "self.particles"),
        (
            ("random.shuffle(self.everything)", "1 / 0"),
            "q6",
            "Particles() at the start",
            "s(gameState)",
        ),
        (("weight *=", "weight *= 1 / 0 *"), "q6", "observeState(gameState)", "), gameState)"),
    ],
)
def test_a_2014_file_is_told_in_its_own_names(edit, question, theirs, ours):
    said = graded(files(2014, *edit), question, SCENES[question])[1]
    assert theirs in said
    assert ours not in said


TABLE = {
    "initializeUniformly": """self.shares = util.Counter()
for k in range(self.numParticles):
    self.shares[self.legalPositions[k % len(self.legalPositions)]] += 1
self.shares.normalize()""",
    "observe": """if observation is None:
    self.shares = util.Counter({self.getJailPosition(): 1.0})
    return
emission, pacman = busters.getObservationDistribution(observation), gameState.getPacmanPosition()
for cell in self.shares.keys():
    self.shares[cell] *= emission[util.manhattanDistance(cell, pacman)]
self.shares.normalize()
if not self.shares.totalCount():
    self.initializeUniformly(gameState)""",
    "elapseTime": """cells, shares = self.shares.keys(), self.shares.values()
drawn = util.nSample(shares, cells, self.numParticles)
self.shares = util.Counter()
for cell in drawn:
    moves = self.getPositionDistribution(self.setGhostPosition(gameState, cell))
    self.shares[util.sample(moves)] += 1.0 / self.numParticles""",
    "getBeliefDistribution": "return self.shares",
}


def with_a_table(**bodies):
    """A filter that keeps the particles' shares, and resamples as it moves them."""
    sources = files(2014)
    for method, body in (TABLE | bodies).items():
        sources = rewritten(sources, f"ParticleFilter.{method}", body)
    return sources


def test_with_no_start_a_table_is_supplied_where_the_code_expects_one():
    mark, said = graded(with_a_table(initializeUniformly="pass"), "q5", "a junction")
    assert mark.passed, said


def test_particles_that_run_out_are_not_sought_in_another_list():
    edits = "self.particles", "self.crowd", "== 0:\n            self.initializeParticles()"
    sources = files(2014, *edits, "== 0:\n            self.crowd = []")
    mark, said = graded(sources, "q6", "no particle fits")
    assert not mark.passed
    assert "You have 0 particles" in said
    assert "getBeliefDistribution" not in said


def test_a_table_may_be_resampled_as_it_is_moved():
    mark, said = graded(with_a_table(), "q4", "three cells")
    assert mark.passed, said
    assert "your elapseTime resamples them" in said


def test_that_table_must_still_have_the_right_weights():
    observe = TABLE["observe"].replace("(cell, pacman)", "(cell, pacman) + 1")
    mark, said = graded(with_a_table(observe=observe), "q4", "three cells")
    assert not mark.passed
    assert "[weigh]" in said


def test_a_table_that_is_never_resampled_is_no_particle_filter():
    pushed = """moved = util.Counter()
for old, share in self.shares.items():
    for new, chance in self.getPositionDistribution(self.setGhostPosition(gameState, old)).items():
        moved[new] += share * chance
self.shares = moved"""
    mark, _ = graded(with_a_table(elapseTime=pushed), "q4", "three cells")
    assert (mark.passed, mark.cause) == (False, "weights-kept")


@pytest.mark.parametrize(
    ("imports", "words"), [("import game", "2022"), ("import game, scraps", "third file")]
)
def test_loose_functions_are_the_answers_only_if_the_classes_import_them(imports, words):
    sources = files(2018, "import game", imports)
    sources["scraps.py"] = "def observeUpdate(self, observation, gameState):\n    pass\n"
    assert words in edition_of(Submission.of(sources, set())).name


def test_a_handout_that_asks_for_a_random_start_is_early_whatever_the_student_imports():
    start = "def initializeParticles(self):"
    sources = files(2014, start, start + '\n        "Initializes particles randomly."')
    assert "2012" in edition_of(Submission.of(sources, set())).name


@pytest.mark.parametrize(("captured", "passes"), [("self.numGhosts", True), ("1", False)])
def test_a_joint_filter_may_fail_only_once_the_game_is_won(captured, passes):
    loop = "        for particle in self.particles:\n            weight"
    check = f"        assert readings.count(None) < {captured}\n"
    mark, said = graded(files(2014, loop, check + loop), "q6", "captures")
    assert mark.passed == passes, said
    assert ("your own game is over" in said) == passes


def test_spare_particles_that_are_never_resampled_are_not_called_harmless():
    draw = "util.nSample(weights.values(), weights.keys(), self.numParticles)"
    edits = "[:spare]", "", f"self.guesses = {draw}", f"self.guesses[:self.numParticles] = {draw}"
    mark, said = graded(files(2014, *edits), "q4", "three cells")
    assert not mark.passed
    assert "You have 1,002 particles" in said
    assert "converges" not in said


def test_a_start_that_miscounts_its_spare_particles_is_told_of_that_maze_too():
    mark, said = graded(files(2014, "[:spare]", "[spare:]"), "q4", "three cells")
    assert mark.passed
    assert "with the default 300 particles it leaves only 14" in said
    assert "converges" not in said


def test_a_joint_filter_s_particles_are_called_by_its_own_name():
    edits = "self.particles", "self.crowd", "k in xrange(self.numParticles)]", "k in [0]] + [7]"
    said = graded(files(2014, *edits), "q6", "a short corridor")[1]
    assert "self.crowd holds 7" in said
