"""Short experiments that show why filters work and fail, on a student's own code.

Each lesson is one module here. To make an experiment of your own, copy one to `mine.py`,
change it, and run `python -m ghostbusters lesson mine.py`.

>>> [lesson.name for lesson in lessons_after("q4")]
['depletion']
"""

from ghostbusters.errors import InputError, suggest
from ghostbusters.lessons import depletion, evidence, joint_collapse, particle_count, time_passing
from ghostbusters.lessons.parts import Lesson

LESSONS: dict[str, Lesson] = {
    module.LESSON.name: module.LESSON
    for module in (evidence, time_passing, depletion, particle_count, joint_collapse)
}
"""By name, in the order of their questions."""


def lessons_after(question: str) -> list[Lesson]:
    """The lessons to offer once this question is answered."""
    return [lesson for lesson in LESSONS.values() if lesson.after == question]


def lesson_named(name: str) -> Lesson:
    """The lesson of this name, in any letter case."""
    if (key := name.strip().lower()) not in LESSONS:
        raise InputError(f"there is no lesson {name!r}. {suggest(name, LESSONS)}")
    return LESSONS[key]
