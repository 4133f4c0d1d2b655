"""Gradescope: a folder `submission_{id}` for each team, and `submission_metadata.yml`.

The metadata also holds every result ever shown, so it is read a line at a time. Of YAML, only
what Gradescope writes for the few fields below is understood.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from autograder.course.downloads.platforms.piece import Piece, unwrapped
from autograder.run.tree import File, Folder
from ghostbusters.files import decode

METADATA = "submission_metadata.yml"

_LINE = re.compile(r"(?P<indent> *)(?P<dash>- +)?:?(?P<key>[\w.]+):(?: +(?P<value>.*))?")
_ESCAPE = re.compile(r"\\(?:x([0-9A-Fa-f]{2})|u([0-9A-Fa-f]{4})|U(000[0-9A-Fa-f]{5})|(.))")


@dataclass
class _Submission:
    submitters: list[dict[str, str]] = field(default_factory=list)
    time: str = ""
    attempts: int = 1


def read(download: Folder) -> Iterator[Piece]:
    """A piece for each member of each team."""
    items = {item.name: item for item in download.items()}
    metadata = items.get(METADATA)
    if not isinstance(metadata, File):
        return
    for key, submission in _submissions(metadata).items():
        if key in items or submission.submitters:
            work = unwrapped(items[key], None) if key in items else Folder.of(key, [])
            members, notes = submission.submitters or [{}], []
            if len(members) > 1:
                notes.append(f"in a team of {len(members)}")
            if submission.attempts > 1:
                notes.append(f"the active one of {submission.attempts} attempts counts")
            for member in members:
                number = member.get("sid") or member.get("email") or key
                name = member.get("name") or number
                yield Piece(key, name, number, work, submission.time, note="; ".join(notes))


def _submissions(metadata: File) -> dict[str, _Submission]:
    found: dict[str, _Submission] = {}
    submission, section, margin, list_margin = _Submission(), "", 0, 0
    for line in filter(None, map(_LINE.fullmatch, _lines(metadata))):
        indent, key, value = len(line["indent"]), line["key"], _scalar(line["value"] or "")
        if indent == 0:
            submission = found[key] = _Submission()
            section, margin = "", 0
        elif indent == (margin := margin or indent) and not line["dash"]:
            section, list_margin = key, 0
            if key == "created_at":
                submission.time = value
        elif section == "submitters":
            if line["dash"] or not submission.submitters:
                submission.submitters.append({})
            submission.submitters[-1][key] = value
        elif section == "history" and line["dash"]:
            list_margin = list_margin or indent
            submission.attempts += indent == list_margin
    return found


def _lines(file: File) -> Iterator[str]:
    rest = b""
    for chunk in file.chunks():
        whole, _, rest = (rest + chunk).rpartition(b"\n")
        yield from (line.rstrip() for line in decode(whole).split("\n"))
    yield decode(rest).rstrip()


def _scalar(text: str) -> str:
    """A value without its anchor, its quotes and its escapes."""

    def unescape(escape: re.Match[str]) -> str:
        code = escape[1] or escape[2] or escape[3]
        return chr(int(code, 16)) if code else escape[4].replace("_", " ")

    text = re.sub(r"^[&!]\w* +", "", text)
    if text.startswith("'"):
        return text[1:].removesuffix("'").replace("''", "'")
    if text.startswith('"'):
        return _ESCAPE.sub(unescape, text[1:].removesuffix('"'))
    return "" if text in ("~", "null") or text.startswith("*") else text
