"""Gathering a submission's files from a folder, a zip or a single file.

Nothing is run. The result is a dictionary from relative names to texts, as `file_kinds` describes.
Only the files that are actually read count toward the size limits.
"""

import io
import re
import tokenize
from contextlib import ExitStack, suppress
from pathlib import Path, PurePosixPath

from autograder.run.file_kinds import as_data, as_unreadable, is_notebook, named_in
from autograder.run.tree import File, Folder, Item, on_disk, unzip
from ghostbusters.errors import InputError
from ghostbusters.files import decode, read_bytes

MAX_FILE_BYTES = 1_000_000
"""The limit for one Python file or one data file."""
MAX_NOTEBOOK_BYTES = 50_000_000
"""The limit for one notebook. It is high because a notebook stores its outputs and pictures."""
MAX_SOURCE_BYTES = 10_000_000
"""The limit on all the code together, which for a notebook is only its code cells."""
MAX_DATA_BYTES = 2_000_000
"""The limit on all the data files together."""
MAX_ZIP_BYTES = 1_000_000_000
"""The limit on the total size of the notebooks, and of the zips that lie inside other zips."""
MAX_ZIP_DEPTH = 3
MAX_ZIPS = 100
_MAX_DATA_FILES = 100
_MAX_INSPECTED_FILES = 100
"""How many .json and .txt files are opened to see whether they are notebooks."""

_NOTEBOOK_START = re.compile(rb'\W*"(cells"\s*:\s*\[\s*{|nbformat"\s*:)')
"""The start of a notebook's JSON, whose first key is "cells" or "nbformat"."""
_POSSIBLE_FOLDER_NAME = re.compile(r"""(?:\bimport +|\bfrom +|["'/])([\w-]+)(?=[\s."'/\\])""")
"""A word such as the `aids` of `import aids.grid` or of `open("aids/table.csv")`."""
_OUR_PACKAGES = ("ghostbusters", "autograder")
_ENVIRONMENT_MARKERS = {"pyvenv.cfg", "conda-meta"}
"""A folder that holds one of these is a virtual environment or a conda environment."""
# `python -m venv .` puts these folders beside the student's own files, so only they are skipped.
_ENVIRONMENT_FOLDERS = {
    "bin",
    "conda-meta",
    "dlls",
    "etc",
    "include",
    "lib",
    "lib64",
    "library",
    "libs",
    "pkgs",
    "scripts",
    "share",
    "tools",
}


def collect(path: Path) -> tuple[dict[str, str], set[str]]:
    """Return the files at `path` by relative name, and the folders that hold a whole handout."""
    contents = Contents(on_disk(path))
    return contents.files, contents.handouts


def collect_in_handout(folder: Path) -> "Contents":
    """Return the files at the top of a handout, and those in the subfolders that its code names."""
    top = on_disk(folder)
    items = top.items() if isinstance(top, Folder) else []
    files: list[Item] = [item for item in items if isinstance(item, File) and item.suffix != ".zip"]
    contents = Contents(Folder.of(folder.name, files))
    code = "\n".join(contents.files.values())
    names = set(_POSSIBLE_FOLDER_NAME.findall(code)) - set(_OUR_PACKAGES)
    subfolders = [item for item in items if isinstance(item, Folder) and item.name in names]
    if subfolders:
        with suppress(InputError):  # An unreadable subfolder must not cost the files beside it.
            return Contents(Folder.of(folder.name, [*files, *subfolders]))
    return contents


def is_code(file: File) -> bool:
    """Return whether this is a Python file or a notebook, other than a Jupyter checkpoint."""
    is_python = file.suffix == ".py" or is_notebook(file.name)
    return is_python and not file.name.endswith("-checkpoint.ipynb")


def decode_source(data: bytes) -> str:
    """Decode Python source with the encoding that it declares, or else the one it seems to have."""
    with suppress(SyntaxError, UnicodeError, LookupError):
        encoding, _ = tokenize.detect_encoding(io.BytesIO(data).readline)
        if b"\0" not in data:  # Zero bytes suggest UTF-16, which is left to `decode`.
            data = data.decode(encoding).encode("utf-8")
    return decode(data)


class Contents:
    """What one submission holds. A file inside a nested zip has that zip's name in its path."""

    def __init__(self, item: Item) -> None:
        self.files: dict[str, str] = {}
        """The code, and the data files that it names."""
        self.handouts: set[str] = set()
        """The folders that hold a copy of this project's packages."""
        self.others: list[str] = []
        """The names of the files that are not code."""
        self._name = item.name
        self._code_files: dict[str, File] = {}
        self._other_files: dict[str, File] = {}
        self._errors: list[InputError] = []
        self._zips = 0
        self._unpacked_bytes = 0
        self._inspected_files = 0
        with ExitStack() as self._open_zips:
            if isinstance(item, Folder):
                self._add_folder(item, PurePosixPath(), zip_depth=0)
            elif item.suffix == ".zip":
                self._add_folder(self._unzip(item, zip_depth=1), PurePosixPath(), zip_depth=1)
            elif self._is_renamed_notebook(item):
                self._code_files[f"{item.name}.ipynb"] = item
            else:
                self._code_files[item.name] = item
            self._read_code()
            self._read_data()
        # A stray bad zip must not cost the code that lies beside it.
        if self._errors and not self.files:
            raise self._errors[0]

    def _add_folder(self, folder: Folder, path: PurePosixPath, zip_depth: int) -> None:
        items = folder.items()
        names = {item.name for item in items}
        if path.name in _OUR_PACKAGES and "__main__.py" in names:
            self.handouts.add(str(path.parent))  # A student's edits to this copy do not count.
            return
        skipped = _ENVIRONMENT_FOLDERS if names & _ENVIRONMENT_MARKERS else ()
        for item in items:
            if isinstance(item, File):
                try:
                    self._add_file(item, path / item.name, zip_depth)
                except InputError as error:
                    self._errors.append(error)
            elif item.name.lower() not in skipped:
                self._add_folder(item, path / item.name, zip_depth)

    def _add_file(self, file: File, path: PurePosixPath, zip_depth: int) -> None:
        if file.suffix == ".zip":
            self._add_folder(self._unzip(file, zip_depth + 1), path, zip_depth + 1)
        elif self._is_renamed_notebook(file):
            self._count_unpacked_bytes(file)
            self._code_files[f"{path}.ipynb"] = file
        elif is_code(file):
            if file.suffix != ".py":
                self._count_unpacked_bytes(file)
            self._code_files[str(path)] = file
        else:
            self.others.append(str(path))
            self._other_files[str(path)] = file

    def _is_renamed_notebook(self, file: File) -> bool:
        """Return whether this is a notebook whose .ipynb a browser replaced by .json or .txt."""
        if file.suffix not in (".json", ".txt") or is_notebook(file.name):
            return False
        self._inspected_files += 1
        if self._inspected_files > _MAX_INSPECTED_FILES:
            return False
        try:
            start = next(file.chunks(), b"")
        except InputError:
            return False
        return bool(_NOTEBOOK_START.match(start[:200]))

    def _unzip(self, file: File, zip_depth: int) -> Folder:
        self._zips += 1
        if zip_depth > MAX_ZIP_DEPTH:
            raise InputError(f"{file.where}: refused, as zips nest more than {MAX_ZIP_DEPTH} deep.")
        if self._zips > MAX_ZIPS:
            raise InputError(f"{self._name}: refused, as it holds more than {MAX_ZIPS} zips.")
        if not file.path:  # A zip inside a zip has to be unpacked before it can be opened.
            self._count_unpacked_bytes(file)
        return unzip(file, self._open_zips)

    def _count_unpacked_bytes(self, file: File) -> None:
        """Count a file toward `MAX_ZIP_BYTES`, or raise `InputError` if there is no room."""
        if self._unpacked_bytes + file.size > MAX_ZIP_BYTES:
            raise InputError(f"{self._name}: refused, as it unpacks past {MAX_ZIP_BYTES:,} bytes.")
        self._unpacked_bytes += file.size

    def _read_code(self) -> None:
        total_size = 0
        for name, file in self._code_files.items():
            if is_notebook(name):
                self.files[name] = _notebook_text(file)
            else:
                self.files[name] = decode_source(_read(file, MAX_FILE_BYTES))
            total_size += len(self.files[name])
            if total_size > MAX_SOURCE_BYTES:
                raise InputError(f"{self._name}: its code passes {MAX_SOURCE_BYTES:,} bytes.")

    def _read_data(self) -> None:
        """Add the other files that the code names, for as long as there is room."""
        code = "\n".join(self.files.values())
        room = MAX_DATA_BYTES
        for name in named_in(code, self._other_files)[:_MAX_DATA_FILES]:
            file = self._other_files[name]
            if file.size <= min(room, MAX_FILE_BYTES):
                with suppress(InputError):
                    self.files[name] = as_data(file.read(MAX_FILE_BYTES))
                    room -= file.size


def _read(file: File, max_bytes: int) -> bytes:
    return read_bytes(file.path, max_bytes) if file.path else file.read(max_bytes)


def _notebook_text(file: File) -> str:
    """Return a notebook's code, or the reason why it cannot be read."""
    from autograder.run.notebooks.reading import read_notebook

    try:
        return read_notebook(_read(file, MAX_NOTEBOOK_BYTES), file.name)
    except InputError as error:
        return as_unreadable(error)
