"""Keeping what each call prints apart from the rest."""

import io
from typing import TextIO

_HEAD_LINES, _TAIL_LINES = 20, 10
_KEPT = 1_500
"""Characters, at each end."""


class Prints(io.StringIO):
    """A stream that remembers both ends of its latest page, and copies all to `echo`."""

    def __init__(self, echo: TextIO | None) -> None:
        super().__init__()
        self._echo = echo
        self._head = self._tail = ""
        self._cut = False
        self._blank_pages = 0

    def write(self, text: str) -> int:
        if self._blank_pages:
            self._head, self._tail, self._cut, self._blank_pages = "", "", False, 0
        room = _KEPT - len(self._head)
        self._head += text[:room]
        self._cut |= len(self._tail) + len(text) - room > _KEPT
        self._tail = (self._tail + text[room:])[-_KEPT:]
        return self._echo.write(text) if self._echo else len(text)

    def flush(self) -> None:
        if self._echo:
            self._echo.flush()

    def close(self) -> None:
        """Student code cannot close this."""

    def turn_page(self) -> None:
        """A call has ended, with or without a result."""
        self._blank_pages += 1

    def of_last_call(self) -> str:
        """Its prints, without their middle if they are long."""
        if self._blank_pages > 1:
            return ""
        lines = (self._head + "\n" * self._cut + self._tail).splitlines()
        if self._cut or len(lines) > _HEAD_LINES + _TAIL_LINES:
            head = self._head.splitlines()[:_HEAD_LINES]
            lines = [*head, "[the middle is cut]", *lines[len(head) :][-_TAIL_LINES:]]
        return "\n".join(lines)
