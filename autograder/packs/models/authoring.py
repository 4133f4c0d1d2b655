"""Making a variant's test cases and its answer key. No handout holds this module."""

import re
import textwrap
from collections.abc import Callable, Iterator, Sequence
from itertools import combinations, permutations
from random import Random

from autograder.packs.models.cases import FILE_NAME, Case, cases_as_json
from ghostbusters.answers import reference_file
from ghostbusters.game.variant_probabilities import move_distribution, reading_distribution
from ghostbusters.game.variant_rules import Rule, Situation
from ghostbusters.game.variants import Variant

KEY_FILE = "models.py"

_SITUATIONS = 100
_DIGITS = 13
"""Rounding to this many decimals shortens the cases' file, and is far within the tolerance."""
_LONGEST_ARGUMENTS = 70
"""In the key, longer arguments than this get a line of their own."""


def make_cases(variant: Variant, question: str, rng: Random) -> list[Case]:
    """Return the cases of m1 or m2. `rng` is a suite's, so each suite gets other cases."""
    if question == "m2":
        situations = [Situation.at_random(rng) for _ in range(_SITUATIONS)]
        return [_ghost_case(variant.ghost_rules, situation) for situation in situations]
    # Take one distance from 2 to 4, one from 5 to 7, and so on up to 40. That covers the whole
    # range, and still leaves most distances out of any one suite.
    distances = [start + rng.randrange(3) for start in range(2, 41, 3)]
    # A report shows the first wrong case, and an ordinary distance makes a clearer one than 0 or 1.
    distances = [*distances[:2], 0, 1, *distances[2:]]
    return [_sensor_case(variant.sensor_rules, distance) for distance in distances]


def case_files(variant: Variant | None, rng_for: Callable[[str], Random]) -> dict[str, bytes]:
    """Return the files that a suite's folder needs wherever this module is absent, by name."""
    if variant is None:
        return {}
    cases = {name: make_cases(variant, name, rng_for(name)) for name in ("m1", "m2")}
    return {FILE_NAME: cases_as_json(cases, variant).encode()}


def _sensor_case(rules: Sequence[Rule], distance: int) -> Case:
    by_order = {order: reading_distribution(used, distance) for order, used in _procedures(rules)}
    largest_reading = max(max(distribution) for distribution in by_order.values())
    # The last three readings are impossible, and must get the probability 0.
    readings = range(largest_reading + 4)
    chances = {
        order: [round(distribution.get(reading, 0), _DIGITS) for reading in readings]
        for order, distribution in by_order.items()
    }
    return Case(distance, chances)


def _ghost_case(rules: Sequence[Rule], situation: Situation) -> Case:
    chances = {
        order: [round(chance, _DIGITS) for chance in move_distribution(used, situation).values()]
        for order, used in _procedures(rules)
    }
    return Case(situation, chances)


def _procedures(rules: Sequence[Rule]) -> Iterator[tuple[str, list[Rule]]]:
    """Yield the right procedure, each that lacks one rule, and each in another order.

    Each comes with the numbers of its rules. For two rules, those are "12", "1", "2" and "21".
    """
    indices = range(len(rules))
    right_order, *other_orders = permutations(indices)
    for order in right_order, *combinations(indices, len(rules) - 1), *other_orders:
        yield "".join(str(index + 1) for index in order), [rules[index] for index in order]


_KEY_DOCSTRING = '''"""The answer key to m1 and m2. Keep it from students.

Each function keeps a table of probabilities, and updates that table once for each rule.
"""'''

_SENSOR_OUTCOMES = {
    "jitters": "range(number - {size}, number + {size} + 1)",
    "lopsided": "range(number - 1, number + {size} + 1)",
    "grows": "range(number - width, number + width + 1)",
    "dice": "[number + a - b for a in faces for b in faces]",
    "misfires": "range({size} + 1)",
    "saturates": "[min(number, {size})]",
    "rounds": "[number // {size} * {size}]",
    "echoes": "[2 * number]",
}
"""For each kind of rule, the key's code for the numbers that `number` may become."""

_GHOST_KEEPS = {
    "rests": "[ghost]",
    "flees": "[c for c in cells if gap(c) == max(map(gap, cells))]",
    "stalks": "[c for c in cells if gap(c) == min(map(gap, cells))]",
    "avoids-dead-ends": "[c for c in cells if exits(c) != 1]",
    "hugs-walls": "[c for c in cells if exits(c) == min(map(exits, cells))]",
    "hides": "[(x, y) for x, y in cells if x != pacman[0] and y != pacman[1]]",
    "sinks": "[c for c in cells if c[1] == min(y for x, y in cells)]",
}
"""For each kind of rule, the key's code for the `cells` that stay on the list."""

_CONDITIONS = {"flees": "gap(ghost) <= {size}", "stalks": "gap(ghost) >= {size}"}

_DEFINITIONS = {
    "width": "width = distance // {size} + 1",
    "faces": "faces = range(1, {size} + 1)",
    "gap": "def gap(cell):\n    return manhattanDistance(cell, pacman)\n",
    "exits": "def exits(cell):\n    return len(layout.moves(cell)) - 1  # Staying is no exit.\n",
}
"""The names that the code above uses. The key defines each before the first rule that needs it."""


def reference_source(variant: Variant) -> str:
    """Return the models.py that answers m1 and m2, with the markers from which a handout is cut."""
    source = reference_file("reading_probability").read_text("utf-8")
    source = source.replace("    # The sensor's rules go here.", _code_for(variant.sensor_rules))
    source = source.replace("    # The ghost's rules go here.", _code_for(variant.ghost_rules))
    # Remove the comment which says that the reference file is only a template.
    return re.sub(r"# TEMPLATE.*\n(#.*\n)*", "", source)


def answer_key(variant: Variant) -> str:
    """Return the models.py that answers m1 and m2, as a plain file for a teaching assistant."""
    # Remove the markers, and replace the docstring that was written for students.
    source = re.sub(r"(?m)^ *# (BEGIN|END) ANSWER.*\n", "", reference_source(variant))
    source = re.sub(r'(?s)\A""".*?"""', _KEY_DOCSTRING, source)
    return source.replace("  # noqa: F401", "").rstrip() + "\n"


def _code_for(rules: Sequence[Rule]) -> str:
    """Return the statements that apply these rules, each under its words."""
    blocks = []
    undefined = dict(_DEFINITIONS)
    for number, rule in enumerate(rules, start=1):
        if rule.kind in _SENSOR_OUTCOMES:
            table, function = "numbers", "change_number"
            change = f"lambda number: {_SENSOR_OUTCOMES[rule.kind]}"
        else:
            table, function = "lists", "change_list"
            change = f"lambda cells: {_GHOST_KEEPS[rule.kind]}"
        arguments = f"{table}, {rule.chance}, {change}"
        if len(arguments) > _LONGEST_ARGUMENTS:
            arguments = f"\n    {arguments}\n"
        code = f"{table} = {function}({arguments})"
        if rule.kind in _CONDITIONS:
            code = f"if {_CONDITIONS[rule.kind]}:\n{textwrap.indent(code, '    ')}"
        definitions = [undefined.pop(name) for name in list(undefined) if name in code]
        comment = textwrap.indent(textwrap.fill(f"Rule {number}. {rule}", 92), "# ")
        blocks.append("\n".join([comment, *definitions, code]).format(size=rule.size))
    return textwrap.indent("\n\n".join(blocks), "    ")
