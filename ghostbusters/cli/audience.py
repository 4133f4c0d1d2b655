"""Showing games as they are played, and summing them up afterwards."""

import json
import statistics
import sys
import time
from argparse import Namespace
from collections.abc import Iterable
from contextlib import ExitStack

from ghostbusters.agents.hunt import Frame
from ghostbusters.display.board import Board
from ghostbusters.display.screen import Progress, Screen
from ghostbusters.display.style import Style, is_screen
from ghostbusters.files import printable


class Audience(ExitStack):
    """A context for watching: one game is animated, and many get a progress bar."""

    def __init__(self, options: Namespace, games: int, caption: str, keys: str = "") -> None:
        """`keys` is the help for a person who steers. Their game is always drawn."""
        super().__init__()
        self._options, self._games, self._caption, self._live = options, games, caption, bool(keys)
        self._board = Board(Style.of(sys.stdout), caption, options.showGhosts, keys)
        self._screen: Screen | None = None
        self._results: list[dict[str, int]] = []
        self._maze = ""
        self._restarts = 0

    def __enter__(self) -> "Audience":
        options = self._options
        wanted = self._games == 1 and not (options.quiet or options.json)
        if self._live or (wanted and is_screen(sys.stdout)):
            self._screen = self.enter_context(Screen(sys.stdout))
        silent = self._games == 1 or self._live or options.quiet
        self._progress = self.enter_context(Progress(self._games, "games", silent))
        return self

    def watch(self, frames: Iterable[Frame]) -> None:
        """Follow one game to its end."""
        for frame in frames:
            self._restarts += frame.estimate.restarts
            if self._screen:
                self._screen.show(self._board.draw(frame, *self._screen.size()))
                time.sleep(0 if self._live else self._options.frameTime)
        self._maze = frame.state.layout.name
        self._results.append(frame.state.outcome())
        self._progress.advance()

    def report(self) -> None:
        """Print the results."""
        scores = [result["score"] for result in self._results]
        wins, mean = sum(result["won"] for result in self._results), statistics.fmean(scores)
        error = statistics.stdev(scores) / len(scores) ** 0.5 if len(scores) > 1 else None
        seed = self._options.seed
        if self._options.json:
            summary = {"wins": wins, "mean_score": mean, "standard_error": error, "seed": seed}
            print(json.dumps({"games": self._results, **summary, "restarts": self._restarts}))
            return
        turns = statistics.fmean(result["turns"] for result in self._results)
        if error is None:
            verdict = "Won in" if wins else "Not won after"
            print(f"{verdict} {turns:.0f} turn{'s' * (turns != 1)}. Score {scores[0]}.")
        else:
            print(
                f"Won {wins} of {len(scores)} games in {turns:.1f} turns on average. "
                f"Mean score {mean:.1f}, standard error {error:.1f}."
            )
        print(printable(f"({self._maze}: {self._caption}, seed {seed})"))
        if self._restarts:
            print(
                f"{self._restarts} reading(s) were impossible under the filter's model, "
                "and it began again from a uniform belief."
            )
