"""Saving and loading recordings. docs/formats.md describes the file."""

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
from ghostbusters.game.sensor import STANDARD_SENSOR, Reading, Sensor, StandardSensor
from ghostbusters.game.variants import Variant, VariantGhost, VariantSensor

FORMAT = "ghostbusters-recording"
VERSION = 2
"""Version 2 adds variants. A file without one is written as version 1, which any release opens."""
MAX_BYTES = 500_000_000


def save_recordings(path: str | os.PathLike[str], recordings: Iterable[Recording]) -> None:
    """Write games to one file. If writing fails, any earlier file there is left as it was."""
    games = [_as_document(recording) for recording in recordings]
    version = VERSION if any("variant" in game for game in games) else 1
    text = to_json({"format": FORMAT, "version": version, "games": games}) + "\n"
    if len(text) > MAX_BYTES:
        raise InputError(f"{path}: these games pass the limit of {MAX_BYTES:,} bytes a recording.")
    write_atomically(Path(path), text)


def load_recordings(path: str | os.PathLike[str]) -> list[Recording]:
    """Return the games in a file. Raise `InputError` if a turn breaks the rules of the game."""
    document = Field.parse(read_text(Path(path), MAX_BYTES), str(path))
    document.check_format(FORMAT, VERSION)
    return [_read_game(game) for game in document["games"].entries()]


def _as_document(recording: Recording) -> dict[str, object]:
    variant = recording.variant
    if not set(recording.ghosts).issubset(_ghost_kinds(variant)):
        raise InputError("a recording can name only the built-in kinds of ghost.")
    if type(recording.sensor) not in (StandardSensor, VariantSensor):
        raise InputError("a recording of a game with a sensor of your own cannot be saved.")
    return {
        "name": recording.layout.name,
        "maze": recording.layout.rows,
        "ghosts": recording.ghosts,
        "model": recording.model,
        "turns": [asdict(turn) for turn in recording.turns],
        **({"variant": variant.document()} if variant else {}),
    }


def _ghost_kinds(variant: Variant | None) -> list[str]:
    """Return the kinds of ghost that a recording may name."""
    return [*GHOST_KINDS, VariantGhost.kind] if variant else list(GHOST_KINDS)


def read_maze(owner: Field) -> Layout:
    """Return the layout that the `name` and `maze` of a JSON object describe."""
    rows = [row.text() for row in owner["maze"].entries()]
    name = owner["name"].text()
    try:
        return Layout.parse("\n".join(rows), name, source="within the maze")
    except InputError as error:
        raise owner["maze"].error(str(error)) from None


def read_cell(cell: Field) -> Cell:
    """Return the cell that an `[x, y]` pair describes."""
    x, y = cell.entries(2)
    return x.integer(), y.integer()


def read_readings(readings: Field, count: int) -> tuple[Reading, ...]:
    """Return the readings in a JSON list that has a number or null for each of `count` ghosts."""
    entries = readings.entries(count)
    return tuple(None if entry.value is None else entry.integer() for entry in entries)


def _read_game(game: Field) -> Recording:
    layout = read_maze(game)
    variant = Variant.stored_in(game)
    sensor = VariantSensor(variant) if variant else STANDARD_SENSOR
    kinds = tuple(kind.choice(_ghost_kinds(variant)) for kind in game["ghosts"].entries())
    turns: list[Turn] = []
    for entry in game["turns"].entries():
        before = turns[-1] if turns else None
        turn = Turn(
            entry["move"].choice(layout.moves(before.pacman)) if before else None,
            read_cell(entry["pacman"]),
            tuple(read_cell(cell) for cell in entry["ghosts"].entries(len(kinds))),
            read_readings(entry["readings"], len(kinds)),
        )
        if violation := _rule_violation(layout, sensor, before, turn):
            raise entry.error(f"this turn is damaged: {violation}.")
        turns.append(turn)
    return Recording(layout, kinds, game["model"].choice(MODELS), tuple(turns), sensor)


def _rule_violation(layout: Layout, sensor: Sensor, before: Turn | None, turn: Turn) -> str | None:
    """Return how a turn breaks the rules, or None. `before` is the previous turn, if any."""
    # This is where Pacman's move leads, or in the first turn where the maze puts him.
    pacman = layout.moves(before.pacman)[turn.move] if before and turn.move else layout.pacman
    if turn.pacman != pacman:
        return f"Pacman should be at {pacman} and is at {turn.pacman}"
    for i, (cell, reading) in enumerate(zip(turn.ghosts, turn.readings, strict=True)):
        allowed = _next_cells(layout, before.ghosts[i], pacman, i) if before else layout.floor
        if cell not in allowed:
            return f"ghost {i + 1} cannot be at {cell}"
        if not _can_give(sensor, reading, cell, pacman):
            return f"ghost {i + 1} at {cell} cannot give the reading {reading}"
    return None


def _can_give(sensor: Sensor, reading: Reading, cell: Cell, pacman: Cell) -> bool:
    """Return whether a ghost in `cell` could give this reading."""
    if reading is None:
        return is_jail(cell)
    return not is_jail(cell) and sensor.can_give(reading, manhattanDistance(pacman, cell))


def _next_cells(layout: Layout, cell: Cell, pacman: Cell, i: int) -> set[Cell]:
    """Return every cell to which ghost `i` could move from `cell`, whatever its kind."""
    jail = jail_of(i + 1)
    if cell in (jail, pacman):
        return {jail}
    return {jail if end == pacman else end for end in layout.moves(cell).values()}
