"""A suite's settings file: which questions count, for how much, and who sees the result."""

import json
import re
import sys
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

from autograder.core.question import Question
from autograder.core.setting import CREDITS, VISIBILITIES, Setting
from autograder.grader.assignment import Assignment, arranged, questions_of
from autograder.grader.pack import MAIN, Pack, load_pack, our_names
from ghostbusters.documents import Field
from ghostbusters.errors import InputError
from ghostbusters.files import read_text

FORMAT = "ghostbusters-suite"
VERSION = 1
PACKS = "packs"
"""The folder of a suite in which it carries the instructor's packs."""


def settings_document(assignment: Assignment) -> dict[str, object]:
    """The content of suite.json."""
    rule = {"credit": Setting.credit, "notes_cost": Setting.notes_cost}
    usual = {**rule, "waive": ()}
    questions = {
        name: {key: value for key, value in vars(setting).items() if usual.get(key) != value}
        for name, setting in assignment.settings.items()
    }
    carried = [pack.name for pack in assignment.outside_packs]
    document = {"format": FORMAT, "version": VERSION, "questions": questions, **rule}
    return document | ({PACKS: carried} if carried else {})


def load_assignment(folder: Path, given: Iterable[Pack] = ()) -> Assignment:
    """What counts, by suite.json or suite.toml. It may name questions of the `given` packs too."""
    document = _document(folder)
    document.check_format(FORMAT, VERSION)
    document.keys(["format", "version", "questions", "credit", "notes_cost", PACKS])
    carried = [load_pack(folder / PACKS / name.text()) for name in _listed(document, PACKS)]
    packs = arranged([load_pack(MAIN), *carried, *given])
    table, rule = document["questions"], _rule(document, Setting(0))
    if isinstance(table.value, dict) and (others := table.value.keys() - questions_of(packs)):
        optional = map(load_pack, our_names())
        packs = arranged(
            [*packs, *(one for one in optional if others & questions_of([one]).keys())]
        )
    known = questions_of(packs)
    named = table.keys(known)
    settings = {name: _setting(known[name], table[name], rule) for name in known if name in named}
    if not settings:
        raise table.error("no question counts. List at least one.")
    return Assignment(settings, packs)


def _document(folder: Path) -> Field:
    paths = [path for path in (folder / "suite.json", folder / "suite.toml") if path.exists()]
    if not paths:
        raise InputError(
            f"{folder}: there is no suite.json or suite.toml here. "
            "`python -m autograder suite DIR --seed S` makes a suite."
        )
    if len(paths) > 1:
        raise InputError(f"{folder}: there is both suite.json and suite.toml. Keep only one.")
    source, text = str(paths[0]), read_text(paths[0], max_bytes=1_000_000)
    text = text.replace("\xa0", " ")  # Pasting from a web page brings no-break spaces.
    is_json = paths[0].suffix == ".json"
    return Field.parse(text, source) if is_json else Field(_parse_toml(text, source), source)


def _setting(question: Question, entry: Field, rule: Setting) -> Setting:
    entry.keys(["points", "visibility", "credit", "notes_cost", "waive"])
    points = entry.get("points", question.points).number(0, 1_000)
    return replace(
        _rule(entry, rule),
        points=int(points) if points.is_integer() else points,
        visibility=entry.get("visibility", "visible").choice(VISIBILITIES),
        waive=tuple(dict.fromkeys(_criterion(question, name) for name in _listed(entry, "waive"))),
    )


def _criterion(question: Question, name: Field) -> str:
    valid = {criterion.name.lower(): criterion.name for criterion in question.criteria}
    if (word := name.text().strip().lower()) not in valid:
        choices = ", ".join(valid.values())
        raise name.error(f'{question.name} has no criterion "{name.value}". Choose from {choices}.')
    return valid[word]


def _listed(owner: Field, key: str) -> list[Field]:
    """The entries of a list that may be absent or empty, or be one word with no brackets."""
    member = owner.get(key, [])
    if isinstance(member.value, str):
        return [member]
    return [] if member.value == [] else member.entries()


def _rule(owner: Field, default: Setting) -> Setting:
    """The keys that can stand for the whole suite, or for one question."""
    credit = owner.get("credit", default.credit).choice(CREDITS)
    return Setting(0, credit=credit, notes_cost=owner.get("notes_cost", default.notes_cost).flag())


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
    """For Python 3.10, which has no TOML reader: `[tables]` and `key = value` lines only."""
    document: dict[str, Any] = {}
    table = document
    for number, raw in enumerate(text.split("\n"), start=1):
        line = raw.partition("#")[0].strip().replace("'", '"')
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
