"""An assignment: the questions that count, from whichever packs, each with its setting."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from os import PathLike
from pathlib import Path
from typing import TypeVar

from autograder.core.marks import Setting
from autograder.core.question import Question
from autograder.grader.pack import MAIN, Pack, load_pack, our_names
from ghostbusters.errors import InputError, suggest
from ghostbusters.game.variants import Variant

Self = TypeVar("Self", bound="Assignment")


@dataclass(frozen=True)
class Assignment:
    """Some packs, and a setting for each of their questions that counts."""

    settings: dict[str, Setting]
    """The setting of each question, by its name. A question that has none does not count."""
    packs: tuple[Pack, ...]
    variant: Variant | None = field(default=None, kw_only=True)
    """The course's own sensor and ghost. Only the questions with `uses_variant` depend on it."""

    @property
    def questions(self) -> dict[str, Question]:
        """The questions that count, by name and in order."""
        offered = questions_of(self.packs)
        return {name: question for name, question in offered.items() if name in self.settings}

    @property
    def points(self) -> float:
        """The highest total that a student can get."""
        return round(sum(setting.points for setting in self.settings.values()), 9)

    @property
    def outside_packs(self) -> list[Pack]:
        """The packs that an instructor wrote, which are not part of the project."""
        return [pack for pack in self.packs if not pack.is_ours]

    @property
    def checked_after_hand_in(self) -> list[str]:
        """In a handout, the names of the private questions, which only the course can check."""
        return [name for name, question in self.questions.items() if question.checked_after_hand_in]

    @property
    def variant_questions(self) -> list[str]:
        """The names of the questions that count and that are about a variant."""
        return [name for name, question in self.questions.items() if question.uses_variant]

    def with_variant(self: Self, name: str | None) -> Self:
        """Return a copy that has the named variant. With no name, the present variant is kept.

        Raises `InputError` if the name contradicts the present variant, if no question would use
        the variant, or if a question needs a variant and there is none.
        """
        if name is None:
            self.check_variant()
        elif self.variant:
            self.variant.check_name(name, "this suite")
        elif self.variant_questions:
            return replace(self, variant=Variant.named(name))
        else:
            raise InputError("--variant changes only the questions m1 and m2. Add --with models.")
        return self

    def check_variant(self) -> None:
        """Raise `InputError` if a question needs a variant and there is none."""
        if self.variant_questions and self.variant is None:
            raise InputError(
                f"there is no variant for {' and '.join(self.variant_questions)} to ask about. "
                "Add --variant NAME, with any name of your own, such as fall-2027."
            )

    def pack_of(self, question: Question) -> Pack:
        """Return the pack that defines a question."""
        return next(pack for pack in self.packs if question.name in questions_of([pack]))

    def reference(self, question: Question) -> Path:
        """Return the path of a question's reference answer. In a handout no file is there."""
        return self.pack_of(question).reference(question)

    def including(self: Self, pack: Pack | str | PathLike[str]) -> Self:
        """Return a copy in which all of a pack's questions count too. Present settings are kept."""
        pack = pack if isinstance(pack, Pack) else load_pack(pack)
        packs = arranged([*self.packs, pack])
        defaults = {question.name: Setting(question.points) for question in pack.questions}
        settings = defaults | self.settings
        in_order = {name: settings[name] for name in questions_of(packs) if name in settings}
        return replace(self, settings=in_order, packs=packs)

    def select(self, words: Iterable[object] = ()) -> list[str]:
        """Return the names of the questions that a user has typed, in the assignment's order.

        "q4", "Q4" and "4" all mean q4. If there are no words, return every question that counts
        and can be checked here.
        """
        wanted = {self._question_named(str(word)) for word in words}
        if not wanted:
            checkable = self.settings.keys() - self.checked_after_hand_in
            wanted = checkable or set(self.settings)  # If none is, the error below says why.
        for name in self.checked_after_hand_in:
            if name in wanted:
                raise InputError(f"{name} is checked after you hand in, so it has no mark here.")
        return [name for name in self.questions if name in wanted]

    def _question_named(self, word: str) -> str:
        """Return the name of the question that a word means, or say why there is none."""
        typed = word.strip().lower()
        spellings = typed, f"q{typed}"
        for name in self.settings:
            if name.lower() in spellings:
                return name
        for pack in *self.packs, *map(load_pack, our_names()):
            for question in pack.questions:
                if question.name.lower() in spellings:
                    counted = ", ".join(self.settings)
                    advice = "" if pack in self.packs else f" Add --with {pack.name}."
                    raise InputError(f"this suite has no {question.name}, only {counted}.{advice}")
        raise InputError(f"there is no question {word!r}. {suggest(word, self.settings)}")


def main_assignment() -> Assignment:
    """Return the assignment of the seven tracking questions, with their default points."""
    return Assignment({}, ()).including(MAIN)


def questions_of(packs: Iterable[Pack]) -> dict[str, Question]:
    """Return every question of some packs, by name."""
    return {question.name: question for pack in packs for question in pack.questions}


def arranged(packs: Iterable[Pack]) -> tuple[Pack, ...]:
    """Return the packs in the order of a report: the main one, our others, the instructor's.

    If two packs have one name, the later replaces the earlier. Two questions of one name are
    refused.
    """
    distinct = {(pack.is_ours, pack.name): pack for pack in packs}.values()
    ours = [pack for pack in distinct if pack.is_ours]
    ours.sort(key=lambda pack: (pack.name != MAIN, pack.name))
    in_order = (*ours, *(pack for pack in distinct if not pack.is_ours))
    defined_by: dict[str, Pack] = {}
    for pack in in_order:
        for question in pack.questions:
            name = question.name.lower()
            if name in defined_by:
                raise InputError(
                    f"{pack.folder / 'questions.py'}: the pack {defined_by[name].name} has a "
                    f"question called {name} already. Give this one another name."
                )
            defined_by[name] = pack
    return in_order
