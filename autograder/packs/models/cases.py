"""The test cases of m1 and m2, with their right numbers.

Only `authoring` can compute those numbers, and it stays on the instructor's machine. So a handout
and a Gradescope upload get their suite's cases as a file, which docs/formats.md describes.
"""

import json
from dataclasses import dataclass
from pathlib import Path

from ghostbusters.documents import Field
from ghostbusters.files import read_text
from ghostbusters.game.recording_file import read_cell, read_maze
from ghostbusters.game.variant_rules import Situation
from ghostbusters.game.variants import Variant

FILE_NAME = "variant_cases.json"
FORMAT = "ghostbusters-variant-cases"
VERSION = 1


@dataclass(frozen=True)
class Case:
    """One input, and the distribution that each version of the procedure gives for it."""

    given: int | Situation
    """The true distance in m1, or the ghost's situation in m2."""
    chances: dict[str, list[float]]
    """The probabilities of the readings from 0 up, or of `given.moves()`.

    The key lists the rules that were applied, in order. "123" is the right procedure of three
    rules, "13" leaves out the second, and "213" swaps the first two. The right one comes first.
    """

    @property
    def right_order(self) -> str:
        """The key of the right procedure in `chances`: "12" or "123"."""
        return next(iter(self.chances))

    @property
    def right(self) -> list[float]:
        """The probabilities that the right procedure gives."""
        return self.chances[self.right_order]


Cases = dict[str, list[Case]]
"""The cases of each question, by its name."""


def cases_as_json(cases: Cases, variant: Variant) -> str:
    """Return the text of the file that `load_cases` reads."""
    document: dict[str, object] = {"format": FORMAT, "version": VERSION}
    document["variant"] = variant.document()
    document["cases"] = {name: list(map(_case_document, listed)) for name, listed in cases.items()}
    return json.dumps(document, separators=(",", ":")) + "\n"


def load_cases(folder: Path | None, variant: Variant) -> Cases | None:
    """Return the cases that a suite's folder stores for its variant, or None if it stores none."""
    if folder is None or not (folder / FILE_NAME).exists():
        return None
    path = folder / FILE_NAME
    document = Field.parse(read_text(path, max_bytes=20_000_000), str(path))
    document.check_format(FORMAT, VERSION)
    if Variant.stored_in(document) != variant:
        raise document["variant"].error("these cases are for other rules than the suite's.")
    cases = document["cases"]
    names = cases.keys()
    return {name: list(map(_read_case, cases[name].entries())) for name in names}


def _case_document(case: Case) -> dict[str, object]:
    if isinstance(case.given, int):
        return {"distance": case.given, "chances": case.chances}
    ghost, pacman, layout = case.given
    maze = {"name": layout.name, "maze": layout.rows}
    return {**maze, "ghost": ghost, "pacman": pacman, "chances": case.chances}


def _read_case(entry: Field) -> Case:
    given: int | Situation
    if entry.get("distance", None).value is not None:
        given = entry["distance"].integer()
    else:
        given = Situation(read_cell(entry["ghost"]), read_cell(entry["pacman"]), read_maze(entry))
    table = entry["chances"]
    orders = table.keys()
    chances = {order: [item.number(0, 1) for item in table[order].entries()] for order in orders}
    return Case(given, chances)
