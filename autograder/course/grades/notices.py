"""Things that need the instructor's attention after a class is graded.

The screen shows only the first few items of each notice, so that it stays short in a large class.
attention.txt has all of them.
"""

from collections.abc import Sequence
from dataclasses import dataclass

_MOST_ITEMS_ON_SCREEN = 4
_LONGEST_ITEM_IN_A_SENTENCE = 40


@dataclass(frozen=True)
class Notice:
    """A statement, with the students or other items that it is about."""

    text: str
    items: Sequence[str] = ()
    advice: str = ""
    """What the instructor can do about it."""

    def in_full(self) -> str:
        """Return the notice with every item, each on a line of its own."""
        return self._with_advice([self._heading, *self.items])

    def in_brief(self) -> str:
        """Return the notice with its first few items. Short ones, such as names, share a line.

        >>> print(Notice("Late", "abcde", "Ask why.").in_brief())
        Late (5): a; b; c; d; and 1 more, in attention.txt
          Ask why.
        """
        shown = list(self.items[:_MOST_ITEMS_ON_SCREEN])
        if len(shown) < len(self.items):
            shown.append(f"and {len(self.items) - len(shown)} more, in attention.txt")
        if shown and max(map(len, shown)) <= _LONGEST_ITEM_IN_A_SENTENCE:
            return self._with_advice([f"{self._heading} {'; '.join(shown)}"])
        return self._with_advice([self._heading, *shown])

    @property
    def _heading(self) -> str:
        return f"{self.text.rstrip('.')} ({len(self.items)}):" if self.items else self.text

    def _with_advice(self, lines: Sequence[str]) -> str:
        """Return these lines and any advice, with all but the first line indented."""
        return "\n  ".join(filter(None, [*lines, self.advice]))


def notice_about(text: str, items: Sequence[str], advice: str = "") -> list[Notice]:
    """Return a list with one notice about these items, or an empty list if there are no items."""
    return [Notice(text, items, advice)] if items else []
