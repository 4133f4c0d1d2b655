"""Beliefs over time, packed small enough for a web page. assets/page.js unpacks them."""

import base64
import struct
import zlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from math import log
from typing import Any

from ghostbusters.agents.hunt import Frame
from ghostbusters.display.losses import Losses
from ghostbusters.distribution import total_variation
from ghostbusters.game.geometry import Cell, jail_of
from ghostbusters.game.layout import Layout
from ghostbusters.game.state import GameState

MAX_VALUES = 20_000_000
"""In one track. A film stops there, which on an ordinary maze is after thousands of turns."""

_STEPS_PER_E = 1024


class Track:
    """One filter's beliefs at every step, compressed as they arrive.

    A probability takes two bytes, its logarithm to three digits, or eight if `precise`.
    """

    def __init__(self, name: str, cells: Sequence[Cell], precise: bool = False) -> None:
        self.name, self._cells, self._precise = name, cells, precise
        self.distances: list[float] = []
        """From exact inference, at each step, if that was measured."""
        self.news: dict[int, dict[str, Sequence[int]]] = {}
        """By turn, the ghosts that the filter has `lost` or `restarted`, if there are any."""
        self.losses = Losses()
        self._packer, self._packed = zlib.compressobj(9), bytearray()

    def add(self, beliefs: Sequence[Mapping[Cell, float]]) -> None:
        """The next step: one belief for each ghost."""
        chances = [belief.get(cell, 0.0) for belief in beliefs for cell in self._cells]
        if self._precise:
            data = struct.pack(f"<{len(chances)}d", *chances)
        else:
            pairs = struct.pack(f">{len(chances)}H", *map(_code, chances))
            data = pairs[0::2] + pairs[1::2]  # High bytes are alike, and compress well together.
        self._packed += self._packer.compress(data)

    def document(self) -> dict[str, Any]:
        """The track as the page reads it."""
        data = base64.b64encode(self._packed + self._packer.copy().flush()).decode()
        scale = 0 if self._precise else _STEPS_PER_E
        return {
            "name": self.name,
            "scale": scale,
            "data": data,
            "distances": self.distances,
            "news": self.news,
            "losses": " ".join(self.losses.sentences()),
        }


class Film:
    """A maze, some steps on it, and any number of tracks over those steps."""

    def __init__(self, layout: Layout, ghosts: Iterable[int]) -> None:
        self.layout, self.ghosts = layout, list(ghosts)
        self.jails = [jail_of(i + 1) for i in range(max(self.ghosts) + 1)]
        self.cells = [*layout.legalPositions, *self.jails]
        self.steps: list[dict[str, Any]] = []
        self.tracks: list[Track] = []
        self.cut_short = False
        self._likelihoods: dict[int, list[float]] = {}

    def add_step(self, half: str, state: GameState, truth: Sequence[Cell] | None = None) -> None:
        """One half of a turn. The state has a reading for each of this film's ghosts."""
        step = {"turn": state.turn, "half": half, "pacman": state.pacman, "score": state.score}
        self.steps.append({**step, "readings": state.readings, "truth": truth})
        for reading in state.readings:
            if reading is not None and reading not in self._likelihoods:
                distances = range(self.layout.width + self.layout.height)
                self._likelihoods[reading] = [state.model.likelihood(reading, d) for d in distances]

    def shoot(
        self, name: str, frames: Iterable[Frame], exact: Iterable[Frame] | None = None
    ) -> Iterator[Frame]:
        """Pass a game's frames on, and keep them as a track. `exact` is the same game's."""
        track, yardsticks = Track(name, self.cells), iter(exact or ())
        self.tracks.append(track)
        for number, frame in enumerate(frames):
            if 2 * number * len(self.cells) * len(self.ghosts) < MAX_VALUES:
                self._keep(track, frame, next(yardsticks, None))
            else:
                self.cut_short = True
            yield frame

    def document(self) -> dict[str, Any]:
        """The film as the page reads it."""
        return {
            "width": max(self.layout.width, self.jails[-1][0] + 2),
            "height": self.layout.height,
            "cells": self.cells,
            "ghosts": self.ghosts,
            "steps": self.steps,
            "likelihoods": self._likelihoods,
            "tracks": [track.document() for track in self.tracks],
        }

    def _keep(self, track: Track, frame: Frame, exact: Frame | None) -> None:
        track.losses.add(frame)
        if frame.lost or frame.estimate.restarted:
            track.news[frame.state.turn] = {
                "lost": frame.lost,
                "restarted": frame.estimate.restarted,
            }
        first = "elapse" if frame.state.turn else "start"
        for half, part in (first, "priors"), ("observe", "posteriors"):
            if track is self.tracks[0]:
                self.add_step(half, frame.state, frame.truth)
            beliefs = getattr(frame.estimate, part) or [{} for _ in self.ghosts]
            track.add(beliefs)
            if exact:
                gaps = list(map(total_variation, beliefs, getattr(exact.estimate, part)))
                track.distances.append(round(sum(gaps) / len(gaps), 5))


def _code(chance: float) -> int:
    """0 for 0, and otherwise 1 + −ln(chance) in small steps."""
    return min(65_535, max(1, 1 + round(-log(chance) * _STEPS_PER_E))) if chance > 0 else 0
