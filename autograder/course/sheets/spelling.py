"""Names, ids and numbers, as platforms and spreadsheets spell them."""

import re
import unicodedata

from ghostbusters.files import printable

_WHOLE_NUMBER = re.compile(r"(\d{1,3}(?:[,. '’]\d{3})+|\d+)(?:[.,]00?)?")
_DECIMAL = re.compile(r"(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[+-]?\d\d?)?")
_INVISIBLE = re.compile("[\u200b\u200e\u200f\u2060\ufeff\xad]")
_FORMULA = re.compile(r"\s*[=+\-@＝＋－＠]")
_NUMBER_OR_DATE = re.compile(r"[\d\s.,:/eE%+-]*\d[\d\s.,:/%+-]*|true|false", re.IGNORECASE)
_PLAIN_INTEGER = re.compile(r"[1-9]\d{0,10}")


def tidy(text: str) -> str:
    """Text to compare, in which case and spacing do not matter."""
    return " ".join(unicodedata.normalize("NFKC", _INVISIBLE.sub("", text)).casefold().split())


def words(name: str) -> frozenset[str]:
    """The parts of a name, in any order."""
    return frozenset(re.findall(r"[^\W_]+", tidy(name)))


def id_key(text: str) -> str:
    """An id, as it is both before and after a spreadsheet has taken it for a number.

    >>> id_key("'007"), id_key("1,234.00"), id_key("A7")
    ('7', '1234', 'a7')
    """
    text = tidy(text).lstrip("'")
    if found := _WHOLE_NUMBER.fullmatch(text):
        return re.sub(r"\D", "", found[1]).lstrip("0") or "0"
    return text


def number(text: str) -> float | None:
    """A number with no sign, and a decimal point or comma."""
    text = tidy(text)
    return float(text.replace(",", ".")) if _DECIMAL.fullmatch(text) else None


def figure(score: float | None) -> str:
    """A score as a cell."""
    return "" if score is None else f"{score:.10g}"


def as_cell(value: str) -> str:
    """A leading apostrophe keeps a spreadsheet from running `=…` or turning 007 into 7."""
    text = printable(value).replace("\n", " ")
    changes = _NUMBER_OR_DATE.fullmatch(text) and not _PLAIN_INTEGER.fullmatch(text)
    # Some spreadsheets also start a new cell at a semicolon.
    text = re.sub(r";(?=[\s\"]*[=+\-@])", ";'", text)
    return f"'{text}" if changes or _FORMULA.match(text) else text
