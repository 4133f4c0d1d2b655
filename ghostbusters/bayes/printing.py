"""A factor as a table, for a terminal or a notebook."""

from collections.abc import Sequence
from dataclasses import dataclass
from html import escape

MOST_ROWS = 200


@dataclass(frozen=True)
class Table:
    """The first rows of a factor: in each, a value for every variable and then the number."""

    title: str
    variables: Sequence[object]
    rows: Sequence[tuple[Sequence[object], float]]
    length: int
    """How many rows the whole factor has."""

    def as_text(self) -> str:
        """Aligned columns under the title."""
        cells = self._cells()
        widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
        lines = ["  ".join(map(str.ljust, line, widths)).rstrip() for line in cells]
        return "\n".join([_plain(self.title), *lines, self._rest()]).rstrip()

    def as_html(self) -> str:
        """A `table` element, with the title as its caption."""
        head, *body = self._cells()
        rows = "".join(_html_row("td", line) for line in body)
        rest = f"<p>{self._rest()}</p>" if self._rest() else ""
        return (
            f'<table><caption style="white-space: nowrap">{escape(_plain(self.title))}</caption>'
            f"<thead>{_html_row('th', head)}</thead><tbody>{rows}</tbody></table>{rest}"
        )

    def _cells(self) -> list[list[str]]:
        body = [[*map(_plain, values), f"{float(p):.6g}"] for values, p in self.rows]
        return [[*map(_plain, self.variables), "probability"], *body]

    def _rest(self) -> str:
        more = self.length - len(self.rows)
        return f"and {more:,} more rows" if more else ""


def _plain(thing: object) -> str:
    """Text that cannot break a line or command a terminal."""
    text = str(thing)
    return text if text.isprintable() else repr(text)


def _html_row(tag: str, cells: list[str]) -> str:
    return f"<tr>{''.join(f'<{tag}>{escape(cell)}</{tag}>' for cell in cells)}</tr>"
