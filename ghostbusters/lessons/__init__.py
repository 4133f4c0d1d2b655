"""Short experiments that run a student's own filters, to show why filters work and why they fail.

Start with `lesson`, which defines a `Lesson` and runs it, and then `evidence`, the simplest lesson.
Each of the other lessons also has a module of its own. An experiment gets its filters from
`student_filters`, and describes its pictures with the classes in `figures`.
Nothing here draws: `ghostbusters.display` does that.

To make an experiment of your own, copy a lesson's module to `mine.py`, change it, and run
`python -m ghostbusters lesson mine.py`.

>>> [lesson.name for lesson in lessons_after("q4")]
['depletion']
"""

from ghostbusters.errors import InputError, suggest
from ghostbusters.lessons import (
    depletion,
    evidence,
    joint_collapse,
    particle_count,
    particle_step,
    time_passing,
    wrong_model,
)
from ghostbusters.lessons.lesson import Lesson as Lesson

LESSONS: dict[str, Lesson] = {
    module.LESSON.name: module.LESSON
    for module in (
        evidence,
        time_passing,
        wrong_model,
        depletion,
        particle_step,
        particle_count,
        joint_collapse,
    )
}
"""The lessons by name, in the order of the questions that they follow."""


def lessons_after(question: str) -> list[Lesson]:
    """Return the lessons to offer once this question is answered."""
    return [lesson for lesson in LESSONS.values() if lesson.after == question]


def lesson_named(name: str) -> Lesson:
    """Return the lesson of this name, in any letter case, or raise `InputError`."""
    key = name.strip().lower()
    if key not in LESSONS:
        raise InputError(f"there is no lesson {name!r}. {suggest(name, LESSONS)}")
    return LESSONS[key]
