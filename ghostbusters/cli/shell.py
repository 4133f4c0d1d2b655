"""What every command shares: argument types, one-line errors and exit statuses."""

import argparse
import io
import os
import signal
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import NoReturn

from ghostbusters.errors import InputError, suggest
from ghostbusters.files import check_writable, printable

UNUSABLE_INPUT = 2
INTERRUPTED = 130


class Parser(argparse.ArgumentParser):
    """An argument parser whose complaints are `InputError`s, like any other bad input."""

    def __init__(self, prog: str, description: str | None, epilog: str | None = None) -> None:
        # A flag added later would change what an abbreviation means.
        super().__init__(f"python -m {prog}", None, description, epilog, allow_abbrev=False)

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message.rstrip('.')}. See `{self.prog} --help`.".replace("?.", "?"))


def whole_number(low: int, high: int) -> Callable[[str], int]:
    """An argument type: an integer within bounds."""

    def convert(text: str) -> int:
        try:
            if low <= int(text) <= high:
                return int(text)
        except ValueError:
            pass
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number from {low:,} to {high:,}")

    return convert


def real_number(low: float, high: float) -> Callable[[str], float]:
    """An argument type: a finite number within bounds."""

    def convert(text: str) -> float:
        try:
            if low <= float(text) <= high:
                return float(text)
        except ValueError:
            pass
        raise argparse.ArgumentTypeError(f"{text!r} is not a number from {low:g} to {high:g}")

    return convert


def one_of(names: Iterable[str], aliases: Mapping[str, str] | None = None) -> Callable[[str], str]:
    """An argument type: one of the names or an alias for it, in any letter case."""
    meanings = {name: name for name in names} | dict(aliases or {})

    def convert(text: str) -> str:
        for spelling, meaning in meanings.items():
            if spelling.lower() == text.strip().lower():
                return meaning
        raise argparse.ArgumentTypeError(f"{text!r} is unknown. {suggest(text, meanings)}")

    return convert


def output_file(text: str) -> Path:
    """An argument type: a file that can be written."""
    try:
        check_writable(Path(text))
    except InputError as error:
        raise argparse.ArgumentTypeError(str(error)) from None
    return Path(text)


def check_distinct(*paths: Path | None) -> None:
    """Refuse to write one of a command's files over another."""
    named = [path.resolve() for path in paths if path]
    for path in named:
        if named.count(path) > 1 and not path.is_char_device():
            raise InputError(f"{path}: this file is named twice, and would be overwritten.")


def note(text: str) -> None:
    """Tell the user something that is no part of the result."""
    print(printable(text), file=sys.stderr)


def commands_help(opening: str, package: str, usages: Mapping[str, str]) -> str | None:
    """A sentence for `--help`, of those commands whose module is there. A handout lacks some.

    `usages` has how each is typed, by the name of its module in the package.
    """
    there = [usage for module, usage in usages.items() if find_spec(f"{package}.{module}")]
    return f"{opening}, each with its own --help: {', '.join(there)}." if there else None


def dispatch(
    package: str, commands: Mapping[str, str], default: str, argv: Sequence[str] | None
) -> int:
    """Call `run(arguments)` in the package's module for the command that comes first, if any."""
    words = list(sys.argv[1:] if argv is None else argv)

    def command() -> int:
        name = words.pop(0) if words and not words[0].startswith("-") else None
        if name is not None and name not in commands:
            there = [one for one in commands if find_spec(f"{package}.{commands[one]}")]
            hint = suggest(name, there) if there else "Flags start with a dash: see --help."
            raise InputError(f"there is no command {name!r}. {hint}")
        module = f"{package}.{default if name is None else commands[name]}"
        if find_spec(module) is None:
            raise InputError(f"`{name}` is part of the full project, and not of the handout.")
        return int(import_module(module).run(words))

    return _guarded(command)


def _guarded(command: Callable[[], int]) -> int:
    """The command's exit status. Bad input is one message, and never a traceback."""
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    # Being told to stop unwinds like Ctrl-C, so terminals are restored and children stopped.
    previous = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        status = command()
        sys.stdout.flush()
        return status
    except InputError as error:
        note(f"error: {error}")
        return UNUSABLE_INPUT
    except KeyboardInterrupt:
        note("Interrupted.")
        return INTERRUPTED
    except BrokenPipeError:  # The reader has left, as `head` does.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except OSError as error:
        note(f"error: {error.filename or 'the system'}: {error.strerror or error}.")
        return UNUSABLE_INPUT
    finally:
        signal.signal(signal.SIGTERM, previous)
