"""A real robot logged its wheels and its camera. Where was it?"""

import json
import random
import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from pathlib import Path
from tempfile import TemporaryDirectory

from ghostbusters.answers import ROBOT_MODULES, in_handout
from ghostbusters.cli import options as shared
from ghostbusters.cli.players import StudentCode
from ghostbusters.cli.shell import Parser, check_distinct, note, output_file, whole_number
from ghostbusters.display.plotting import check_plottable
from ghostbusters.display.robot_page import robot_page
from ghostbusters.display.robot_plot import plot_robot
from ghostbusters.display.robot_text import TRACK_HEADER, summary_lines, track_row
from ghostbusters.display.screen import Progress
from ghostbusters.errors import InputError
from ghostbusters.files import printable, write_atomically
from ghostbusters.robot import simulator
from ghostbusters.robot.dataset import DataSet
from ghostbusters.robot.frames import RunFrames
from ghostbusters.robot.localizer import PARTICLES, localize
from ghostbusters.robot.log import ROBOTS, Log, read_log
from ghostbusters.robot.model_pair import Models, checked
from ghostbusters.robot.score import Score
from ghostbusters.robot.steps import steps_of
from ghostbusters.robot.truth import Truth

_SOURCE = "http://asrl.utias.utoronto.ca/datasets/mrclam/"


def run(argv: list[str]) -> int:
    """Follow one robot through its log."""
    options = _parser().parse_intermixed_args(argv)
    _check_outputs(options)
    log, truth = _read(options)
    score, frames, track = Score(log, truth), RunFrames(log, truth), [TRACK_HEADER]
    views = len({measurement.time for measurement in log.measurements})
    random.seed(options.seed)  # Students' code may draw from the `random` module.
    with (
        redirect_stdout(sys.stderr if options.json else sys.stdout),
        _models(options.student_code, options.particles) as models,
        Progress(views, "camera frames", options.quiet) as progress,
    ):
        rng = random.Random(f"{options.seed}/filter")
        for estimate in localize(steps_of(log), models, rng, options.particles):
            if options.html or options.plot:
                frames.add(estimate)
            if estimate.step.sightings:
                score.add(estimate)
                track += [track_row(estimate)] if options.track else []
                progress.advance()
    _report(options, score, frames, track)
    return 0


def _check_outputs(options: Namespace) -> None:
    code = Path(options.student_code) if options.student_code else None
    for source in options.path, code:
        check_distinct(source, options.track, options.html, options.plot)
    for output in options.track, options.html:
        if output and output.suffix.lower() == ".dat" and output.exists():
            raise InputError(f"{output}: this may be a data set's table. Write to another file.")
    if options.plot:
        check_plottable(options.plot)


def _read(options: Namespace) -> tuple[Log, Truth]:
    def read(path: Path) -> tuple[Log, Truth]:
        data = DataSet(path)
        return read_log(data, options.robot), Truth(data, options.robot)

    if options.path:
        return read(options.path)
    note(f"note: with no PATH, this log is simulated. Real ones are at {_SOURCE}")
    with TemporaryDirectory() as folder:
        simulator.write_data_set(Path(folder), options.robot, random.Random(options.seed))
        return read(Path(folder))


@contextmanager
def _models(student_code: str | None, particles: int) -> Iterator[Models]:
    """The two models, in a context that reports a fault in a student's as bad input."""
    code = StudentCode(student_code)
    with code.blamed(particles=2 * particles):  # There may be a rival cloud.
        models = Models(*(code.load(name, may_borrow=ROBOT_MODULES) for name in ROBOT_MODULES))
        yield checked(models) if student_code or in_handout() else models


def _report(options: Namespace, score: Score, frames: RunFrames, track: list[str]) -> None:
    source = options.path.resolve().name if options.path else "a simulated log"
    title = f"Robot {options.robot} of {source}"
    settings = f"{options.particles:,} particles, seed {options.seed}"
    summary = score.summary()
    lines = summary_lines(summary)
    if options.track:
        write_atomically(options.track, "".join(track))
    if options.html:
        write_atomically(options.html, robot_page(title, settings, lines, frames))
    if options.plot:
        plot_robot(options.plot, title, frames)
    if options.json:
        chosen = {key: getattr(options, key) for key in ("seed", "robot", "particles")}
        print(
            json.dumps(
                {"example": "robot", **chosen, "simulated": not options.path, **vars(summary)}
            )
        )
    else:
        print(printable(f"{title} ({settings})"))
        print("\n".join(f"  {label:<11} {text}" for label, text in lines))


def _parser() -> Parser:
    parser = Parser("ghostbusters lab robot", __doc__, f"Real logs are at {_SOURCE}")
    add = parser.add_argument
    where = "a MRCLAM data set's folder or zip (default: a simulated log)"
    add("path", type=Path, nargs="?", metavar="PATH", help=where)
    robot, count = whole_number(ROBOTS[0], ROBOTS[-1]), whole_number(1, 1_000_000)
    add("--robot", type=robot, default=1, metavar="N", help="which robot, 1 to 5 (default 1)")
    many = f"how many particles (default {PARTICLES})"
    add("--particles", type=count, default=PARTICLES, metavar="N", help=many)
    add("--student-code", metavar="PATH", help="use the two models in this folder, file or zip")
    add("--track", type=output_file, metavar="FILE.csv", help="write time,x,y,heading")
    add("--html", type=output_file, metavar="FILE", help="write a web page that plays the run")
    add("-q", "--quiet", "--no-graphics", action="store_true", help="show no progress bar")
    shared.add_seed(parser)
    shared.add_result_options(parser)
    return parser
