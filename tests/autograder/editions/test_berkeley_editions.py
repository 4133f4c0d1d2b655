import sys

import pytest

from autograder.editions.choice import edition_of
from autograder.run.submission import Submission
from ghostbusters import InputError
from tests.autograder.catalogue.berkeley import fixture


def text(name, *edits):
    source = fixture(name)
    for old, new in zip(edits[::2], edits[1::2], strict=True):
        assert old in source
        source = source.replace(old, new)
    return source


def edition(**files):
    files = {f"{name}.py": source for name, source in files.items()}
    return edition_of(Submission(files, tuple(files)))


@pytest.fixture
def own_modules(monkeypatch):
    monkeypatch.setattr("sys.meta_path", list(sys.meta_path))
    before = dict(sys.modules)
    yield
    sys.modules.clear()
    sys.modules.update(before)


@pytest.mark.parametrize(
    ("source", "words", "q4", "q7", "observe"),
    [
        (text("inference2010"), "2010", "4", "5", "observe"),
        (
            text("inference2014", "getParticleWithGhostInJail", "jailed", "itertools", "tools"),
            *("2011", "4", "5", "observe"),
        ),
        (text("inference2014"), "2014", "4", "7", "observe"),
        (text("inference2018", "constructBayesNet", "f"), "2018", "5, 6", "10", "observeUpdate"),
        (text("inference2018"), "2022", "9, 10", "14", "observeUpdate"),
        (
            text("inference2018", "observeUpdate", "update", "elapseTime", "predict"),
            *("variant", None, None, "update"),
        ),
    ],
    ids=lambda value: str(value)[:7],
)
def test_an_edition_is_known_by_what_its_classes_define(source, words, q4, q7, observe):
    recognised = edition(inference=source)
    assert words in recognised.name
    assert (recognised.numbers.get("q4"), recognised.numbers.get("q7")) == (q4, q7)
    assert recognised.spoken("observe") == observe


@pytest.mark.parametrize(
    "edit",
    [
        ("getNoisyGhostDistances", "getNoisyMoves"),
        ("observeUpdate", "absorb"),
        ("elapseTime", "tick"),
        (", pos, index=None, agent=None", ""),
    ],
)
def test_files_that_fit_no_edition_are_told_so(edit):
    with pytest.raises(InputError, match="fit no edition"):
        edition(inference=text("inference2018", *edit)).load("ExactInference")


@pytest.mark.parametrize("name", ["backup", "inference (1)"])
def test_a_backup_does_not_compete_with_the_file_that_the_course_runs(name):
    recognised = edition(inference=text("inference2014"), **{name: text("inference2018")})
    assert (recognised.submission.locate("ParticleFilter"), recognised.spoken("observe")) == (
        "inference.py",
        "observe",
    )


def test_a_stray_copy_of_a_filter_does_not_cost_the_agent_beside_it():
    agents = text("bustersAgents") + "\nclass JointParticleFilter: pass"
    files = edition(inference=text("inference2014"), bustersAgents=agents).submission
    assert files.locate("GreedyBustersAgent") == "bustersAgents.py"
    assert files.locate("JointParticleFilter") == "inference.py"


def test_a_class_that_an_offering_leaves_out_is_told_from_a_missing_file():
    recognised = edition(inference=text("inference2018").partition("class JointParticleFilter")[0])
    assert "leaves q6 and q7 out" in recognised.absence("JointParticleFilter")
    assert recognised.absence("ParticleFilter") is None
    assert edition(bustersAgents=text("bustersAgents")).absence("JointParticleFilter") is None


SAMPLE = "random.choices(list(self), list(self.values()))[0]"


@pytest.mark.parametrize(
    ("edit", "name", "words"),
    [
        ((), "ExactInference", None),
        ((), "JointParticleFilter", None),
        ((SAMPLE, "max(self)"), "ExactInference", None),
        ((SAMPLE, "max(self)"), "ParticleFilter", "sample (your question 5) does not draw"),
        ((SAMPLE, SAMPLE[:-3]), "ParticleFilter", "does not always return one of the keys"),
        ((SAMPLE, f"{SAMPLE} if len(self) < 9 else max(self)"), "ParticleFilter", "weight is 0"),
        ((SAMPLE, "raiseNotDefined()"), "JointParticleFilter", "is not implemented yet"),
        (("/ total", "/ self.total()"), "ExactInference", "the total that they had at first"),
        ((" if total else []", ""), "ExactInference", "when their total is 0"),
        (("if noisy is None or", "if not noisy or"), "ExactInference", "for the reading 0"),
        (("ghost == jail", "ghost is jail"), "ExactInference", "with `is`"),
        ((" or ghost == jail:", ":"), "ParticleFilter", "a number read from a ghost in jail"),
        (("noisy is None and ghost", "ghost"), "ExactInference", "a number read from a ghost in"),
    ],
)
def test_a_mistake_in_a_helper_method_is_named_there(own_modules, edit, name, words):
    mistake = edition(inference=text("inference2018", *edit)).wrong_tool(name)
    assert words in mistake[1].sentence if words else mistake is None


@pytest.mark.parametrize(
    ("edit", "cause_id"),
    [
        (("self[key] / total", "self[key]"), "own-normalize-faulty"),
        ((SAMPLE, "max(self)"), "own-sample-faulty"),
        (("ghost == jail", "ghost is jail"), "own-getObservationProb-faulty"),
    ],
)
def test_each_helper_method_has_a_cause_of_its_own(own_modules, edit, cause_id):
    _, cause = edition(inference=text("inference2018", *edit)).wrong_tool("ParticleFilter")
    assert cause.id == cause_id


def test_a_helper_method_in_a_third_file_is_tested_too(own_modules):
    source = text("solutions") + "\n\ndef normalize(self):\n    pass\n"
    _, cause = edition(solutions=source).wrong_tool("ExactInference")
    assert cause.id == "own-normalize-faulty"
    assert "(your question 1)" in cause.sentence
