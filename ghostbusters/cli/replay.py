"""Run any filter over recorded games, or several filters side by side."""

import random
from argparse import Namespace
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from ghostbusters.agents.hunt import Frame, replay
from ghostbusters.answers import in_handout
from ghostbusters.cli import options as flags
from ghostbusters.cli.players import PARTICLE_KINDS, Players
from ghostbusters.cli.shell import Parser, check_distinct, whole_number
from ghostbusters.cli.viewer import GameViewer
from ghostbusters.display.film import Film
from ghostbusters.display.page import game_page
from ghostbusters.errors import InputError
from ghostbusters.files import write_atomically
from ghostbusters.game.recording import Recording
from ghostbusters.game.recording_file import load_recordings
from ghostbusters.inference.tracker import Tracker


class _FilterChoice(NamedTuple):
    """A kind of filter, and its number of particles if the user chose one."""

    kind: str
    particles: int | None = None


def run(argv: list[str]) -> int:
    """Replay the file that the arguments name, and return the exit status."""
    options = _parser().parse_args(_bind_single_particle_count(argv))
    if not options.inference:
        has_several_counts = len(options.particles or ()) > 1
        options.inference = ["particle" if has_several_counts else "exact"]
    check_distinct(options.file, options.html)
    recordings = _chosen_recordings(options)
    first_number = min(recordings)
    first = recordings[first_number]
    players = Players(options)
    models = {number: players.model_for(game.variant) for number, game in recordings.items()}
    players.warn_of_unsuitable_flags(
        players.assumed_ghosts(first.ghosts, first.layout, first.variant)
    )

    def start_replay(number: int, choice: _FilterChoice) -> tuple[Tracker, Iterator[Frame]]:
        """Return the tracker for one filter, and the frames of one game as that filter sees it."""
        recording = recordings[number]
        kinds = [options.ghosts or kind for kind in recording.ghosts]
        assumed_ghosts = players.assumed_ghosts(kinds, recording.layout, recording.variant)
        tracker = players.tracker(choice.kind, assumed_ghosts, number, choice.particles)
        frames = replay(recording, tracker, models[number])
        return tracker, _with_own_random_state(frames, random.getstate())

    choices = _chosen_filters(options)
    particles_by_filter = {name: choice.particles for name, choice in choices.items()}
    film = Film(first.layout, range(len(first.ghosts))) if options.html else None
    caption = f"replay, inference {', '.join(dict.fromkeys(options.inference))}"
    viewer = GameViewer(options, len(recordings), caption)
    layouts = [recording.layout for recording in recordings.values()]
    with viewer, players.guarded(*layouts):
        for number in recordings:
            frames_by_filter = {}
            for name, choice in choices.items():
                tracker, frames = start_replay(number, choice)
                if film and number == first_number:
                    exact = None
                    if choice.kind not in ("exact", "none"):
                        _, exact = start_replay(number, _FilterChoice("exact"))
                    frames = film.record(name, frames, exact, tracker=tracker)
                frames_by_filter[name] = frames
            viewer.watch(frames_by_filter, particles_by_filter)
        if film:
            ghost_kinds = ", ".join(dict.fromkeys(first.ghosts))
            subtitle = f"{options.file.name}, game {first_number + 1}: {ghost_kinds} ghosts"
            write_atomically(
                options.html, game_page(film, subtitle, show_ghosts=options.showGhosts)
            )
    viewer.print_results()
    players.warn_of_unused_scheme()
    return 0


def _chosen_recordings(options: Namespace) -> dict[int, Recording]:
    """Return the games to replay, each under its index in the file."""
    recordings = load_recordings(options.file)
    for variant in {recording.variant for recording in recordings}:
        if variant and in_handout() and variant != flags.chosen_variant(None):
            raise InputError(
                f'{options.file}: this is a recording of the variant "{variant.name}", '
                "and this handout has no models of that variant."
            )
    if options.game is None:
        return dict(enumerate(recordings))
    if options.game > len(recordings):
        raise InputError(
            f"{options.file}: --game is {options.game}, but the file has only {len(recordings)}."
        )
    return {options.game - 1: recordings[options.game - 1]}


def _chosen_filters(options: Namespace) -> dict[str, _FilterChoice]:
    """Return the filters to run, by display name. A particle filter runs once for each count."""
    choices = {}
    for kind in options.inference:
        if kind in PARTICLE_KINDS and options.particles:
            for count in options.particles:
                choices[f"{kind} ({count:,})"] = _FilterChoice(kind, count)
        else:
            choices[kind] = _FilterChoice(kind)
    return choices


def _with_own_random_state(frames: Iterator[Frame], state: tuple[object, ...]) -> Iterator[Frame]:
    """Yield the frames, computing each from the random state that the previous one left.

    Filters that run side by side all draw from the `random` module. This gives each of them the
    draws that it would get if it ran alone from `state`.
    """
    random.setstate(state)
    for frame in frames:
        state = random.getstate()
        yield frame
        random.setstate(state)


def _bind_single_particle_count(argv: list[str]) -> list[str]:
    """Return the arguments with `--particles 30 FILE` rewritten as `--particles=30 FILE`.

    The flag takes several counts, so argparse would otherwise read the file's name as a count.
    """
    arguments = list(argv)
    # Going backwards keeps the earlier indices right when an argument is removed.
    for index in reversed(range(len(argv) - 2)):
        if arguments[index] == "--particles" and not arguments[index + 2].isdecimal():
            count = arguments.pop(index + 1)
            arguments[index] = f"--particles={count}"
    return arguments


def _parser() -> Parser:
    parser = Parser("ghostbusters replay", __doc__)
    parser.add_argument("file", type=Path, metavar="FILE", help="a recording made with --record")
    parser.add_argument(
        "-g",
        "--ghosts",
        type=flags.ghost_kind,
        metavar="KIND",
        help="the kind of ghost that the filter assumes (default: the kind that was recorded)",
    )
    parser.add_argument(
        "--game", type=whole_number(1, 10**9), metavar="N", help="replay only the file's Nth game"
    )
    flags.add_filter_options(parser, several=True)
    parser.set_defaults(inference=None)  # The default depends on --particles.
    flags.add_viewing_options(parser)
    return parser
