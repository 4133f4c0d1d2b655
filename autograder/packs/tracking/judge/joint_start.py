"""The check for the joint filter's first question, which also looks at the start's memory."""

from autograder.core.exam import Exam
from autograder.packs.tracking.judge.filter_check import check_filter

_ROOM = "%%%%%%%%\n%PGGG  %\n%      %\n%      %\n%      %\n%%%%%%%%"
_MOST_BYTES = 300_000
"""For a start with ten particles in that room. Its 13,824 tuples take three times as much."""


def check_joint_filter(exam: Exam) -> str:
    """The scenes, and then a look at how the start would fare on a large maze."""
    summary, start = check_filter(exam), exam.verdicts["start"]
    if start.tried and not start.failure:
        used = exam.student.ask("start_memory", maze=_ROOM).results
        if used and isinstance(used[0], int) and used[0] > _MOST_BYTES:
            start.advice.append(
                "Your start lists every tuple of cells. That is right, but a large maze has too "
                "many: four ghosts on 300 cells make 8 billion. Draw each particle's cells instead."
            )
    return summary
