"""Standard streams for a student's code, which keep each call's output apart from the rest."""

import io
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any, BinaryIO

# Of a long output, a report shows only the start (the head) and the end (the tail).
_HEAD_LINES = 20
_TAIL_LINES = 10
_BYTES_AT_EACH_END = 1_500


class Prints:
    """Remembers the start and end of what the latest call printed, and copies it all to `echo`."""

    def __init__(self, echo: BinaryIO | None) -> None:
        self._echo = echo
        self._head = b""
        self._tail = b""
        self._middle_was_cut = False
        self._calls_since_last_print = 0
        """0 if the current call has printed, 1 if the call that has just ended did, else more."""
        self._is_redirecting = False
        self._streams: list[Any] = [
            self._stream("<stdout>", descriptor=1),
            self._stream("<stderr>", descriptor=2),
        ]

    @contextmanager
    def redirecting(self) -> Iterator[None]:
        """Replace `sys.stdout` and `sys.stderr` within this context.

        If the student's code installs streams of its own, it gets them back the next time.
        """
        original_streams = sys.stdout, sys.stderr
        sys.stdout, sys.stderr = self._streams
        self._is_redirecting = True
        try:
            yield
        finally:
            self.flush()
            self._is_redirecting = False
            self._streams = [sys.stdout, sys.stderr]
            sys.stdout, sys.stderr = original_streams

    def flush(self) -> None:
        """Collect any output that is buffered in a stream which the student's code installed."""
        if not self._is_redirecting:
            return
        for stream in sys.stdout, sys.stderr:
            with suppress(Exception):
                stream.flush()

    def write(self, data: bytes) -> None:
        """Record bytes that were written to either stream."""
        if self._calls_since_last_print > 0:  # What is stored belongs to an earlier call.
            self._head = self._tail = b""
            self._middle_was_cut = False
            self._calls_since_last_print = 0
        room = _BYTES_AT_EACH_END - len(self._head)
        self._head += data[:room]
        tail = self._tail + data[room:]
        self._middle_was_cut |= len(tail) > _BYTES_AT_EACH_END
        self._tail = tail[-_BYTES_AT_EACH_END:]
        if self._echo:
            self._echo.write(data)

    def end_call(self) -> None:
        """Record that a call has ended, with or without a result."""
        self._calls_since_last_print += 1

    def of_last_call(self) -> str:
        """Return what the last call printed, without the middle if it is long."""
        if self._calls_since_last_print > 1:  # What is stored belongs to an earlier call.
            return ""
        separator = b"\n" if self._middle_was_cut else b""
        lines = _lines(self._head + separator + self._tail)
        if self._middle_was_cut or len(lines) > _HEAD_LINES + _TAIL_LINES:
            head = _lines(self._head)[:_HEAD_LINES]
            tail = lines[len(head) :][-_TAIL_LINES:]
            lines = [*head, "[the middle is cut]", *tail]
        return "\n".join(lines)

    def _stream(self, name: str, descriptor: int) -> io.TextIOWrapper:
        """Return a text stream that writes here, and has the attributes of a real `sys.stdout`."""
        buffer = _Buffer(self, name, descriptor)
        stream = io.TextIOWrapper(
            buffer, encoding="utf-8", errors="backslashreplace", newline="\n", write_through=True
        )
        stream.mode = "w"  # type: ignore[misc]
        return stream


class _Buffer(io.BufferedIOBase):
    """The binary stream under one text stream, which the student sees as `sys.stdout.buffer`."""

    mode = "wb"

    def __init__(self, prints: Prints, name: str, descriptor: int) -> None:
        self._prints = prints
        self._descriptor = descriptor
        self.name = name
        self.raw: Any = self

    def write(self, data: Any) -> int:
        content = bytes(memoryview(data))
        if content:
            self._prints.write(content)
        return len(content)

    def writable(self) -> bool:
        return True

    def fileno(self) -> int:
        return self._descriptor

    def detach(self) -> Any:
        """Return this stream, for students who detach `sys.stdout` to change its encoding."""
        return self

    def close(self) -> None:
        """Stay open, because a discarded wrapper would otherwise close this for all the others."""


def _lines(data: bytes) -> list[str]:
    return data.decode("utf-8", "replace").splitlines()
