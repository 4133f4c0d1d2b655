"""The beliefs of a whole game, packed small enough to embed in a web page.

A `Film` holds the maze and its steps, two to a turn. A `Track` holds one filter's beliefs at each
of those steps, and the `MoveTables` that the filter assumed. assets/film.js unpacks them all.
"""

import base64
import json
import struct
import zlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from math import log
from typing import Any

from ghostbusters.agents.hunt import Frame
from ghostbusters.display.losses import Losses
from ghostbusters.distribution import total_variation
from ghostbusters.game.geometry import Cell, jail_of
from ghostbusters.game.ghosts import GhostAgent
from ghostbusters.game.layout import Layout
from ghostbusters.game.state import GameState
from ghostbusters.game.transition import Belief, Pairs, Transition
from ghostbusters.inference.base import InferenceModule, JointInferenceModule
from ghostbusters.inference.tracker import Tracker

MAX_VALUES = 20_000_000
"""The most probabilities in one track. On an ordinary maze, that is thousands of turns."""

_LOG_SCALE = 1024
"""A two-byte code counts −ln(probability) in units of 1/1024, which keeps three digits."""
_LARGEST_CODE = 65_535


class MoveTables:
    """Each ghost's transition model at each move, from which the page explains a prediction.

    A table has a row for each cell, with the probability of each move from there for a ghost that
    is alone. Few rows change from one turn to the next, so only the changes are stored.
    """

    def __init__(self, ghosts: Sequence[GhostAgent], cells: Sequence[Cell]) -> None:
        self._ghosts = ghosts
        self._index_of = {cell: index for index, cell in enumerate(cells)}
        self._latest_rows: list[dict[Cell, Pairs]] = [{} for _ in ghosts]
        self._changes_by_step: dict[int, list[dict[int, dict[int, float]]]] = {}

    def add(self, step: int, state: GameState, origins: Sequence[Iterable[Cell]]) -> None:
        """Store the tables of the move at `step`. `origins` has the cells each ghost may leave."""
        changes = []
        for ghost, latest_rows, cells in zip(self._ghosts, self._latest_rows, origins, strict=True):
            row_of = Transition(state.layout, ghost, state.pacman, state.model.captures).table()
            changed_rows = {}
            for cell in cells:
                # A filter with a mistake may believe in a cell where its ghost cannot be.
                if cell not in state.layout.floor and cell != ghost.jail:
                    continue
                row = row_of(cell)
                if row != latest_rows.get(cell):
                    latest_rows[cell] = row
                    changed_rows[self._index_of[cell]] = {
                        self._index_of[end]: chance for end, chance in row
                    }
            changes.append(changed_rows)
        self._changes_by_step[step] = changes

    def document(self) -> str:
        """Return the changed rows as JSON that is compressed and then encoded in Base64."""
        text = json.dumps(self._changes_by_step, separators=(",", ":"))
        return base64.b64encode(zlib.compress(text.encode())).decode()


class Track:
    """One filter's beliefs at every step, compressed as they arrive.

    A probability is stored in two bytes, or as an eight-byte float if `precise` is true.
    """

    def __init__(self, name: str, cells: Sequence[Cell], precise: bool = False) -> None:
        self.name = name
        self.distances: list[float] = []
        """The total variation from exact inference at each step, if that was measured."""
        self.events: dict[int, dict[str, Sequence[int]]] = {}
        """The ghosts that were `lost` and `restarted`, for each turn in which there were any."""
        self.losses = Losses()
        self.moves: MoveTables | None = None
        """The transition model that the filter assumed, if that is known."""
        self.particles = 0
        """The filter's number of particles, or 0 if it has none."""
        self.joint = False
        """Whether one filter tracks several ghosts together."""
        self.coupled_moves = False
        """Whether that filter's moves depend on the other ghosts, unlike those in `moves`."""
        self.skip: str | None = None
        """The half of each turn that was left out, as in `Tracker`."""
        self._cells = cells
        self._precise = precise
        self._compressor = zlib.compressobj(9)
        self._compressed = bytearray()

    def describe_filters(self, tracker: Tracker) -> None:
        """Note how a tracker that has started computes its beliefs, for the page to explain."""
        if not tracker.filters:
            return
        ghosts: list[GhostAgent] = []
        for module in tracker.filters:
            if isinstance(module, JointInferenceModule):
                ghosts += module.ghostAgents
            else:
                ghosts.append(module.ghostAgent)
        self.particles = _particle_count(tracker.filters[0])
        self.joint = len(ghosts) > len(tracker.filters)
        self.coupled_moves = self.joint and any(ghost.watches_ghosts for ghost in ghosts)
        self.skip = tracker.skip
        if tracker.skip != "elapse":
            self.moves = MoveTables(ghosts, self._cells)

    def add(self, beliefs: Sequence[Mapping[Cell, float]]) -> None:
        """Append the next step, which has one belief for each ghost."""
        probabilities = [belief.get(cell, 0.0) for belief in beliefs for cell in self._cells]
        if self._precise:
            data = struct.pack(f"<{len(probabilities)}d", *probabilities)
        else:
            codes = struct.pack(f">{len(probabilities)}H", *map(_encode, probabilities))
            # The high bytes are similar, so they compress better if they are kept together.
            data = codes[0::2] + codes[1::2]
        self._compressed += self._compressor.compress(data)

    def document(self) -> dict[str, Any]:
        """Return the track as the JSON that the page reads. More steps may still be added."""
        compressed = self._compressed + self._compressor.copy().flush()
        return {
            "name": self.name,
            "scale": 0 if self._precise else _LOG_SCALE,
            "data": base64.b64encode(compressed).decode(),
            "distances": self.distances,
            "news": self.events,
            "losses": " ".join(self.losses.sentences()),
            "moves": self.moves.document() if self.moves else None,
            "particles": self.particles,
            "joint": self.joint,
            "coupled_moves": self.coupled_moves,
            "skip": self.skip,
        }


class Film:
    """A maze, the steps of a game on it, and any number of tracks over those steps."""

    def __init__(self, layout: Layout, ghosts: Iterable[int]) -> None:
        """Start an empty film of the ghosts with these indices, which count from 0."""
        self.layout = layout
        self.ghosts = list(ghosts)
        self.jails = [jail_of(index + 1) for index in range(max(self.ghosts) + 1)]
        self.cells = [*layout.legalPositions, *self.jails]
        self.steps: list[dict[str, Any]] = []
        self.tracks: list[Track] = []
        self.cut_short = False
        """Whether the game went on after a track reached `MAX_VALUES`."""
        self._likelihoods: dict[int, list[float]] = {}
        """For each reading that occurred, its likelihood at every true distance."""

    def add_step(self, half: str, state: GameState, truth: Sequence[Cell] | None = None) -> None:
        """Append one half of a turn, such as "elapse" or "observe".

        `state` must have a reading for each of the film's ghosts. `truth` has their real cells.
        """
        self.steps.append(
            {
                "turn": state.turn,
                "half": half,
                "pacman": state.pacman,
                "score": state.score,
                "readings": state.readings,
                "truth": truth,
            }
        )
        for reading in state.readings:
            if reading is not None and reading not in self._likelihoods:
                distances = range(self.layout.width + self.layout.height)
                self._likelihoods[reading] = [
                    state.model.likelihood(reading, distance) for distance in distances
                ]

    def record(
        self,
        name: str,
        frames: Iterable[Frame],
        exact: Iterable[Frame] | None = None,
        tracker: Tracker | None = None,
    ) -> Iterator[Frame]:
        """Yield a game's frames unchanged, and store their beliefs as a new track.

        If `exact` has the same game's frames under exact inference, the track also stores its
        distance from those. Pass the `tracker` that computes the frames, so that the page can say
        where each prediction came from.
        """
        track = Track(name, self.cells)
        self.tracks.append(track)
        previous_beliefs: list[Belief] = []
        exact_frames = iter(exact or ())
        values_per_turn = 2 * len(self.cells) * len(self.ghosts)
        for turn, frame in enumerate(frames):
            if tracker and turn == 0:
                track.describe_filters(tracker)
            if turn * values_per_turn < MAX_VALUES:
                self._add_turn(track, frame, next(exact_frames, None))
                if track.moves and previous_beliefs:
                    elapse_step = 2 * turn
                    track.moves.add(elapse_step, frame.state, origins=previous_beliefs)
                previous_beliefs = frame.estimate.posteriors
            else:
                self.cut_short = True
            yield frame

    def record_all(
        self, name: str, frames: Iterable[Frame], tracker: Tracker | None = None
    ) -> None:
        """Run through a game's frames, and store their beliefs as a new track."""
        for _ in self.record(name, frames, tracker=tracker):
            pass

    def document(self) -> dict[str, Any]:
        """Return the film as the JSON that the page reads."""
        last_jail_x, _ = self.jails[-1]
        return {
            "width": max(self.layout.width, last_jail_x + 2),
            "height": self.layout.height,
            "cells": self.cells,
            "ghosts": self.ghosts,
            "steps": self.steps,
            "likelihoods": self._likelihoods,
            "tracks": [track.document() for track in self.tracks],
        }

    def _add_turn(self, track: Track, frame: Frame, exact: Frame | None) -> None:
        """Append a turn's two steps to a track: the beliefs before and after the readings."""
        state, estimate = frame.state, frame.estimate
        if track is self.tracks[0]:  # All the tracks share one list of steps.
            self.add_step("elapse" if state.turn else "start", state, frame.truth)
            self.add_step("observe", state, frame.truth)
        track.losses.add(frame)
        if frame.lost or estimate.restarted:
            track.events[state.turn] = {"lost": frame.lost, "restarted": estimate.restarted}
        no_beliefs: list[dict[Cell, float]] = [{} for _ in self.ghosts]
        track.add(estimate.priors or no_beliefs)
        track.add(estimate.posteriors or no_beliefs)
        if exact:
            track.distances.append(_mean_distance(estimate.priors, exact.estimate.priors))
            track.distances.append(_mean_distance(estimate.posteriors, exact.estimate.posteriors))


def _particle_count(module: InferenceModule) -> int:
    """Return the number of particles of a filter that has started, or 0 if it has none."""
    try:
        return int(getattr(module, "numParticles", 0)) or len(getattr(module, "particles", ()))
    except Exception:  # A student's filter may keep anything there, and the game must go on.
        return 0


def _mean_distance(beliefs: Sequence[Belief], exact_beliefs: Sequence[Belief]) -> float:
    """Return the total variation between two filters' beliefs, averaged over the ghosts."""
    distances = list(map(total_variation, beliefs, exact_beliefs))
    return round(sum(distances) / len(distances), 5)


def _encode(probability: float) -> int:
    """Return a probability's two-byte code: 0 for 0, and otherwise 1 plus the scaled −ln."""
    if probability > 0:
        return min(_LARGEST_CODE, max(1, 1 + round(-log(probability) * _LOG_SCALE)))
    return 0
