"""A suite's settings file: which questions count, for how much, and who sees the result."""

import json
import re
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from autograder.questions import QUESTIONS
from ghostbusters.documents import Field
from ghostbusters.errors import InputError
from ghostbusters.files import read_text

FORMAT = "ghostbusters-suite"
VERSION = 1
VISIBILITIES = ("visible", "hidden", "after_due_date", "after_published")


@dataclass(frozen=True)
class Setting:
    """How one question counts."""

    points: float
    visibility: str = "visible"


DEFAULTS = {name: Setting(question.points) for name, question in QUESTIONS.items()}


def settings_document(settings: dict[str, Setting]) -> dict[str, object]:
    """The content of suite.json."""
    questions = {name: vars(setting) for name, setting in settings.items()}
    return {"format": FORMAT, "version": VERSION, "questions": questions}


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
    document.keys(["format", "version", "questions"])
    questions = document["questions"]
    settings = {name: _setting(name, questions[name]) for name in sorted(questions.keys(QUESTIONS))}
    if not settings:
        raise questions.error("no question counts. List at least one.")
    return settings


def _setting(name: str, entry: Field) -> Setting:
    entry.keys(["points", "visibility"])
    points = entry.get("points", DEFAULTS[name].points).number(0, 1_000)
    visibility = entry.get("visibility", "visible").choice(VISIBILITIES)
    return Setting(int(points) if points.is_integer() else points, visibility)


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
