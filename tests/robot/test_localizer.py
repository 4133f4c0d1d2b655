import weakref
from math import atan2, cos, dist, pi, sin, sqrt
from random import Random
from statistics import fmean, median

import pytest

from ghostbusters.inference.robot_models import move_particles, weigh_particles
from ghostbusters.robot import Move, Pose, Sighting, calibration, frames
from ghostbusters.robot.dataset import DataSet
from ghostbusters.robot.localizer import RING_FACTOR, Cloud, PoseEstimate, localize
from ghostbusters.robot.log import read_log
from ghostbusters.robot.model_pair import Models
from ghostbusters.robot.pose import Region, mean_pose
from ghostbusters.robot.score import Score
from ghostbusters.robot.simulator import BLIND, KIDNAP
from ghostbusters.robot.steps import LogStep, steps_of
from ghostbusters.robot.truth import Truth
from tests.support import DATA, needs_data

MODELS = Models(move_particles, weigh_particles)
STANDING = Move(0, 0, 0, 0.01, 0.01)


def read(path, robot=1):
    data = DataSet(path)
    return read_log(data, robot), Truth(data, robot)


def seen(landmark, at=None):
    """A sighting by a robot at the origin that faces east, of something at `at`."""
    x, y = at or landmark
    return Sighting(landmark, x, atan2(y, x), 0.1, 0.03)


@pytest.fixture(scope="module")
def drive(simulated):
    log, truth = read(simulated)
    return log, truth, list(localize(steps_of(log), MODELS, Random(0)))


def errors(drive, start, end):
    _, truth, estimates = drive
    chosen = [estimate for estimate in estimates if start < estimate.step.time < end]
    return [dist(estimate.pose[:2], truth.at(estimate.step.time)[:2]) for estimate in chosen]


def test_it_finds_the_robot_from_an_unknown_start(drive):
    assert max(errors(drive, 20, BLIND[0])) < 0.2
    assert median(errors(drive, 20, BLIND[0])) < 0.06


def test_its_doubt_grows_while_it_is_blind_and_shrinks_after(drive):
    def reach(time):
        return next(estimate for estimate in drive[2] if estimate.step.time >= time).region.axes()[
            0
        ]

    assert reach(BLIND[1] - 1) > 2 * max(reach(BLIND[0]), reach(BLIND[1] + 10))
    assert max(errors(drive, BLIND[1] + 10, KIDNAP)) < 0.2


def test_a_ring_shrinks_to_the_number_of_particles_asked_for(drive):
    assert {
        len(estimate.particles) for estimate in drive[2] if 40 < estimate.step.time < KIDNAP
    } == {200}


def test_it_recovers_from_a_kidnapping(drive):
    [recovery] = [estimate.step.time for estimate in drive[2] if estimate.recovered]
    assert KIDNAP < recovery < KIDNAP + 5
    assert median(errors(drive, KIDNAP + 10, KIDNAP + 30)) < 0.1


def test_a_barcode_that_is_misread_for_a_long_time_does_not_move_it():
    good = [seen((3, 1)), seen((2, -1)), seen((5, 0))]
    views = [good] * 30 + [[seen((-4, 6), at=(3, 1))]] * 40 + [good] * 5
    steps = [LogStep(time, STANDING, view) for time, view in enumerate(views)]
    late = list(localize(steps, MODELS, Random(0)))[30:]
    assert max(dist(estimate.pose[:2], (0, 0)) for estimate in late) < 0.15
    assert sum(estimate.misfits for estimate in late) == 40


def test_a_new_cloud_is_a_ring_that_explains_its_sighting():
    sighting = Sighting((1, 2), 3 * cos(0.5), 0.5, 1e-9, 1e-9)
    cloud = Cloud(sighting, 40, MODELS, Random(0))
    assert [dist(pose[:2], (1, 2)) for pose in cloud.particles] == pytest.approx(
        [3] * 40 * RING_FACTOR
    )
    assert mean_pose(cloud.particles, cloud.weights)[:2] == pytest.approx((1, 2))
    lenient = sighting._replace(range_noise=0.01, bearing_noise=0.01)
    assert min(weigh_particles(cloud.particles, lenient)) > 0.999


def test_steady_orders_drive_an_arc_of_a_circle(tiny):
    orders = (f"{k / 100} {0.2 + calibration.SLOWING * 0.5} 0.5\n" for k in range(900))
    (tiny / "Robot1_Odometry.dat").write_text("".join(orders), encoding="utf-8")
    (tiny / "Robot1_Measurement.dat").write_text(
        "1 63 1 0\n1.8 63 1 0\n5.5 63 1 0\n", encoding="utf-8"
    )
    steps = list(steps_of(read(tiny)[0]))
    assert steps[1].move[:3] == pytest.approx((0.4 * sin(0.4), 0.4 * (1 - cos(0.4)), 0.4), 1e-4)
    assert [len(step.sightings) for step in steps] == [1, 1, 0, 0, 0, 1]
    assert sum(step.move.turn for step in steps) == pytest.approx(0.5 * 4.5)


def test_a_robot_turns_no_faster_than_it_can_and_never_backs_up_for_turning():
    assert calibration.actual_speeds(0, -5) == (0, -calibration.FASTEST_TURN)
    assert calibration.actual_speeds(-0.1, 0) == (-0.1, 0)


def test_the_region_holds_95_percent_of_a_slanted_gaussian():
    rng = Random(0)
    draws = [(rng.gauss(0, 2), rng.gauss(0, 0.5)) for _ in range(5000)]
    poses = [Pose(7 + (a - b) / sqrt(2), (a + b) / sqrt(2), 0) for a, b in draws]
    weights = [1 / 5000] * 5000
    region = Region.of(poses, weights, mean_pose(poses, weights))
    assert fmean(map(region.holds, poses)) == pytest.approx(0.95, abs=0.01)
    assert region.axes() == pytest.approx((2 * 2.448, 0.5 * 2.448, pi / 4), rel=0.04)


def test_only_sightings_after_the_first_minute_are_scored(tiny):
    (tiny / "Robot1_Groundtruth.dat").write_text(
        "".join(f"{t} 0 0 0\n" for t in range(100, 200)), encoding="utf-8"
    )
    score = Score(*read(tiny))
    for time, x, looks in (150, 9, 1), (161, 0.1, 1), (162, 9, 0), (163, 0.2, 1), (164, 5, 1):
        square = [Pose(x + dx, dy, 0.5) for dx in (-1, 1) for dy in (-1, 1)]
        score.add(
            PoseEstimate(
                LogStep(time, STANDING, [seen((1, 0))] * looks), square, [0.25] * 4, 0, False
            )
        )
    summary = score.summary()
    figures = summary.scored, summary.median_error, summary.median_heading_error, summary.coverage
    assert figures == pytest.approx((3, 0.2, 0.5, 2 / 3))


def test_no_earlier_estimate_is_kept_and_frames_are_bounded(drive, monkeypatch):
    log, truth, _ = drive
    monkeypatch.setattr(frames, "MOST_FRAMES", 20)
    kept, score = frames.RunFrames(log, truth), Score(log, truth)
    run, references = localize(steps_of(log), MODELS, Random(0), 10), []
    for estimate in run:
        kept.add(estimate)
        score.add(estimate)
        references.append(weakref.ref(estimate))
    assert sum(reference() is not None for reference in references) == 1
    assert 20 <= len(kept.kept) <= 22


@pytest.mark.slow
@needs_data
def test_a_real_robot_is_found_as_well_as_by_a_kalman_filter_that_is_told_the_start():
    log, truth = read(DATA / "MRCLAM_Dataset6.zip")
    assert (len(log.measurements), log.skipped["robots"], log.skipped["unknown"]) == (1534, 407, 1)
    score = Score(log, truth)
    for estimate in localize(steps_of(log), MODELS, Random(0)):
        score.add(estimate)
    assert score.summary().median_error < 0.059
    assert score.summary().coverage > 0.9
