import json
import re
import shutil

import pytest

from autograder.cli.main import main
from autograder.core.marks import Setting
from autograder.grader.suite import PUBLIC, Suite, load_assignment, parse_plain_toml
from ghostbusters import InputError
from ghostbusters.documents import Field
from tests.support import FIXTURES, ROOT, run_json

TOML = """\
format = "ghostbusters-suite"  # do not change
version = 1

[questions.q1]
points = 1.5
visibility = 'hidden'
waive = ['Capture']

[questions.q3]
"""


@pytest.fixture
def suite(tmp_path):
    return shutil.copytree(PUBLIC, tmp_path / "suite")


@pytest.mark.slow
def test_a_seed_makes_fresh_mazes_and_is_not_kept(tmp_path):
    for name, seed in ("a", "a long secret"), ("b", "a long secret"), ("c", "another secret"):
        assert main(["suite", str(tmp_path / name), "--seed", seed]) == 0
    a, b, c = (Suite.load(tmp_path / name) for name in "abc")
    assert a == b
    assert all(one.layout != other.layout for one, other in zip(a.games, c.games, strict=True))
    assert not any("secret" in path.read_text() for path in (tmp_path / "a").iterdir())
    assert main(["suite", str(tmp_path / "a"), "--seed", "1"]) == 2


def test_toml_sets_the_questions_points_and_visibility(suite):
    (suite / "suite.json").unlink()
    (suite / "suite.toml").write_text(TOML.replace(" = ", "\xa0= "), "utf-16", newline="\r\n")
    assert load_assignment(suite).settings == {
        "q1": Setting(1.5, "hidden", waive=("capture",)),
        "q3": Setting(3, "visible"),
    }
    report = run_json("autograder", "--suite", suite)
    assert (report["score"], report["max_score"], len(report["questions"])) == (4.5, 4.5, 2)
    assert main(["--suite", str(suite), "-q", "q2"]) == 2


def test_the_toml_reader_for_python_3_10_agrees_with_the_standard_one():
    tomllib = pytest.importorskip("tomllib")
    assert parse_plain_toml(TOML, "suite.toml") == tomllib.loads(TOML)
    with pytest.raises(InputError, match="line 2"):
        parse_plain_toml("a = 1\nb = {c = 1}", "suite.toml")


@pytest.mark.parametrize(
    ("file", "path", "value", "message"),
    [
        ("suite.json", ["version"], 3, "newer"),
        ("suite.json", ["questions"], {}, "no question counts"),
        ("suite.json", ["questions", "q8"], {}, '"q8" is unknown'),
        ("suite.json", ["questions", "q1", "point"], 3, "Did you mean points"),
        ("suite.json", ["questions", "q1", "points"], -1, "q1.points: expected a number"),
        ("suite.json", ["questions", "q1", "visibility"], "hiden", "Did you mean hidden"),
        (
            "suite.json",
            ["questions", "q1", "waive"],
            ["wiegh"],
            "Choose from start, weigh, capture",
        ),
        ("suite.json", ["packs"], [3], "expected text"),
        ("scenes.json", ["scenes", 0, "steps", 0, 0], [0, 0], "not a floor cell"),
        ("scenes.json", ["scenes", 0, "game"], 99, "expected a number"),
        ("scenes.json", ["arenas"], [], "0 entries"),
    ],
)
def test_a_faulty_suite_is_named(suite, file, path, value, message):
    document = owner = json.loads((suite / file).read_text())
    for key in path[:-1]:
        owner = owner[key]
    owner[path[-1]] = value
    (suite / file).write_text(json.dumps(document))
    with pytest.raises(InputError, match=f"{file}.*{message}"):
        Suite.load(suite)


def test_a_version_1_suite_opens_whole_and_grades():
    suite = Suite.load(FIXTURES / "suite-v1")
    assert (len(suite.scenes), len(suite.arenas[0].puzzles), len(suite.games)) == (8, 2, 1)
    assert run_json("autograder", "--suite", FIXTURES / "suite-v1")["score"] == 25


def test_the_documented_settings_load(suite):
    page = (ROOT / "docs" / "formats.md").read_text("utf-8").partition("## Suites")[2]
    (suite / "suite.json").write_text(re.search(r"```json\n(.*?)```", page, re.S)[1])
    settings = Suite.load(suite).settings
    assert list(settings) == ["q1", "q2", "q3", "q4", "q5"]
    assert settings["q4"] == Setting(3, credit="partial", waive=("restart",))


def test_the_last_questions_can_be_deleted_with_the_comma_left_behind(suite):
    lines = (suite / "suite.json").read_text().splitlines()
    kept = (line for line in lines if not line.strip().startswith(('"q6"', '"q7"')))
    (suite / "suite.json").write_text("\n".join(kept))
    assert list(Suite.load(suite).settings) == ["q1", "q2", "q3", "q4", "q5"]
    assert Field.parse('["a,]", "\\",}", ]', "").value == ["a,]", '",}']
