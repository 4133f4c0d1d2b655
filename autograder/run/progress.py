"""How much of an answer is written, and how much is still as the handout left it.

These are patterns rather than a parser, so that they work on code that has a syntax error.
"""

import re

_PROSE = re.compile(r'""".*?"""' + r"|'''.*?'''|#[^\n]*", re.DOTALL)
_FUNCTION = re.compile(
    r"\bdef\s+(\w+).*?(?::[ \t]*$|(?=\bdef\s)|\Z)(.*?)(?=\bdef\s|\Z)", re.M | re.S
)
_BLANK = re.compile(r"raise NotImplementedError\b.*")


def methods(text: str, name: str) -> dict[str, bool]:
    """The functions in a class or function of this name, each with whether it is written.

    Bases in the same text count too. One that is written anywhere counts as written.
    """
    code = _PROSE.sub("", text)
    found: dict[str, bool] = {}
    names = [name]
    for one in names:
        heading = rf"^(?:(?:class|def)[ \t]+{one}\b|{one}[ \t]*=)"
        for block in re.findall(heading + r".*(?:\n(?![\w@]).*)*", code, re.M):
            names += sorted(set(re.findall(r"\w+", _bases(block))) - set(names))
            for function, body in _FUNCTION.findall(block):
                found[function] = found.get(function, False) or not _is_blank(body)
    return found | dict.fromkeys(re.findall(rf"^{name}\.(\w+)[ \t]*=", code, re.M), True)


def is_complete(text: str, name: str) -> bool:
    """Whether this text has the class or function, and no blank is left in it."""
    found = methods(text, name)
    return bool(found) and all(found.values())


def _is_blank(body: str) -> bool:
    """Whether a function can only end in the handout's `raise`. Given lines may stand before it."""
    lines = [line.rstrip() for line in body.splitlines() if line.strip()] or [""]
    margin = len(lines[0]) - len(lines[0].lstrip())
    return bool(_BLANK.fullmatch(lines[-1][margin:])) and not re.search(r"\breturn\b", body)


def _bases(block: str) -> str:
    """What a class inherits from, or what a name is assigned."""
    return "" if block.startswith("def ") else block.partition("\n")[0].removeprefix("class")
