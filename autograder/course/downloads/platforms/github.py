"""GitHub Classroom: `{assignment}-submissions/{assignment}-{username}/`."""

from collections.abc import Iterator

from autograder.course.downloads.platforms.piece import Piece
from autograder.run.tree import Folder


def read(download: Folder) -> Iterator[Piece]:
    """A piece for each repository."""
    folder = download.name.removesuffix(".zip")
    if folder.endswith("-submissions"):
        for item in download.items():
            username = item.name.removeprefix(folder.removesuffix("submissions"))
            is_clone = item.path is not None and (item.path / ".git").exists()
            if isinstance(item, Folder) and (username != item.name or is_clone):
                yield Piece(item.name, username, username, item)
