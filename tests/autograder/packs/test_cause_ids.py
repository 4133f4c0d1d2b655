"""A cause is known by its id, so its sentence is free to change."""

import ast
import re

import pytest

from autograder.packs.tracking import causes
from ghostbusters.submission import error_causes
from tests.support import ROOT

SOURCES = [*(ROOT / "autograder").rglob("*.py"), *(ROOT / "ghostbusters/submission").glob("*.py")]


@pytest.mark.parametrize("table", [causes.SENTENCES, error_causes.SENTENCES])
def test_each_id_is_lowercase_words_and_each_sentence_is_its_own(table):
    assert [key for key in table if not re.fullmatch(r"[a-z]+(-[a-z]+)*", key)] == []
    assert [text for text in table.values() if not re.fullmatch(r"[A-Z].*\.", text)] == []
    assert len(set(table.values())) == len(table)


def test_no_id_is_in_both_tables():
    assert causes.SENTENCES.keys().isdisjoint(error_causes.SENTENCES)


def is_sentence(node):
    return isinstance(node, ast.Attribute) and node.attr in ("sentence", "misconception")


def inspects_a_sentence(node):
    match node:
        case ast.Compare(left, _, others):
            return any(map(is_sentence, [left, *others]))
        case ast.Call(ast.Attribute(ast.Name("re")), arguments):
            return any(map(is_sentence, arguments))
        case ast.Call(ast.Attribute(owner, "startswith" | "endswith" | "find")):
            return is_sentence(owner)
    return False


def test_no_code_compares_or_searches_a_sentence():
    offending_lines = []
    for path in SOURCES:
        text = path.read_text("utf-8")
        if ".sentence" in text or ".misconception" in text:
            nodes = filter(inspects_a_sentence, ast.walk(ast.parse(text)))
            offending_lines += [(path.name, node.lineno) for node in nodes]
    assert offending_lines == []
