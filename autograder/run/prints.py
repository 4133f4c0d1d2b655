"""Standard streams for a student's code, which keep what each call prints apart from the rest."""

import io
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any, BinaryIO

_HEAD_LINES, _TAIL_LINES = 20, 10
_KEPT = 1_500
"""Bytes, at each end."""


class Prints:
    """Remembers both ends of what the latest call printed, and copies all to `echo`."""

    def __init__(self, echo: BinaryIO | None) -> None:
        self._echo = echo
        self._head = self._tail = b""
        self._cut = False
        self._calls_ended = 0
        """Since anything was last printed."""
        self._is_redirecting = False
        self._streams: list[Any] = [self._stream("<stdout>", 1), self._stream("<stderr>", 2)]

    @contextmanager
    def redirecting(self) -> Iterator[None]:
        """A context in which they are the standard streams. Any that the code sets are kept."""
        former = sys.stdout, sys.stderr
        sys.stdout, sys.stderr = self._streams
        self._is_redirecting = True
        try:
            yield
        finally:
            self.flush()
            self._streams, self._is_redirecting = [sys.stdout, sys.stderr], False
            sys.stdout, sys.stderr = former

    def flush(self) -> None:
        """Fetch what waits in a stream that the code made itself."""
        for stream in (sys.stdout, sys.stderr) if self._is_redirecting else ():
            with suppress(Exception):
                stream.flush()

    def write(self, data: bytes) -> None:
        """Take what either stream was given."""
        if self._calls_ended:
            self._head, self._tail, self._cut, self._calls_ended = b"", b"", False, 0
        room = _KEPT - len(self._head)
        self._head += data[:room]
        self._cut |= len(self._tail) + len(data) - room > _KEPT
        self._tail = (self._tail + data[room:])[-_KEPT:]
        if self._echo:
            self._echo.write(data)

    def end_call(self) -> None:
        """A call has ended, with or without a result."""
        self._calls_ended += 1

    def of_last_call(self) -> str:
        """Its prints, without their middle if they are long."""
        if self._calls_ended > 1:
            return ""
        lines = _lines(self._head + b"\n" * self._cut + self._tail)
        if self._cut or len(lines) > _HEAD_LINES + _TAIL_LINES:
            head = _lines(self._head)[:_HEAD_LINES]
            lines = [*head, "[the middle is cut]", *lines[len(head) :][-_TAIL_LINES:]]
        return "\n".join(lines)

    def _stream(self, name: str, descriptor: int) -> io.TextIOWrapper:
        buffer = _Buffer(self, name, descriptor)
        stream = io.TextIOWrapper(buffer, "utf-8", "backslashreplace", "\n", write_through=True)
        stream.mode = "w"  # type: ignore[misc]
        return stream


class _Buffer(io.BufferedIOBase):
    """What lies under one stream, as `sys.stdout.buffer`."""

    mode = "wb"

    def __init__(self, prints: Prints, name: str, descriptor: int) -> None:
        self._prints, self.name, self._descriptor = prints, name, descriptor
        self.raw: Any = self

    def write(self, data: Any) -> int:
        if content := bytes(memoryview(data)):
            self._prints.write(content)
        return len(content)

    def writable(self) -> bool:
        return True

    def fileno(self) -> int:
        return self._descriptor

    def detach(self) -> Any:
        return self

    def close(self) -> None:
        """It stays open. A wrapper that is thrown away would close it for all the others."""


def _lines(data: bytes) -> list[str]:
    return data.decode("utf-8", "replace").splitlines()
