"""Games, replays and lessons inside a Jupyter notebook.

`watch` plays a game, `player` replays a recording, and `lesson` runs a lesson. Each returns an
object that Jupyter draws when it is the last value in a cell.
"""

import random
import sys
import threading
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, field
from functools import partial
from html import escape
from inspect import signature
from types import FunctionType
from typing import Any

from ghostbusters.agents.base import BustersAgent, RandomAgent
from ghostbusters.agents.hunt import hunt, replay
from ghostbusters.display.film import Film
from ghostbusters.display.lesson_page import LessonCell
from ghostbusters.display.page import game_page
from ghostbusters.display.screen import with_notebook_counter
from ghostbusters.errors import InputError, suggest
from ghostbusters.game.engine import Game
from ghostbusters.game.ghosts import GHOST_KINDS, GhostAgent, make_ghosts
from ghostbusters.game.layout import Layout
from ghostbusters.game.recording import Recording
from ghostbusters.game.variants import (
    GhostFunction,
    Models,
    SensorFunction,
    VariantGhost,
    VariantSensor,
)
from ghostbusters.inference.base import InferenceModule, JointInferenceModule
from ghostbusters.inference.tracker import Tracker
from ghostbusters.lessons import lesson_named
from ghostbusters.lessons.lesson import Lesson, NotWrittenYet, run_lesson
from ghostbusters.lessons.student_filters import StudentFilters
from ghostbusters.submission import memory
from ghostbusters.submission.default import default_class
from ghostbusters.submission.loader import handout_variant

# The page takes its theme from its frame's colour scheme. These selectors match a dark notebook in
# JupyterLab, Colab and VS Code.
_FOLLOW_NOTEBOOK_THEME = (
    "<style>iframe.ghostbusters { color-scheme: light }"
    ':is([data-jp-theme-light="false"], html[theme="dark"], .vscode-dark) iframe.ghostbusters '
    "{ color-scheme: dark }</style>"
)
# Without the page's heading, the maze and a cell's arithmetic fit in the frame together.
_HIDE_HEADING = "<style>header, #tabs { display: none !important }</style>"
# A frame may load before it has a size, and the browser does not always report its first size.
_REDRAW_ON_RESIZE = (
    "<script>new ResizeObserver(() => setTimeout(() => dispatchEvent(new Event('resize'))))"
    ".observe(document.documentElement)</script>"
)


@dataclass(frozen=True)
class Player:
    """A replay page, which Jupyter shows in a frame of its own."""

    html: str = field(repr=False)

    def _repr_html_(self) -> str:
        page = self.html.replace("</head>", f"{_HIDE_HEADING}{_REDRAW_ON_RESIZE}</head>", 1)
        return (
            f'<iframe srcdoc="{escape(page)}" title="Replay" sandbox="allow-scripts" '
            'class="ghostbusters" style="width: 100%; height: 880px; border: 0"></iframe>'
            + _FOLLOW_NOTEBOOK_THEME
        )


def player(recording: Recording, **trackers: Tracker) -> Player:
    """Return a replay of a recording, with one panel for each tracker, under its keyword.

    The trackers must be new, because each one follows the game from its start.
    """
    film = Film(recording.layout, range(len(recording.ghosts)))
    for name, tracker in (trackers or {"no filter": Tracker([])}).items():
        film.record_all(name, replay(recording, tracker), tracker)
    return Player(game_page(film, f"{len(recording.turns) - 1} turns"))


def watch(
    inference: type[Any],
    agent: type[BustersAgent] = RandomAgent,
    *,
    layout: str = "oneHunt",
    ghosts: str = "random",
    particles: int | None = None,
    skip: str | None = None,
    max_turns: int = 200,
    seed: int = 0,
    models: tuple[SensorFunction, GhostFunction] | None = None,
) -> Player | None:
    """Play one game with a filter's class and an agent's class, and return its replay.

    The keywords mean the same as the game's flags. With `models`, which holds the answers to m1 and
    m2, the game is the handout's variant. If a method is not written yet, this prints a message and
    returns None.
    """
    if not isinstance(inference, type) or not isinstance(agent, type):
        raise InputError("watch takes the names of classes, with no brackets or quotes.")
    _check_choice("ghosts", ghosts, list(GHOST_KINDS))
    if skip:
        _check_choice("skip", skip, ["elapse", "observe"])
    maze = Layout.load(layout)
    if models:
        game, ghost_agents = _variant_game(maze, Models(*models), seed)
        ghosts = VariantGhost.kind
    else:
        ghost_agents = make_ghosts([ghosts] * len(maze.ghosts))
        game = Game(maze, ghost_agents, seed=seed)
    film = Film(maze, range(len(ghost_agents)))
    allowance = memory.allowance(len(maze.floor), len(ghost_agents), particles or 0)
    random_state = random.getstate()
    try:
        random.seed(seed)
        filter_class: Any = inference
        arguments = [] if particles is None else [particles]
        if issubclass(inference, JointInferenceModule):
            filters = [filter_class(ghost_agents, *arguments)]
        else:
            filters = [filter_class(ghost, *arguments) for ghost in ghost_agents]
        tracker = Tracker(filters, skip)
        frames = hunt(game, agent(), tracker, max_turns)
        with _memory_limit(allowance, inference, agent):
            film.record_all(inference.__name__, frames, tracker)
    except NotImplementedError as error:
        print(f"There is nothing to watch: {error}.")
        return None
    finally:
        random.setstate(random_state)
    return Player(game_page(film, f"{ghosts} ghosts, seed {seed}"))


def _variant_game(maze: Layout, models: Models, seed: int) -> tuple[Game, list[GhostAgent]]:
    """Return a game of the handout's variant, and the ghosts that its filters assume."""
    variant = handout_variant()
    if variant is None:
        raise InputError("models= needs a handout that has the questions m1 and m2.")
    numbers = range(1, len(maze.ghosts) + 1)
    ghosts = [VariantGhost(number, variant, maze) for number in numbers]
    game = Game(maze, ghosts, seed=seed, model=models.model, sensor=VariantSensor(variant))
    return game, [models.ghost(number, maze) for number in numbers]


def lesson(
    name: str | Lesson, *classes: type[Any], seed: int = 0, **change: int
) -> LessonCell | None:
    """Run a lesson on the given filter classes, and return its results.

    If the lesson needs a class that is not given, it uses the default one. A keyword such as
    `width=2` changes the number that the lesson offers at its end. If an answer is not written yet,
    this prints a message and returns None.
    """
    chosen = name if isinstance(name, Lesson) else lesson_named(str(name))
    class_by_name = {_assignment_name(filter_class): filter_class for filter_class in classes}
    if classes and chosen.classes[0] not in class_by_name:
        raise InputError(f"the lesson {chosen.name} takes {' and '.join(chosen.classes)}.")
    value = chosen.chosen_value(change)

    def load(class_name: str) -> Any:
        return class_by_name.get(class_name) or default_class(class_name)

    # The counter gets the cell's output now, because the lesson redirects `sys.stdout`.
    filters = StudentFilters(load, progress=partial(with_notebook_counter, sys.stdout))
    try:
        with _memory_limit(memory.allowance(0, 1, 0), *classes):
            return LessonCell(run_lesson(chosen, filters, seed, value))
    except NotWrittenYet as error:
        print(f"There is nothing to show: {error}")
        return None
    except Exception:
        questions = ", ".join(chosen.needs)
        print(f"The lesson stopped. It runs your answers to {questions}: check those.")
        raise


def _assignment_name(filter_class: object) -> str:
    """Return which of the assignment's filters a class is, whatever the student has named it."""
    if not isinstance(filter_class, type) or not issubclass(filter_class, InferenceModule):
        raise InputError("lesson takes the names of filters' classes, with no brackets or quotes.")
    if issubclass(filter_class, JointInferenceModule):
        return "JointParticleFilter"
    takes_particle_count = len(signature(filter_class).parameters) > 1
    return "ParticleFilter" if takes_particle_count else "ExactInference"


def _memory_limit(allowance: int, *classes: type) -> AbstractContextManager[None]:
    """Return a context manager that stops these classes' code if it takes too much memory.

    The limit needs threads and signals, so it does nothing in a browser or off the main thread.
    """
    if sys.platform == "emscripten" or threading.current_thread() is not threading.main_thread():
        return nullcontext()
    source_files = {
        member.__code__.co_filename
        for student_class in classes
        for base in student_class.__mro__
        for member in vars(base).values()
        if isinstance(member, FunctionType)
    }
    return memory.limited(allowance, source_files)


def _check_choice(keyword: str, value: str, choices: list[str]) -> None:
    if value not in choices:
        raise InputError(f"{keyword}={value!r} is unknown. {suggest(value, choices)}")
