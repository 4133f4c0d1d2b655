"""Markdown tables, a line at a time, so that the docs can hold exactly what was printed."""


def row(*entries: object) -> str:
    """One line of a table."""
    return "| " + " | ".join(map(str, entries)) + " |"


def header(*titles: object) -> str:
    """The first two lines of a table."""
    return row(*titles) + "\n" + "|---" * len(titles) + "|"


def figure(number: float) -> str:
    """To two significant digits, which is all that a timing has."""
    rounded = float(f"{number:.2g}")
    return f"{rounded:,.0f}" if rounded >= 10 else f"{rounded:#.2g}"
