"""A robot's run as one self-contained web page. Its markup, styles and script are in assets/."""

import json
from collections.abc import Iterable, Sequence
from html import escape
from string import Template

from ghostbusters.display.page import asset
from ghostbusters.robot.frames import RunFrame, RunFrames


def robot_page(
    title: str, subtitle: str, summary: Sequence[tuple[str, str]], frames: RunFrames
) -> str:
    """The page's HTML."""
    document = {
        "landmarks": [_rounded(place) for place in frames.landmarks.values()],
        "frames": [_frame(frame) for frame in frames.kept],
    }
    head = asset("page.html").partition("<body>")[0]
    return Template(head + asset("robot.html")).substitute(
        title=escape(title),
        subtitle=escape(subtitle),
        summary="".join(
            f"<dt>{escape(label)}</dt><dd>{escape(text)}</dd>" for label, text in summary
        ),
        styles=_assets("page.css", "robot.css"),
        script=_assets("robot_drawing.js", "robot_player.js"),
        data=json.dumps(document, separators=(",", ":")),
    )


def _frame(frame: RunFrame) -> dict[str, object]:
    return {
        "seconds": round(frame.seconds, 2),
        "estimate": _rounded(frame.estimate),
        "region": _rounded(frame.region.axes()),
        "particles": [_rounded(pose[:2]) for pose in frame.particles],
        "truth": frame.truth and _rounded(frame.truth),
        "error": frame.error and round(frame.error, 3),
        "seen": [_rounded(place) for place in frame.seen],
        "recovered": frame.recovered,
    }


def _rounded(numbers: Iterable[float]) -> list[float]:
    return [round(number, 3) for number in numbers]


def _assets(*names: str) -> str:
    return "\n".join(map(asset, names))
