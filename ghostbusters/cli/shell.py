"""What the commands of both packages share: parsing, argument types, errors and exit statuses.

A command is a module with a function `run(argv)` that returns an exit status. It reports bad input
by raising `InputError`, which `dispatch` turns into one message and status 2.
"""

import argparse
import codecs
import errno
import io
import os
import signal
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import NoReturn

from ghostbusters import __version__
from ghostbusters.display.style import spell_out_symbols
from ghostbusters.errors import InputError, suggest
from ghostbusters.files import check_writable, printable

# These exit statuses are the usual ones: argparse's for bad usage, and a shell's for Ctrl-C.
UNUSABLE_INPUT = 2
INTERRUPTED = 130


class Parser(argparse.ArgumentParser):
    """An argument parser that has `--version`, and raises `InputError` for a bad command line."""

    def __init__(self, prog: str, description: str | None, epilog: str | None = None) -> None:
        super().__init__(
            prog=f"python -m {prog}",
            description=description,
            epilog=epilog,
            allow_abbrev=False,  # Otherwise a new flag could change what an abbreviation means.
        )
        self.add_argument("--version", action="version", version=f"Ghostbusters {__version__}")

    def error(self, message: str) -> NoReturn:
        sentence = message if message.endswith((".", "?")) else message + "."
        raise InputError(f"{sentence} See `{self.prog} --help`.")


def whole_number(low: int, high: int) -> Callable[[str], int]:
    """Return an argument type that accepts an integer from `low` to `high`, inclusive."""

    def convert(text: str) -> int:
        try:
            if low <= int(text) <= high:
                return int(text)
        except ValueError:
            pass
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number from {low:,} to {high:,}")

    return convert


def real_number(low: float, high: float) -> Callable[[str], float]:
    """Return an argument type that accepts a number from `low` to `high`, inclusive."""

    def convert(text: str) -> float:
        try:
            if low <= float(text) <= high:
                return float(text)
        except ValueError:
            pass
        raise argparse.ArgumentTypeError(f"{text!r} is not a number from {low:g} to {high:g}")

    return convert


def one_of(names: Iterable[str], aliases: Mapping[str, str] | None = None) -> Callable[[str], str]:
    """Return an argument type that accepts a name or an alias, in any case, and gives the name."""
    name_by_spelling = {name: name for name in names} | dict(aliases or {})

    def convert(text: str) -> str:
        for spelling, name in name_by_spelling.items():
            if spelling.lower() == text.strip().lower():
                return name
        raise argparse.ArgumentTypeError(f"{text!r} is unknown. {suggest(text, name_by_spelling)}")

    return convert


def output_file(text: str) -> Path:
    """Convert an argument to a path, and refuse it if no file could be written there."""
    try:
        check_writable(Path(text))
    except InputError as error:
        raise argparse.ArgumentTypeError(str(error)) from None
    return Path(text)


def check_distinct(*paths: Path | None) -> None:
    """Raise `InputError` if two of a command's paths name one file, which would be overwritten.

    A device such as /dev/null may be named twice.
    """
    resolved = [path.resolve() for path in paths if path]
    for path in resolved:
        if resolved.count(path) > 1 and not path.is_char_device():
            raise InputError(f"{path}: this file is named twice, and would be overwritten.")


def note(text: str) -> None:
    """Print a message to stderr, so that it stays apart from the command's result."""
    print(printable(text), file=sys.stderr)


def not_in_handout(feature: str) -> InputError:
    """Return the error for asking a handout for a feature that was left out of it."""
    return InputError(f"{feature} is part of the full project, and not of the handout.")


def commands_help(opening: str, package: str, usages: Mapping[str, str]) -> str | None:
    """Return a sentence for `--help` that lists the commands, or None if there are none.

    `usages` maps the name of each command's module in `package` to how the command is typed. A
    command whose module was left out of a handout is not listed.
    """
    available = [usage for module, usage in usages.items() if find_spec(f"{package}.{module}")]
    if not available:
        return None
    return f"{opening}, each with its own --help: {', '.join(available)}."


def dispatch(
    package: str, commands: Mapping[str, str], default: str, argv: Sequence[str] | None
) -> int:
    """Run the command that the first argument names, and return its exit status.

    `commands` maps each command's name to its module in `package`. The module `default` runs if
    the arguments start with a flag, or if there are none.
    """
    arguments = list(sys.argv[1:] if argv is None else argv)

    def run_command() -> int:
        module = default
        if arguments and not arguments[0].startswith("-"):
            module = _module_for(arguments.pop(0), package, commands)
        return int(import_module(f"{package}.{module}").run(arguments))

    return _run_and_report_errors(run_command)


def _module_for(command: str, package: str, commands: Mapping[str, str]) -> str:
    """Return the name of a command's module, or raise `InputError` if there is no such module."""
    if command not in commands:
        available = [name for name, module in commands.items() if find_spec(f"{package}.{module}")]
        hint = suggest(command, available) if available else "Flags start with a dash: see --help."
        raise InputError(f"there is no command {command!r}. {hint}")
    if find_spec(f"{package}.{commands[command]}") is None:
        raise not_in_handout(f"`{command}`")
    return commands[command]


def _run_and_report_errors(command: Callable[[], int]) -> int:
    """Run a command and return its exit status. Bad input gets a message, and not a traceback."""
    codecs.register_error("ghostbusters.spell_in_ascii", _spell_in_ascii)
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="ghostbusters.spell_in_ascii")
    # SIGTERM is treated like Ctrl-C, so that the terminal is restored and child processes stop.
    previous_handler = signal.signal(signal.SIGTERM, signal.default_int_handler)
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
    except OSError as error:
        if _reader_closed_the_pipe(error):
            # Python flushes stdout again at exit, and that must not fail too.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return 0
        note(f"error: {error.filename or 'the system'}: {error.strerror or error}.")
        return UNUSABLE_INPUT
    finally:
        signal.signal(signal.SIGTERM, previous_handler)


def _reader_closed_the_pipe(error: OSError) -> bool:
    """Return whether an error only means that a reader such as `head` wants no more output."""
    if isinstance(error, BrokenPipeError):
        return True
    if error.errno != errno.EINVAL or error.filename:
        return False
    # Windows reports a closed pipe as an invalid argument. That has other causes too, so it counts
    # only if stdout really refuses more output.
    try:
        print(flush=True)
    except OSError:
        return True
    return False


def _spell_in_ascii(error: UnicodeError) -> tuple[str, int]:
    """Return ASCII for the characters that an encoding such as cp437 lacks, and where to resume.

    A mathematical symbol is spelled out, and any other character becomes a backslash escape.
    """
    if not isinstance(error, UnicodeEncodeError):
        raise error
    text = spell_out_symbols(error.object[error.start : error.end])
    return text.encode("ascii", "backslashreplace").decode("ascii"), error.end
