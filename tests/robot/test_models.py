from math import exp, pi
from random import Random
from statistics import correlation, fmean, stdev

import pytest

from ghostbusters.inference.robot_models import move_particles, weigh_particles
from ghostbusters.robot import Move, Pose, Sighting


def test_a_move_is_in_the_robots_own_frame_and_its_heading_wraps():
    north, west = Pose(1, 1, pi / 2), Pose(0, 0, pi)
    moved = move_particles([north, west], Move(2, 1, pi / 2, 0, 0), Random(0))
    assert moved == [pytest.approx((0, 3, pi)), pytest.approx((-2, -1, -pi / 2))]


def test_each_particle_and_coordinate_has_noise_of_its_own():
    moved = move_particles([Pose(0, 0, 0)] * 4000, Move(1, 0, 0, 0.1, 0.3), Random(0))
    xs, ys, headings = zip(*moved, strict=True)
    assert [fmean(xs), fmean(ys), fmean(headings)] == pytest.approx([1, 0, 0], abs=0.02)
    assert [stdev(xs), stdev(ys), stdev(headings)] == pytest.approx([0.1, 0.1, 0.3], rel=0.05)
    assert abs(correlation(xs, ys)) < 0.06


def test_the_range_is_a_depth_and_not_a_distance():
    at_45_degrees = Sighting((3, 3), 3, pi / 4, 0.5, 0.1)
    poses = [Pose(0, 0, 0), Pose(-1, -1, 0), Pose(0, 0, pi)]
    assert weigh_particles(poses, at_45_degrees) == pytest.approx([1, exp(-2), 0])


def test_bearings_are_compared_the_short_way_round():
    ahead = Sighting((-2, 0), 2, 0.1, 1, 0.1)
    poses = [Pose(0, 0, pi), Pose(0, 0, -pi)]
    assert weigh_particles(poses, ahead) == pytest.approx([exp(-0.5)] * 2)
