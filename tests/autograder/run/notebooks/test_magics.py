"""IPython's own transformers say what a cell may hold, and what it then assigns."""

import ast
import random
from textwrap import indent

from IPython.core.inputtransformer2 import TransformerManager

from autograder.run.notebooks.magics import body_of, parse_body

PARTS = [
    *("a = 1", "b = (2\n% 3)", "c = 1 \\\n  != 2", "d %= 2", "e = 'it?'", "f = 1  # why?", ""),
    *('g = """\n!ls\n%who\n>>> x?\n"""', "def h(x=1):\n    !ls\n    return x", "# it's a note"),
    *("!echo it's (a)", '!echo "', "!!ls", "!a \\\n b", "%pwd", "%cd ..", "%env A=1", "%pwd?", "?"),
    *("x?", "x.y[0]??", "??x", "*int*?", "%%time?", "/abs 1", ",f a b", ";f a b", "i = !ls"),
    *("(j, k) = !ls", "l, *m = %pwd", "n[0] = !ls", "o.p = %pwd", "q: list = !ls", "r=!ls \\\n -l"),
    *("for s in 1,:\n    t = !ls\n    %pwd", "u = {'=': 1}", "v = f(w=1)", "y = z?", "..."),
    *("class A:\n    '''It's\n    >>> 1\n    '''\n    len?", "\tpass", "B = lambda x=1: x % 2"),
]
PROMPTS = [("", "")] * 4 + [(">>> ", "... "), ("In [12]: ", "    ...: "), ("  >>> ", "  ... ")]


def cell_of(rng):
    first, rest = rng.choice(PROMPTS)
    parts = [part.replace("\n", f"\n{rest}") for part in rng.choices(PARTS, k=rng.randint(1, 4))]
    code = "\n".join(first + part for part in parts)
    return rng.choice(["", "\n"]) + indent(code, rng.choice(["", "", "  "]))


def assigned(tree):
    nodes = list(ast.walk(tree))
    names = {
        node.id
        for node in nodes
        if type(getattr(node, "ctx", None)) is ast.Store and hasattr(node, "id")
    }
    return names | {node.name for node in nodes if hasattr(node, "name")}


def test_whatever_ipython_accepts_assigns_the_same_names():
    rng, accepted = random.Random(0), 0
    for cell in (cell_of(rng) for _ in range(600)):
        try:
            theirs = ast.parse(TransformerManager().transform_cell(cell))
        except SyntaxError:
            continue
        if "run_cell_magic" not in ast.dump(theirs):
            accepted += 1
            assert assigned(parse_body(body_of(cell), "cell")) == assigned(theirs), cell
    assert accepted > 400


def test_every_line_keeps_its_number():
    cell = "\n%%time\n!a \\\n b\n>>> x = !ls \\\n... -l\nf(1,\n 2).y?\nlast = 1"
    assert parse_body(body_of(cell), "cell").body[-1].lineno == 9
