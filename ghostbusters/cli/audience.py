"""Showing games as they are played, and summing them up afterwards."""

import json
import statistics
import sys
import textwrap
import time
from argparse import Namespace
from collections.abc import Iterable, Mapping
from contextlib import ExitStack, redirect_stdout
from typing import Any

from ghostbusters.agents.hunt import Frame
from ghostbusters.display.board import Board, Panel
from ghostbusters.display.losses import Losses
from ghostbusters.display.screen import Progress, Screen
from ghostbusters.display.style import Style, is_screen
from ghostbusters.files import printable
from ghostbusters.game.state import GameState

_LESSON_ON = {"particle": "depletion", "joint": "joint"}
"""The lesson that explains why a kind of filter loses a ghost."""


class Audience(ExitStack):
    """A context for watching: one game is animated, and many get a progress bar."""

    def __init__(self, options: Namespace, games: int, caption: str, keys: str = "") -> None:
        """`keys` is the help for a person who steers. Their game is always drawn."""
        super().__init__()
        self._options, self._games, self._caption, self._live = options, games, caption, bool(keys)
        self._board = Board(Style.of(sys.stdout), caption, options.showGhosts, keys)
        self._screen: Screen | None = None
        self._results: list[dict[str, int]] = []
        self._latest: GameState | None = None
        self._begun = 0
        self._particles: dict[str, int] = {}
        self._losses: dict[str, Losses] = {}

    def __enter__(self) -> "Audience":
        options = self._options
        wanted = self._games == 1 and not (options.quiet or options.json)
        if self._live or (wanted and is_screen(sys.stdout)):
            self._screen = self.enter_context(Screen(sys.stdout))
        silent = self._games == 1 or self._live or options.quiet
        self._progress = self.enter_context(Progress(self._games, "games", silent))
        return self

    def __exit__(self, *exception: Any) -> None:
        super().__exit__(*exception)
        if isinstance(exception[1], KeyboardInterrupt) and self._latest:
            with redirect_stdout(sys.stderr):  # It is no result, and Ctrl-C may have closed a pipe.
                self._sum_up(self._latest)

    def watch(
        self, filters: Mapping[str, Iterable[Frame]], particles: Mapping[str, int | None]
    ) -> None:
        """Follow one game to its end, as each of these filters sees it, with so many particles."""
        self._particles = {name: count for name, count in particles.items() if count}
        tallies = [self._losses.setdefault(name, Losses()) for name in filters]
        for frames in zip(*filters.values(), strict=True):
            for losses, frame in zip(tallies, frames, strict=True):
                losses.add(frame)
            self._latest, self._begun = frame.state, len(self._results) + 1
            if self._screen:
                size = self._screen.size()
                if len(frames) == 1:
                    self._screen.show(self._board.draw(frame, *size, losses))
                else:
                    panels = list(map(Panel, filters, frames, tallies))
                    self._screen.show(self._board.draw_several(panels, *size))
                time.sleep(0 if self._live else self._options.frameTime)
        self._results.append(frame.state.outcome())
        self._progress.advance()

    def report(self) -> None:
        """Print the results."""
        if self._options.json:
            wins, mean, error = self._totals()
            summary = {"wins": wins, "mean_score": mean, "standard_error": error}
            each = [{"filter": name, **one.document()} for name, one in self._losses.items()]
            first = next(iter(self._losses.values())).document()
            seed = {"seed": self._options.seed}
            print(json.dumps({"games": self._results, **summary, **seed, **first, "filters": each}))
        elif self._latest:
            self._sum_up(self._latest)

    def _totals(self) -> tuple[int, float, float | None]:
        """Of the finished games: the wins, the mean score, and its standard error."""
        scores = [result["score"] for result in self._results]
        error = statistics.stdev(scores) / len(scores) ** 0.5 if len(scores) > 1 else None
        return sum(result["won"] for result in self._results), statistics.fmean(scores), error

    def _sum_up(self, latest: GameState) -> None:
        if self._results:
            print(self._outcome())
        if self._begun > len(self._results):
            which = f" of game {self._begun}" * (self._games > 1)
            print(f"Stopped at turn {latest.turn}{which}. Score {latest.score}.")
        print(printable(f"({latest.layout.name}: {self._caption}, seed {self._options.seed})"))
        for paragraph in self._account_of_losses(len(latest.layout.floor)):
            wrapped = is_screen(sys.stdout)
            print(textwrap.fill(paragraph, Screen.size()[0] - 1) if wrapped else paragraph)

    def _outcome(self) -> str:
        wins, mean, error = self._totals()
        turns = statistics.fmean(result["turns"] for result in self._results)
        if error is None:
            verdict = "Won in" if wins else "Not won after"
            return f"{verdict} {turns:.0f} turn{'s' * (turns != 1)}. Score {mean:.0f}."
        return (
            f"Won {wins} of {len(self._results)} games in {turns:.1f} turns on average. "
            f"Mean score {mean:.1f}, standard error {error:.1f}."
        )

    def _account_of_losses(self, cells: int) -> Iterable[str]:
        several, options = len(self._losses) > 1, self._options
        for name, losses in self._losses.items():
            said = losses.sentences(f"{name}:" if several else "The filter", self._begun == 1)
            if losses.restarts > 1 and (count := self._particles.get(name, cells)) < cells:
                said.append(
                    f"With fewer particles ({count:,}) than cells ({cells:,}), a restart leaves "
                    "cells empty, so the next reading may fit none either. Try more --particles."
                )
            if said or several:
                yield " ".join(said) or f"{name}: never lost a ghost."
        lessons = [_LESSON_ON[kind] for kind in options.inference if kind in _LESSON_ON]
        if lessons and not options.skip and any(one.losses for one in self._losses.values()):
            yield f"To see how particles lose a ghost: python -m ghostbusters lesson {lessons[0]}"
