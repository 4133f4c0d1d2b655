"""A suite on disk: its settings, its scenes, and any packs that it carries. See docs/formats.md."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import reduce
from os import PathLike
from pathlib import Path
from random import Random

from autograder.grader.assignment import Assignment, main_assignment
from autograder.grader.pack import load_pack
from autograder.grader.settings_file import PACKS, load_assignment, settings_document
from autograder.packs.tracking.scene_files import load_scenes, save_scenes
from autograder.packs.tracking.scenes import SceneList
from ghostbusters.documents import to_json
from ghostbusters.files import write_atomically

PUBLIC = Path(__file__).resolve().parent.parent / "public_suite"


@dataclass(frozen=True)
class Suite(SceneList, Assignment):
    """An assignment with its scenes: everything that decides a mark, other than the submission."""

    @classmethod
    def of(cls, scenes: SceneList, assignment: Assignment | None = None) -> "Suite":
        """These scenes, for this assignment or else for the main one."""
        return cls(**vars(assignment or main_assignment()), **vars(scenes))

    @classmethod
    def load(cls, folder: Path = PUBLIC, packs: Iterable[str | PathLike[str]] = ()) -> "Suite":
        """The suite in a folder, with the questions of these packs counting too."""
        given = list(map(load_pack, packs))
        assignment = reduce(Assignment.including, given, load_assignment(Path(folder), given))
        return cls.of(load_scenes(Path(folder)), assignment)

    def save(self, folder: Path) -> None:
        """Write the suite's three files, and a copy of each pack that is not ours."""
        for name, content in self.carried_files().items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            write_atomically(folder / name, content)
        folder.mkdir(parents=True, exist_ok=True)
        save_scenes(folder, self)
        write_atomically(folder / "suite.json", to_json(settings_document(self)) + "\n")

    def carried_files(self) -> dict[str, bytes]:
        """The files of the instructor's packs, by their names in the suite's folder."""
        return {
            f"{PACKS}/{pack.name}/{name}": content
            for pack in self.outside_packs
            for name, content in pack.files().items()
        }

    def rng(self, question: str) -> Random:
        """A generator that is as secret as the seed that this suite was made from."""
        return Random(f"{question} {[arena.seed for arena in self.arenas]}")
