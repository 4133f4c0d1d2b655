"""Reads and writes a suite's scenes.json and games.json, which docs/formats.md describes."""

from pathlib import Path

from autograder.packs.tracking.scenes import FILTER_QUESTIONS, Arena, Puzzle, Scene, SceneList
from ghostbusters import Cell, Layout, Recording, load_recordings, save_recordings
from ghostbusters.documents import Field, to_json
from ghostbusters.files import read_text, write_atomically
from ghostbusters.game.ghosts import GHOST_KINDS
from ghostbusters.game.recording_file import read_cell, read_maze, read_readings

FORMAT = "ghostbusters-scene-list"
VERSION = 1
MAX_JOINT_STATES = 100_000
"""The judge lists every state of a joint scene, so a scene may have at most this many."""


def load_scenes(folder: Path) -> SceneList:
    """Return the test cases of the suite in a folder. A damaged file raises `InputError`."""
    games = load_recordings(folder / "games.json")
    path = folder / "scenes.json"
    document = Field.parse(read_text(path, max_bytes=20_000_000), str(path))
    document.check_format(FORMAT, VERSION)
    scenes = [_read_scene(entry, games) for entry in document["scenes"].entries()]
    if without_scenes := FILTER_QUESTIONS.keys() - {scene.question for scene in scenes}:
        raise document["scenes"].error(f"there is no scene for {min(without_scenes)}.")
    arenas = [_read_arena(entry) for entry in document["arenas"].entries()]
    return SceneList(scenes, arenas, games)


def save_scenes(folder: Path, stored: SceneList) -> None:
    """Write the test cases into a suite's folder."""
    save_recordings(folder / "games.json", stored.games)
    document = {
        "format": FORMAT,
        "version": VERSION,
        "scenes": [_scene_document(scene) for scene in stored.scenes],
        "arenas": [_arena_document(arena) for arena in stored.arenas],
    }
    write_atomically(folder / "scenes.json", to_json(document) + "\n")


def _maze_document(case: Scene | Arena) -> dict[str, object]:
    return {"name": case.layout.name, "maze": case.layout.rows, "ghosts": case.ghosts}


def _scene_document(scene: Scene) -> dict[str, object]:
    """Return a scene as JSON data. One from a recorded game stores only that game's index."""
    common = {"question": scene.question, "mode": scene.mode, "particles": scene.particles}
    if scene.game is not None:
        return {**common, "game": scene.game}
    return {**common, "repeats": scene.repeats, **_maze_document(scene), "steps": scene.steps}


def _arena_document(arena: Arena) -> dict[str, object]:
    puzzles = [
        {**vars(puzzle), "beliefs": [list(belief.items()) for belief in puzzle.beliefs]}
        for puzzle in arena.puzzles
    ]
    return {**_maze_document(arena), "seed": arena.seed, "puzzles": puzzles}


def _read_maze_and_ghosts(entry: Field) -> tuple[Layout, tuple[str, ...]]:
    layout = read_maze(entry)
    kinds = entry["ghosts"].entries(len(layout.ghosts))
    return layout, tuple(kind.choice(GHOST_KINDS) for kind in kinds)


def _read_floor_cell(entry: Field, layout: Layout) -> Cell:
    cell = read_cell(entry)
    if cell not in layout.floor:
        raise entry.error(f"{cell} is not a floor cell of this maze.")
    return cell


def _read_scene(entry: Field, games: list[Recording]) -> Scene:
    name = entry["question"].choice(FILTER_QUESTIONS)
    question = FILTER_QUESTIONS[name]
    mode = entry["mode"].choice(question.modes)
    fewest_particles = 1 if question.particles else 0
    particles = entry["particles"].integer(fewest_particles, 100_000)
    is_from_a_game = entry.get("game", None).value is not None
    if is_from_a_game:
        game = entry["game"].integer(0, len(games) - 1)
        scene = Scene.of_game(name, games, game, mode, particles)
    else:
        layout, ghosts = _read_maze_and_ghosts(entry)
        steps = tuple(
            (_read_floor_cell(pacman, layout), read_readings(readings, len(ghosts)))
            for pacman, readings in (step.entries(2) for step in entry["steps"].entries())
        )
        repeats = entry["repeats"].integer(1, 10_000)
        scene = Scene(name, layout, ghosts, steps, mode, particles, repeats)
    if question.joint and len(scene.layout.floor) ** len(scene.ghosts) > MAX_JOINT_STATES:
        raise entry.error(f"this scene has more than {MAX_JOINT_STATES:,} joint states.")
    return scene


def _read_arena(entry: Field) -> Arena:
    layout, ghosts = _read_maze_and_ghosts(entry)

    def read_belief(belief: Field) -> dict[Cell, float]:
        pairs = (pair.entries(2) for pair in belief.entries())
        return {read_cell(cell): chance.number(0, 1) for cell, chance in pairs}

    puzzles = tuple(
        Puzzle(
            _read_floor_cell(puzzle["pacman"], layout),
            read_readings(puzzle["readings"], len(ghosts)),
            tuple(map(read_belief, puzzle["beliefs"].entries(len(ghosts)))),
        )
        for puzzle in entry["puzzles"].entries()
    )
    return Arena(layout, ghosts, entry["seed"].integer(), puzzles)
