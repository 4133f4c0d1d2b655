"""Deciding which questions a handout shows.

A suite may drop a question that a later one cannot be played without, as q2 needs q1. Students then
write the dropped question for no points, unless the instructor hands out its answer with `--give`.
"""

import textwrap
from collections.abc import Iterable
from dataclasses import dataclass, replace

from autograder.core.question import Question
from autograder.course.handouts.shipping import is_private
from autograder.grader.assignment import Assignment, questions_of
from autograder.grader.pack import Pack
from ghostbusters.errors import InputError
from ghostbusters.game.variants import Variant
from ghostbusters.lessons import Lesson, lessons_after


@dataclass(frozen=True)
class HandoutPlan:
    """An assignment as students get it. It holds none of a suite's scenes, which are secret."""

    assignment: Assignment
    ungraded: dict[str, list[str]]
    """The dropped questions that students must still write, each with those that need it."""
    given: tuple[str, ...]
    """The dropped questions whose answers the instructor hands out."""
    private: tuple[str, ...] = ()
    """The questions that students cannot check, because their pack compares with its answer."""

    @classmethod
    def of(cls, assignment: Assignment, give: Iterable[str] = ()) -> "HandoutPlan":
        """Return the plan for an assignment. `give` may name only questions that it drops."""
        all_questions = questions_of(assignment.packs)
        dropped = [name for name in all_questions if name not in assignment.settings]
        given = [_question_to_give(word, dropped) for word in give]
        ungraded: dict[str, list[str]] = {}
        for name in assignment.settings:
            missing = _prerequisites(name, all_questions) - {*assignment.settings, *given}
            for prerequisite in sorted(missing):
                ungraded.setdefault(prerequisite, []).append(name)
        # Hiding a result applies to the course's grading, and not to a student's own.
        settings = {
            name: replace(setting, visibility="visible")
            for name, setting in assignment.settings.items()
        }
        private = tuple(questions_of(filter(is_private, assignment.packs)))
        assignment.check_variant()
        variant = assignment.variant if assignment.variant_questions else None
        packs = tuple(_with_rules_in_words(pack, variant) for pack in assignment.packs)
        for_students = Assignment(settings, packs, variant=variant)
        return cls(for_students, ungraded, tuple(given), private)

    @property
    def questions(self) -> list[Question]:
        """The questions that have a section in the handout, in order."""
        shown = {*self.assignment.settings, *self.ungraded, *self.given}
        all_questions = questions_of(self.assignment.packs).values()
        return [question for question in all_questions if question.name in shown]

    @property
    def graded(self) -> list[Question]:
        """The questions that count toward the mark, in order."""
        return list(self.assignment.questions.values())

    @property
    def checkable(self) -> list[Question]:
        """The questions that count, and that students can check for themselves, in order."""
        return [question for question in self.graded if question.name not in self.private]

    def lessons_after(self, question: Question) -> list[Lesson]:
        """Return the lessons that follow a question, except any that needs a missing answer."""
        available = {shown.name for shown in self.questions}
        lessons = lessons_after(question.name)
        return [lesson for lesson in lessons if available.issuperset(lesson.needs)]

    def notes_for_instructor(self) -> list[str]:
        """Return a note on each ungraded question, given answer and unusable reference."""
        notes = [
            f"the suite drops {name}, but {', '.join(later)} cannot be played without it. Its "
            "answer is not in the handout: students are asked to write it, for no points. To hand "
            f"out the reference answer instead, make the handout again with --give {name}."
            for name, later in self.ungraded.items()
        ]
        notes += [f"the handout has the reference answer to {name}." for name in self.given]
        for question in self.questions:
            if problem := self.assignment.pack_of(question).reference_problem(question):
                notes.append(problem)
        return notes


def _question_to_give(word: str, dropped: list[str]) -> str:
    """Return the dropped question that a word after `--give` names, in whatever letter case."""
    for name in dropped:
        if name.lower() == word.lower():
            return name
    raise InputError(
        f"--give {word}: only an answer that the suite drops can be handed out. It "
        f"drops {', '.join(dropped) or 'none'}."
    )


def _with_rules_in_words(pack: Pack, variant: Variant | None) -> Pack:
    """Return the pack with a variant's procedures written into the text of its questions."""
    if variant is None:
        return pack
    questions = []
    for question in pack.questions:
        text = (question.text or "").replace("$sensor_rules", _wrapped(variant.sensor_in_words()))
        text = text.replace("$ghost_rules", _wrapped(variant.ghost_in_words()))
        questions.append(replace(question, text=text) if question.uses_variant else question)
    return replace(pack, questions=tuple(questions))


def _wrapped(paragraphs: Iterable[str]) -> str:
    """Return paragraphs as Markdown, in which a numbered one is an item of a list."""
    return "\n\n".join(
        textwrap.fill(text, 100, subsequent_indent="   " if text[0].isdigit() else "")
        for text in paragraphs
    )


def _prerequisites(name: str, questions: dict[str, Question]) -> set[str]:
    """Return the questions that this one needs, directly or through others."""
    reached = [name]
    for current in reached:  # The list grows during the loop, as one need leads to another.
        question = questions[current]
        for need in question.partner, *question.needs:
            if need and need in questions and need not in reached:
                reached.append(need)
    return set(reached) - {name}
