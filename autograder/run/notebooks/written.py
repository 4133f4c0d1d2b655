"""The files that a notebook's `%%writefile` cells make."""

import posixpath
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from autograder.run.notebooks.magics import CellMagic, body_of
from autograder.run.notebooks.reading import sections


class Write(NamedTuple):
    """A cell that writes a file, and all that the file holds afterwards."""

    cell: int
    """Its index among the code cells."""
    file: str
    text: str


def writes(notebook: str, files: Mapping[str, str]) -> Iterator[Write]:
    """Those of one of these files, from top to bottom."""
    texts = {name: text for name, text in files.items() if name.endswith(".py")}
    for index, (_, code) in enumerate(sections(notebook, files[notebook])):
        magic = body_of(code)
        if isinstance(magic, CellMagic) and (name := target(magic)):
            file = posixpath.normpath(posixpath.join(posixpath.dirname(notebook), name))
            appends = any(word == "-a" or word.startswith("--a") for word in magic.words)
            texts[file] = (texts.get(file, "") if appends else "") + magic.body
            yield Write(index, file, texts[file])


def target(magic: CellMagic) -> str | None:
    """The file that a cell writes, if it writes one."""
    names = [word for word in magic.words if not word.startswith("-")]
    if magic.name not in ("writefile", "file") or len(names) != 1:
        return None
    return names[0].replace("\\", "/").removeprefix("/content/")  # Colab's working folder.


def python_in(notebook: str, text: str) -> str:
    """The code in which a definition could count: that of the cells, and of modules they write."""
    bodies = (body_of(code) for _, code in sections(notebook, text))
    return "\n".join(
        body if isinstance(body, str) else body.body
        for body in bodies
        if isinstance(body, str) or (target(body) or "").endswith(".py")
    )
