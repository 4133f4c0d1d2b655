import json
from itertools import pairwise
from math import pi, radians
from random import Random
from statistics import fmean, median

import pytest

from ghostbusters.cli.main import main
from ghostbusters.lab import clockwise, corridor, landmarks
from ghostbusters.lab.localization import Localizer, Pose, all_ranges, in_robot_frame, mean_pose
from tests.support import Terminal, needs_posix

NAMES = ["weather", "clockwise", "corridor", "landmarks"]


def last_fixes(seeds, **settings):
    return [list(landmarks.run(60, Random(seed), **settings))[-1] for seed in range(seeds)]


def test_weather_prints_the_arithmetic_for_the_users_evidence(capsys):
    assert main(["lab", "weather", "umbrella,", "n"]) == 0
    output = capsys.readouterr().out
    assert "0.4500 / 0.5500 = 0.8182" in output
    assert "0.7 * 0.8182 + 0.3 * 0.1818 = 0.6273" in output
    assert "Day 2: none" in output


def test_the_clockwise_ghost_goes_round_its_ring():
    walk = [(2, 2)]
    for _ in range(4):
        walk.append(clockwise.clockwise_of(walk[-1]))
    assert walk == [(2, 2), (2, 3), (3, 3), (3, 2), (2, 2)]
    assert sorted(map(clockwise.clockwise_of, clockwise.SQUARES)) == clockwise.SQUARES
    assert clockwise.move((0, 5), None) == {(1, 5): 0.5, (0, 5): 0.25, (0, 4): 0.25}
    assert clockwise.colour((1, 1), (1, 1))["red"] == 0.9


def test_the_clockwise_belief_blurs_with_time_and_sharpens_with_evidence():
    change = {"elapse": [], "observe": []}
    for before, after in pairwise(clockwise.run(100, Random(1))):
        change[after.phase].append(after.entropy - before.entropy)
    assert fmean(change["observe"]) < -0.3 < 0.3 < fmean(change["elapse"])


@pytest.mark.parametrize("seed", range(5))
def test_the_corridors_look_alike_until_the_corner(seed):
    updates = list(corridor.run(60, Random(seed)))
    for row in 1, 5:
        assert sum(p for (_, y), p in updates[7].belief.items() if y == row) > 0.3
    assert fmean(update.belief[update.truth] for update in updates[35:]) > 0.5


@pytest.mark.parametrize("kidnap", [False, True])
@pytest.mark.slow
def test_the_median_position_error_is_under_a_half(kidnap):
    assert median(fix.position_error for fix in last_fixes(20, kidnap=kidnap)) < 0.5


@pytest.mark.slow
def test_only_motion_in_the_robots_frame_reveals_the_heading():
    robot, world = (last_fixes(9, motion=motion, particles=300) for motion in ("robot", "world"))
    assert median(f.heading_error for f in robot) < 0.4 < median(f.heading_error for f in world)


def test_a_short_drive_finds_the_robot():
    *_, fix = landmarks.run(20, Random(1), particles=300)
    assert fix.position_error < 1


def test_the_nearest_range_leaves_a_mode_at_each_landmark():
    fixes = list(landmarks.run(3, Random(0), sensor="nearest", motion="world"))
    assert fixes[-1].modes == 3


def test_headings_average_round_the_circle():
    poses = [Pose(0, 0, radians(179)), Pose(4, 0, radians(-179))]
    assert abs(mean_pose(poses, [1, 1]).heading) == pytest.approx(pi)
    assert mean_pose(poses, [1, 3]).x == 3


def test_weights_survive_a_reading_that_fits_nothing():
    localizer = Localizer(50, in_robot_frame, all_ranges, Random(1))
    localizer.observe([1e6, 1e6, 1e6])
    assert len(localizer.particles) == 50
    assert 0 <= localizer.estimate.x <= 10


@pytest.mark.parametrize("name", NAMES)
def test_a_seed_repeats_the_json_and_a_plot_is_written(name, capsys, tmp_path):
    command = ["lab", name, "--steps", "6", "--seed", "4", "--json"]
    assert main(command) == main([*command, "--plot", str(tmp_path / "p.png")]) == 0
    first, second = map(json.loads, capsys.readouterr().out.splitlines())
    assert first == second
    assert ("position_error" in first) == (name == "landmarks")
    assert (tmp_path / "p.png").read_bytes().startswith(b"\x89PNG")


@needs_posix
@pytest.mark.parametrize("name", NAMES[1:])
def test_a_terminal_sees_each_step(name):
    with Terminal("lab", name, "--steps", 3, "-t", 0) as terminal:
        output = terminal.finish()
    assert all(f"\x1b[1;1Hstep  {step}" in output for step in range(3))


@pytest.mark.parametrize(
    ("flags", "cause"), [("wether", "Did you mean weather"), ("weather umbrela", "umbrella")]
)
def test_a_misspelling_gets_a_suggestion(flags, cause, capsys):
    assert main(["lab", *flags.split()]) == 2
    assert cause in capsys.readouterr().err
