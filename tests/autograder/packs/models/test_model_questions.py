"""m1 and m2, from a suite through a handout to a class's marks."""

import json
import os
import shutil
import subprocess
import zipfile
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

import pytest

from autograder import check
from autograder.cli.main import main
from autograder.grader.grading import Grader, Submission, Suite
from autograder.packs.models.authoring import answer_key
from autograder.packs.models.cases import FILE_NAME
from ghostbusters import ExactInference, Game, GreedyBustersAgent, InputError, Layout, Tracker, hunt
from ghostbusters.answers import reference_file
from ghostbusters.game.variants import Models, Variant, VariantGhost, VariantSensor
from tests.support import Terminal, needs_posix, run, write_folder

NAME = "fall-2027"
VARIANT = Variant.named(NAME)
FLAGS = ["--with", "models", "--variant", NAME]
FUNCTIONS = {"m1": "reading_probability", "m2": "move_probabilities"}
RULES = {"m1": "sensor_rules", "m2": "ghost_rules"}
SUITE = Suite.load(packs=["models"], variant=NAME)

each_question = pytest.mark.parametrize("question", FUNCTIONS)


def key_function(question, variant=VARIANT):
    namespace = {}
    exec(answer_key(variant), namespace)
    return namespace[FUNCTIONS[question]]


def reordered(question, order):
    rules = getattr(VARIANT, RULES[question])
    return replace(VARIANT, **{RULES[question]: [rules[int(digit) - 1] for digit in order]})


@pytest.fixture(scope="module")
def private(tmp_path_factory):
    folder = tmp_path_factory.mktemp("course") / "private"
    assert main(["suite", str(folder), "--seed", "a long secret seed", *FLAGS]) == 0
    return folder


@pytest.fixture(scope="module")
def blank_handout(private):
    folder = private.with_name("hw")
    assert main(["handout", str(folder), "--suite", str(private), "--notebook"]) == 0
    return folder


@pytest.fixture
def handout(blank_handout, tmp_path):
    return shutil.copytree(blank_handout, tmp_path / "hw")


@pytest.mark.parametrize("count", [2, pytest.param(100, marks=pytest.mark.slow)])
def test_a_key_passes_on_its_own_variant_and_fails_on_another(count):
    for number in range(count):
        suite = replace(SUITE, variant=Variant.named(f"course-{number}"))
        other = Variant.named(f"course-{number + 1}")
        for question in FUNCTIONS:
            assert check(question, key_function(question, suite.variant), suite), suite.variant
            assert not check(question, key_function(question, other), suite)


@pytest.mark.slow
@each_question
def test_leaving_out_any_rule_of_any_variant_fails_and_is_named(question):
    for number in range(40):
        variant = Variant.named(f"course-{number}")
        rules = getattr(variant, RULES[question])
        for index in range(len(rules)):
            fewer = replace(variant, **{RULES[question]: rules[:index] + rules[index + 1 :]})
            result = check(question, key_function(question, fewer), replace(SUITE, variant=variant))
            assert f"It is rule {index + 1}:" in str(result), variant


@pytest.mark.parametrize(
    ("question", "order", "cause", "words"),
    [
        ("m1", "23", "rule-left-out", 'rule 1: "It saturates."'),
        ("m1", "132", "rules-out-of-order", "the order 1, 3, 2"),
        ("m2", "13", "rule-left-out", 'rule 2: "It follows Pacman from afar."'),
        ("m2", "213", "rules-out-of-order", "the order 2, 1, 3"),
    ],
)
def test_a_mishandled_rule_is_named(question, order, cause, words):
    result = check(question, key_function(question, reordered(question, order)), SUITE)
    assert (result.score, result.mark.cause) == (0, cause)
    assert words in " ".join(str(result).split())


def test_a_rule_is_not_named_if_it_explains_only_some_of_the_numbers():
    without_third = key_function("m1", reordered("m1", "12"))
    result = check("m1", lambda r, d: without_third(r, d) if d < 30 else 0, SUITE)
    assert (result.score, result.mark.cause) == (0, None)


@pytest.mark.parametrize(("error", "passes"), [(5e-10, True), (2e-9, False)])
def test_one_entry_is_judged_to_a_billionth(error, passes):
    right = key_function("m1")
    result = check("m1", lambda r, d: right(r, d) + (error if (r, d) == (3, 1) else 0), SUITE)
    assert result.passed == passes
    assert ("reading=3, distance=1" in str(result)) != passes


@pytest.mark.parametrize("number_type", [Fraction, Decimal])
def test_any_type_of_number_will_do_and_a_wall_may_be_listed_with_0(number_type):
    sensor, ghost = map(key_function, FUNCTIONS)

    def moves(*situation):
        return {(0, 0): 0} | {cell: number_type(p) for cell, p in ghost(*situation).items()}

    assert check("m1", lambda *pair: number_type(sensor(*pair)), SUITE)
    assert check("m2", moves, SUITE)


def beliefs_in_a_game(sensor, ghost):
    models, layout = Models(sensor, ghost), Layout.load("smallHunt")
    ghosts = [VariantGhost(1, VARIANT, layout)]
    game = Game(layout, ghosts, seed=1, sensor=VariantSensor(VARIANT), model=models.model)
    tracker = Tracker([ExactInference(models.ghost(1, layout))])
    frames = hunt(game, GreedyBustersAgent(), tracker, max_turns=3)
    return [dict(frame.estimate.posteriors[0]) for frame in frames]


@pytest.mark.parametrize("written", [Decimal, Fraction, lambda p: p or -1e-17])
def test_models_that_pass_can_play(written):
    sensor, ghost = map(key_function, FUNCTIONS)
    reused = {}

    def readings(*pair):
        return written(sensor(*pair))

    def moves(cell, pacman, layout):
        chances = ghost(cell, pacman, layout)
        reused.clear()
        for x, y in layout.moves(cell).values():
            reused[float(x), float(y)] = written(chances.get((x, y), 0))
        return reused

    assert check("m1", readings, SUITE)
    assert check("m2", moves, SUITE)
    assert beliefs_in_a_game(readings, moves) == beliefs_in_a_game(sensor, ghost)


def test_a_game_blames_the_model_that_returns_nothing_and_not_the_filter():
    sensor, ghost = map(key_function, FUNCTIONS)
    with pytest.raises(InputError, match=r"reading_probability\(\d+, \d+\) returned None"):
        beliefs_in_a_game(lambda *pair: None, ghost)
    with pytest.raises(InputError, match="move_probabilities returned None"):
        beliefs_in_a_game(sensor, lambda *situation: None)


@pytest.mark.parametrize(
    ("question", "result", "words"),
    [
        ("m1", None, "You return None, and the result must be a number"),
        ("m1", float("nan"), "You return nan"),
        ("m1", 10**400, "must be a number"),
        ("m1", 0.5, "add up to"),
        ("m2", [0.5, 0.5], "must be a dict from cells"),
        ("m2", {"North": 1}, "must be a dict from cells"),
        ("m2", {(1.5, 2): 1}, "must be a dict from cells"),
        ("m2", {(0, 0): 1}, "You give (0, 0) the probability 1, and it should be 0."),
    ],
    ids=lambda value: str(value)[:20],
)
def test_an_unusable_result_is_described(question, result, words):
    report = check(question, lambda *arguments: result, SUITE)
    assert words in " ".join(str(report).split())
    assert (report.score, report.mark.pack_error) == (0, None)


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--with", "models"], "Add --variant NAME"),
        (["--variant", NAME], "Add --with models"),
        (["--suite", "PRIVATE", "--variant", "other"], f'suite is for the variant "{NAME}"'),
    ],
)
@pytest.mark.parametrize("command", [[], ["handout", "hw"], ["gradescope", "up.zip"]])
def test_a_missing_useless_or_contradicting_variant_is_refused(
    private, command, flags, words, capsys, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    assert main(command + [str(private) if flag == "PRIVATE" else flag for flag in flags]) == 2
    assert words in capsys.readouterr().err
    assert not os.listdir(tmp_path)


def test_check_takes_a_variant_and_needs_one():
    assert check("m1", key_function("m1"), variant=NAME)
    with pytest.raises(InputError, match="no variant"):
        check("m1", key_function("m1"))


def test_a_suite_keeps_its_rules_if_the_generator_changes(private, monkeypatch):
    monkeypatch.delattr(Variant, "named")
    assert json.loads((private / "suite.json").read_text("utf-8"))["version"] == 2
    suite = Suite.load(private, variant=NAME.upper())
    assert Grader(suite).grade(Submission.read(private / "key"), FUNCTIONS).score == 6


def test_graded_code_cannot_borrow_the_exact_probabilities(tmp_path):
    code = (
        "from ghostbusters.game.variant_probabilities import exact_models\n"
        "from ghostbusters.game.variants import Variant\n"
        f"reading_probability = exact_models(Variant.named({NAME!r})).sensor_function\n"
    )
    write_folder(tmp_path, {"models.py": code})
    result = run("autograder", *FLAGS, "-q", "m1", "--student-code", tmp_path)
    assert "Total: 0/3" in result.stdout
    assert "closed" in result.stdout


@pytest.mark.parametrize("secret", ["key/models.py", "scenes.json"])
def test_graded_code_cannot_read_the_suite_or_its_key(private, secret, tmp_path):
    code = f"open({str(private / secret)!r}, encoding='utf-8').read()\n{answer_key(VARIANT)}"
    write_folder(tmp_path, {"models.py": code})
    [mark] = Grader(Suite.load(private)).grade(Submission.read(tmp_path), ["m1"]).marks
    assert mark.score == 0
    assert "closed to graded code" in " ".join(mark.messages)


def test_the_handout_has_the_words_but_no_key_and_no_probabilities_code(blank_handout):
    readme = " ".join((blank_handout / "README.md").read_text("utf-8").split())
    assert all(str(rule) in readme for rule in VARIANT.sensor_rules + VARIANT.ghost_rules)
    with zipfile.ZipFile(blank_handout / "ghostbusters.zip") as archive:
        contents = [archive.read(name) for name in archive.namelist()]
    contents += [path.read_bytes() for path in blank_handout.rglob("*.*") if path.is_file()]
    for sign in b"change_number", b"change_list", b"def reading_distribution", b"rule.chance /":
        assert not any(sign in content for content in contents)


def test_the_handouts_cases_are_not_the_private_suites(blank_handout, private):
    stored = (blank_handout / "autograder/public_suite" / FILE_NAME).read_text("utf-8")
    cases = json.loads(stored)["cases"]
    readings = {case["distance"]: case["chances"]["123"] for case in cases["m1"]}
    moves = {
        (*case["ghost"], *case["pacman"], *case["maze"]): case["chances"]["123"]
        for case in cases["m2"]
    }

    def sensor(reading, distance):
        return readings[distance][reading]

    def ghost(cell, pacman, layout):
        chances = moves[(*cell, *pacman, *layout.rows)]
        return dict(zip(layout.moves(cell).values(), chances, strict=True))

    for question, memorised in ("m1", sensor), ("m2", ghost):
        assert check(question, memorised, SUITE)
        assert not check(question, memorised, Suite.load(private))


@pytest.mark.slow
def test_a_student_works_through_the_handout(handout):
    def game(*flags):
        result = run("ghostbusters", *flags, "-f", cwd=handout)
        return result.stdout + result.stderr

    assert "Once your function is written" in game("sample", "sensor")
    for name in "ExactInference", "GreedyBustersAgent":
        shutil.copy(reference_file(name), handout)
    assert "Write reading_probability in models.py" in game("--variant", NAME)
    assert f'handout is for the variant "{NAME}"' in game("--variant", "other")

    (handout / "models.py").write_text(answer_key(reordered("m1", "12")), "utf-8")
    report = run("autograder", "-q", "m1", "-q", "m2", cwd=handout).stdout
    assert "It is rule 3" in report
    assert "Total: 3/6" in report
    assert "That call has returned" in run("autograder", "-q", "m1", "--debug", cwd=handout).stdout
    assert "these differ" in game("sample", "sensor")
    assert "these differ" not in game("sample", "ghost")
    assert "this is the standard game" in game()

    (handout / "models.py").write_text(answer_key(VARIANT), "utf-8")
    assert game("--record", "r.json") == run("ghostbusters", "--variant", NAME, "-f").stdout
    assert "Won in" in game("replay", "r.json")
    assert game("-g", "random") == run("ghostbusters", "-f").stdout

    with (handout / "models.py").open("a", encoding="utf-8") as file:
        file.write("def reading_probability(reading, distance):\n    return 1 / 0\n")
    assert "ZeroDivisionError" in game("--variant", NAME)


@pytest.mark.slow
@needs_posix
def test_in_a_blank_handout_the_error_leads_to_a_game_that_can_be_played(handout, monkeypatch):
    error = run("ghostbusters", cwd=handout).stderr
    assert "Write observe in exact.py" in error
    assert "python -m autograder -q q1" in error
    flags = error.splitlines()[-1].split()[3:]
    monkeypatch.setattr("tests.support.ROOT", handout)
    with Terminal(*flags) as terminal:
        terminal.expect("q: quit")
        terminal.type(" q")
        assert "Score -1" in terminal.finish()


@pytest.mark.slow
def test_the_notebook_runs_and_is_graded(handout, private):
    import nbformat
    from nbclient import NotebookClient

    notebook = nbformat.read(handout / "ghostbusters.ipynb", as_version=4)
    cells = notebook.cells
    first = next(i for i, cell in enumerate(cells) if cell.source.startswith("## m1"))
    last = next(i for i, cell in enumerate(cells) if "models=" in cell.source)
    filters = [reference_file(name) for name in ("ExactInference", "GreedyBustersAgent")]
    earlier = [nbformat.v4.new_code_cell(path.read_text("utf-8")) for path in filters]
    start = next(cell for cell in cells if cell.cell_type == "code")
    notebook.cells = [start, *earlier, *cells[first : last + 1]]
    for cell in notebook.cells:
        if "Your code for m" in cell.source:
            cell.source = answer_key(VARIANT)
    NotebookClient(notebook, timeout=200, resources={"metadata": {"path": handout}}).execute()
    text = json.dumps([cell.get("outputs") for cell in notebook.cells])
    assert text.count("add up to 1.0000") == 2
    assert "m1 the sensor model: passed" in text
    assert "m2 the transition model: passed" in text
    assert "variant ghosts" in text
    nbformat.write(notebook, handout / "mine.ipynb")
    submission = Submission.read(handout / "mine.ipynb")
    assert Grader(Suite.load(private)).grade(submission, FUNCTIONS).score == 6


@pytest.fixture
def models_only(private, tmp_path):
    """The private suite, without the questions that take long to grade."""
    suite = Suite.load(private)
    replace(suite, settings={name: suite.settings[name] for name in FUNCTIONS}).save(tmp_path / "s")
    return str(tmp_path / "s")


@pytest.mark.slow
def test_in_a_class_last_years_key_earns_nothing(models_only, tmp_path):
    keys = {"new": VARIANT, "old": Variant.named("fall-2026")}
    write_folder(tmp_path / "in", {f"{who}/models.py": answer_key(v) for who, v in keys.items()})
    out = tmp_path / "out"
    assert main(["class", str(tmp_path / "in"), "--out", str(out), "--suite", models_only]) == 0
    results = [json.loads((out / f"results/{who}.json").read_text("utf-8")) for who in keys]
    assert [result["score"] for result in results] == [6, 0]
    assert "m1 is not implemented yet" in (out / "starter-code/models.py").read_text("utf-8")


@pytest.mark.slow
@needs_posix
def test_gradescope_grades_without_the_key(models_only, tmp_path):
    assert main(["gradescope", str(tmp_path / "upload.zip"), "--suite", models_only]) == 0
    with zipfile.ZipFile(tmp_path / "upload.zip") as archive:
        assert not any(b"change_number" in archive.read(name) for name in archive.namelist())
        archive.extractall(tmp_path / "source")
    write_folder(tmp_path / "submission", {"models.py": answer_key(reordered("m2", "12"))})
    environment = {**os.environ, "AUTOGRADER_ROOT": str(tmp_path)}
    subprocess.run(["bash", tmp_path / "source/run_autograder"], env=environment, check=False)
    results = json.loads((tmp_path / "results/results.json").read_text("utf-8"))
    assert [test["score"] for test in results["tests"]] == [3, 0]
    assert "rule left out" in " ".join(results["tests"][1]["output"].split())


@pytest.mark.slow
def test_a_dropped_question_can_be_given_with_its_rules(private, tmp_path):
    suite = Suite.load(private)
    replace(suite, settings={"m1": suite.settings["m1"]}).save(tmp_path / "s")
    flags = ["--suite", str(tmp_path / "s"), "--give", "m2"]
    assert main(["handout", str(tmp_path / "hw"), *flags]) == 0
    assert "change_number" not in (tmp_path / "hw/models.py").read_text("utf-8")
    marks = Grader(suite).grade(Submission.read(tmp_path / "hw/models.py"), FUNCTIONS).marks
    assert [mark.passed for mark in marks] == [False, True]
