"""Measures the robot's filter on real logs, and prints the figures of docs/robot.md."""

import argparse
import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from importlib.util import find_spec
from math import inf
from pathlib import Path
from random import Random
from statistics import fmean, median
from tempfile import TemporaryDirectory
from typing import Any

from benchmarks import robot_constants
from benchmarks.robot_peers import dead_reckoning, kalman, weigh_by_distance
from benchmarks.tables import figure, header, row
from ghostbusters.cli.shell import one_of
from ghostbusters.inference.robot_models import move_particles, weigh_particles
from ghostbusters.robot import Pose
from ghostbusters.robot.calibration import RANGE_SCALE
from ghostbusters.robot.dataset import DataSet
from ghostbusters.robot.localizer import PARTICLES, PoseEstimate, localize
from ghostbusters.robot.log import ROBOTS, Log, read_log
from ghostbusters.robot.model_pair import Models
from ghostbusters.robot.pose import distance_between
from ghostbusters.robot.score import Score, Summary
from ghostbusters.robot.steps import LogStep, steps_of
from ghostbusters.robot.truth import Truth

ROOT = Path(__file__).resolve().parent.parent
DATA_SET = ROOT.parent / "shared" / "data" / "MRCLAM_Dataset6.zip"
SEEDS = 2
FOUND = 0.3
"""A kidnapped robot counts as found when the error is below this many metres."""
DISTANCE_SCALE = 1.01
"""The range divided by the true distance, so that the wrong model has its own best scale too."""

Filter = Callable[[Iterable[LogStep], Pose], Iterable[Any]]


def accuracy(path: Path) -> Iterator[str]:
    """The median error of each filter on each robot. The time leaves out reading the files."""
    robots = _robots(path)
    names = (f"robot {number}" for number in ROBOTS)
    yield header("filter", "start", "range as", *names, "mean", "coverage", "CPU s")
    rows: list[tuple[str, str, str, list[Filter]]] = [
        ("dead reckoning", "told", "", [dead_reckoning])
    ]
    for meaning, weigh in ("distance", weigh_by_distance), ("depth", weigh_particles):
        if find_spec("filterpy"):
            rows.append(("Kalman", "told", meaning, [partial(kalman, depth=meaning == "depth")]))
        ours = [
            partial(_particle_filter, Models(move_particles, weigh), seed) for seed in range(SEEDS)
        ]
        rows.append((f"{PARTICLES} particles", "unknown", meaning, ours))
    for name, start, meaning, filters in rows:
        scale = DISTANCE_SCALE if meaning == "distance" else RANGE_SCALE
        began = time.process_time()
        runs = [[_scored(follow, *robot, scale) for follow in filters] for robot in robots]
        seconds = (time.process_time() - began) / len(filters) / len(robots)
        errors = [fmean(run.median_error for run in robot_runs) for robot_runs in runs]
        mean_coverage = fmean(run.coverage for robot_runs in runs for run in robot_runs)
        coverage = f"{mean_coverage:.0%}" if meaning else ""
        metres = (f"{error:.3f}" for error in [*errors, fmean(errors)])
        yield row(name, start, meaning, *metres, coverage, figure(seconds))
    if not find_spec("filterpy"):
        yield "\nThe Kalman filters need filterpy, which is in the `bench` extra."


def recovery(path: Path) -> Iterator[str]:
    """Kidnappings on real logs: a minute is followed, and then two minutes are cut out."""
    models = Models(move_particles, weigh_particles)
    waits = []
    for log, truth in _robots(path):
        steps = list(steps_of(log))
        for cut in range(120, int(steps[-1].time - log.start) - 240, 60):
            before = [step for step in steps if cut - 60 < step.time - log.start < cut]
            after = [step for step in steps if step.time - log.start > cut + 120]
            if any(step.sightings for step in before):
                run = localize(before + after, models, Random(cut))
                later = (estimate for estimate in run if estimate.step.time >= after[0].time)
                waits.append(_frames_until_found(later, truth))
    yield header("kidnappings", "median", "9 in 10", "most")
    yield row(len(waits), median(waits), sorted(waits)[len(waits) * 9 // 10], max(waits))
    yield f"\nEach is a count of camera frames with a landmark, until the error is below {FOUND} m."


def constants(path: Path) -> Iterator[str]:
    """What each robot's wheels and camera really do."""
    yield header("robot", *robot_constants.TITLES)
    for number, robot in zip(ROBOTS, _robots(path), strict=True):
        yield row(number, *(f"{value:.3f}" for value in robot_constants.measure(*robot)))


def scaling(path: Path) -> Iterator[str]:
    """The whole command on robot 1, with its page, as the log and the cloud grow."""
    yield header("log", "particles", "CPU s", "peak MB", "page MB")
    for copies, particles in (1, PARTICLES), (10, PARTICLES), (1, 10 * PARTICLES):
        with TemporaryDirectory() as name:
            folder, page = Path(name), Path(name, "run.html")
            _repeat(DataSet(path), copies, folder)
            flags = [name, "--particles", str(particles), "--seed", "0", "--html", str(page)]
            command = [sys.executable, "-m", "ghostbusters", "lab", "robot", "-q", *flags]
            child = subprocess.Popen(command, cwd=ROOT, stdout=subprocess.DEVNULL)
            usage = os.wait4(child.pid, 0)[2]
            peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
            costs = usage.ru_utime + usage.ru_stime, peak / 1e6, page.stat().st_size / 1e6
        yield row(f"× {copies}", f"{particles:,}", *map(figure, costs))


# A child's peak memory counts what its parent held, so `scaling` runs before any log is read.
PARTS = {"scaling": scaling, "accuracy": accuracy, "recovery": recovery, "constants": constants}


def run(path: Path = DATA_SET, parts: Iterable[str] = PARTS) -> Iterator[str]:
    """Yield the lines of the tables, for a data set that has its ground truth."""
    if not path.exists():
        yield f"{path} is absent. Name a data set: python -m benchmarks.robot PATH"
        return
    for name in filter(set(parts).__contains__, PARTS):
        yield f"{PARTS[name].__doc__}\n"
        yield from PARTS[name](path)
        yield ""


def _robots(path: Path) -> list[tuple[Log, Truth]]:
    data = DataSet(path)
    robots = [(read_log(data, number), Truth(data, number)) for number in ROBOTS]
    if not all(truth for _, truth in robots):
        raise SystemExit(f"{path}: the benchmark needs every robot's ground truth.")
    return robots


def _particle_filter(
    models: Models, seed: int, steps: Iterable[LogStep], start: Pose
) -> Iterable[Any]:
    return localize(steps, models, Random(f"{seed}/filter"))


def _scored(follow: Filter, log: Log, truth: Truth, scale: float) -> Summary:
    """Return the summary of one filter's run, with the camera's ranges divided by `scale`."""

    def rescaled(step: LogStep) -> LogStep:
        sightings = [
            sighting._replace(range=sighting.range * RANGE_SCALE / scale)
            for sighting in step.sightings
        ]
        return step._replace(sightings=sightings)

    start = next(filter(None, (truth.at(raw.time) for raw in log.measurements)))
    score = Score(log, truth)
    for estimate in follow(map(rescaled, steps_of(log)), start):
        score.add(estimate)
    return score.summary()


def _frames_until_found(run: Iterable[PoseEstimate], truth: Truth) -> float:
    """Return the number of frames with a sighting that pass until the robot is found."""
    frames = (estimate for estimate in run if estimate.step.sightings)
    for count, estimate in enumerate(frames, start=1):
        true_pose = truth.at(estimate.step.time)
        if true_pose and distance_between(true_pose, estimate.pose) < FOUND:
            return count
    return inf


def _repeat(data: DataSet, copies: int, folder: Path) -> None:
    """Write robot 1's log `copies` times in a row. At each join, the robot is kidnapped."""
    times = [numbers[0] for _, numbers in data.rows("Robot1_Groundtruth.dat", "txyh")]
    length = round(max(times) - min(times)) + 1
    widths = {"Barcodes": 2, "Landmark_Groundtruth": 5}
    widths |= {"Robot1_Odometry": 3, "Robot1_Measurement": 4, "Robot1_Groundtruth": 4}
    for table, width in widths.items():
        with (folder / f"{table}.dat").open("w", encoding="utf-8") as file:
            for copy in range(copies if table.startswith("Robot") else 1):
                for _, (first, *rest) in data.rows(f"{table}.dat", ["field"] * width):
                    print(round(first + copy * length, 3), *rest, file=file)


if __name__ == "__main__":
    parser = argparse.ArgumentParser("python -m benchmarks.robot", description=__doc__)
    parser.add_argument("path", type=Path, nargs="?", default=DATA_SET, help="a data set")
    parser.add_argument("--only", type=one_of(PARTS), nargs="+", help=", ".join(PARTS))
    options = parser.parse_args()
    for line in run(options.path, options.only or PARTS):
        print(line, flush=True)
