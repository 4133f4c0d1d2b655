"""Putting a student's report into the "Feedback comments" column of Moodle's worksheet."""

import html
import re

_COMMENT_START = "Report from the autograder:"
_COMMENT_END = "End of the report."
_EARLIER_REPORT = re.compile(
    rf"(?:<p>)?{re.escape(_COMMENT_START)}.*{re.escape(_COMMENT_END)}(?:</p>)?", re.DOTALL
)
_MORE_ESCAPES = {ord(sign): f"&#{ord(sign)};" for sign in "\\=+-@"}
"""A CSV reader may treat a backslash as an escape, and a spreadsheet could run `;=1+1`."""


def moodle_comment(old_comment: str, report: str) -> str:
    """Return a worksheet's feedback comment, which is HTML, with the report added to it.

    The import replaces the whole comment, so whatever the instructor wrote is kept in front. The
    report of an earlier import is dropped.
    """
    escaped = html.escape(report.strip()).translate(_MORE_ESCAPES)
    lines = "<br>".join(escaped.splitlines())
    instructors_text = _EARLIER_REPORT.sub("", old_comment).strip()
    return f"{instructors_text}<p>{_COMMENT_START}</p><pre>{lines}</pre><p>{_COMMENT_END}</p>"
