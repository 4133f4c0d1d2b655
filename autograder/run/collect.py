"""Gathering a submission's code from a folder, a zip or a single file.

Nothing is run: the result is a dict from name to text. Only what is read counts toward a limit.
"""

import io
import re
import tokenize
from contextlib import ExitStack, suppress
from pathlib import Path, PurePosixPath

from autograder.run.data_files import as_data, named_in
from autograder.run.notebooks.reading import is_notebook, read_notebook, unreadable
from autograder.run.tree import File, Folder, Item, on_disk, unzip
from ghostbusters.errors import InputError
from ghostbusters.files import decode, read_bytes

MAX_FILE_BYTES = 1_000_000
MAX_NOTEBOOK_BYTES = 50_000_000
MAX_SOURCE_BYTES = 10_000_000
MAX_DATA_BYTES = 2_000_000
MAX_ZIP_BYTES = 1_000_000_000
"""Of all the notebooks, and all the zips that must be unpacked from other zips."""
MAX_ZIP_DEPTH = 3
MAX_ZIPS = 100
_MAX_DATA_FILES = 100
_MAX_LOOKED_INTO = 100

_NOTEBOOK_START = re.compile(rb'\W*"(cells"\s*:\s*\[\s*{|nbformat"\s*:)')
_FOLDER_NAME = re.compile(r"""(?:\bimport +|\bfrom +|["'/])([\w-]+)(?=[\s."'/\\])""")
_OUR_PACKAGES = ("ghostbusters", "autograder")
_ENVIRONMENT_MARKS = {"pyvenv.cfg", "conda-meta"}
# Only these are skipped, since `python -m venv .` puts them beside the student's own files.
_ENVIRONMENT_FOLDERS = {
    *("bin", "conda-meta", "dlls", "etc", "include", "lib", "lib64"),
    *("library", "libs", "pkgs", "scripts", "share", "tools"),
}


def collect(path: Path) -> tuple[dict[str, str], set[str]]:
    """The student's files by relative name, and the folders that hold a copy of the handout."""
    found = Contents(on_disk(path))
    return found.files, found.handouts


def collect_beside(folder: Path) -> dict[str, str]:
    """The files at the top of a handout, and in those of its folders that their code names."""
    top = on_disk(folder)
    items = top.items() if isinstance(top, Folder) else []
    files: list[Item] = [one for one in items if isinstance(one, File) and one.suffix != ".zip"]
    found = Contents(Folder.of(folder.name, files)).files
    words = set(_FOLDER_NAME.findall("\n".join(found.values()))) - set(_OUR_PACKAGES)
    named = [one for one in items if isinstance(one, Folder) and one.name in words]
    with suppress(InputError):  # The folder may be anything, and must not cost the files.
        return Contents(Folder.of(folder.name, [*files, *named])).files if named else found
    return found


def is_code(file: File) -> bool:
    """Whether this is a Python file or a notebook, and not Jupyter's own copy of one."""
    is_python = file.suffix == ".py" or is_notebook(file.name)
    return is_python and not file.name.endswith("-checkpoint.ipynb")


def decode_source(data: bytes) -> str:
    """Python source in the encoding that it declares, or else in the one that it seems to have."""
    try:
        encoding, _ = tokenize.detect_encoding(io.BytesIO(data).readline)
        if b"\0" not in data:
            data = data.decode(encoding).encode("utf-8")
    except (SyntaxError, UnicodeError, LookupError):
        pass
    return decode(data)


class Contents:
    """What one submission holds. A file from a zip within it has that zip's name in its path."""

    def __init__(self, item: Item) -> None:
        self.files: dict[str, str] = {}
        self.handouts: set[str] = set()
        self.others: list[str] = []
        """The names of the files that are not code."""
        self._name = item.name
        self._code: dict[str, File] = {}
        self._data: dict[str, File] = {}
        self._refusals: list[InputError] = []
        self._zips = self._unpacked_bytes = self._looked_into = 0
        with ExitStack() as self._closing:
            if isinstance(item, Folder):
                self._search(item, PurePosixPath(), 0)
            elif item.suffix == ".zip":
                self._search(self._unzip(item, 1), PurePosixPath(), 1)
            else:
                self._code[self._true_name(item, item.name)] = item
            self._read()
            self._read_data()
        # A stray bad zip must not cost the code that lies beside it.
        if self._refusals and not self.files:
            raise self._refusals[0]

    def _search(self, folder: Folder, place: PurePosixPath, depth: int) -> None:
        items = folder.items()
        names = {item.name for item in items}
        if place.name in _OUR_PACKAGES and "__main__.py" in names:
            self.handouts.add(str(place.parent))  # A student's edits to this copy do not count.
            return
        skipped = _ENVIRONMENT_FOLDERS if names & _ENVIRONMENT_MARKS else ()
        for item in items:
            if isinstance(item, File):
                self._note(item, place / item.name, depth)
            elif item.name.lower() not in skipped:
                self._search(item, place / item.name, depth)

    def _note(self, file: File, place: PurePosixPath, depth: int) -> None:
        try:
            if file.suffix == ".zip":
                self._search(self._unzip(file, depth + 1), place, depth + 1)
            elif (name := self._true_name(file, str(place))) == str(place) and not is_code(file):
                self.others.append(str(place))
                self._data[str(place)] = file
            else:
                if file.suffix != ".py":
                    self._spend(file)
                self._code[name] = file
        except InputError as error:
            self._refusals.append(error)

    def _true_name(self, file: File, name: str) -> str:
        """With .ipynb added, if a browser gave a notebook another ending in its place."""
        if file.suffix in (".json", ".txt") and not is_notebook(name):
            self._looked_into += 1
            with suppress(InputError):
                start = next(file.chunks(), b"") if self._looked_into <= _MAX_LOOKED_INTO else b""
                return f"{name}.ipynb" if _NOTEBOOK_START.match(start[:200]) else name
        return name

    def _unzip(self, file: File, depth: int) -> Folder:
        self._zips += 1
        if depth > MAX_ZIP_DEPTH:
            raise InputError(f"{file.where}: refused, as zips nest more than {MAX_ZIP_DEPTH} deep.")
        if self._zips > MAX_ZIPS:
            raise InputError(f"{self._name}: refused, as it holds more than {MAX_ZIPS} zips.")
        if not file.path:
            self._spend(file)
        return unzip(file, self._closing)

    def _spend(self, file: File) -> None:
        if self._unpacked_bytes + file.size > MAX_ZIP_BYTES:
            raise InputError(f"{self._name}: refused, as it unpacks past {MAX_ZIP_BYTES:,} bytes.")
        self._unpacked_bytes += file.size

    def _read(self) -> None:
        size = 0
        for name, file in self._code.items():
            self.files[name] = _source(file, name)
            size += len(self.files[name])
            if size > MAX_SOURCE_BYTES:
                raise InputError(f"{self._name}: its code passes {MAX_SOURCE_BYTES:,} bytes.")

    def _read_data(self) -> None:
        """Add the other files that the code names, while there is room."""
        code, room = "\n".join(self.files.values()), MAX_DATA_BYTES
        for name in named_in(code, self._data)[:_MAX_DATA_FILES]:
            if (file := self._data[name]).size <= min(room, MAX_FILE_BYTES):
                with suppress(InputError):
                    self.files[name] = as_data(file.read(MAX_FILE_BYTES))
                    room -= file.size


def _source(file: File, name: str) -> str:
    def read(limit: int) -> bytes:
        return read_bytes(file.path, limit) if file.path else file.read(limit)

    if not is_notebook(name):
        return decode_source(read(MAX_FILE_BYTES))
    try:
        return read_notebook(read(MAX_NOTEBOOK_BYTES), file.name)
    except InputError as error:
        return unreadable(error)
