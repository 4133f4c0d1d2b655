"""The commands for the lab's four lecture examples, which show a filter step by step.

These examples give answers away, so handouts leave this file out.
"""

import json
import sys
import time
from argparse import Namespace
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from random import Random
from types import ModuleType
from typing import Any, TypeVar

from ghostbusters.cli import options as flags
from ghostbusters.cli.shell import Parser, one_of, whole_number
from ghostbusters.display import lab as drawing
from ghostbusters.display.plotting import check_plottable
from ghostbusters.display.screen import Screen
from ghostbusters.display.style import Style, is_screen
from ghostbusters.errors import InputError
from ghostbusters.lab import clockwise, corridor, landmarks, localization, weather

Step = TypeVar("Step")

_EXAMPLES = {
    "weather": weather,
    "clockwise": clockwise,
    "corridor": corridor,
    "landmarks": landmarks,
}
_DEFAULT_STEPS = {"clockwise": 13, "corridor": 18, "landmarks": 60}
_observation = one_of(["umbrella", "none"], aliases={"u": "umbrella", "n": "none"})


def run(name: str, argv: list[str]) -> int:
    """Run the example of this name, and return the exit status."""
    options = _parser(name).parse_intermixed_args(argv)
    if options.plot:
        check_plottable(options.plot)
    rng = Random(options.seed)
    if name == "weather":
        document = _run_weather(options, rng)
    elif name == "landmarks":
        document = _run_landmarks(options, rng)
    else:
        document = _run_grid_example(_EXAMPLES[name], options, rng)
    # The weather example is random only if `--steps` asks it to make up the evidence.
    used_the_seed = name != "weather" or options.steps
    if options.json:
        print(json.dumps({"example": name, "seed": options.seed, **document}))
    elif used_the_seed:
        print(f"({name}, seed {options.seed})")
    return 0


def summary(name: str) -> str:
    """Return one line that describes an example."""
    first_line, _, _ = str(_EXAMPLES[name].__doc__).partition("\n")
    return first_line


def _run_weather(options: Namespace, rng: Random) -> dict[str, Any]:
    """Show the weather example, and return its results as JSON."""
    evidence = _weather_evidence(options, rng)
    days = weather.run(evidence)
    if not options.json:
        if not options.quiet:
            for paragraph in drawing.weather_arithmetic(days):
                print(paragraph, flush=True)
                if is_screen(sys.stdout):
                    time.sleep(options.frameTime)
        print(drawing.weather_table(days))
    if options.plot:
        drawing.plot_weather(options.plot, days)
    return {
        "evidence": evidence,
        "filtered": [day.filtered["rain"] for day in days],
        "smoothed": [day.smoothed["rain"] for day in days],
        "viterbi": [day.likeliest for day in days],
        "log_likelihood": weather.MODEL.log_likelihood(evidence),
    }


def _weather_evidence(options: Namespace, rng: Random) -> list[Any]:
    """Return the user's evidence, or a random sample of `--steps` days, or else the textbook's."""
    # Each argument, whether bare or after `--evidence`, may list several days, as "u,u,n" does.
    given = [observation for group in options.seen + options.evidence for observation in group]
    if given and options.steps:
        raise InputError("--steps makes up evidence of its own. Give it or the evidence, not both.")
    if options.steps:
        _, sampled = weather.MODEL.sample(options.steps, rng)
        return sampled
    return given or list(weather.TEXTBOOK_EVIDENCE)


def _run_grid_example(example: ModuleType, options: Namespace, rng: Random) -> dict[str, Any]:
    """Show `clockwise` or `corridor`, and return its results as JSON."""
    draw = partial(drawing.draw_update, squares=example.SQUARES)
    updates = list(_showing(example.run(options.steps, rng), draw, drawing.update_caption, options))
    if options.plot:
        drawing.plot_grid(options.plot, updates, example.SQUARES)
    steps = [
        {
            **vars(update),
            "entropy": update.entropy,
            "belief": [[x, y, chance] for (x, y), chance in sorted(update.belief.items())],
        }
        for update in updates
    ]
    return {"steps": steps, "truth": updates[-1].truth, "likeliest": updates[-1].belief.argMax()}


def _run_landmarks(options: Namespace, rng: Random) -> dict[str, Any]:
    """Show the landmarks example, and return its results as JSON."""
    fixes = landmarks.run(
        options.steps,
        rng,
        particles=options.particles,
        sensor=options.sensor,
        motion=options.motion,
        kidnap=options.kidnap,
    )
    halfway = options.steps // 2  # A kidnapping happens at this step.
    steps_to_plot = {0, 2, halfway - 1, halfway, options.steps - 1}
    fixes_to_plot = []  # Every fix holds a whole cloud, so only these few are kept.
    steps: list[dict[str, Any]] = []
    for fix in _showing(fixes, drawing.draw_fix, drawing.fix_caption, options):
        if fix.step in steps_to_plot:
            fixes_to_plot.append(fix)
        steps.append(
            {
                "step": fix.step,
                "truth": fix.truth,
                "estimate": fix.estimate,
                "position_error": fix.position_error,
                "heading_error": fix.heading_error,
                "modes": fix.modes,
            }
        )
    if options.plot:
        drawing.plot_clouds(options.plot, fixes_to_plot, [step["position_error"] for step in steps])
    return {**steps[-1], "steps": steps}


def _showing(
    steps: Iterable[Step],
    draw: Callable[[Style, Step], list[str]],
    caption: Callable[[Step], str],
    options: Namespace,
) -> Iterator[Step]:
    """Yield the steps, and show them in the way that the flags and the output call for.

    A terminal gets an animation. A file or a pipe gets each step's caption, and then the last
    picture. `draw` returns a picture whose first line is its caption.
    """
    style = Style.of(sys.stdout)
    if options.json:
        yield from steps
    elif options.quiet:
        for step in steps:
            yield step
        print("\n".join(draw(style, step)))
    elif is_screen(sys.stdout):
        with Screen(sys.stdout) as screen:
            for step in steps:
                screen.show(draw(style, step))
                time.sleep(options.frameTime)
                yield step
    else:
        for step in steps:
            print(caption(step))
            yield step
        print("\n".join(draw(style, step)[1:]))


def _observations(text: str) -> list[str]:
    """Convert an argument such as "u,u,n" to a list of observations."""
    return [_observation(word) for word in text.replace(",", " ").split()]


def _parser(name: str) -> Parser:
    parser = Parser(f"ghostbusters lab {name}", summary(name))
    steps = _DEFAULT_STEPS.get(name)
    parser.add_argument(
        "--steps",
        type=whole_number(1, 100_000),
        default=steps,
        metavar="N",
        help=f"run N steps (default {steps})" if steps else "make up N days of evidence",
    )
    if name == "weather":
        _add_weather_options(parser)
    if name == "landmarks":
        _add_landmarks_options(parser)
    flags.add_quiet(parser, "show only the end")
    flags.add_frame_time(parser, default=0.2 if name == "landmarks" else 0.6)
    flags.add_seed(parser)
    flags.add_json(parser)
    flags.add_plot(parser)
    return parser


def _add_weather_options(parser: Parser) -> None:
    parser.add_argument(
        "seen",
        type=_observations,
        nargs="*",
        help="what was seen on each day: umbrella or none (u or n for short)",
    )
    parser.add_argument(
        "--evidence", type=_observations, nargs="+", default=[], help="the same, given as a flag"
    )


def _add_landmarks_options(parser: Parser) -> None:
    parser.add_argument(
        "--particles",
        type=whole_number(1, 1_000_000),
        default=1000,
        metavar="N",
        help="the number of particles (default 1000)",
    )
    parser.add_argument(
        "--sensor",
        type=one_of(localization.SENSORS),
        default="all",
        help="which landmarks the robot measures: all (default) or nearest",
    )
    parser.add_argument(
        "--motion",
        type=one_of(localization.MOTIONS),
        default="robot",
        help="the frame of reference of the robot's moves: robot (default) or world",
    )
    parser.add_argument(
        "--kidnap",
        action="store_true",
        help="move the robot halfway through the run, without telling the filter",
    )
