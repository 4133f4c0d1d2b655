"""A cause is known by its id, and its sentence is free to change."""

import ast
import re

from autograder.packs.tracking.causes import SENTENCES
from tests.support import ROOT

TEXTS = {
    path: path.read_text("utf-8")
    for package in ("autograder", "ghostbusters/submission")
    for path in (ROOT / package).rglob("*.py")
}
WORDS = "sentence", "misconception"


def nodes(*words):
    for path, text in TEXTS.items():
        if any(word in text for word in words):
            yield from ((path, node) for node in ast.walk(ast.parse(text)))


def test_every_id_is_lowercase_words_with_hyphens():
    ids = list(SENTENCES)
    for _, node in nodes("Cause("):
        match node:
            case ast.Call(ast.Name("Cause") | ast.Attribute(_, "gives"), [first, _, *_]):
                if isinstance(first, ast.Constant | ast.JoinedStr):
                    ids.append(re.sub(r"^f|\{.*?\}", "x", ast.unparse(first)).replace("'", ""))
    assert len(ids) > len(SENTENCES)
    assert [one for one in ids if not re.fullmatch(r"[a-z]+(-[a-z]+)*", one)] == []


def test_no_code_compares_or_searches_a_sentence():
    def is_words(node):
        return isinstance(node, ast.Attribute) and node.attr in WORDS

    def reads_words(node):
        match node:
            case ast.Compare(left, _, others):
                return any(map(is_words, [left, *others]))
            case ast.Call(ast.Attribute(ast.Name("re")), arguments):
                return any(map(is_words, arguments))
            case ast.Call(ast.Attribute(owner, "startswith" | "endswith" | "find")):
                return is_words(owner)
        return False

    found = nodes(".sentence", ".misconception")
    assert [(path.name, node.lineno) for path, node in found if reads_words(node)] == []
