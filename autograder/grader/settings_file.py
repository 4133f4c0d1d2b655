"""A suite's settings file: which questions count, for how much, and who sees the result."""

import json
import re
import sys
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from autograder.questions import QUESTIONS
from ghostbusters.documents import Field
from ghostbusters.errors import InputError
from ghostbusters.files import read_text

FORMAT = "ghostbusters-suite"
VERSION = 1
VISIBILITIES = ("visible", "hidden", "after_due_date", "after_published")
CREDITS = ("all_or_nothing", "partial")


@dataclass(frozen=True)
class Setting:
    """How one question counts."""

    points: float
    visibility: str = "visible"
    credit: str = "all_or_nothing"
    """Or "partial": an equal share of the points for each criterion."""
    notes_cost: bool = False
    """Whether a departure that the student's edition tolerates is wrong all the same."""


def default_settings(group: str | None = None) -> dict[str, Setting]:
    """The assignment's own points, for one group of optional questions or for the rest."""
    return {name: Setting(one.points) for name, one in QUESTIONS.items() if one.group == group}


DEFAULTS = default_settings()


def settings_document(settings: dict[str, Setting]) -> dict[str, object]:
    """The content of suite.json."""
    rule = {"credit": Setting.credit, "notes_cost": Setting.notes_cost}
    questions = {
        name: {key: value for key, value in vars(setting).items() if rule.get(key) != value}
        for name, setting in settings.items()
    }
    return {"format": FORMAT, "version": VERSION, "questions": questions, **rule}


def load_settings(folder: Path) -> dict[str, Setting]:
    """The questions that count, from suite.json or suite.toml."""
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
    document = Field.parse(text, source) if is_json else Field(_parse_toml(text, source), source)
    document.check_format(FORMAT, VERSION)
    document.keys(["format", "version", "questions", "credit", "notes_cost"])
    questions, rule = document["questions"], _rule(document, Setting(0))
    named = questions.keys(QUESTIONS)
    settings = {name: _setting(name, questions[name], rule) for name in QUESTIONS if name in named}
    if not settings:
        raise questions.error("no question counts. List at least one.")
    return settings


def _setting(name: str, entry: Field, rule: Setting) -> Setting:
    entry.keys(["points", "visibility", "credit", "notes_cost"])
    points = entry.get("points", QUESTIONS[name].points).number(0, 1_000)
    return replace(
        _rule(entry, rule),
        points=int(points) if points.is_integer() else points,
        visibility=entry.get("visibility", "visible").choice(VISIBILITIES),
    )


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
