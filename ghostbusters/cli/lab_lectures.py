"""Run one of the lecture examples, step by step. They give answers away, so a handout has none."""

import json
import sys
import time
from argparse import Namespace
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from random import Random
from typing import Any, TypeVar

from ghostbusters.cli import options as shared
from ghostbusters.cli.shell import Parser, one_of, whole_number
from ghostbusters.display import lab as drawing
from ghostbusters.display import plots
from ghostbusters.display.screen import Screen
from ghostbusters.display.style import Style, is_screen
from ghostbusters.errors import InputError
from ghostbusters.lab import clockwise, corridor, landmarks, localization, weather

Moment = TypeVar("Moment")

_EXAMPLES = {
    "weather": weather,
    "clockwise": clockwise,
    "corridor": corridor,
    "landmarks": landmarks,
}
_DEFAULT_STEPS = {"clockwise": 13, "corridor": 18, "landmarks": 60}
_SEEN = one_of(["umbrella", "none"], {"u": "umbrella", "n": "none"})


def run(name: str, argv: list[str]) -> int:
    """Run the example of this name."""
    options = _parser(name).parse_intermixed_args(argv)
    if options.plot:
        plots.check_plottable(options.plot)
    runner = {"weather": _weather, "landmarks": _landmarks}.get(name) or partial(_grid, name)
    result = runner(options, Random(options.seed))
    if options.json:
        print(json.dumps({"example": name, "seed": options.seed, **result}))
    elif name != "weather" or options.steps:
        print(f"({name}, seed {options.seed})")
    return 0


def _weather(options: Namespace, rng: Random) -> dict[str, Any]:
    given = [seen for words in options.seen + options.evidence for seen in words]
    if given and options.steps:
        raise InputError("--steps makes up evidence of its own. Give it or the evidence, not both.")
    made_up = weather.MODEL.sample(options.steps or 0, rng)[1]
    evidence = given or made_up or list(weather.TEXTBOOK_EVIDENCE)
    days = weather.run(evidence)
    if not options.json:
        for paragraph in () if options.quiet else drawing.weather_arithmetic(days):
            print(paragraph, flush=True)
            time.sleep(options.frameTime if is_screen(sys.stdout) else 0)
        print(drawing.weather_table(days))
    if options.plot:
        plots.plot_weather(options.plot, days)
    return {
        "evidence": evidence,
        "filtered": [day.filtered["rain"] for day in days],
        "smoothed": [day.smoothed["rain"] for day in days],
        "viterbi": [day.likeliest for day in days],
        "log_likelihood": weather.MODEL.log_likelihood(evidence),
    }


def _grid(name: str, options: Namespace, rng: Random) -> dict[str, Any]:
    example = _EXAMPLES[name]
    draw = partial(drawing.draw_update, squares=example.SQUARES)
    updates = list(_shown(example.run(options.steps, rng), draw, drawing.update_caption, options))
    if options.plot:
        plots.plot_grid(options.plot, updates, example.SQUARES)
    steps = [
        {
            **vars(update),
            "entropy": update.entropy,
            "belief": [[*square, chance] for square, chance in sorted(update.belief.items())],
        }
        for update in updates
    ]
    return {"steps": steps, "truth": updates[-1].truth, "likeliest": updates[-1].belief.argMax()}


def _landmarks(options: Namespace, rng: Random) -> dict[str, Any]:
    settings = {key: getattr(options, key) for key in ("particles", "sensor", "motion", "kidnap")}
    fixes = landmarks.run(options.steps, rng, **settings)
    plotted_steps = {0, 2, options.steps // 2 - 1, options.steps // 2, options.steps - 1}
    plotted, steps = [], []
    for fix in _shown(fixes, drawing.draw_fix, drawing.fix_caption, options):
        plotted += [fix] if fix.step in plotted_steps else []
        keys = ("step", "truth", "estimate", "position_error", "heading_error", "modes")
        steps.append({key: getattr(fix, key) for key in keys})
    if options.plot:
        plots.plot_clouds(options.plot, plotted, [step["position_error"] for step in steps])
    return {**steps[-1], "steps": steps}


def _shown(
    steps: Iterable[Moment],
    draw: Callable[[Style, Moment], list[str]],
    caption: Callable[[Moment], str],
    options: Namespace,
) -> Iterator[Moment]:
    """Pass the steps on. A terminal sees each one drawn, and a pipe captions and the last."""
    style = Style.of(sys.stdout)
    if options.json:
        yield from steps
    elif is_screen(sys.stdout) and not options.quiet:
        with Screen(sys.stdout) as screen:
            for step in steps:
                screen.show(draw(style, step))
                time.sleep(options.frameTime)
                yield step
    else:
        for step in steps:
            if not options.quiet:
                print(caption(step))
            yield step
        print("\n".join(draw(style, step)[0 if options.quiet else 1 :]))


def summary(name: str) -> str:
    """One line about an example."""
    return str(_EXAMPLES[name].__doc__).partition("\n")[0]


def _evidence(text: str) -> list[str]:
    return [_SEEN(word) for word in text.replace(",", " ").split()]


def _parser(name: str) -> Parser:
    parser = Parser(f"ghostbusters lab {name}", summary(name))
    add = parser.add_argument
    steps = _DEFAULT_STEPS.get(name)
    meaning = f"how many steps (default {steps})" if steps else "make up N days of evidence"
    add("--steps", type=whole_number(1, 100_000), default=steps, metavar="N", help=meaning)
    if name == "weather":
        add(
            "seen",
            type=_evidence,
            nargs="*",
            help="umbrella or none for each day; u or n for short",
        )
        add("--evidence", type=_evidence, nargs="+", default=[], help="the same, as a flag")
    if name == "landmarks":
        add("--particles", type=whole_number(1, 1_000_000), default=1000, metavar="N")
        add("--sensor", type=one_of(localization.SENSORS), default="all", help="all or nearest")
        add("--motion", type=one_of(localization.MOTIONS), default="robot", help="robot or world")
        add("--kidnap", action="store_true", help="move the robot halfway through, unannounced")
    add("-q", "--quiet", "--no-graphics", action="store_true", help="show only the end")
    shared.add_pace(parser, 0.2 if name == "landmarks" else 0.6)
    shared.add_seed(parser)
    shared.add_result_options(parser)
    return parser
