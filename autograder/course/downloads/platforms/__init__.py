"""One small reader for each platform's download.

A reader gets the folder at the top of a download, and yields a `Piece` for each item whose name
it understands, or several if the name can be read in several ways. The package `owners` chooses
between those. docs/platforms.md has the layouts.
"""

from collections.abc import Callable, Iterable

from autograder.course.downloads.platforms import (
    blackboard,
    brightspace,
    canvas,
    github,
    gradescope,
    moodle,
)
from autograder.course.downloads.platforms.piece import Piece
from autograder.run.tree import Folder

READERS: dict[str, Callable[[Folder], Iterable[Piece]]] = {
    "Gradescope": gradescope.read,
    "Moodle": moodle.read,
    "Blackboard": blackboard.read,
    "Brightspace": brightspace.read,
    "GitHub Classroom": github.read,
    "Canvas": canvas.read,
}
"""Canvas comes last, as its names are the easiest to meet by chance."""
