"""A suite, and the folder that stores it. docs/formats.md describes the files.

The folder holds the instructor's settings in suite.json or suite.toml, the scenes of the tracking
questions, a copy of each pack that the instructor wrote, and the answer key to any variant.
"""

import json
import re
import sys
from collections.abc import Iterable
from dataclasses import asdict, dataclass, field, replace
from os import PathLike
from pathlib import Path
from random import Random
from typing import Any

from autograder.core.marks import CREDITS, VISIBILITIES, Setting
from autograder.core.question import MAX_POINTS, Question
from autograder.grader.assignment import Assignment, arranged, main_assignment, questions_of
from autograder.grader.pack import MAIN, Pack, load_pack, our_names
from autograder.packs.tracking.scene_files import load_scenes, save_scenes
from autograder.packs.tracking.scenes import SceneList
from ghostbusters.documents import Field, to_json
from ghostbusters.errors import InputError
from ghostbusters.files import read_text, write_atomically
from ghostbusters.game.variants import Variant

FORMAT = "ghostbusters-suite"
VERSION = 2
"""Version 2 adds variants. A suite without one is written as version 1, which any release opens."""
PUBLIC = Path(__file__).resolve().parent.parent / "public_suite"
"""The folder of the suite that is used unless `--suite` names another."""
PACKS = "packs"
"""The subfolder in which a suite keeps the instructor's packs, and the key that lists them."""
KEY = "key"
"""The subfolder in which a suite keeps the answers to its variant. Nothing reads them back."""


@dataclass(frozen=True)
class Suite(SceneList, Assignment):
    """An assignment with its scenes: everything that decides a mark, other than the submission."""

    folder: Path | None = field(default=None, kw_only=True, compare=False, repr=False)
    """The folder from which the suite was loaded, if it was."""

    @classmethod
    def of(cls, scenes: SceneList, assignment: Assignment | None = None) -> "Suite":
        """Return the suite with these scenes, for this assignment or else for the main one."""
        return cls(**vars(assignment or main_assignment()), **vars(scenes))

    @classmethod
    def load(
        cls,
        folder: Path = PUBLIC,
        packs: Iterable[str | PathLike[str]] = (),
        variant: str | None = None,
    ) -> "Suite":
        """Return the suite that a folder stores, with the questions of `packs` counting too.

        `variant` is a name, as `--variant` takes it.
        """
        extra_packs = list(map(load_pack, packs))
        assignment = load_assignment(Path(folder), extra_packs)
        for pack in extra_packs:
            assignment = assignment.including(pack)
        suite = cls.of(load_scenes(Path(folder)), assignment.with_variant(variant))
        return replace(suite, folder=Path(folder))

    def save(self, folder: Path) -> None:
        """Write the suite's three files, a copy of each of the instructor's packs, and any key."""
        key = {f"{KEY}/{name}": text.encode() for name, text in self.key_files().items()}
        for name, content in (self.carried_files() | key).items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            write_atomically(folder / name, content)
        folder.mkdir(parents=True, exist_ok=True)
        save_scenes(folder, self)
        write_atomically(folder / "suite.json", to_json(settings_document(self)) + "\n")

    def carried_files(self) -> dict[str, bytes]:
        """Return the files of the instructor's packs, by their paths in the suite's folder."""
        return {
            f"{PACKS}/{pack.name}/{name}": content
            for pack in self.outside_packs
            for name, content in pack.files().items()
        }

    def key_files(self) -> dict[str, str]:
        """Return the answers that depend on the variant, by file name. A handout cannot do this."""
        if self.variant is None:
            return {}
        from autograder.packs.models.authoring import KEY_FILE, answer_key

        return {KEY_FILE: answer_key(self.variant)}

    def closed_folders(self) -> list[Path]:
        """Return the folders that graded code may not read: the scenes, the key and the packs."""
        own_folders = [self.folder, self.folder / KEY] if self.folder else []
        return [*own_folders, *(pack.folder for pack in self.outside_packs)]

    def rng(self, question: str) -> Random:
        """Return a generator for a question. It is as secret as the seed that made this suite."""
        return Random(f"{question} {[arena.seed for arena in self.arenas]}")


def settings_document(assignment: Assignment) -> dict[str, object]:
    """Return the content of suite.json. A question lists only what differs from the defaults."""
    suite_wide = {"credit": Setting.credit, "notes_cost": Setting.notes_cost}
    defaults = {**suite_wide, "waive": ()}
    questions = {
        name: {key: value for key, value in asdict(setting).items() if defaults.get(key) != value}
        for name, setting in assignment.settings.items()
    }
    document = {"format": FORMAT, "version": 1, "questions": questions, **suite_wide}
    if assignment.outside_packs:
        document[PACKS] = [pack.name for pack in assignment.outside_packs]
    if assignment.variant:
        document |= {"version": VERSION, "variant": assignment.variant.document()}
    return document


def load_assignment(folder: Path, given: Iterable[Pack] = ()) -> Assignment:
    """Return the assignment that a suite's settings file describes.

    The file may name questions of our own packs, of the packs that the suite carries, and of the
    `given` packs.
    """
    document = _read_settings_file(folder)
    document.check_format(FORMAT, VERSION)
    document.keys(["format", "version", "questions", "credit", "notes_cost", PACKS, "variant"])
    entries = document["questions"]
    carried = [load_pack(folder / PACKS / name.text()) for name in _list_at(document, PACKS)]
    packs = arranged([load_pack(MAIN), *carried, *given])
    if isinstance(entries.value, dict):
        unknown_names = entries.value.keys() - questions_of(packs)
        packs = arranged([*packs, *_our_packs_with(unknown_names)])

    offered = questions_of(packs)
    listed = entries.keys(offered)
    suite_wide = _with_credit_rules(Setting(points=0), document)
    settings = {
        name: _read_setting(question, entries[name], suite_wide)
        for name, question in offered.items()
        if name in listed
    }
    if not settings:
        raise entries.error("no question counts. List at least one.")
    return Assignment(settings, packs, variant=Variant.stored_in(document))


def _our_packs_with(question_names: set[str]) -> list[Pack]:
    """Return those of our packs that define any of these questions."""
    if not question_names:
        return []  # This is the usual case, and loading every pack takes time.
    ours = map(load_pack, our_names())
    return [pack for pack in ours if question_names & questions_of([pack]).keys()]


def _read_settings_file(folder: Path) -> Field:
    paths = [path for path in (folder / "suite.json", folder / "suite.toml") if path.exists()]
    if not paths:
        raise InputError(
            f"{folder}: there is no suite.json or suite.toml here. "
            "`python -m autograder suite DIR --seed S` makes a suite."
        )
    if len(paths) > 1:
        raise InputError(f"{folder}: there is both suite.json and suite.toml. Keep only one.")
    [path] = paths
    text = read_text(path, max_bytes=1_000_000)
    text = text.replace("\xa0", " ")  # Pasting from a web page brings no-break spaces.
    if path.suffix == ".json":
        return Field.parse(text, str(path))
    return Field(_parse_toml(text, str(path)), str(path))


def _read_setting(question: Question, entry: Field, suite_wide: Setting) -> Setting:
    """Return one question's setting, from its entry in the settings file."""
    entry.keys(["points", "visibility", "credit", "notes_cost", "waive"])
    points = entry.get("points", question.points).number(0, MAX_POINTS)
    waived = [_criterion_named(question, name) for name in _list_at(entry, "waive")]
    return replace(
        _with_credit_rules(suite_wide, entry),
        points=int(points) if points.is_integer() else points,
        visibility=entry.get("visibility", "visible").choice(VISIBILITIES),
        waive=tuple(dict.fromkeys(waived)),
    )


def _with_credit_rules(setting: Setting, table: Field) -> Setting:
    """Return the setting with the two keys that may be given for a suite or for one question."""
    return replace(
        setting,
        credit=table.get("credit", setting.credit).choice(CREDITS),
        notes_cost=table.get("notes_cost", setting.notes_cost).flag(),
    )


def _criterion_named(question: Question, typed: Field) -> str:
    """Return the name of the criterion that an instructor has typed, in whatever case."""
    names = {criterion.name.lower(): criterion.name for criterion in question.criteria}
    word = typed.text().strip().lower()
    if word not in names:
        choices = ", ".join(names.values())
        raise typed.error(
            f'{question.name} has no criterion "{typed.value}". Choose from {choices}.'
        )
    return names[word]


def _list_at(table: Field, key: str) -> list[Field]:
    """Return the entries of a list that may be absent, empty, or one word with no brackets."""
    member = table.get(key, [])
    if isinstance(member.value, str):
        return [member]
    return [] if member.value == [] else member.entries()


def _parse_toml(text: str, source: str) -> dict[str, Any]:
    if sys.version_info >= (3, 11):
        import tomllib

        try:
            return tomllib.loads(text)
        except tomllib.TOMLDecodeError as error:
            raise InputError(f"{source}: this is not valid TOML: {error}.") from None
    else:
        return parse_plain_toml(text, source)


def parse_plain_toml(text: str, source: str) -> dict[str, Any]:
    """Parse `[table]` and `key = value` lines. This is for Python 3.10, which cannot read TOML."""
    document: dict[str, Any] = {}
    table = document
    for number, raw_line in enumerate(text.split("\n"), start=1):
        line = raw_line.partition("#")[0].strip().replace("'", '"')
        try:
            if header := re.fullmatch(r"\[\s*([\w.]+)\s*\]", line):
                table = document
                for key in header[1].split("."):
                    table = table.setdefault(key, {})
            elif line:
                key, value = (part.strip() for part in line.split("="))
                if key in table:
                    raise ValueError(key)
                table[key] = json.loads(value)
        except (ValueError, TypeError, AttributeError):
            raise InputError(
                f"{source}, line {number}: expected a [table] or a new `key = value`. "
                "Python 3.10 reads no other TOML."
            ) from None
    return document
