"""The command `lab robot`, which localizes a real robot from its log.

Only this command uses `ghostbusters.robot`, so a handout can leave both out.
"""

import json
import random
import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from pathlib import Path
from tempfile import TemporaryDirectory

from ghostbusters.answers import ROBOT_MODULES, in_handout
from ghostbusters.cli import options as flags
from ghostbusters.cli.players import StudentCode
from ghostbusters.cli.shell import Parser, check_distinct, note, output_file, whole_number
from ghostbusters.display.plotting import check_plottable
from ghostbusters.display.robot import TRACK_HEADER, plot_robot, robot_page, summary_rows, track_row
from ghostbusters.display.screen import Progress
from ghostbusters.errors import InputError
from ghostbusters.files import printable, write_atomically
from ghostbusters.robot import simulator
from ghostbusters.robot.dataset import DataSet
from ghostbusters.robot.frames import RunFrames
from ghostbusters.robot.localizer import PARTICLES, localize
from ghostbusters.robot.log import ROBOTS, Log, read_log
from ghostbusters.robot.model_pair import Models, checked
from ghostbusters.robot.score import Score, Summary
from ghostbusters.robot.steps import steps_of
from ghostbusters.robot.truth import Truth

_DATA_SETS_URL = "http://asrl.utias.utoronto.ca/datasets/mrclam/"


def summary(name: str) -> str:
    """Return one line that describes the example."""
    return "A real robot logged its wheels and its camera. Where was it?"


def run(name: str, argv: list[str]) -> int:
    """Follow one robot through its log, and return the exit status."""
    options = _parser(name).parse_intermixed_args(argv)
    _check_outputs(options)
    log, truth = _read_or_simulate(options)
    score = Score(log, truth)
    frames = RunFrames(log, truth)
    track = [TRACK_HEADER]
    camera_frames = len({measurement.time for measurement in log.measurements})
    random.seed(options.seed)  # A student's code may draw from the `random` module.
    rng = random.Random(f"{options.seed}/filter")
    with (
        # What a student's code prints must not get into the JSON.
        redirect_stdout(sys.stderr if options.json else sys.stdout),
        _guarded_models(options.student_code, options.particles) as models,
        Progress(camera_frames, "camera frames", options.quiet) as progress,
    ):
        for estimate in localize(steps_of(log), models, rng, options.particles):
            if options.html or options.plot:
                frames.add(estimate)
            if estimate.step.sightings:
                score.add(estimate)
                if options.track:
                    track.append(track_row(estimate))
                progress.advance()
    if options.track:
        write_atomically(options.track, "".join(track))
    _report(options, score.summary(), frames)
    return 0


def _check_outputs(options: Namespace) -> None:
    """Raise `InputError` if an output cannot be written, or would overwrite an input."""
    student_code = Path(options.student_code) if options.student_code else None
    for source in options.path, student_code:
        check_distinct(source, options.track, options.html, options.plot)
    for output in options.track, options.html:
        if output and output.suffix.lower() == ".dat" and output.exists():
            raise InputError(f"{output}: this may be a data set's table. Write to another file.")
    if options.plot:
        check_plottable(options.plot)


def _read_or_simulate(options: Namespace) -> tuple[Log, Truth]:
    """Return the log and the ground truth at the given path, or simulated ones if there is none."""
    if options.path:
        return _read(options.path, options.robot)
    note(f"note: with no PATH, this log is simulated. Real logs are at {_DATA_SETS_URL}")
    with TemporaryDirectory() as folder:
        simulator.write_data_set(Path(folder), options.robot, random.Random(options.seed))
        return _read(Path(folder), options.robot)


def _read(path: Path, robot: int) -> tuple[Log, Truth]:
    data_set = DataSet(path)
    return read_log(data_set, robot), Truth(data_set, robot)


@contextmanager
def _guarded_models(student_code: str | None, particles: int) -> Iterator[Models]:
    """Provide the motion and sensor models. An error in a student's model raises `InputError`."""
    code = StudentCode(student_code)
    with code.guarded(particles=2 * particles):  # To recover, the localizer keeps a second cloud.
        models = Models(*(code.load(name, may_borrow=ROBOT_MODULES) for name in ROBOT_MODULES))
        # Checking every result takes time, so the reference models are trusted.
        yield checked(models) if student_code or in_handout() else models


def _report(options: Namespace, results: Summary, frames: RunFrames) -> None:
    """Write the page and the plot, if they were asked for, and then print the results."""
    source = options.path.resolve().name if options.path else "a simulated log"
    title = f"Robot {options.robot} of {source}"
    settings = f"{options.particles:,} particles, seed {options.seed}"
    rows = summary_rows(results)
    if options.html:
        write_atomically(options.html, robot_page(title, settings, rows, frames))
    if options.plot:
        plot_robot(options.plot, title, frames)
    if options.json:
        document = {
            "example": "robot",
            "seed": options.seed,
            "robot": options.robot,
            "particles": options.particles,
            "simulated": not options.path,
            **vars(results),
        }
        print(json.dumps(document))
    else:
        print(printable(f"{title} ({settings})"))
        for label, text in rows:
            print(f"  {label:<11} {text}")


def _parser(name: str) -> Parser:
    parser = Parser(f"ghostbusters lab {name}", summary(name), f"Real logs are at {_DATA_SETS_URL}")
    parser.add_argument(
        "path",
        type=Path,
        nargs="?",
        metavar="PATH",
        help="the folder or zip of a MRCLAM data set (default: a simulated log)",
    )
    parser.add_argument(
        "--robot",
        type=whole_number(ROBOTS[0], ROBOTS[-1]),
        default=1,
        metavar="N",
        help="which robot to follow, from 1 to 5 (default 1)",
    )
    parser.add_argument(
        "--particles",
        type=whole_number(1, 1_000_000),
        default=PARTICLES,
        metavar="N",
        help=f"the number of particles (default {PARTICLES})",
    )
    flags.add_student_code(parser, "the two models")
    parser.add_argument(
        "--track",
        type=output_file,
        metavar="FILE.csv",
        help="also write the estimates as rows of time,x,y,heading",
    )
    flags.add_html(parser, "the run")
    flags.add_quiet(parser, "show no progress bar")
    flags.add_seed(parser)
    flags.add_json(parser)
    flags.add_plot(parser)
    return parser
