"""What IPython takes off a cell before it reads it: a margin, and the prompts of pasted code.

Every line keeps its number.
"""

import re
from textwrap import dedent

STRING_OR_COMMENT = (
    r"#[^\n]*"
    r'|"""(?:\\.|[^\\])*?"""'
    r"|'''(?:\\.|[^\\])*?'''"
    r'|"(?:\\.|[^\\"\n])*"'
    r"|'(?:\\.|[^\\'\n])*'"
)
_PYTHON_PROMPT = re.compile(r"[ \t]*(?:>>>|\.\.\.)[ \t]?")
_IPYTHON_PROMPT = re.compile(r"^(?:(?:\[\w{3}\])? ?In \[\d+\]: |[ \t]*\.{3,}: ?)", re.MULTILINE)
_MARGIN = re.compile(r"\A(?:[ \t]*\n)*([ \t]+)[^#\s]")


def cleaned(code: str) -> str:
    """The cell without a margin or prompts."""
    code = _without_python_prompts(dedent(code))
    if any(map(_IPYTHON_PROMPT.match, code.lstrip("\n").split("\n")[:2])):
        code = _IPYTHON_PROMPT.sub("", code)
    if margin := _MARGIN.match(code):  # Older IPythons, such as Colab's, go by the first line.
        code = re.sub(f"(?m)^{margin[1]}", "", code)
    return code


def _without_python_prompts(code: str) -> str:
    """A prompt within a string stays, as a doctest's does, unless that string was pasted too."""
    if ">>>" not in code:
        return code
    lines, quoted = code.split("\n"), set[int]()
    for found in re.finditer(STRING_OR_COMMENT, code, re.DOTALL):
        if breaks := found[0].count("\n"):
            first = code.count("\n", 0, found.start())
            if not _PYTHON_PROMPT.match(lines[first]):
                quoted.update(range(first + 1, first + breaks + 1))
    prompts = {i: _PYTHON_PROMPT.match(line) for i, line in enumerate(lines) if i not in quoted}
    if not any(prompt and ">>>" in prompt[0] for prompt in prompts.values()):
        return code
    for i, prompt in prompts.items():
        lines[i] = lines[i][prompt.end() if prompt else 0 :]
    return dedent("\n".join(lines))
