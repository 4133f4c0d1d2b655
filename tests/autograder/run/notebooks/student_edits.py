"""A seeded student, who edits an answered notebook. Some of the edits break it, as theirs do."""

import random
import re
from textwrap import indent

EXACT = """from ghostbusters import DiscreteDistribution, InferenceModule


class ExactInference(InferenceModule):
    def initializeUniformly(self, gameState):
        self.beliefs = scaled(dict.fromkeys(self.legalPositions, 1.0))

    def observe(self, observation, gameState):
        pacman, jail = gameState.getPacmanPosition(), self.getJailPosition()
        weights = {
            cell: self.getObservationProb(observation, pacman, cell, jail) ** POWER * p
            for cell, p in self.beliefs.items()
        }
        self.beliefs = scaled({jail: 1} if observation is None else weights)

    def getBeliefDistribution(self):
        return self.beliefs.copy()"""
ELAPSE = """class ExactInference(ExactInference):
    def elapseTime(self, gameState):
        moved = DiscreteDistribution()
        for old, p in self.beliefs.items():
            for new, chance in self.getPositionDistribution(gameState, old).items():
                moved[new] += max(0, p * chance) ** TABLE["power"]
        self.beliefs = moved"""
SCALED = '''def scaled(weights):
    """Weights that sum to 1.

    >>> scaled({})
    """
    from ghostbusters import DiscreteDistribution
    belief = DiscreteDistribution(weights)
    belief.normalize()
    return belief'''
TOTAL = """results = [check("q1", ExactInference), check("q2", ExactInference)]
print(*(result.headline for result in results), sep="\\n")"""
START = "from autograder import check"
ANSWERED = [
    *(START, SCALED, "POWER = 1", 'TABLE = {"power": 1}'),
    *(EXACT, 'check("q1", ExactInference)', ELAPSE, 'check("q2", ExactInference)', TOTAL),
]

SCRATCH = [
    *("1 / 0", "def broken(:", "import absent_package", "raise SystemExit", "print('hello')"),
    *("x = [1, 2]\nx[5]", "1 / 0\nPOWER = 2", "%pwd", "%env A=1", "scaled?", "??scaled", "pwd"),
    *("%%script false --no-raise-error\nPOWER = 3", "%%html\n<b>POWER = 2</b>", "%who"),
    *("%%timeit -n1 -r1\nPOWER = 4", "display(POWER, raw=False)", "p = cell = weights = None"),
    *("import asyncio\nawait asyncio.sleep(0)", "from __future__ import annotations"),
    "%%writefile notes.txt\n" + EXACT.replace("** POWER", "** 2"),
    "%%writefile old.py\n" + SCALED.replace("belief.normalize()", "pass"),
    "%%markdown\nclass ExactInference: pass",
    "class ExactInference(:",
]
REBINDINGS = [
    *(["max = 0"], ["max = 0", "del max"], ["max = 0", "%xdel max"], ["for dict in [1]: pass"]),
    *(["POWER = 2"], ["POWER = 2", "POWER = 1"], ["POWER += 1", "POWER -= 1"], ["del POWER"]),
    *(["scaled = [1]"], ["def scaled(x):\n    return 2 * x"], ["def scaled(x): pass", SCALED]),
    *(["TABLE.clear()"], ['TABLE["power"] = 2', "TABLE.update(power=1)"], ["%reset -f", START]),
    ['TABLE["power"] = 2', 'alias = TABLE\nalias["power"] = 1'],
    ["POWER = 2", 'globals()["POWER"] = 1'],
    ["POWER = 2", 'exec("POWER = 1")'],
    ["POWER = 2", "def mend():\n    global POWER\n    POWER = 1", "mend()"],
    ["POWER = 2", "if __name__ == '__main__':\n    POWER = 1"],
    ["POWER = 2", "try:\n    get_ipython(), __IPYTHON__\n    POWER = 1\nexcept NameError: pass"],
    ["POWER = 2", "%time POWER = 1"],
    ["POWER = 2", "POWER = %time 1"],
    ["POWER = 2", "said = !echo 1\nPOWER = int(said[0])"],
    ["POWER = 2", "2 - 1", "POWER = _"],
    ["from numpy import *"],
    ["ExactInference.observe = None"],
    ["class ExactInference:\n    pass"],
    [EXACT.replace("** POWER", "** 2")],
    ["class ExactInference(ExactInference):\n    def observe(self, *arguments): pass"],
    ["class Fixed(ExactInference): pass", 'check("q2", Fixed)'],
    ["ExactInference = None"],
]
LINES = [
    *("!true", "(a, b) = !printf '1\\n2'", "a = %pwd", "len?", "str.*per?", "%pwd", "/abs 1"),
    *(",len abc", ";len a b", "!echo it\\'s \\\n  fine", "get_ipython().system('true')", "?len"),
    *("assert __IPYTHON__", "if True:\n    !true", "[a, *b] = !echo 1", "%time pass", "%%time?"),
]
NEVER_ENDING = [
    *("while True: pass", "input()", "import os\nos._exit(1)", "sum(range(10**12))"),
    *("while True:\n    TABLE[len(TABLE)] = 0", "import time\ntime.sleep(999)"),
]


def edited(seed):
    """The cells that are run, and those that are saved."""
    rng, cells = random.Random(seed), list(ANSWERED)
    for edit in rng.choices(EDITS, k=rng.randint(2, 6)):
        edit(cells, rng)
    saved = list(cells)
    if rng.random() < 0.3:  # The student stopped this one, and went on.
        saved.insert(rng.randint(1, len(saved)), rng.choice(NEVER_ENDING))
    if rng.random() < 0.1 and SCALED in saved:
        saved.remove(SCALED)
    return cells, saved


def insert_in_order(cells, rng, new):
    for place, cell in zip(sorted(rng.randint(1, len(cells)) for _ in new)[::-1], new[::-1]):  # noqa: B905
        cells.insert(place, cell)


def python_cell(cells, rng):
    plain = [
        i for i, cell in enumerate(cells) if re.match(r"def \w+\(\w|from g|class|[A-Z]+ ", cell)
    ]
    return rng.choice(plain or [0])


def scratch(cells, rng):
    insert_in_order(cells, rng, [rng.choice(SCRATCH)])


def rebind(cells, rng):
    insert_in_order(cells, rng, rng.choice(REBINDINGS))


def reorder(cells, rng):
    insert_in_order(cells, rng, [cells.pop(rng.randrange(1, len(cells)))])


def repeat(cells, rng):
    insert_in_order(cells, rng, [rng.choice(cells)])


def join(cells, rng):
    i = rng.randrange(1, len(cells) - 1)
    cells[i : i + 2] = ["\n".join(cells[i : i + 2])]


def add_a_magic_line(cells, rng):
    i, line = python_cell(cells, rng), rng.choice(LINES)
    cells[i] = rng.choice([f"{line}\n{cells[i]}", f"{cells[i]}\n{line}"])


def wrap(cells, rng):
    i = python_cell(cells, rng)
    above = rng.choice(["%%time\n", "\n%%capture\n", "%%capture out\n%%time\n", "%%prun -q\n", ""])
    cells[i] = above + indent(cells[i], rng.choice(["", "  "]))


def paste(cells, rng):
    i = python_cell(cells, rng)
    first, rest = rng.choice([(">>> ", "... "), ("In [3]: ", "   ...: "), ("  >>> ", "  ... ")])
    cells[i] = "\n".join(
        (first if line[:1].isalpha() else rest) + line for line in cells[i].split("\n")
    )


def move_to_a_module(cells, rng):
    if SCALED in cells:
        name = rng.choice(["aid.py", "./aid.py", '"aid.py"'])
        top, rest = SCALED.split("\n", 1)
        ways = [[f"%%writefile {name}\n{SCALED}"]]
        ways += [[f"%%writefile {name}\n{top}\n", f"%%writefile -a aid.py\n{rest}"]]
        ways += [["%%writefile aid.py\nscaled = None", f"%%file {name}\n{SCALED}"]]
        use = rng.choice(["from aid import scaled", "from aid import *", "%run aid.py"])
        i = cells.index(SCALED)
        cells[i : i + 1] = [*rng.choice(ways), use]
        if rng.random() < 0.3:
            cells.insert(rng.randint(i + 3, len(cells)), "%%writefile aid.py\nscaled = None")


def drop_a_check(cells, rng):
    checks = [cell for cell in cells if 'check("' in cell]
    if len(checks) > 1:
        cells.remove(rng.choice(checks))


EDITS = [scratch, rebind, rebind, rebind, reorder, repeat, join, add_a_magic_line, wrap, paste]
EDITS += [move_to_a_module, drop_a_check]
