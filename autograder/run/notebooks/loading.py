"""Running one version of a notebook's answer, in a namespace of its own and without a kernel.

A minimal version runs only the statements that the answer is seen to need. A whole version runs
the statements between them too. The module `versions` chooses both kinds.
"""

import os
import posixpath
import re
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from functools import cache, partial
from types import CoroutineType, FrameType, ModuleType
from typing import Any, NoReturn, TextIO

from autograder.run.blanks import written_methods
from autograder.run.file_kinds import is_notebook
from autograder.run.notebooks.reading import Write, named_cells, writes
from autograder.run.notebooks.statements import ANY_NAME, Statement, statements_of
from autograder.run.notebooks.versions import Version, versions
from ghostbusters.errors import InputError
from ghostbusters.submission.importer import Importer, remember_source
from ghostbusters.submission.tracebacks import explain_error

_NEEDED_SECONDS = 5
"""The limit for a needed statement. In a whole version, it has the question's limit instead."""
_OTHER_SECONDS = 1
"""The limit for a statement of a whole version that the answer is not seen to need."""
_FUNCTION_HEADING = re.compile(r"^def\s+(\w+)", re.MULTILINE)


class NotebookLoader:
    """Loads names from the notebooks among an importer's files."""

    def __init__(self, importer: Importer) -> None:
        self._importer = importer

    def value_of(
        self,
        notebook: str,
        files: Mapping[str, str],
        initial_names: dict[str, Any],
        chosen_versions: Mapping[str, int],
        name: str,
    ) -> Any:
        """Return the value that `name` has in a notebook, or raise `AttributeError`.

        Each name is computed in a new module, which starts with `initial_names`. `files` are the
        submission's files before any cell has written one. `chosen_versions` has the index of the
        version to run for each name, and by default that is the first.
        """
        if name.startswith("__"):  # `inspect` and `pickle` ask every module for such names.
            raise AttributeError(name)
        self._remember_cells(notebook)
        version = versions(name, statements_of(notebook, files))[chosen_versions.get(name, 0)]
        module = ModuleType(f"{initial_names['__name__']}_{name}")
        namespace = vars(module)
        namespace.update(initial_names, __name__=module.__name__)
        for statement in version.needed:
            if name in statement.binds and is_notebook(notebook):
                module.__file__ = statement.place  # `inspect` looks there for a class's source.
        sys.modules[module.__name__] = module  # `pickle` and `dataclasses` look for it there.
        may_define_name = any(statement.binds & {name, ANY_NAME} for statement in version.needed)
        if may_define_name:
            try:
                self._session(notebook, namespace).run(name, version)
            except AttributeError as error:  # The caller would take this for a missing name.
                raise InputError(explain_error(error, self._importer.files)) from None
        if name in namespace:
            return namespace[name]
        return self._value_in_written_file(notebook, files, name)

    def _value_in_written_file(self, notebook: str, files: Mapping[str, str], name: str) -> Any:
        """Return an answer that is defined only in a `%%writefile` cell."""
        heading = re.compile(rf"^(class|def)\s+{name}\b", re.MULTILINE)
        for write in reversed(list(writes(notebook, files))):
            if self._importer.is_importable(write.file) and heading.search(write.text):
                return getattr(self._importer.load(write.file), name)
        raise AttributeError(f"{notebook} does not define {name}")

    def _session(self, notebook: str, namespace: dict[str, Any]) -> "_Session":
        return _Session(namespace, self._write_file, partial(self._run_file, notebook, namespace))

    def _write_file(self, write: Write) -> None:
        """Carry out `%%writefile`, so that a later import gets the new text."""
        if self._importer.is_importable(write.file):
            self._importer.files = {**self._importer.files, write.file: write.text}

    def _run_file(self, notebook: str, namespace: dict[str, Any], name: str) -> None:
        """Carry out `%run`, which adds the names of another file to the notebook's."""
        files = self._importer.files
        path = posixpath.normpath(posixpath.join(posixpath.dirname(notebook), name))
        file = path if path in files else f"{path}.py"
        if file not in files:
            raise FileNotFoundError(f"{name} was not handed in")
        if is_notebook(file):
            self._remember_cells(file)
            everything = Version(needed=(), whole=tuple(statements_of(file, files)))
            self._session(file, namespace).run(name="", version=everything)  # No answer is sought.
        else:
            Importer.run(self._importer, file, namespace)

    def _remember_cells(self, file: str) -> None:
        """Register the code of each cell, so that tracebacks can quote its lines."""
        text = self._importer.files[file]
        sources = named_cells(file, text) if is_notebook(file) else [(file, text)]
        for place, code in sources:
            remember_source(place, code)


class _Session:
    """Plays the part of a kernel: it runs statements in one namespace, and goes on after errors."""

    def __init__(
        self,
        namespace: dict[str, Any],
        write_file: Callable[[Write], None],
        run_file: Callable[[str], None],
    ) -> None:
        self._namespace = namespace
        self._write_file = write_file
        shell = StandInShell(namespace, run_file)
        self._builtins = _Builtins(
            namespace["__builtins__"],
            input=_function_that_raises(EOFError()),
            get_ipython=lambda: shell,
            display=_display,
            __IPYTHON__=True,
        )
        namespace["__builtins__"] = self._builtins

    def run(self, name: str, version: Version) -> None:
        """Run a version of the answer `name`. Only an error in its last definition is raised."""
        run_statements = self._run_whole if version.whole else self._run_needed
        if error := run_statements(name, version):
            raise error

    def _run_needed(self, name: str, version: Version) -> BaseException | None:
        """Run the needed statements, and return the error of the answer's last definition.

        The handout's notebook builds a class in several cells, one for each question. Each later
        cell is an extension, `class Name(Name)`, which adds methods. An extension that is still
        blank is skipped, so that it hides no method that the student wrote further up.
        """
        answer_error = None
        for statement in version.needed:
            is_extension = name in self._namespace and statement.extends(name)
            if is_extension and _is_all_blanks(statement, name):
                continue
            seconds = None if statement.is_definition else _NEEDED_SECONDS
            error = self._attempt(statement, seconds)
            if is_extension and error:
                # An error in the second question's cell must cost only the methods in that cell.
                methods = written_methods(statement.source, name)
                failing_methods = dict.fromkeys(methods, _function_that_raises(error))
                self._namespace[name] = type(name, (self._namespace[name],), failing_methods)
            elif name in statement.binds and not is_extension:
                # Importing the library's class must not hide the error in the student's own.
                keeps_error = statement.imports_library and answer_error is not None
                answer_error = answer_error if keeps_error else error
        return answer_error

    def _run_whole(self, name: str, version: Version) -> BaseException | None:
        """Run every statement, and return the answer's error if the answer ends up undefined.

        As in a kernel, an error ends its cell. The exception is an error that may only come from
        being graded on another machine, such as a missing package or file.
        """
        needed = set(version.needed)
        ended_cell = None  # The statements of one cell share the very same `source` string.
        answer_error = None
        excused_errors: list[BaseException] = []
        for statement in version.whole:
            if statement.source is ended_cell:
                continue
            if statement in needed:
                error = self._attempt(statement, seconds=None)
            else:
                seconds = None if statement.is_definition else _OTHER_SECONDS
                with redirect_stdout(_null_stream()), redirect_stderr(_null_stream()):
                    error = self._attempt(statement, seconds)
            if isinstance(error, ImportError | OSError | EOFError | InputError):
                excused_errors.append(error)
            elif error and error not in excused_errors:  # `_Builtins` may raise an old one again.
                ended_cell = statement.source
            if name in statement.binds:
                answer_error = error
        return None if name in self._namespace else answer_error

    def _attempt(self, statement: Statement, seconds: float | None) -> BaseException | None:
        """Run a statement, and return its error or None.

        The error will be raised again wherever a name that the statement failed to bind is used.
        """
        try:
            with _time_limit(seconds):
                self._execute(statement)
            return None
        except _TooSlow:
            line = getattr(statement.node, "lineno", 1)
            error: BaseException = InputError(
                f"{statement.place}, line {line}: your answer needs this "
                f"statement, which was stopped after {seconds} seconds. Is a loop endless?"
            )
        except (Exception, SystemExit) as raised:
            error = raised
        raise_again = _function_that_raises(error)
        self._builtins.failed_names |= dict.fromkeys(statement.binds - {ANY_NAME}, raise_again)
        # A broken function still needs its name, so that the grader can lend a right one for it.
        for function in statement.binds.intersection(_FUNCTION_HEADING.findall(statement.source)):
            self._namespace.setdefault(function, raise_again)
        return error

    def _execute(self, statement: Statement) -> None:
        """Run one statement. An import from our library leaves the student's definitions alone."""
        if isinstance(statement.code, SyntaxError):
            raise statement.code
        if isinstance(statement.code, Write):
            self._write_file(statement.code)
            return
        protected = self._own_definitions() if statement.imports_library else {}
        result = eval(statement.code, self._namespace)
        if isinstance(result, CoroutineType):  # The statement has an `await`.
            import asyncio

            asyncio.run(result)
        self._namespace.update(protected)

    def _own_definitions(self) -> dict[str, Any]:
        """Return the classes and functions that the notebook itself has defined so far."""
        module = self._namespace["__name__"]
        return {
            name: value
            for name, value in self._namespace.items()
            if getattr(value, "__module__", None) == module
        }


class _Builtins(dict[str, Any]):
    """The built-in names. Looking up a name whose statement failed raises that error again."""

    def __init__(self, plain: Mapping[str, Any], **added: Any) -> None:
        super().__init__(plain, **added)
        self.failed_names: dict[str, Callable[..., NoReturn]] = {}

    def __missing__(self, name: str) -> NoReturn:
        self.failed_names[name]()  # For any other name, the KeyError becomes a NameError.


class _Inert:
    """An object that can be called and has every attribute, and that does nothing."""

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):
            raise AttributeError(name)
        return _Inert()

    def __call__(self, *arguments: object, **keywords: object) -> None:
        pass


class StandInShell(_Inert):
    """What `get_ipython()` returns. `magics` translates some commands into calls of its methods."""

    def __init__(self, namespace: dict[str, Any], run_file: Callable[[str], None]) -> None:
        self.user_ns = namespace
        self.run_file = run_file

    def output_of(self, command: str) -> object:
        """Return the value for `x = !command` or `x = %magic`, without running the command."""
        return _MissingOutput(command)

    getoutput = output_of  # Jupyter's export writes `x = !command` as a call of this name.

    def forget_names(self, pattern: str) -> None:
        """Delete the names that match a pattern, as `%reset` and `%reset_selective` do."""
        for name in list(self.user_ns):
            if not name.startswith("__") and re.search(pattern, name):
                del self.user_ns[name]


class _MissingOutput:
    """The output of a command that was not run. It raises an error only if it is used."""

    def __init__(self, command: str) -> None:
        self._command = command

    def _refuse(self, *arguments: object) -> NoReturn:
        raise InputError(
            f"Your answer uses the result of `{self._command}`, but shell commands and magics "
            "are not run when a notebook is graded. Work that value out in Python."
        )

    __getattr__ = __getitem__ = __iter__ = __len__ = __float__ = __index__ = __call__ = _refuse


class _TooSlow(BaseException):
    """A statement passed its time limit. A student's `except Exception` does not catch this."""


@contextmanager
def _time_limit(seconds: float | None) -> Iterator[None]:
    """Raise `_TooSlow` in the code within this context, every time that `seconds` have passed.

    There is no limit where signals cannot be used: outside the main thread, and in a browser.
    """
    is_main_thread = threading.current_thread() is threading.main_thread()
    if not seconds or not is_main_thread or sys.platform == "emscripten":
        yield
    elif not hasattr(signal, "setitimer"):
        with _interrupt_from_thread(seconds):
            yield
    elif signal.getitimer(signal.ITIMER_REAL)[0]:  # An enclosing limit is using the alarm.
        yield
    else:
        previous_handler = signal.signal(signal.SIGALRM, _raise_too_slow)
        signal.setitimer(signal.ITIMER_REAL, seconds, seconds)
        try:
            yield
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)
            signal.signal(signal.SIGALRM, previous_handler)


@contextmanager
def _interrupt_from_thread(seconds: float) -> Iterator[None]:
    """Imitate an alarm on Windows, which has none. There, only SIGINT can wake `time.sleep`."""
    finished = threading.Event()
    expired = threading.Event()

    def ring() -> None:
        while not finished.wait(seconds):
            expired.set()
            signal.raise_signal(signal.SIGINT)

    def handle(signal_number: int, frame: FrameType | None) -> None:
        # The signal comes either from `ring`, or from a user who pressed Ctrl-C.
        if not expired.is_set() and callable(previous_handler):
            previous_handler(signal_number, frame)
        elif expired.is_set() and not finished.is_set():
            raise _TooSlow

    previous_handler = signal.signal(signal.SIGINT, handle)
    thread = threading.Thread(target=ring, daemon=True)
    thread.start()
    try:
        yield
    finally:
        finished.set()
        thread.join()
        signal.signal(signal.SIGINT, previous_handler)


def _raise_too_slow(signal_number: int, frame: FrameType | None) -> NoReturn:
    raise _TooSlow


@cache
def _null_stream() -> TextIO:
    """Return a stream that discards its text. It stays open, as `logging` may keep using it."""
    return open(os.devnull, "w", encoding="utf-8")


def _display(*values: object, **options: object) -> None:
    print(*values, sep="\n")


def _is_all_blanks(statement: Statement, name: str) -> bool:
    """Return whether the student has written none of the methods in this cell of the handout."""
    is_written = written_methods(statement.source, name)
    return bool(is_written) and not any(is_written.values())


def _function_that_raises(error: BaseException) -> Callable[..., NoReturn]:
    """Return a function that raises `error`, each time with the traceback that it has now."""
    original_traceback = error.__traceback__

    def raise_error(*arguments: object, **keywords: object) -> NoReturn:
        raise error.with_traceback(original_traceback)

    return raise_error
