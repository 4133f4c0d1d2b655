"""Showing games while they are played or replayed, and printing their results afterwards."""

import json
import statistics
import sys
import textwrap
import time
from argparse import Namespace
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, redirect_stdout
from typing import Any

from ghostbusters.agents.hunt import Frame
from ghostbusters.display.board import Board, Panel
from ghostbusters.display.losses import Losses
from ghostbusters.display.screen import Progress, Screen, window_size
from ghostbusters.display.style import Style, is_screen
from ghostbusters.files import printable
from ghostbusters.game.state import GameState

_LESSON_ABOUT_LOSSES = {"particle": "depletion", "joint": "joint"}
"""For each kind of filter that can lose a ghost, the lesson that explains why."""


class GameViewer:
    """A context manager for watching games. One game is animated, and several get a progress bar.

    Call `watch` for each game inside the context, and `print_results` after it. If the user presses
    Ctrl-C, the results so far are printed to stderr.
    """

    def __init__(self, options: Namespace, games: int, caption: str, key_help: str = "") -> None:
        """Prepare for a number of games. If a person steers, `key_help` lists their keys."""
        self._options = options
        self._games = games
        self._caption = caption
        self._by_keyboard = bool(key_help)
        self._board = Board(Style.of(sys.stdout), caption, options.showGhosts, key_help)
        self._screen: Screen | None = None
        hides_progress = games == 1 or self._by_keyboard or options.quiet
        self._progress = Progress(games, "games", hides_progress)
        self._cleanup = ExitStack()

        self._games_begun = 0
        self._outcomes: list[dict[str, int]] = []
        self._latest_state: GameState | None = None
        self._particles_by_filter: Mapping[str, int | None] = {}
        self._losses_by_filter: dict[str, Losses] = {}

    def __enter__(self) -> "GameViewer":
        wants_animation = self._games == 1 and not (self._options.quiet or self._options.json)
        if self._by_keyboard or (wants_animation and is_screen(sys.stdout)):
            self._screen = self._cleanup.enter_context(Screen(sys.stdout))
        self._cleanup.enter_context(self._progress)
        return self

    def __exit__(self, error_type: object, error: BaseException | None, traceback: object) -> None:
        self._cleanup.close()
        if isinstance(error, KeyboardInterrupt) and self._latest_state:
            # This is not the command's result, and Ctrl-C may have closed the pipe on stdout.
            with redirect_stdout(sys.stderr):
                self._print_summary(self._latest_state)

    def watch(
        self,
        frames_by_filter: Mapping[str, Iterable[Frame]],
        particles_by_filter: Mapping[str, int | None],
    ) -> None:
        """Follow one game to its end, as each of the named filters sees it.

        A filter's number of particles is None unless the user chose it.
        """
        self._particles_by_filter = particles_by_filter
        for name in frames_by_filter:
            self._losses_by_filter.setdefault(name, Losses())
        for frames in zip(*frames_by_filter.values(), strict=True):
            panels = [
                Panel(name, frame, self._losses_by_filter[name])
                for name, frame in zip(frames_by_filter, frames, strict=True)
            ]
            for panel in panels:
                panel.losses.add(panel.frame)
            state = frames[0].state
            self._latest_state = state
            self._games_begun = len(self._outcomes) + 1
            if self._screen:
                self._draw(self._screen, panels)
        self._outcomes.append(state.outcome())
        self._progress.advance()

    def print_results(self) -> None:
        """Print the results of all the games, as JSON if the user asked for that."""
        if self._options.json:
            print(json.dumps(self._document()))
        elif self._latest_state:
            self._print_summary(self._latest_state)

    def _draw(self, screen: Screen, panels: Sequence[Panel]) -> None:
        columns, rows = window_size()
        if len(panels) == 1:
            screen.show(self._board.draw(panels[0].frame, columns, rows, panels[0].losses))
        else:
            screen.show(self._board.draw_several(panels, columns, rows))
        if not self._by_keyboard:
            time.sleep(self._options.frameTime)

    def _document(self) -> dict[str, Any]:
        """Return the results as JSON. The first filter's losses also appear at the top level."""
        wins, mean_score, standard_error = self._statistics()
        first_losses = next(iter(self._losses_by_filter.values()))
        return {
            "games": self._outcomes,
            "wins": wins,
            "mean_score": mean_score,
            "standard_error": standard_error,
            "seed": self._options.seed,
            **first_losses.document(),
            "filters": [
                {"filter": name, **losses.document()}
                for name, losses in self._losses_by_filter.items()
            ],
        }

    def _statistics(self) -> tuple[int, float, float | None]:
        """Return the wins, the mean score and its standard error, which is None for one game."""
        wins = sum(outcome["won"] for outcome in self._outcomes)
        scores = [outcome["score"] for outcome in self._outcomes]
        standard_error = statistics.stdev(scores) / len(scores) ** 0.5 if len(scores) > 1 else None
        return wins, statistics.fmean(scores), standard_error

    def _print_summary(self, latest: GameState) -> None:
        if self._outcomes:
            print(self._describe_finished_games())
        if self._games_begun > len(self._outcomes):
            which_game = f" of game {self._games_begun}" if self._games > 1 else ""
            print(f"Stopped at turn {latest.turn}{which_game}. Score {latest.score}.")
        print(printable(f"({latest.layout.name}: {self._caption}, seed {self._options.seed})"))
        columns, _ = window_size()
        for paragraph in self._describe_losses(cells=len(latest.layout.floor)):
            print(textwrap.fill(paragraph, columns - 1) if is_screen(sys.stdout) else paragraph)

    def _describe_finished_games(self) -> str:
        wins, mean_score, standard_error = self._statistics()
        turns = statistics.fmean(outcome["turns"] for outcome in self._outcomes)
        if len(self._outcomes) == 1:
            result = "Won in" if wins else "Not won after"
            unit = "turn" if turns == 1 else "turns"
            return f"{result} {turns:.0f} {unit}. Score {mean_score:.0f}."
        return (
            f"Won {wins} of {len(self._outcomes)} games in {turns:.1f} turns on average. "
            f"Mean score {mean_score:.1f}, standard error {standard_error:.1f}."
        )

    def _describe_losses(self, cells: int) -> Iterator[str]:
        """Yield a paragraph on each filter's losses and restarts, and then a lesson to take."""
        several_filters = len(self._losses_by_filter) > 1
        for name, losses in self._losses_by_filter.items():
            subject = f"{name}:" if several_filters else "The filter"
            sentences = losses.sentences(subject, one_game=self._games_begun == 1)
            particles = self._particles_by_filter.get(name)
            if losses.restarts > 1 and particles and particles < cells:
                sentences.append(
                    f"With fewer particles ({particles:,}) than cells ({cells:,}), a restart "
                    "leaves some cells empty, so the next reading may not fit any particle either. "
                    "Try more --particles."
                )
            if sentences:
                yield " ".join(sentences)
            elif several_filters:
                yield f"{name}: never lost a ghost."

        kinds = [kind for kind in self._options.inference if kind in _LESSON_ABOUT_LOSSES]
        lost_a_ghost = any(losses.losses for losses in self._losses_by_filter.values())
        if kinds and lost_a_ghost and not self._options.skip:
            lesson = _LESSON_ABOUT_LOSSES[kinds[0]]
            yield f"To see how particles lose a ghost: python -m ghostbusters lesson {lesson}"
