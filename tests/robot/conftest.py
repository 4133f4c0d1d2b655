from random import Random

import pytest

from ghostbusters.robot import simulator

TABLES = {
    "Barcodes.dat": "# subject, barcode\n1 5\n2 14\n6 63\n7 81\n",
    "Landmark_Groundtruth.dat": "6 \t 4.0 \t 0.0 \t 0.0001 \t 0.0001\n7 4.0 1.0 0.0001 0.0001\n",
    "Robot1_Odometry.dat": "# time, speeds\n100.0 0.1 0.0\n101.0 0.1 0.0\n102.0 0.0 -0.2\n",
    "Robot1_Measurement.dat": (
        "100.5 63 4.16 0.0\n100.5 81 4.16 0.245\n100.7 14 2.0 0.1\n"
        "101.0 99 2.0 0.1\n101.2 63 -1 0.1\n102.0 63 4.0 0.0\n"
    ),
    "Robot1_Groundtruth.dat": "100.0 0 0 3.0\n101.0 1 2 -3.0\n105.0 1 2 0\n",
}


@pytest.fixture
def tables():
    """The text of a tiny data set, by file name."""
    return dict(TABLES)


@pytest.fixture
def tiny(tmp_path):
    """That data set in a folder."""
    (folder := tmp_path / "tiny").mkdir()
    for name, text in TABLES.items():
        (folder / name).write_text(text, encoding="utf-8")
    return folder


@pytest.fixture(scope="session")
def simulated(tmp_path_factory):
    """The folder of a drive with a blind stretch and a kidnapping."""
    folder = tmp_path_factory.mktemp("simulated")
    simulator.write_data_set(folder, 1, Random(1), seconds=190)
    return folder
