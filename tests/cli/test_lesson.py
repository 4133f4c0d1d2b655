import json
import shutil

import pytest

from autograder.cli.main import main as grade
from ghostbusters.cli.main import main
from ghostbusters.lessons import evidence
from tests.autograder import catalogue
from tests.autograder.catalogue.wrong import BAYES
from tests.support import Terminal, needs_posix, run


def exact_file(folder, old, new):
    (folder / "exact.py").write_text(catalogue.edited("q1", old, new).files["exact.py"], "utf-8")
    return ["--student-code", str(folder / "exact.py")]


def test_json_has_the_lesson_whether_it_holds_and_pairs(capsys):
    assert main(["lesson", "Evidence", "--seed", "3", "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert list(result)[:3] == ["lesson", "holds", "series"]
    assert (result["lesson"], result["holds"], result["seed"]) == ("evidence", True, 3)
    assert [x for x, _ in result["series"]["entropy_walking"]] == list(range(121))


def test_wrong_code_is_told_what_was_seen_and_where_to_look(tmp_path, capsys):
    assert main(["lesson", "evidence", "-f", *exact_file(tmp_path, BAYES, "likelihood")]) == 0
    said = " ".join(capsys.readouterr().out.split())
    assert "Expected: From several places, it ends on one spot. Instead: Walking, the" in said
    assert "Look at q1" in said
    assert "The answer is" not in said
    assert "Try this" not in said


@pytest.mark.parametrize("update", [BAYES, "likelihood"])
def test_a_changed_run_has_no_quiz_and_judges_no_code(update, tmp_path, capsys):
    flags = ["-f", "--change", "side=1", "--html", str(tmp_path / "page.html")]
    assert main(["lesson", "evidence", *flags, *exact_file(tmp_path, BAYES, f"({update})")]) == 0
    for said in capsys.readouterr().out, (tmp_path / "page.html").read_text("utf-8"):
        assert all(part in said for part in ("What to notice", "does not test your code"))
        assert not any(part in said for part in ("✗", "Expected", "slowly favour", "Try this"))


@pytest.mark.parametrize("crash", ["1 / 0", "likelihood / (gameState.turn - 9) ** 2"])
def test_a_crash_shows_the_students_line_and_the_question(crash, tmp_path, capsys):
    assert main(["lesson", "evidence", *exact_file(tmp_path, BAYES, crash)]) == 2
    said = capsys.readouterr().err
    assert all(part in said for part in ("ZeroDivisionError", 'File "exact.py"', "q1"))
    assert "lessons" not in said


def test_the_reference_never_stands_in_for_the_class_that_a_lesson_is_about(capsys):
    code = ["--student-code", str(catalogue.PLAIN / "exact.py")]
    assert main(["lesson", "--json", *code]) == 0
    listed = json.loads(capsys.readouterr().out)["lessons"]
    assert [entry["lesson"] for entry in listed if entry["ready"]] == ["evidence", "time", "model"]
    assert main(["lesson", "depletion", *code]) == 2
    assert "q4, which is not written yet" in capsys.readouterr().err


def test_a_copy_of_a_lesson_runs_as_ones_own(tmp_path, capsys):
    with open(evidence.__file__, encoding="utf-8") as source:
        mine = source.read().replace("READINGS = 120", "READINGS = 20")
    (tmp_path / "mine.py").write_text(mine, "utf-8")
    assert main(["lesson", str(tmp_path / "mine.py"), "--json"]) == 0
    assert len(json.loads(capsys.readouterr().out)["series"]["entropy_walking"]) == 21
    (tmp_path / "mine.py").write_text(mine.replace("cycle(route)", "cycle(rout)"), "utf-8")
    assert main(["lesson", str(tmp_path / "mine.py")]) == 2
    assert 'mine.py", line' in capsys.readouterr().err


def test_a_lesson_written_for_version_1_0_still_runs(tmp_path, capsys):
    (tmp_path / "mine.py").write_text(
        """
from ghostbusters import Layout, RandomGhost
from ghostbusters.lessons.figures import Chart, Curve, Figure, HeatMap
from ghostbusters.lessons.parts import Expectation, Lesson, Results, Variation

def experiment(yours, turns) -> Results:
    hall = Layout.parse("%%%%%%%\\n%P%  G%\\n%%%%%%%")
    game = yours.play(hall, "random", hall.ghosts, ["Stop"] * turns)
    frames = yours.follow(game, yours.exact([RandomGhost(1)]))
    panels = [HeatMap("end", hall, frames[-1].estimate.posteriors[0])]
    panels.append(Chart("x", "y", [Curve("frames", [(turns, len(frames))], "frames")]))
    return [Figure("Mine", panels)], [Expectation("It runs.", "It ran.", True, "q2")]

LESSON = Lesson(
    name="mine", needs=("q1", "q2"), asks="?", setting=".", quiz="?", guesses=("Yes",),
    right_guess="a", experiment=experiment, why=".",
    variation=Variation("turns", 3, 5, range(9), "Try.", "See."),
)
""",
        encoding="utf-8",
    )
    assert main(["lesson", str(tmp_path / "mine.py"), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["series"] == {"frames": [[3, 4]]}


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("depleton", "Did you mean depletion"),
        ("time --change gap=0", "from 1 to 150"),
        ("time --change gap=x", "whole number"),
        ("time --change particles=5", "can change gap"),
        ("--change gap=5", "need a lesson's name"),
        ("no-such.py", "no-such.py"),
    ],
)
def test_bad_input_is_one_message(flags, cause, capsys):
    assert main(["lesson", *flags.split()]) == 2
    output = capsys.readouterr()
    assert cause in output.err
    assert (output.out, output.err.count("\n")) == ("", 1)


@needs_posix
def test_a_terminal_is_asked_for_a_guess_before_the_run():
    with Terminal("lesson", "evidence", "-f") as terminal:
        terminal.expect("Your guess")
        assert b"entropy" not in terminal.output
        terminal.type("B\n")
        terminal.expect("Enter for more")
        assert b"Pacman is standing" in terminal.output
        assert b"Pacman is walking" not in terminal.output
        terminal.type("\n" * 9)
        assert "You guessed right" in terminal.finish()


def test_a_handout_gives_lessons_on_the_students_files_and_offers_only_what_it_has(tmp_path):
    grade(["handout", str(tmp_path)])
    offered = " ".join(run("ghostbusters", "--help", cwd=tmp_path).stdout.split())
    assert offered.endswith("--help: lesson [NAME], replay FILE.")
    assert not any(part in offered for part in ("planner", "factored"))
    shutil.copy(catalogue.PLAIN / "exact.py", tmp_path)
    blank = run("ghostbusters", "lesson", "joint", cwd=tmp_path)
    assert (blank.returncode, blank.stdout, blank.stderr.count("\n")) == (2, "", 1)
    assert "q6, which is not written yet" in blank.stderr
    assert "The answer is" in run("ghostbusters", "lesson", "time", "-f", cwd=tmp_path).stdout
