"""The child process: it loads one class, makes the calls that it is sent, and reports.

Each request and each reply is one line of JSON. A reply has the `results` so far and, if the
student's code failed, an `error`.
"""

import json
import os
import reprlib
import sys
import threading
import time
import traceback
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

# Students' code may come to need these two, after the library's files have been closed to it.
import ghostbusters.resampling
import ghostbusters.submission.default  # noqa: F401
from autograder.isolation import guards
from autograder.isolation.snapshots import Camera
from autograder.scenes import ELAPSE, OBSERVE, START
from ghostbusters import DiscreteDistribution, GameState, Layout
from ghostbusters.game.ghosts import make_ghosts
from ghostbusters.submission.blame import explain, own_frames
from ghostbusters.submission.edition import edition_of
from ghostbusters.submission.source import Submission

Request = dict[str, Any]


class Host:
    """Does what the requests ask. Each public method yields its results one by one."""

    def __init__(self, submission: Submission) -> None:
        self._edition = edition_of(submission)
        guards.withhold_references()
        guards.forbid_escapes()
        self._dice = guards.Dice()

    def load(self, request: Request) -> Iterator[object]:
        """Import the class that the question is about."""
        self._class = self._edition.load(request["class_name"])
        yield self._edition.name

    def track(self, request: Request) -> Iterator[object]:
        """Take fresh filters through a scene. After each call, yield a snapshot of each."""
        layout, joint = Layout.parse(request["maze"]), request["joint"]
        camera, model = Camera(layout, joint), self._edition.model
        sizes = [request["particles"]] if request["particles"] else []
        calls = [
            (method, GameState(layout, pacman, model, readings=readings, turn=turn))
            for method, turn, pacman, readings in request["calls"]
        ]
        for repeat in range(request["repeats"]):
            self._dice.shake(f"{request['seed']} {repeat}")
            ghosts = make_ghosts(request["ghosts"])
            filters = [self._class(subject, *sizes) for subject in ([ghosts] if joint else ghosts)]
            for method, state in calls:
                for i, module in enumerate(filters):
                    _call(module, method, state, state.readings if joint else state.readings[i])
                if sizes:
                    yield [_particle_snapshot(camera, module, repeat == 0) for module in filters]
                else:
                    halfway = request["whole_turns"] and method == ELAPSE
                    yield [_exact_snapshot(camera, module, halfway) for module in filters]

    def enter(self, request: Request) -> Iterator[object]:
        """Make a new agent for a maze."""
        self._layout = Layout.parse(request["maze"])
        self._dice.shake(request["maze"])
        self._agent = self._class()
        self._agent.registerInitialState(GameState(self._layout))
        yield None

    def choose(self, request: Request) -> Iterator[object]:
        """Yield the agent's move in each puzzle."""
        for pacman, readings, beliefs in request["puzzles"]:
            self._agent.ghostBeliefs = [
                DiscreteDistribution({(x, y): chance for (x, y), chance in belief})
                for belief in beliefs
            ]
            move = self._agent.chooseAction(GameState(self._layout, pacman, readings=readings))
            yield move[:60] if isinstance(move, str) else [reprlib.repr(move)]


def _call(module: Any, method: str, state: GameState, observation: object) -> None:
    if method == START:
        module.initialize(state)
    elif method == OBSERVE:
        # The order of particles means nothing, but it decides how noisy a systematic resampler
        # is. With equal particles together, that noise has a known bound.
        if isinstance(particles := getattr(module, "particles", None), list):
            with suppress(TypeError):
                particles.sort()
        module.observe(observation, state)
    else:
        module.elapseTime(state)


def _exact_snapshot(camera: Camera, module: Any, halfway: bool) -> dict[str, object]:
    # Halfway through a whole turn a belief is not judged, so it need not even be readable.
    with suppress(*([Exception] if halfway else [])):
        return {"belief": camera.belief(module)}
    return {}


def _particle_snapshot(camera: Camera, module: Any, with_belief: bool) -> dict[str, object]:
    particles = camera.particles(module)
    return {"particles": particles, "belief": camera.belief(module) if with_belief else None}


class Server:
    """Answers requests, while a watchdog thread keeps an eye on the time and the memory."""

    def __init__(self) -> None:
        # The pipes move aside, so that the student's input() and print() cannot reach them.
        self._requests, self._replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        os.dup2(2, 1)
        self._prints = sys.stdout = sys.stderr
        self._results: list[object] = []
        self._speaking = threading.Lock()

    def serve(self) -> None:
        """Run until the grader hangs up. The first request carries the code and the limits."""
        first = json.loads(self._requests.readline())
        self._files = first["files"]
        host = Host(Submission(first["files"], tuple(first["candidates"])))
        limits = first["memory_bytes"], first["seconds"]
        threading.Thread(target=self._watch, args=limits, daemon=True).start()
        guards.limit_resources(*limits)
        self._answer(host, first)
        for line in self._requests:
            self._answer(host, json.loads(line))

    def _answer(self, host: Host, request: Request) -> None:
        self._results, error = [], None
        reserve = bytes(8_000_000)  # Room to write the report, should memory run out.
        try:
            self._results.extend(getattr(host, request["do"])(request))
        except BaseException as raised:
            del reserve
            error = explain(raised, self._files)
        with suppress(ValueError, OSError):
            self._prints.flush()
        self._reply(error)

    def _reply(self, error: str | None) -> None:
        line = json.dumps({"results": self._results, "error": error})
        with self._speaking:
            self._replies.write(line.encode() + b"\n")
            self._replies.flush()

    def _watch(self, memory_bytes: int, seconds: float) -> None:
        deadline = time.monotonic() + seconds
        try:
            while time.monotonic() < deadline and guards.memory_in_use() <= memory_bytes:
                time.sleep(0.03)
        except MemoryError:  # The system enforces that limit, and the main thread reports it.
            time.sleep(max(0, deadline - time.monotonic()))
        if time.monotonic() < deadline:
            cause = f"used more than the memory limit of {memory_bytes // 2**20} MB."
        else:
            cause = f"took longer than the time limit of {seconds:g} seconds. Is a loop endless?"
        try:
            frame = sys._current_frames()[threading.main_thread().ident or 0]
            where = own_frames(reversed(list(traceback.walk_stack(frame))), self._files)
            self._reply(f"Your code {cause}\n{where}".rstrip())
        finally:
            os._exit(1)


def main() -> None:
    """Serve, and then leave without waiting for any thread that the student started."""
    Server().serve()
    os._exit(0)
