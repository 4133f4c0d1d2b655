"""Recordings on disk. docs/formats.md describes the file."""

import os
from collections.abc import Iterable
from dataclasses import asdict
from pathlib import Path

from ghostbusters.documents import Field, to_json
from ghostbusters.errors import InputError
from ghostbusters.files import read_text, write_atomically
from ghostbusters.game.geometry import Cell, is_jail, jail_of, manhattanDistance
from ghostbusters.game.ghosts import GHOST_KINDS
from ghostbusters.game.layout import Layout
from ghostbusters.game.models import MODELS
from ghostbusters.game.recording import Recording, Turn
from ghostbusters.game.sensor import Reading, likelihood

FORMAT = "ghostbusters-recording"
VERSION = 1
MAX_BYTES = 500_000_000


def save_recordings(path: str | os.PathLike[str], recordings: Iterable[Recording]) -> None:
    """Write games to one file, atomically."""
    games = [_as_document(recording) for recording in recordings]
    text = to_json({"format": FORMAT, "version": VERSION, "games": games}) + "\n"
    if len(text) > MAX_BYTES:
        raise InputError(f"{path}: these games pass the limit of {MAX_BYTES:,} bytes a recording.")
    write_atomically(Path(path), text)


def load_recordings(path: str | os.PathLike[str]) -> list[Recording]:
    """The games in a file. A turn that the rules do not allow is refused as damage."""
    document = Field.parse(read_text(Path(path), MAX_BYTES), str(path))
    document.check_format(FORMAT, VERSION)
    return [_read_game(game) for game in document["games"].entries()]


def _as_document(recording: Recording) -> dict[str, object]:
    if not GHOST_KINDS.keys() >= set(recording.ghosts):
        raise InputError("a recording can name only the built-in kinds of ghost.")
    return {
        "name": recording.layout.name,
        "maze": recording.layout.rows,
        "ghosts": recording.ghosts,
        "model": recording.model,
        "turns": [asdict(turn) for turn in recording.turns],
    }


def read_maze(owner: Field) -> Layout:
    """The layout in an object's `name` and `maze`."""
    rows = [row.text() for row in owner["maze"].entries()]
    name = owner["name"].text()
    try:
        return Layout.parse("\n".join(rows), name, source="within the maze")
    except InputError as error:
        raise owner["maze"].error(str(error)) from None


def read_cell(cell: Field) -> Cell:
    """An `[x, y]` pair."""
    x, y = cell.entries(2)
    return x.integer(), y.integer()


def read_readings(readings: Field, count: int) -> tuple[Reading, ...]:
    """A list with one reading, or null, for each ghost."""
    return tuple(None if one.value is None else one.integer() for one in readings.entries(count))


def _read_game(game: Field) -> Recording:
    layout = read_maze(game)
    kinds = tuple(kind.choice(GHOST_KINDS) for kind in game["ghosts"].entries())
    turns: list[Turn] = []
    for entry in game["turns"].entries():
        turn = Turn(
            entry["move"].choice(layout.moves(turns[-1].pacman)) if turns else None,
            read_cell(entry["pacman"]),
            tuple(read_cell(cell) for cell in entry["ghosts"].entries(len(kinds))),
            read_readings(entry["readings"], len(kinds)),
        )
        if fault := _fault(layout, turns[-1] if turns else None, turn):
            raise entry.error(f"this turn is damaged: {fault}.")
        turns.append(turn)
    return Recording(layout, kinds, game["model"].choice(MODELS), tuple(turns))


def _fault(layout: Layout, before: Turn | None, turn: Turn) -> str | None:
    """What the rules forbid about a turn, if anything."""
    pacman = layout.moves(before.pacman)[turn.move] if before and turn.move else layout.pacman
    if turn.pacman != pacman:
        return f"Pacman should be at {pacman} and is at {turn.pacman}"
    for i, (cell, reading) in enumerate(zip(turn.ghosts, turn.readings, strict=True)):
        allowed = _next_cells(layout, before.ghosts[i], pacman, i) if before else layout.floor
        if cell not in allowed:
            return f"ghost {i + 1} cannot be at {cell}"
        distance = manhattanDistance(pacman, cell)
        if is_jail(cell) != (reading is None) or (
            reading is not None and not likelihood(reading, distance)
        ):
            return f"ghost {i + 1} at {cell} cannot give the reading {reading}"
    return None


def _next_cells(layout: Layout, cell: Cell, pacman: Cell, i: int) -> set[Cell]:
    jail = jail_of(i + 1)
    if cell in (jail, pacman):
        return {jail}
    return {jail if end == pacman else end for end in layout.moves(cell).values()}
