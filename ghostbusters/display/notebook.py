"""The replay page and the lessons, inside a Jupyter notebook."""

import random
import sys
import threading
from collections import deque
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
from ghostbusters.display.screen import counted_in_a_cell
from ghostbusters.errors import InputError, suggest
from ghostbusters.game.engine import Game
from ghostbusters.game.ghosts import GHOST_KINDS, make_ghosts
from ghostbusters.game.layout import Layout
from ghostbusters.game.recording import Recording
from ghostbusters.inference.base import InferenceModule, JointInferenceModule
from ghostbusters.inference.tracker import Tracker
from ghostbusters.lessons import lesson_named
from ghostbusters.lessons.parts import Lesson
from ghostbusters.lessons.student_filters import StudentFilters
from ghostbusters.lessons.taking import NotWrittenYet, take
from ghostbusters.submission.default import default_class
from ghostbusters.submission.memory import allowance, limited

# A page takes its theme from its frame's colour scheme. These are the marks that JupyterLab,
# Colab and VS Code put on a dark notebook.
_THEME = (
    "<style>iframe.ghostbusters { color-scheme: light }"
    ':is([data-jp-theme-light="false"], html[theme="dark"], .vscode-dark) iframe.ghostbusters '
    "{ color-scheme: dark }</style>"
)
# Without its heading, a page shows the maze and a cell's arithmetic in the frame together.
_COMPACT = "<style>header, #tabs { display: none !important }</style>"
# A frame may load before it has a size, and does not always get a resize event for its first.
_REDRAW = (
    "<script>new ResizeObserver(() => setTimeout(() => dispatchEvent(new Event('resize'))))"
    ".observe(document.documentElement)</script>"
)


@dataclass(frozen=True)
class Player:
    """A page that Jupyter shows in a frame of its own."""

    html: str = field(repr=False)

    def _repr_html_(self) -> str:
        page = self.html.replace("</head>", f"{_COMPACT}{_REDRAW}</head>", 1)
        return (
            f'<iframe srcdoc="{escape(page)}" title="Replay" sandbox="allow-scripts" '
            f'class="ghostbusters" style="width: 100%; height: 880px; border: 0"></iframe>{_THEME}'
        )


def player(recording: Recording, **trackers: Tracker) -> Player:
    """A recording to play and scrub, with a panel for each of these new trackers."""
    film = Film(recording.layout, range(len(recording.ghosts)))
    for name, tracker in (trackers or {"no filter": Tracker([])}).items():
        deque(film.shoot(name, replay(recording, tracker)), maxlen=0)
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
) -> Player | None:
    """Play one game with a filter's class and an agent's, and return its replay.

    The keywords are the game's flags. If a method is still to be written, this only says so.
    """
    if not isinstance(inference, type) or not isinstance(agent, type):
        raise InputError("watch takes the names of classes, with no brackets or quotes.")
    _check_choice("ghosts", ghosts, list(GHOST_KINDS))
    _check_choice("skip", skip or "elapse", ["elapse", "observe"])
    maze = Layout.load(layout)
    hunted = make_ghosts([ghosts] * len(maze.ghosts))
    subjects: list[Any] = [hunted] if issubclass(inference, JointInferenceModule) else hunted
    film, dice = Film(maze, range(len(hunted))), random.getstate()
    try:
        random.seed(seed)
        sizes = [] if particles is None else [particles]
        tracker = Tracker([inference(subject, *sizes) for subject in subjects], skip)
        frames = hunt(Game(maze, hunted, seed=seed), agent(), tracker, max_turns)
        with _limited(allowance(len(maze.floor), len(hunted), particles or 0), inference, agent):
            deque(film.shoot(inference.__name__, frames), maxlen=0)
    except NotImplementedError as error:
        print(f"There is nothing to watch: {error}.")
        return None
    finally:
        random.setstate(dice)
    return Player(game_page(film, f"{ghosts} ghosts, seed {seed}"))


def lesson(
    name: str | Lesson, *classes: type[Any], seed: int = 0, **change: int
) -> LessonCell | None:
    """Take a lesson with these filters' classes. Any other that it needs is the default one.

    `change` is the one number that a lesson offers. If an answer is unwritten, this only says so.
    """
    chosen = name if isinstance(name, Lesson) else lesson_named(str(name))
    given = {_stands_for(kind): kind for kind in classes}
    if given and chosen.classes[0] not in given:
        raise InputError(f"the lesson {chosen.name} takes {' and '.join(chosen.classes)}.")
    value, progress = chosen.value_in(change), partial(counted_in_a_cell, sys.stdout)
    filters = StudentFilters(lambda one: given.get(one) or default_class(one), progress=progress)
    try:
        with _limited(allowance(0, 1, 0), *classes):
            return LessonCell(take(chosen, filters, seed, value))
    except NotWrittenYet as error:
        print(f"There is nothing to show: {error}")
        return None
    except Exception:
        print(
            f"The lesson stopped. It runs your answers to {', '.join(chosen.needs)}: check those."
        )
        raise


def _stands_for(kind: object) -> str:
    """Which of the assignment's filters a class is, whatever the student has named it."""
    if not isinstance(kind, type) or not issubclass(kind, InferenceModule):
        raise InputError("lesson takes the names of filters' classes, with no brackets or quotes.")
    if issubclass(kind, JointInferenceModule):
        return "JointParticleFilter"
    return "ParticleFilter" if len(signature(kind).parameters) > 1 else "ExactInference"


def _limited(allowed: int, *classes: type) -> AbstractContextManager[None]:
    """The game's limit on memory. It needs threads and signals, which a browser does not have."""
    if sys.platform == "emscripten" or threading.current_thread() is not threading.main_thread():
        return nullcontext()
    members = (one for kind in classes for base in kind.__mro__ for one in vars(base).values())
    files = {one.__code__.co_filename for one in members if isinstance(one, FunctionType)}
    return limited(allowed, files)


def _check_choice(keyword: str, word: str, choices: list[str]) -> None:
    if word not in choices:
        raise InputError(f"{keyword}={word!r} is unknown. {suggest(word, choices)}")
