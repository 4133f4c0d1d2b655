r"""Respelling Python 2's syntax as Python 3's. Every token stays on its line.

>>> print(translate("if x <> 010: raise KeyError, `x`"))
if x != 0o10: raise _exception_( KeyError, repr((x)))

The `tokenize` module is of no use here: since 3.12 it refuses what Python 3 cannot read.
Names such as `_exception_` are in `runtime`.
"""

import keyword
import re
from collections.abc import Iterator
from dataclasses import dataclass, field

TUPLE_PARAMETER = "_unpack_"
"""A parameter such as `(x, y)` becomes a name: this, and then its own text in hexadecimal."""

_TOKEN = re.compile(
    r"""
    (?P<lead> (?: [ \t\f] | \\\n | \#[^\n]* )* )
    (?P<text>
        [a-zA-Z]{0,2} (?P<quote> '''|\"\"\"|'|" ) (?: \\. | [^\\] )*? (?P=quote)
      | 0[xXbBoO]\w+ | (?: \d+\.?\d* | \.\d+ ) (?: [eE][-+]?\d+ )? [jJlL]?
      | \w+ | <> | >> | . | \Z
    )
    """,
    re.VERBOSE | re.DOTALL,
)
_RESPELLED = {"<>": "!=", "async": "async_", "await": "await_", "nonlocal": "nonlocal_"}
_ENDS = (";", "\n", "")


@dataclass
class _Token:
    """A word or a sign, or a bracket with all that it holds."""

    lead: str
    text: str
    inside: list["_Token"] = field(default_factory=list)
    tail: str = ""

    def __str__(self) -> str:
        return self.lead + self.text + "".join(map(str, self.inside)) + self.tail

    def words(self) -> str:
        """Its text without spaces and comments."""
        return self.text.strip() + "".join(token.words() for token in self.inside) + self.tail


def translate(source: str) -> str:
    """Source that Python 3 can read, if Python 2 could read the original."""
    tokens = _nested(source)
    for k, token in enumerate(tokens):
        before = tokens[k - 1].text if k else "\n"
        if before == "\n":
            token.lead = token.lead.rpartition("\f")[2].expandtabs(8)
        if before in ("\n", ";", ":") and token.text in _STATEMENTS:
            _STATEMENTS[token.text](token, _until(tokens, k + 1, *_ENDS))
    _respell_expressions(tokens)
    return "".join(map(str, tokens))


def _nested(source: str) -> list[_Token]:
    """The tokens that are outside all brackets. The last one is empty."""
    opened = [_Token("", "")]
    for match in _TOKEN.finditer(source):
        token, siblings = _Token(match["lead"], match["text"]), opened[-1].inside
        ends_backticks = token.text == "`" == opened[-1].text and _ends_in_value(siblings)
        if len(opened) > 1 and (token.text in (")", "]", "}") or ends_backticks):
            siblings.append(_Token(token.lead, ""))
            opened.pop().tail = token.text
        else:
            siblings.append(token)
            if token.text in ("(", "[", "{", "`"):
                opened.append(token)
    return opened[0].inside


def _ends_in_value(tokens: list[_Token]) -> bool:
    last = tokens[-1].words() if tokens else ""
    is_word = keyword.iskeyword(last) and last.islower()
    return not is_word and bool(re.search(r"[\w'\")\]}`.]$", last))


def _until(tokens: list[_Token], start: int, *stops: str) -> list[_Token]:
    end = next((k for k in range(start, len(tokens)) if tokens[k].text in stops), len(tokens))
    return tokens[start:end]


def _call(head: _Token, opening: str, arguments: list[_Token]) -> None:
    """Turn a statement into a call."""
    head.text = opening
    [head, *arguments][-1].tail += ")"


def _is_bracketed(tokens: list[_Token]) -> bool:
    return [token.text for token in tokens] == ["("]


def _print(head: _Token, rest: list[_Token]) -> None:
    if _is_bracketed(rest):
        return
    end = " " if rest and rest[-1].text == "," else "\n"
    file = "None, "
    if rest and rest[0].text == ">>":
        file = rest[0].text = ""
    _call(head, f"_print_({end!r}, {file}", rest)


def _exec(head: _Token, rest: list[_Token]) -> None:
    if not _is_bracketed(rest):
        _replace_first(rest, "in", ",")
        _call(head, "exec(", rest)


def _raise(head: _Token, rest: list[_Token]) -> None:
    if any(token.text == "," for token in rest):
        _call(head, "raise _exception_(", rest)


def _except(head: _Token, rest: list[_Token]) -> None:
    _replace_first(_until(rest, 0, ":"), ",", " as ")


_STATEMENTS = {"print": _print, "exec": _exec, "raise": _raise, "except": _except}


def _replace_first(tokens: list[_Token], old: str, new: str) -> None:
    for token in [token for token in tokens if token.text == old][:1]:
        token.text = new


def _respell_expressions(tokens: list[_Token]) -> None:
    for k, token in enumerate(tokens):
        if token.text == "lambda":
            _name_tuples(_until(tokens, k + 1, ":"))
        elif token.text == "def" and k + 2 < len(tokens):
            _name_tuples(tokens[k + 2].inside)
        _respell_expressions(token.inside)
        if token.text == "[":
            _bracket_bare_tuples(token.inside)
        elif token.text == "`":
            token.text, token.tail = "repr((", token.tail.replace("`", "))")
        else:
            token.text = _respelled(token.text)


def _name_tuples(parameters: list[_Token]) -> None:
    solid = [token for token in parameters if token.text != "\n"]
    for k, token in enumerate(solid):
        if token.text == "(" and (k == 0 or solid[k - 1].text == ","):
            breaks = "\\\n" * (str(token).count("\n") - token.lead.count("\n"))
            token.text = f" {TUPLE_PARAMETER}{token.words().encode().hex()} {breaks}"
            token.inside, token.tail = [], ""


def _bracket_bare_tuples(tokens: list[_Token]) -> None:
    """`[x for x in 1, 2]`."""
    for k in _loops(tokens):
        items = _until(tokens, k + 1, "for", "if", "")
        if any(token.text == "," for token in items):
            tokens[k].tail += "("
            items[-1].tail += ")"


def _loops(tokens: list[_Token]) -> Iterator[int]:
    """Where the `in` of each `for` is."""
    for k, token in enumerate(tokens):
        if token.text == "for":
            yield k + len(_until(tokens, k, "in"))


def _respelled(text: str) -> str:
    if whole := re.fullmatch(r"(0[xXbBoO]\w+?|\d+)[lL]?", text):
        return re.sub(r"^0(?=\d)", "0o", whole[1])
    if string := re.fullmatch(r"([uUbB]?)([rR]?)(['\"].*)", text, re.DOTALL):
        kind, raw, body = string.groups()
        if not raw and kind.lower() != "u":  # Such as "C:\Users", where \U was no escape.
            body = re.sub(r"(\\[uUN])|\\.", lambda escape: "\\" * bool(escape[1]) + escape[0], body)
        return raw + body
    return _RESPELLED.get(text, text)
