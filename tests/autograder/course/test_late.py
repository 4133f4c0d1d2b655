"""`class --due` and `--late-penalty`. Everybody's code here earns 20 points, unless it is empty."""

import csv
import io
import zoneinfo

import pytest

from autograder.cli.main import main
from autograder.core.marks import Setting

DUE = "--due", "2027-03-01 23:59"
PENALTY = "--late-penalty", "10%"
needs_zones = pytest.mark.skipif(not zoneinfo.available_timezones(), reason="no list of zones")


@pytest.fixture
def arguments(tmp_path, write, save_suite, scripted):
    """Return the arguments for these files, with rows of adjustments and a worksheet if given."""

    def arguments(files, rows="", worksheet=None):
        suite = save_suite(q1=Setting(15), q2=Setting(5))
        words = [write(tmp_path / "d.zip", files), "--suite", suite]
        if rows:
            sheet = "student,question,points,reason\n" + rows
            words += ["--adjust", write(tmp_path / "a.csv", sheet)]
        if worksheet:
            words += ["--gradebook", write(tmp_path / "w.csv", worksheet)]
        return words

    return arguments


@pytest.fixture
def refusal(tmp_path, capsys, scripted):
    """Return the message with which a command is refused before anything is graded or written."""

    def refusal(*words):
        assert main(["class", *map(str, words), "--out", str(tmp_path / "out")]) == 2
        assert not scripted
        assert not (tmp_path / "out").exists()
        return capsys.readouterr().err

    return refusal


def blackboard(**times):
    return {f"hw_{user}_attempt_2027-{time}_a.py": "q1 q2" for user, time in times.items()}


def gradescope(time):
    metadata = f"submission_1:\n  :submitters:\n  - :name: a\n  :created_at: {time}\n"
    return {"submission_metadata.yml": metadata, "submission_1/a.py": "q1 q2"}


def moodle(*students):
    """Return the files and the worksheet of participants with these names, statuses and times."""
    file = io.StringIO()
    header = "Identifier,Full name,Status,Grade,Last modified (submission),Last modified (grade)"
    csv.writer(file).writerow(header.split(","))
    files = {}
    for number, (name, status, time) in enumerate(students, 1):
        status = f"Submitted for grading{status}"
        csv.writer(file).writerow([f"Participant {number}", name, status, "", time, "-"])
        files[f"{name}_{number}_assignsubmission_file/a.py"] = "q1 q2"
    return files, "", file.getvalue()


def column(rows, title="total"):
    return [row[title] for row in rows.values()]


def test_each_day_or_part_of_one_costs_a_share_and_the_last_minute_is_whole(
    tmp_path, arguments, grade
):
    files = blackboard(
        a="03-01-23-59-59",
        b="03-02-00-00-00",
        c="03-02-23-59-59",
        d="03-03-02-30-00",
        e="04-01-12-00-00",
    )
    rows = grade(*arguments(files), *DUE, *PENALTY)
    assert column(rows) == ["20", "18", "18", "16", "0"]
    assert column(rows, "late") == ["no", "yes", "yes", "yes", "yes"]
    assert column(rows, "days_late") == ["0", "1", "1", "2", "31"]
    assert column(rows, "late_by")[:4] == ["", "1 minute", "1 day", "1 day 2 hours 31 minutes"]
    report = (tmp_path / "out/reports/d.txt").read_text("utf-8")
    assert "-20%, from 20 to 16: 1 day 2 hours 31 minutes late, at 10% for each day" in report

    rows = grade(*arguments(files), "--due", "2027-03-01 23:59:00", *PENALTY)
    assert column(rows) == ["18", "18", "16", "16", "0"]
    rows = grade(*arguments(files), *DUE)
    assert (column(rows), rows["d"]["days_late"]) == (["20"] * 5, "2")


@pytest.mark.parametrize(
    "due", ["2027-03-01T23:59", " 1 March 2027  23:59", "Mon, Mar 1, 2027 11:59 PM"]
)
@pytest.mark.slow
def test_other_spellings_of_the_due_date_mean_the_same(arguments, grade, due):
    files = blackboard(a="03-01-23-59-30", b="03-02-00-00-00")
    assert column(grade(*arguments(files), "--due", due, *PENALTY)) == ["20", "18"]


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--due", "next Friday"], "not a date and a time"),
        (["--due", "2027-03-01"], "not a date and a time"),
        (["--due", "2027-02-30 12:00"], "not a date and a time"),
        (["--due", "2027-03-01 23:59 EST"], "not a date and a time"),
        (["--due", "2027-03-01 23:59 -5"], "not a date and a time"),
        (["--due", "03/01/2027 23:59"], "either number could be the month"),
        (["--due", "2027-03-01 23:59 Mars/Olympus"], "knows no time zone"),
        (["--due", "2027-03-01 23:59 UTC"], "without a zone"),
        pytest.param(
            ["--due", "2027-11-07 01:30 America/New_York"], "clocks change", marks=needs_zones
        ),
        ([*DUE, "--late-penalty", "0.1"], "not a percentage"),
        ([*DUE, "--late-penalty", "110%"], "not a percentage"),
        (PENALTY, "needs --due"),
    ],
)
@pytest.mark.slow
def test_a_policy_that_would_need_a_guess_is_refused(arguments, refusal, flags, cause):
    assert cause in refusal(*arguments(blackboard(a="03-02-00-00-00")), *flags)


def test_an_unreadable_due_date_is_refused_before_anybody_is_graded(arguments, refusal):
    assert "--due" in refusal(*arguments(blackboard(a="03-02-00-00-00")), "--due", "soon")


@pytest.mark.parametrize(
    ("time", "due", "total"),
    [
        ("2027-03-02 04:59:59.9 Z", "2027-03-01 23:59 -05:00", "20"),
        ("2027-03-01 21:00:00.0 -08:00", "2027-03-01 23:59 -0500", "18"),
        ("2027-03-01 18:30:00.0 Z", "2027-03-01 11:59 pm +05:30", "18"),
        ("2027-03-01 23:59:00.0 Z", "2027-03-01 23:59 UTC", "20"),
        # The clocks go back on 7 November, so that day has 25 hours.
        pytest.param(
            "2027-11-08 04:30:00.0 Z", "2027-11-06 23:59 America/New_York", "18", marks=needs_zones
        ),
    ],
)
def test_gradescopes_times_are_compared_across_zones(arguments, grade, time, due, total):
    assert column(grade(*arguments(gradescope(time)), "--due", due, *PENALTY)) == [total]


def test_gradescopes_zone_is_not_taken_for_the_courses(arguments, refusal):
    assert "Put your zone" in refusal(*arguments(gradescope("2027-03-02 04:00:00 Z")), *DUE)


@pytest.mark.slow
def test_a_date_with_two_meanings_costs_only_what_both_would(arguments, grade, capsys):
    files = {"1-9 - a - 01-02-2027 1000/a.py": "q1 q2", "2-9 - b - 02-03-2027 1000/a.py": "q1 q2"}
    rows = grade(*arguments(files), *DUE, *PENALTY)
    assert (column(rows), column(rows, "days_late")) == (["20", "20"], ["0", ""])
    assert "without doubt, so no penalty is applied (1): b (2)" in capsys.readouterr().err


def test_the_latest_attempt_counts_and_an_earlier_one_on_time_is_pointed_out(
    arguments, grade, capsys
):
    files = {"hw_a_attempt_2027-03-01-10-00-00_a.py": "q1", **blackboard(a="03-02-10-00-00")}
    assert column(grade(*arguments(files), *DUE, *PENALTY)) == ["18"]
    assert "an earlier attempt that was on time (1): a" in capsys.readouterr().err


def test_an_extension_is_a_number_of_days_or_a_date(tmp_path, arguments, grade):
    files = blackboard(**dict.fromkeys("abcde", "03-03-23-59-30"))
    sheet = "a,extension,2,ill\nb,Extension,1 day,\nc,extension,2027-03-03 23:59,\n"
    sheet += "d,extension,3/3/2027 12:00,as a spreadsheet saves it"
    rows = grade(*arguments(files, sheet), *DUE, *PENALTY)
    assert column(rows) == ["20", "18", "20", "18", "16"]
    report = (tmp_path / "out/reports/b.txt").read_text("utf-8")
    assert "1 day late after an extension" in report


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("a,extension,,", "not a number of days"),
        ("a,extention,2027-03-03 23:59,", 'no question "extention"'),
        ("a,extension,-1,", "not a number of days"),
        ("a,extension,46449.99,", "not a number of days"),
        ("a,extension,1,5", "use a dot"),
        ("a,extension,2027-03-03,", "not a date and a time"),
        ("a,extension,3/4/2027 23:59,", "either number could be the month"),
        ("a,extension,2026-03-03 23:59,", "not later than --due"),
        ("a,extension,2027-03-03 23:59 UTC,", "--due has none"),
        ("a,extension,1,\na,days late,2,", "line 2 sets the lateness"),
    ],
)
@pytest.mark.slow
def test_an_unclear_extension_is_refused(arguments, refusal, rows, cause):
    assert cause in refusal(*arguments(blackboard(a="03-02-00-00-00"), rows), *DUE, *PENALTY)


def test_the_penalty_is_a_share_of_the_marks_after_appeals_and_spares_a_bonus(
    arguments, grade, capsys
):
    sheet = "a,,+1,bonus\na,q1,5,appeal\na,,-50%,copied"
    rows = grade(*arguments(blackboard(a="03-03-12-00-00"), sheet), *DUE, *PENALTY)
    assert column(rows) == ["4"]  # The questions give 10. Then 10 + 1 - 2 - 5.
    assert "both a late penalty and a deduction" in capsys.readouterr().err


def test_canvas_costs_nothing_until_the_instructor_gives_the_days(arguments, grade, capsys):
    names = "a_1_11", "b_LATE_2_12", "c_LATE_3_13", "d_LATE_4_14"
    files = {f"{name}_a.py": "q1 q2" for name in names}
    rows = grade(*arguments(files, "3,days late,2,\n4,extension,1,"), *DUE, *PENALTY)
    assert column(rows) == ["20", "20", "16", "20"]
    notices = capsys.readouterr().err
    assert "no penalty is applied (1): b (2)\n  If Canvas has a late policy" in notices
    assert notices.count("no penalty") == 1
    assert "whether they kept to their extension (1): d (4)" in notices


def test_a_new_due_date_is_not_judged_by_moodles_delay_from_the_old_one(arguments, grade, capsys):
    files, _, worksheet = moodle(("a", " - 1 day 2 hours late", "-"))
    words = arguments(files, "a,extension,2027-03-09 10:00,", worksheet)
    assert column(grade(*words, *DUE, *PENALTY)) == ["20"]
    assert "no penalty is applied (1): a (1)" in capsys.readouterr().err


def test_a_bonus_does_not_make_a_member_later_than_their_team(arguments, grade):
    worksheet = """Identifier,Full name,Status,Group,Grade
Participant 1,a,Submitted - Extension granted until: Friday,T,
Participant 2,b,Submitted - 2 days 3 hours late,T,
"""
    words = arguments({"T_7_assignsubmission_file/a.py": "q1 q2"}, "b,,+1,", worksheet)
    assert column(grade(*words, *PENALTY)) == ["21", "20"]


def test_moodles_own_lateness_is_used_and_due_makes_it_exact(arguments, grade, capsys):
    course = moodle(
        ("a", "", "Monday, 1 March 2027, 11:58 PM"),
        ("b", " - 5 mins 3 secs late - Graded", "Tuesday, 2 March 2027, 12:04 AM"),
        ("c", " - 1 day late", "Wednesday, 3 March 2027, 12:30 AM"),
        ("d", " - 1 day 2 hours late", "Wednesday, March 3, 2027, 2:00 AM"),
        ("e", " - Extension granted until: Friday, 5 March", "Thursday, 4 March 2027, 9:00 AM"),
        ("f", "", "Thursday, 4 March 2027, 9:00 AM"),
    )
    assert column(grade(*arguments(*course), *PENALTY)) == ["20", "18", "18", "16", "20", "20"]
    assert "up to 59 minutes (1): c (3)" in capsys.readouterr().err
    rows = grade(*arguments(*course), *DUE, *PENALTY)
    assert column(rows) == ["20", "18", "16", "16", "20", "14"]
    assert "does not confirm (1): f (6)" in capsys.readouterr().err


@pytest.mark.parametrize("time", ["Dienstag, 2. März 2027, 09:05", "mardi 2 mars 2027, 09:05"])
@pytest.mark.slow
def test_a_worksheet_in_another_language_gives_the_time(arguments, grade, time):
    worksheet = f'ID,Name,Stand,Note,Max,Abgabe,Zeit\nTeilnehmer/in1,a,Abgegeben,,20,"{time}",-'
    words = arguments({"a_1_assignsubmission_file/a.py": "q1 q2"}, worksheet=worksheet)
    assert column(grade(*words, "--column", "Note", *DUE, *PENALTY)) == ["18"]


@pytest.mark.slow
def test_with_no_times_nobody_is_charged_and_the_instructor_is_told(arguments, grade, capsys):
    rows = grade(*arguments({"a/a.py": "q1", "b/a.py": "q2"}), *DUE, *PENALTY)
    assert column(rows) == ["15", "5"]
    assert "no penalty is applied (2): a; b" in capsys.readouterr().err
