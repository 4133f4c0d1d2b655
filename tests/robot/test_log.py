import re
import zipfile
from math import pi

import pytest

from ghostbusters import InputError
from ghostbusters.robot.dataset import DataSet
from ghostbusters.robot.log import read_log
from ghostbusters.robot.truth import Truth

CLEAN = (
    {6: (4, 0), 7: (4, 1)},
    [(100, 0.1, 0), (101, 0.1, 0), (102, 0, -0.2)],
    [(100.5, (4, 0), 4.16, 0), (100.5, (4, 1), 4.16, 0.245), (102, (4, 0), 4, 0)],
    {"robots": 1, "unknown": 1, "impossible": 1},
)
SPELLINGS = {
    "clean": str.encode,
    "windows": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "old mac": lambda text: text.replace("\n", "\r").encode(),
    "utf-16": lambda text: text.encode("utf-16"),
    "legacy comment": lambda text: f"# mesuré\n{text}\x1a".encode("cp1252"),
    "blank rows": lambda text: text.replace("\n", "\n \t\n\n").rstrip().encode(),
    "comments": lambda text: text.replace("\n", " # a note\n").encode(),
    "reversed": lambda text: "\n".join(reversed(text.splitlines())).encode(),
    "commas": lambda text: re.sub(r"[ \t]+", ",", text).encode(),
    "semicolons": lambda text: (re.sub(r"[ \t]+", "; ", text) + ";;;\n").encode(),
    "quotes": lambda text: re.sub(r"-?[\d.]+", r'"\g<0>"', text).encode(),
    "typeset": lambda text: text.replace("-", "−").replace(" ", "\xa0").encode(),
}


def content(path, robot=1):
    log = read_log(DataSet(path), robot)
    return log.landmarks, list(log.odometry), log.measurements, log.skipped


def write_zip(path, files):
    with zipfile.ZipFile(path, "w") as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return path


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_a_files_spelling_changes_nothing(tiny, tables, spelling):
    for name, text in tables.items():
        (tiny / name).write_bytes(SPELLINGS[spelling](text))
    assert content(tiny) == CLEAN


@pytest.mark.parametrize("wrapping", ["", "Set 6/", "a/b/", "a\\"])
def test_a_zips_folders_and_extra_files_change_nothing(tmp_path, tables, wrapping):
    files = {wrapping + name.upper(): text for name, text in tables.items()}
    extras = "__MACOSX/._Barcodes.dat", "notes.dat", f"{wrapping}old/Barcodes.dat"
    assert content(write_zip(tmp_path / "set.zip", files | dict.fromkeys(extras, "x"))) == CLEAN


def one_robot_copy(tables, prefix):
    """Return the tables under the names that a course gives them."""
    return {prefix + name.removeprefix("Robot1_"): text for name, text in tables.items()}


@pytest.mark.parametrize("prefix", ["", "ds1_", "course/ds0/ds0_"])
@pytest.mark.parametrize("robot", [1, 3])
def test_a_copy_with_one_robot_is_read_with_its_truth(tmp_path, tables, prefix, robot):
    path = write_zip(tmp_path / "copy.zip", one_robot_copy(tables, prefix))
    assert content(path, robot) == CLEAN
    assert Truth(DataSet(path), robot).at(100) == (0, 0, 3)


def test_one_of_two_logs_in_a_folder_is_chosen_by_naming_its_table(tmp_path, tables):
    other_log = dict.fromkeys(one_robot_copy(tables, "ds0_"), "not this one")
    for name, text in (one_robot_copy(tables, "ds1_") | other_log).items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    with pytest.raises(InputError, match=r"here: ds0_Odometry\.dat, ds1_Odometry\.dat\. Name one"):
        content(tmp_path)
    assert content(tmp_path / "ds1_Odometry.dat") == CLEAN

    (tmp_path / "ds1_Barcodes.dat").rename(tmp_path / "Barcodes.dat")
    assert content(tmp_path / "ds1_Odometry.dat") == CLEAN
    (tmp_path / "ds1_Measurement.dat").unlink()
    with pytest.raises(InputError, match=r"ds1_Measurement\.dat: this file is missing"):
        content(tmp_path / "ds1_Odometry.dat")


def test_stray_copies_of_a_table_are_not_taken_for_another_robot_or_log(tiny):
    for name in "Odometry.dat", "old_Robot1_Odometry.dat", "Copy of Barcodes.dat":
        (tiny / name).write_text("not this one", encoding="utf-8")
    assert content(tiny) == CLEAN
    with pytest.raises(InputError, match="a robot that is here: 1"):
        content(tiny, robot=2)


def test_a_wrapping_folder_will_do_unless_it_holds_two_sets(tiny):
    assert content(tiny.parent) == CLEAN
    (tiny.parent / "other").mkdir()
    (tiny.parent / "other" / "Barcodes.dat").touch()
    with pytest.raises(InputError, match="several data sets here: other, tiny"):
        content(tiny.parent)


@pytest.mark.parametrize(
    ("name", "row", "complaint"),
    [
        ("Robot1_Odometry.dat", "103 0.1", "line 5: this row has 2 fields and needs 3"),
        ("Robot1_Odometry.dat", "103 0.1 0 0", "line 5: this row has 4 fields"),
        ("Robot1_Odometry.dat", "103 fast 0", "line 5: the forward speed is 'fast'"),
        ("Robot1_Odometry.dat", "103 0,1 0", "line 5: .*Write numbers like 1234.5"),
        ("Robot1_Odometry.dat", "103;0,1;0", "line 5: .*Write numbers like 1234.5"),
        ("Robot1_Odometry.dat", "103 0,1", "line 5: this row has 2 fields"),
        ("Robot1_Odometry.dat", "103,,0.1,0", "line 5: this row has 4 fields"),
        ("Robot1_Odometry.dat", "103 1e300 0", "line 5: .*too large"),
        ("Robot1_Measurement.dat", "103 63 nan 0", "line 7: the range is 'nan'"),
        ("Robot1_Measurement.dat", "inf 63 1 0", "line 7: the time is 'inf'"),
        ("Barcodes.dat", "8 63", "line 6: barcode 63 is on subject 6"),
        ("Barcodes.dat", "8.5 64", "line 6: the subject is 8.5"),
        ("Landmark_Groundtruth.dat", "6 0 0 0 0", "line 3: landmark 6 has another place"),
    ],
)
def test_a_bad_row_is_refused_with_its_file_and_line(tiny, tables, name, row, complaint):
    (tiny / name).write_text(tables[name] + row, encoding="utf-8", newline="\r\n")
    with pytest.raises(InputError, match=f"{re.escape(str(tiny / name))}, {complaint}"):
        content(tiny)


@pytest.mark.parametrize(
    "name",
    ["Barcodes.dat", "Landmark_Groundtruth.dat", "Robot1_Odometry.dat", "Robot1_Measurement.dat"],
)
def test_a_missing_or_empty_file_is_named(tiny, name):
    (tiny / name).write_text("# nothing\n", encoding="utf-8")
    with pytest.raises(InputError, match=name):
        content(tiny)
    (tiny / name).unlink()
    with pytest.raises(InputError, match=f"{name}: this file is missing"):
        content(tiny)


def test_what_is_no_data_set_is_refused(tiny, tmp_path, tables):
    whole = write_zip(tmp_path / "whole.zip", tables).read_bytes()
    (tmp_path / "cut.zip").write_bytes(whole[:-40])
    (tmp_path / "damaged.zip").write_bytes(whole.replace(b"6 63", b"6 64"))
    for path, complaint in {
        tmp_path / "nowhere": "no such file or folder",
        tiny / "Robot1_Odometry.dat": "neither a folder nor a whole zip",
        tmp_path / "cut.zip": "neither a folder nor a whole zip",
        tmp_path / "damaged.zip": "Barcodes.dat: this cannot be unpacked",
        write_zip(tmp_path / "empty.zip", {}): "no Barcodes.dat here",
    }.items():
        with pytest.raises(InputError, match=complaint):
            content(path)
    with pytest.raises(InputError, match=r"Robot2_Odometry\.dat.*a robot that is here: 1"):
        content(tiny, robot=2)


def test_the_truth_is_interpolated_but_not_across_a_gap(tiny):
    truth = Truth(DataSet(tiny), 1)
    assert truth.at(100) == (0, 0, 3)
    assert truth.at(100.25) == pytest.approx((0.25, 0.5, 3 + (2 * pi - 6) / 4))
    assert [truth.at(time) for time in (99, 103, 106)] == [None] * 3
    assert not Truth(DataSet(tiny), 2)
