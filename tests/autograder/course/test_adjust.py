"""`class --adjust`: appeals, penalties and extra credit."""

import json
import re

import pytest

from autograder.cli.main import main
from autograder.core.marks import Setting
from autograder.course.downloads.entries import Details, Entry
from autograder.course.grades.adjustments import Adjustment, AdjustmentSheet, adjust
from ghostbusters import InputError

HEADER = "student,question,points,reason\n"
CLASS = [("Öne", "101"), ("Two", "102"), ("Two", "103"), ("=Three", "007"), ("Four", "7")]


@pytest.fixture
def read(tmp_path, write):
    def read(content):
        entries = [Entry(name, tmp_path, Details(number)) for name, number in CLASS]
        return AdjustmentSheet.read(write(tmp_path / "a.csv", content), entries, {"q1": 3, "q2": 4})

    return read


@pytest.fixture
def run(tmp_path, folder, write, grade, save_suite, scripted):
    """Grade with these rows of adjustments. A file passes the questions that it names."""

    def run(rows, *flags, q1="visible"):
        suite = save_suite(q1=Setting(3, q1), q2=Setting(4))
        path = write(tmp_path / "a.csv", HEADER + rows)
        return grade(folder, "--suite", suite, "--adjust", path, *flags)

    return run


def contents(folder):
    return {path.name: path.read_text("utf-8") for path in folder.iterdir()}


def page_data(path):
    page = path.read_text("utf-8")
    return json.JSONDecoder().raw_decode(page, page.index('{"title":'))[0]


def test_adjustments_reach_every_output_once_and_deleting_them_takes_them_back(
    tmp_path, folder, write, grade, save_suite, forgetful, capsys
):
    write(folder, {"one_1_11_exact.py": forgetful})
    export = write(tmp_path / "export.csv", "Student,ID,Section,A (9)\nOne,1,A,")
    suite = save_suite(q1=Setting(3), q2=Setting(4))
    flags = ["--suite", suite, "--gradebook", export, "--adjust", write(tmp_path / "a.csv", HEADER)]
    out = tmp_path / "out"
    grade(folder, *flags)
    results, reports = contents(out / "results"), contents(out / "reports")
    write(tmp_path / "a.csv", HEADER + "one,,-10%,two days late\n1,q1,2,appeal upheld")
    for _ in range(2):
        row = grade(folder, *flags)["One"]
        assert (row["q1"], row["total"], row["unadjusted"]) == ("2", "5.4", "4")
        assert (out / "gradebook.csv").read_text("utf-8").endswith("One,1,A,5.4\n")
        text, page = (
            contents(out / "reports")["One (1).txt"],
            page_data(out / "reports/One (1).html"),
        )
        for shown in text, page["subtitle"], row["adjustments"], capsys.readouterr().out:
            assert "q1 from 0 to 2: appeal upheld" in shown
            assert "the total by -10%, from 6 to 5.4: two days late" in shown
        assert re.search(r"q1 exact observe +2/3.*Total: 5.4/7", text, re.S)
        assert page["title"] == "5.4 of 7 points"
        assert page["sections"][0]["film"]["steps"]
        assert contents(out / "results") == results
    write(tmp_path / "a.csv", HEADER)
    assert grade(folder, *flags)["One"]["total"] == "4"
    assert contents(out / "reports") == reports
    assert "Graded 0" in capsys.readouterr().out
    grade(folder, *flags[:-2])
    assert "An earlier run had --adjust" in capsys.readouterr().err


def test_a_students_report_tells_nothing_of_a_hidden_question(tmp_path, folder, write, run):
    seen = []
    for code, appeal, total in ("q1 q2", "", "3.5"), ("q2", "a,q1,1,secret", "2.5"):
        write(folder, {"a.py": code})
        assert run(f"a,,-50%,late\n{appeal}", q1="hidden")["a"]["total"] == total
        assert f"Total: {total}/7" in contents(tmp_path / "out/full-reports")["a.txt"]
        seen.append(contents(tmp_path / "out/reports"))
    assert seen[0] == seen[1]
    assert "from 4 to 2: late\nTotal: 2/4" in seen[0]["a.txt"]


def test_new_code_under_an_old_appeal_is_said_until_the_appeal_is_confirmed(
    folder, write, run, capsys
):
    def warned(code, rows, **settings):
        write(folder, {"a.py": code})
        row = run(rows, **settings)["a"]
        assert row["q1"] == "2"
        said = "was adjusted (1): a: the grader now gives q1" in capsys.readouterr().err
        assert said == ("has changed" in row["adjustments"])
        return said

    assert not warned("old", "a,q1,2,appeal")
    assert not warned("old", "a,q1,2,appeal", q1="hidden")
    assert warned("q1", "a,q1,2,appeal")
    assert warned("q1", "a,,+1,bonus\nA,Q1,2.0,Appeal")
    assert not warned("q1", "a,q1,2,appeal read again")


def test_a_reason_stays_text(tmp_path, folder, write, run, capsys):
    write(folder, {"a.py": "q2"})
    row = run('a,q1,3,"</script><b>\x1b[2J;=1+1\nmore"')["a"]
    assert row["adjustments"] == "q1 from 0 to 3: </script><b>\\x1b[2J;'=1+1 more"
    shown = "".join([*contents(tmp_path / "out/reports").values(), capsys.readouterr().out])
    assert "\x1b" not in shown
    assert "<b>" not in contents(tmp_path / "out/reports")["a.html"]


def test_a_student_with_no_mark_gets_none_from_an_adjustment(folder, write, run, capsys):
    write(folder, {"a_1_2_3_x.py": "q1"})
    assert run("a_1_2_3_x.py,,+1,bonus")["a_1_2_3_x.py"]["total"] == ""
    assert "Their adjustments are not applied" in capsys.readouterr().err


def test_a_bad_row_is_refused_before_anything_is_written(tmp_path, folder, write, capsys):
    write(folder, {"a.py": ""})
    path = write(tmp_path / "a.csv", HEADER + "b,q1,1,\n\na,q9,1,")
    assert main(["class", str(folder), "--out", str(tmp_path / "out"), "--adjust", str(path)]) == 2
    assert re.findall(r"a\.csv, line (\d)", capsys.readouterr().err) == ["2", "4"]
    assert not (tmp_path / "out").exists()


def test_a_number_that_is_a_teams_id_and_a_participants_is_refused(tmp_path, folder, write, run):
    write(folder, {f"{name}_assignsubmission_file/a.py": "q1" for name in ("A_2", "B_1")})
    sheet = "Identifier,Full name,Group,Grade\nParticipant 1,One,A,\nParticipant 2,Two,B,"
    flags = "--gradebook", write(tmp_path / "w.csv", sheet)
    assert run("A,,-1,late", *flags)["A"]["total"] == "2"
    write(tmp_path / "a.csv", HEADER + "1,,-1,late")
    command = ["class", folder, "--out", tmp_path / "out", "--adjust", tmp_path / "a.csv", *flags]
    assert main(list(map(str, command))) == 2


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (HEADER + "Öne,q1,2.5,fair\nTwo (103),,-10%,late\n007,,+1,", "utf-8"),
        (
            "Student;Question;Points;Reason\r\nÖNE;Q1;2,5;fair\r\n"
            ";;;\r\n103;;-10,00 %;late\r\n'007;;1;",
            "cp1252",
        ),
        (
            '"student","question","points","reason"\n101.0,q1,"2,50",fair\n103,,−10%,late\n\'=Three,,\'+1,',
            "utf-8-sig",
        ),
        (
            "Week 4\n\nreason\tpoints\tby\tquestion\tstudent\n"
            "fair\t2.5\t\tq1\t öne \nlate\t-10%\t\t\t103\n\t+1\t\t\t=Three",
            "utf-16",
        ),
    ],
    ids=range(4),
)
def test_any_spreadsheets_file_means_the_same(read, text, encoding):
    assert read(text.encode(encoding)).by_student == {
        "Öne (101)": [Adjustment("q1", 2.5, "fair")],
        "Two (103)": [Adjustment("", -10, "late", is_percentage=True)],
        "=Three (007)": [Adjustment("", 1)],
    }


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("Fuor,q1,1,", 'line 2: nobody .* "Fuor". Did you mean "Four'),
        (",q1,1,", "line 2: this row names no student"),
        ("\nTwo,q1,1,", r'line 3: "Two" could be "Two \(102\)" or "Two \(103\)"'),
        ("7,q1,1,", r'could be "=Three \(007\)" or "Four \(7\)"'),
        ("Four,q6,1,", 'no question "q6". Write one of q1, q2'),
        ("Four,q1,30,", "from 0 to 3, and not 30"),
        ("Four,q1,+1,", "the new mark for q1"),
        ("Four,q1,1%,", "the new mark for q1"),
        ("Four,,nan,", 'the points are "nan"'),
        ("Four,,,why", 'the points are ""'),
        ("Four,,-200%,", "more than the whole assignment"),
        ("Four,q1,2,5", "If the points are 2,5, use a dot"),
        ("Four,q1,2,5,fair", "line 2: this row has 5 cells"),
        ("101,q1,1,\nÖne,Q1,2,", "line 3: line 2 sets q1"),
    ],
)
def test_a_row_that_could_mean_something_else_is_refused_with_its_line(read, rows, cause):
    with pytest.raises(InputError, match=cause):
        read(HEADER + rows)


def test_a_missing_column_is_refused(read):
    with pytest.raises(InputError, match="student,question,points,reason"):
        read("student,q,points,reason\nFour,q1,1,")


def test_the_order_of_the_rows_does_not_matter_and_a_total_stops_at_zero():
    rows = [Adjustment("", -2), Adjustment("", -25, is_percentage=True), Adjustment("", 1)]
    for earned, total in (20, 14), (1, 0):
        for order in rows, rows[::-1]:
            assert adjust({"q1": earned}, order).total == total
