"""Right solutions in the form of Berkeley's editions, and edits of them."""

from tests.support import FIXTURES


def files(year, *edits):
    """A right submission, with each old text replaced by the new one that follows it."""
    names = {"inference.py": f"inference{year}", "bustersAgents.py": "bustersAgents"}
    texts = {f: (FIXTURES / f"berkeley/{name}.py.txt").read_text() for f, name in names.items()}
    for old, new in zip(edits[::2], edits[1::2], strict=True):
        assert any(old in text for text in texts.values())
        texts = {file: text.replace(old, new) for file, text in texts.items()}
    return texts
