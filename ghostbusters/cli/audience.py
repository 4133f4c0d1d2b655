"""Showing games as they are played, and summing them up afterwards."""

import json
import statistics
import sys
import textwrap
import time
from argparse import Namespace
from collections.abc import Iterable, Mapping
from contextlib import ExitStack

from ghostbusters.agents.hunt import Frame
from ghostbusters.display.board import Board, Panel
from ghostbusters.display.losses import Losses
from ghostbusters.display.screen import Progress, Screen
from ghostbusters.display.style import Style, is_screen
from ghostbusters.files import printable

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
        self._maze = ""
        self._losses: dict[str, Losses] = {}

    def __enter__(self) -> "Audience":
        options = self._options
        wanted = self._games == 1 and not (options.quiet or options.json)
        if self._live or (wanted and is_screen(sys.stdout)):
            self._screen = self.enter_context(Screen(sys.stdout))
        silent = self._games == 1 or self._live or options.quiet
        self._progress = self.enter_context(Progress(self._games, "games", silent))
        return self

    def watch(self, filters: Mapping[str, Iterable[Frame]]) -> None:
        """Follow one game to its end, as each of these filters sees it."""
        tallies = [self._losses.setdefault(name, Losses()) for name in filters]
        for frames in zip(*filters.values(), strict=True):
            for losses, frame in zip(tallies, frames, strict=True):
                losses.add(frame)
            if self._screen:
                size = self._screen.size()
                if len(frames) == 1:
                    self._screen.show(self._board.draw(frame, *size, losses))
                else:
                    panels = list(map(Panel, filters, frames, tallies))
                    self._screen.show(self._board.draw_several(panels, *size))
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
            each = [{"filter": name, **one.document()} for name, one in self._losses.items()]
            first = next(iter(self._losses.values())).document()
            print(json.dumps({"games": self._results, **summary, **first, "filters": each}))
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
        for paragraph in self._account_of_losses():
            wrapped = is_screen(sys.stdout)
            print(textwrap.fill(paragraph, Screen.size()[0] - 1) if wrapped else paragraph)

    def _account_of_losses(self) -> Iterable[str]:
        several, options = len(self._losses) > 1, self._options
        for name, losses in self._losses.items():
            said = losses.sentences(
                f"{name}:" if several else "The filter", len(self._results) == 1
            )
            if said or several:
                yield " ".join(said) or f"{name}: never lost a ghost."
        lessons = [_LESSON_ON[kind] for kind in options.inference if kind in _LESSON_ON]
        if lessons and not options.skip and any(one.losses for one in self._losses.values()):
            yield f"To see how particles lose a ghost: python -m ghostbusters lesson {lessons[0]}"
