r"""Respelling Python 2's syntax so that Python 3 can parse it. Every token stays on its line.

>>> print(translate("if x <> 010: raise KeyError, `x`"))
if x != 0o10: raise _exception_( KeyError, repr((x)))

The standard `tokenize` module cannot do this, because since Python 3.12 it refuses source that
Python 3 cannot read. Names such as `_exception_` are defined in `runtime`.
"""

import keyword
import re
from dataclasses import dataclass, field

_TUPLE_PARAMETER = "_unpack_"
_RESPELLED_TOKENS = {"<>": "!=", "async": "async_", "await": "await_", "nonlocal": "nonlocal_"}
_TOKEN = re.compile(
    r"""
    (?P<before> (?: [ \t\f] | \\\n | \#[^\n]* )* )
    (?P<text>
        [a-zA-Z]{0,2} (?P<quote> '''|\"\"\"|'|" ) (?: \\. | [^\\] )*? (?P=quote)    # a string
      | 0[xXbBoO]\w+ | (?: \d+\.?\d* | \.\d+ ) (?: [eE][-+]?\d+ )? [jJlL]?          # a number
      | \w+ | <> | >> | . | \Z
    )
    """,
    re.VERBOSE | re.DOTALL,
)


@dataclass
class _Token:
    """A word, number, string or operator, or an opening bracket with everything that it holds."""

    before: str
    """The spaces and comments that come before the token."""
    text: str
    inside: list["_Token"] = field(default_factory=list)
    closing: str = ""
    """The closing bracket, and any that the translation adds after this token."""

    def __str__(self) -> str:
        return self.before + self.text + "".join(map(str, self.inside)) + self.closing

    def compact(self) -> str:
        """Return the token's text without spaces, line breaks and comments."""
        return self.text.strip() + "".join(token.compact() for token in self.inside) + self.closing


def translate(source: str) -> str:
    """Return source that Python 3 can parse, given source for Python 2."""
    tokens = _tokenize(source)
    for index, token in enumerate(tokens):
        previous = tokens[index - 1].text if index else "\n"
        if previous == "\n":
            # Python 2 lets tabs and spaces mix, and starts the indentation anew at a form feed.
            token.before = token.before.rpartition("\f")[2].expandtabs(8)
        if previous in ("\n", ";", ":") and token.text in _STATEMENTS:
            rest = _tokens_until(tokens, index + 1, ";", "\n", "")
            _STATEMENTS[token.text](token, rest)
    _respell_expressions(tokens)
    return "".join(map(str, tokens))


def tuple_in_parameter(name: str) -> str | None:
    """Return the text of the tuple parameter that a name stands for, or None for other names.

    Python 3 has no parameters such as `(x, y)`. `translate` puts a name in the place of each, with
    the tuple's text encoded in it, so that `rewrite` can unpack the argument inside the function.
    """
    if not name.startswith(_TUPLE_PARAMETER):
        return None
    return bytes.fromhex(name.removeprefix(_TUPLE_PARAMETER)).decode()


def _tokenize(source: str) -> list[_Token]:
    """Return the tokens that are outside all brackets. Each list ends with an empty token."""
    top_level = _Token("", "")
    open_brackets = [top_level]
    for match in _TOKEN.finditer(source):
        token = _Token(match["before"], match["text"])
        bracket = open_brackets[-1]
        if bracket is not top_level and _closes(token, bracket):
            bracket.inside.append(_Token(token.before, ""))
            bracket.closing = token.text
            open_brackets.pop()
        else:
            bracket.inside.append(token)
            if token.text in ("(", "[", "{", "`"):
                open_brackets.append(token)
    return top_level.inside


def _closes(token: _Token, bracket: _Token) -> bool:
    """Return whether a token closes the open bracket. A backtick does if it follows a value."""
    if token.text != "`":
        return token.text in (")", "]", "}")
    if bracket.text != "`" or not bracket.inside:
        return False
    last = bracket.inside[-1].compact()
    is_keyword = keyword.iskeyword(last) and last not in ("True", "False", "None")
    return not is_keyword and bool(re.search(r"[\w'\")\]}`.]$", last))


def _tokens_until(tokens: list[_Token], start: int, *stops: str) -> list[_Token]:
    """Return the tokens from index `start` up to the first one whose text is in `stops`."""
    for end in range(start, len(tokens)):
        if tokens[end].text in stops:
            return tokens[start:end]
    return tokens[start:]


def _make_call(first: _Token, opening: str, rest: list[_Token]) -> None:
    """Turn a statement into a call, by replacing its first word and adding a closing bracket."""
    first.text = opening
    last = rest[-1] if rest else first
    last.closing += ")"


def _respell_print(first: _Token, rest: list[_Token]) -> None:
    """Turn `print >>log, a, b` into `_print_("\\n", log, a, b)`."""
    if [token.text for token in rest] == ["("]:  # It is `print(...)`, which Python 3 can run.
        return
    end = " " if rest and rest[-1].text == "," else "\n"
    if rest and rest[0].text == ">>":
        rest[0].text = ""
        _make_call(first, f"_print_({end!r}, ", rest)
    else:
        _make_call(first, f"_print_({end!r}, None, ", rest)


def _respell_raise(first: _Token, rest: list[_Token]) -> None:
    """Turn `raise Error, message` into `raise _exception_(Error, message)`."""
    if any(token.text == "," for token in rest):
        _make_call(first, "raise _exception_(", rest)


def _respell_except(first: _Token, rest: list[_Token]) -> None:
    """Turn `except Error, name:` into `except Error as name:`."""
    _replace_first(_tokens_until(rest, 0, ":"), ",", " as ")


def _respell_exec(first: _Token, rest: list[_Token]) -> None:
    """Turn `exec code in namespace` into `exec(code, namespace)`."""
    if [token.text for token in rest] != ["("]:
        _replace_first(rest, "in", ",")
        _make_call(first, "exec(", rest)


def _replace_first(tokens: list[_Token], old: str, new: str) -> None:
    for token in tokens:
        if token.text == old:
            token.text = new
            return


_STATEMENTS = {
    "print": _respell_print,
    "raise": _respell_raise,
    "except": _respell_except,
    "exec": _respell_exec,
}


def _respell_expressions(tokens: list[_Token]) -> None:
    """Respell tuple parameters, backticks, `<>` and old literals, at every depth of brackets."""
    for index, token in enumerate(tokens):
        if token.text == "lambda":
            _name_tuple_parameters(_tokens_until(tokens, index + 1, ":"))
        elif token.text == "def" and index + 2 < len(tokens):
            parentheses = tokens[index + 2]  # They follow `def` and the function's name.
            _name_tuple_parameters(parentheses.inside)
        _respell_expressions(token.inside)
        if token.text == "`":
            token.text = "repr(("
            token.closing = token.closing.replace("`", "))")
        elif token.text == "[":
            _bracket_bare_tuples(token.inside)
        elif token.text in _RESPELLED_TOKENS:
            token.text = _RESPELLED_TOKENS[token.text]
        else:
            token.text = _respell_literal(token.text)


def _bracket_bare_tuples(tokens: list[_Token]) -> None:
    """Turn `[x for x in 1, 2]` into `[x for x in (1, 2)]`, given the tokens inside the brackets."""
    for index, token in enumerate(tokens):
        if token.text == "for":
            index_of_in = index + len(_tokens_until(tokens, index, "in"))
            items = _tokens_until(tokens, index_of_in + 1, "for", "if", "")
            if any(item.text == "," for item in items):
                tokens[index_of_in].closing += "("
                items[-1].closing += ")"


def _name_tuple_parameters(parameters: list[_Token]) -> None:
    """Replace each tuple parameter by a name that `tuple_in_parameter` can decode."""
    tokens = [token for token in parameters if token.text != "\n"]
    for index, token in enumerate(tokens):
        if token.text == "(" and (index == 0 or tokens[index - 1].text == ","):
            name = _TUPLE_PARAMETER + token.compact().encode().hex()
            # The tuple may span several lines, and the code below it must keep its line numbers.
            line_breaks = str(token).count("\n") - token.before.count("\n")
            token.text = f" {name} " + "\\\n" * line_breaks
            token.inside = []
            token.closing = ""


def _respell_literal(text: str) -> str:
    """Return Python 3's spelling of `10L`, `0777` or `ur"..."`. Other text is left as it is."""
    if integer := re.fullmatch(r"(0[xXbBoO]\w+?|\d+)[lL]?", text):
        return re.sub(r"^0(?=\d)", "0o", integer[1])
    if string := re.fullmatch(r"([uUbB]?)([rR]?)(['\"].*)", text, re.DOTALL):
        kind, raw, quoted = string.groups()
        if not raw and kind.lower() != "u":
            quoted = re.sub(r"\\.", _disable_unicode_escape, quoted)
        return raw + quoted
    return text


def _disable_unicode_escape(escape: re.Match[str]) -> str:
    r"""Double the backslash of `\u`, `\U` or `\N`. In Python 2, "C:\Users" has no escape."""
    return "\\" + escape[0] if escape[0][1] in "uUN" else escape[0]
