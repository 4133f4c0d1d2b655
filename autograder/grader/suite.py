"""A suite on disk: its settings, its scenes and its recorded games. See docs/formats.md."""

from dataclasses import dataclass, replace
from pathlib import Path
from random import Random

from autograder.questions import QUESTIONS
from autograder.packs.tracking.scenes import Arena, Puzzle, Scene
from autograder.core.setting import Setting
from autograder.grader.settings_file import default_settings, load_settings, settings_document
from ghostbusters import Cell, Layout, Recording, load_recordings, save_recordings
from ghostbusters.documents import Field, to_json
from ghostbusters.files import read_text, write_atomically
from ghostbusters.game.ghosts import GHOST_KINDS
from ghostbusters.game.recording_file import read_cell, read_maze, read_readings

PUBLIC = Path(__file__).resolve().parent / "public_suite"
FORMAT = "ghostbusters-scene-list"
VERSION = 1
MAX_JOINT_STATES = 100_000


@dataclass(frozen=True)
class Suite:
    """Everything that decides a mark, other than the submission."""

    settings: dict[str, Setting]
    scenes: list[Scene]
    arenas: list[Arena]
    games: list[Recording]

    @classmethod
    def load(cls, folder: Path = PUBLIC) -> "Suite":
        """The suite in a folder."""
        settings, games = load_settings(folder), load_recordings(folder / "games.json")
        path = folder / "scenes.json"
        document = Field.parse(read_text(path, max_bytes=20_000_000), str(path))
        document.check_format(FORMAT, VERSION)
        scenes = [_read_scene(entry, games) for entry in document["scenes"].entries()]
        for name in sorted(_with_scenes() - {scene.question for scene in scenes}):
            raise document["scenes"].error(f"there is no scene for {name}.")
        return cls(settings, scenes, list(map(_read_arena, document["arenas"].entries())), games)

    def save(self, folder: Path) -> None:
        """Write the suite's three files."""
        folder.mkdir(parents=True, exist_ok=True)
        save_recordings(folder / "games.json", self.games)
        scenes = {
            "format": FORMAT,
            "version": VERSION,
            "scenes": [_scene_document(scene) for scene in self.scenes],
            "arenas": [_arena_document(arena) for arena in self.arenas],
        }
        write_atomically(folder / "scenes.json", to_json(scenes) + "\n")
        write_atomically(folder / "suite.json", to_json(settings_document(self.settings)) + "\n")

    def including(self, group: str) -> "Suite":
        """This suite, with a group of optional questions counting too."""
        settings = default_settings(group) | self.settings
        return replace(
            self, settings={name: settings[name] for name in QUESTIONS if name in settings}
        )

    def rng(self, question: str) -> Random:
        """A generator that is as secret as the seed that this suite was made from."""
        return Random(f"{question} {[arena.seed for arena in self.arenas]}")

    def scenes_for(self, question: str) -> list[Scene]:
        """A question's scenes, smallest maze first.

        Whole turns come later, and are shared with its partner, since only they bring `observe`
        a prior with a share in jail. Last come scenes with a handful of particles, which catch
        fine faults and make poor pictures of coarse ones.
        """
        partners = [name for name, one in QUESTIONS.items() if one.partner == question]
        return sorted(
            (
                scene
                for scene in self.scenes
                if scene.question == question
                or (scene.question in partners and scene.mode == "turns")
            ),
            key=lambda s: (s.has_few_particles, s.mode == "turns", len(s.layout.floor)),
        )


def _with_scenes() -> set[str]:
    return {name for name, question in QUESTIONS.items() if question.modes}


def _setting_document(owner: Scene | Arena) -> dict[str, object]:
    return {"name": owner.layout.name, "maze": owner.layout.rows, "ghosts": owner.ghosts}


def _scene_document(scene: Scene) -> dict[str, object]:
    common = {"question": scene.question, "mode": scene.mode, "particles": scene.particles}
    if scene.game is not None:
        return {**common, "game": scene.game}
    return {**common, "repeats": scene.repeats, **_setting_document(scene), "steps": scene.steps}


def _arena_document(arena: Arena) -> dict[str, object]:
    puzzles = [
        {**vars(puzzle), "beliefs": [list(belief.items()) for belief in puzzle.beliefs]}
        for puzzle in arena.puzzles
    ]
    return {**_setting_document(arena), "seed": arena.seed, "puzzles": puzzles}


def _read_setting(entry: Field) -> tuple[Layout, tuple[str, ...]]:
    layout = read_maze(entry)
    kinds = entry["ghosts"].entries(len(layout.ghosts))
    return layout, tuple(kind.choice(GHOST_KINDS) for kind in kinds)


def _read_floor(entry: Field, layout: Layout) -> Cell:
    cell = read_cell(entry)
    if cell not in layout.floor:
        raise entry.error(f"{cell} is not a floor cell of this maze.")
    return cell


def _read_scene(entry: Field, games: list[Recording]) -> Scene:
    question = QUESTIONS[entry["question"].choice(sorted(_with_scenes()))]
    mode = entry["mode"].choice(question.modes)
    particles = entry["particles"].integer(int(question.has_particles), 100_000)
    if entry.get("game", None).value is not None:
        game = entry["game"].integer(0, len(games) - 1)
        scene = Scene.of_game(question.name, games, game, mode, particles)
    else:
        layout, ghosts = _read_setting(entry)
        steps = tuple(
            (_read_floor(pacman, layout), read_readings(readings, len(ghosts)))
            for pacman, readings in (step.entries(2) for step in entry["steps"].entries())
        )
        repeats = entry["repeats"].integer(1, 10_000)
        scene = Scene(question.name, layout, ghosts, steps, mode, particles, repeats)
    if question.is_joint and len(scene.layout.floor) ** len(scene.ghosts) > MAX_JOINT_STATES:
        raise entry.error(f"this scene has more than {MAX_JOINT_STATES:,} joint states.")
    return scene


def _read_arena(entry: Field) -> Arena:
    layout, ghosts = _read_setting(entry)

    def read_belief(belief: Field) -> dict[Cell, float]:
        pairs = (pair.entries(2) for pair in belief.entries())
        return {read_cell(cell): chance.number(0, 1) for cell, chance in pairs}

    puzzles = tuple(
        Puzzle(
            _read_floor(puzzle["pacman"], layout),
            read_readings(puzzle["readings"], len(ghosts)),
            tuple(map(read_belief, puzzle["beliefs"].entries(len(ghosts)))),
        )
        for puzzle in entry["puzzles"].entries()
    )
    return Arena(layout, ghosts, entry["seed"].integer(), puzzles)
