"""Finding which methods of an answer are written, and which are still the handout's blanks.

A blank is a method that still ends in the handout's `raise NotImplementedError`.

This module uses regular expressions and not a parser, so that it works on code with syntax errors.
"""

import re

_DOCSTRING_OR_COMMENT = re.compile(r'""".*?"""' + r"|'''.*?'''|#[^\n]*", re.DOTALL)
_FUNCTION = re.compile(
    r"\bdef\s+(\w+)"  # The function's name,
    r".*?(?::[ \t]*$|(?=\bdef\s)|\Z)"  # the rest of its heading,
    r"(.*?)(?=\bdef\s|\Z)",  # and its body, which runs to the next function.
    re.MULTILINE | re.DOTALL,
)
_INDENTED_BLOCK = r".*(?:\n(?![\w@]).*)*"
"""The rest of a line, and all the lines down to the next top-level statement or decorator."""
_BLANK = re.compile(r"raise NotImplementedError\b.*")


def written_methods(text: str, name: str) -> dict[str, bool]:
    """Return a dictionary that says, for each method of the class `name`, whether it is written.

    Base classes in the same text count too, and a method is written if any definition of it is.
    So does a method that is attached afterwards, as in `Name.observe = observe`. If `name` is a
    function, the dictionary has that function.

    >>> written_methods('''
    ... class Filter:
    ...     def observe(self):
    ...         self.count = 1
    ...     def elapseTime(self):
    ...         raise NotImplementedError
    ... ''', "Filter")
    {'observe': True, 'elapseTime': False}
    """
    code = _DOCSTRING_OR_COMMENT.sub("", text)
    is_written: dict[str, bool] = {}
    class_names = [name]
    for class_name in class_names:  # The list grows as base classes are found.
        heading = rf"^(?:(?:class|def)[ \t]+{class_name}\b|{class_name}[ \t]*=)"
        for block in re.findall(heading + _INDENTED_BLOCK, code, re.MULTILINE):
            class_names += sorted(_base_names(block) - set(class_names))
            for method, body in _FUNCTION.findall(block):
                is_written[method] = is_written.get(method, False) or not _is_blank(body)
    assigned_methods = re.findall(rf"^{name}\.(\w+)[ \t]*=", code, re.MULTILINE)
    return is_written | dict.fromkeys(assigned_methods, True)


def is_complete(text: str, name: str) -> bool:
    """Return whether the text defines this class or function, with no blank left in it."""
    is_written = written_methods(text, name)
    return bool(is_written) and all(is_written.values())


def _is_blank(body: str) -> bool:
    """Return whether a function can only end in the handout's `raise NotImplementedError`."""
    lines = [line.rstrip() for line in body.splitlines() if line.strip()]
    if not lines or re.search(r"\breturn\b", body):
        return False
    # Only the body's own indentation is removed, so a `raise` inside an `if` does not match.
    margin = len(lines[0]) - len(lines[0].lstrip())
    return bool(_BLANK.fullmatch(lines[-1][margin:]))


def _base_names(block: str) -> set[str]:
    """Return the names in the first line of a class or an assignment, which may be its bases."""
    if block.startswith("def "):
        return set()
    first_line = block.partition("\n")[0]
    return set(re.findall(r"\w+", first_line.removeprefix("class")))
