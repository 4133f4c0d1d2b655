"""Which questions a handout asks, and what becomes of dropped ones that others need."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from autograder.core.question import Question
from autograder.grader.assignment import Assignment, questions_of
from ghostbusters.errors import InputError
from ghostbusters.lessons import lessons_after
from ghostbusters.lessons.parts import Lesson


@dataclass(frozen=True)
class HandoutPlan:
    """An assignment as students get it."""

    assignment: Assignment
    ungraded: dict[str, list[str]]
    """Dropped questions that students must still write, each with those that need it."""
    given: tuple[str, ...]
    """Dropped questions whose answers the instructor hands out."""

    @classmethod
    def of(cls, assignment: Assignment, give: Iterable[str] = ()) -> "HandoutPlan":
        """The plan. Nothing of a suite goes into it but the settings and the packs."""
        known = questions_of(assignment.packs)
        dropped = {name.lower(): name for name in known if name not in assignment.settings}
        for word in give:
            if word.lower() not in dropped:
                choices = ", ".join(dropped.values()) or "none"
                raise InputError(
                    f"--give {word}: only an answer that the suite drops can be handed out. It "
                    f"drops {choices}."
                )
        given = tuple(dropped[word.lower()] for word in give)
        needed_by: dict[str, list[str]] = {}
        for name in assignment.settings:
            for need in sorted(_needs(known[name], known) - {*assignment.settings, *given}):
                needed_by.setdefault(need, []).append(name)
        # When a result is shown is a matter for the course's own grading.
        settings = {k: replace(one, visibility="visible") for k, one in assignment.settings.items()}
        return cls(Assignment(settings, assignment.packs), needed_by, given)

    @property
    def questions(self) -> list[Question]:
        """All that have a section, in order."""
        shown = {*self.assignment.settings, *self.ungraded, *self.given}
        return [one for one in questions_of(self.assignment.packs).values() if one.name in shown]

    @property
    def graded(self) -> list[Question]:
        """Those that count."""
        return list(self.assignment.questions.values())

    def lessons_after(self, question: Question) -> list[Lesson]:
        """Those that follow a question, if students will have every answer that they run."""
        written = {one.name for one in self.questions}
        return [one for one in lessons_after(question.name) if written.issuperset(one.needs)]

    def choices(self) -> list[str]:
        """What the instructor should know, and may want otherwise."""
        return [
            f"the suite drops {name}, but {', '.join(others)} cannot be played without it. Its "
            "answer is not in the handout: students are asked to write it, for no points. To hand "
            f"out the reference answer instead, make the handout again with --give {name}."
            for name, others in self.ungraded.items()
        ] + [f"the handout has the reference answer to {name}." for name in self.given]


def _needs(question: Question, known: dict[str, Question]) -> set[str]:
    found = [question.name]
    for name in found:  # The list grows, as one need brings another.
        direct = known[name].partner or "", *known[name].needs
        found += [one for one in direct if one in known and one not in found]
    return set(found[1:])
