"""Grading a plain solution, with some of its text replaced."""

import sys
from dataclasses import replace

import pytest

from autograder.grader.in_place import grade_here
from autograder.grader.suite import Suite
from autograder.run.edition import Edition
from autograder.run.submission import Submission

PLAIN = """\
import math
import random
from math import atan2, cos, degrees, exp, pi, radians, sin

from ghostbusters.robot import Pose, wrap


def move_particles(particles, move, rng):
    moved = []
    p, h = move.position_noise, move.heading_noise
    for x, y, theta in particles:
        ex = rng.gauss(0, p)
        ey = rng.gauss(0, p)
        et = rng.gauss(0, h)
        c, s = cos(theta), sin(theta)
        x += move.forward * c - move.left * s + ex
        y += move.forward * s + move.left * c + ey
        theta = wrap(theta + move.turn + et)
        moved.append(Pose(x, y, theta))
    return moved


def weigh_particles(particles, sighting):
    weights = []
    sr, sb = sighting.range_noise, sighting.bearing_noise
    for one in particles:
        dx, dy = sighting.landmark[0] - one.x, sighting.landmark[1] - one.y
        depth = dx * cos(one.heading) + dy * sin(one.heading)
        angle = atan2(dy, dx) - one.heading
        r = sighting.range - depth
        b = wrap(sighting.bearing - angle)
        weight = exp(-0.5 * (r / sr) ** 2) * exp(-0.5 * (b / sb) ** 2)
        weights.append(weight)
    return weights
"""


def edited(*edits):
    text = PLAIN
    for old, new in zip(edits[::2], edits[1::2], strict=True):
        assert old in text, old
        text = text.replace(old, new)
    return text


@pytest.fixture(scope="session")
def robot_suite():
    return Suite.load().including("robot")


@pytest.fixture
def robot_source():
    return edited


@pytest.fixture
def robot_mark(robot_suite):
    def mark(name, *edits, seed=None, **setting):
        suite, files = robot_suite, {"robot_models.py": edited(*edits)}
        suite = replace(suite, settings={name: replace(suite.settings[name], **setting)})
        if seed is not None:
            suite = replace(suite, arenas=[replace(suite.arenas[0], seed=seed)])
        try:
            return grade_here(name, Edition(Submission(files, tuple(files))), suite)
        finally:
            sys.modules.pop("robot_models", None)

    return mark
