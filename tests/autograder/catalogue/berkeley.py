"""Right solutions in the form of Berkeley's editions, and edits of them."""

import re
import textwrap

from tests.support import FIXTURES


def fixture(name):
    """Return the source of one file in tests/fixtures/berkeley."""
    return (FIXTURES / f"berkeley/{name}.py.txt").read_text(encoding="utf-8")


def files(year, *edits):
    """Return a right submission's files. `edits` alternate between an old text and its new one."""
    names = {"inference.py": f"inference{year}", "bustersAgents.py": "bustersAgents"}
    texts = {file: fixture(name) for file, name in names.items()}
    for old, new in zip(edits[::2], edits[1::2], strict=True):
        assert any(old in text for text in texts.values())
        texts = {file: text.replace(old, new) for file, text in texts.items()}
    return texts


def rewritten(texts, method, body):
    """Return the same files, with a new body for a method such as "ParticleFilter.observe"."""
    owner, name = method.split(".")
    pattern = rf"(?ms)(^class {owner}\b.*?^    def {name}\(.*?:\n).*?(?=^ {{0,4}}\S|\Z)"
    new = textwrap.indent(body, " " * 8) + "\n\n"
    edited = {f: re.sub(pattern, lambda m: m[1] + new, text, count=1) for f, text in texts.items()}
    assert edited != texts
    return edited
