"""The questions that count, from whichever packs."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import TypeVar

from autograder.core.question import Question
from autograder.core.setting import Setting
from autograder.grader.pack import MAIN, Pack, load_pack, our_names
from ghostbusters.errors import InputError, suggest

Self = TypeVar("Self", bound="Assignment")


@dataclass(frozen=True)
class Assignment:
    """Some packs, and a setting for each of their questions that counts."""

    settings: dict[str, Setting]
    packs: tuple[Pack, ...]

    @property
    def questions(self) -> dict[str, Question]:
        """Those that count, in order."""
        return {
            name: one for name, one in questions_of(self.packs).items() if name in self.settings
        }

    @property
    def points(self) -> float:
        """The most that they can give."""
        return round(sum(setting.points for setting in self.settings.values()), 9)

    @property
    def outside_packs(self) -> list[Pack]:
        """The instructor's."""
        return [pack for pack in self.packs if not pack.is_ours]

    def pack_of(self, question: Question) -> Pack:
        """The pack that defines a question."""
        return next(pack for pack in self.packs if question in pack.questions)

    def reference(self, question: Question) -> Path:
        """A question's reference answer. A handout does not have it."""
        return self.pack_of(question).reference(question)

    def including(self: Self, pack: Pack | str | PathLike[str]) -> Self:
        """The same, with all of a pack's questions counting too."""
        pack = pack if isinstance(pack, Pack) else load_pack(pack)
        packs = arranged([*self.packs, pack])
        settings = default_settings(pack) | self.settings
        ordered = {name: settings[name] for name in questions_of(packs) if name in settings}
        return replace(self, settings=ordered, packs=packs)

    def select(self, words: Iterable[object] = ()) -> list[str]:
        """The questions that these words name, or else all that count, in order."""
        wanted = {self._named(str(word)) for word in words} or set(self.settings)
        return [name for name in self.questions if name in wanted]

    def _named(self, word: str) -> str:
        spelt = word.strip().lower()
        for name in self.settings:
            if name.lower() in (spelt, f"q{spelt}"):
                return name
        for pack in *self.packs, *map(load_pack, our_names()):
            for name in (question.name for question in pack.questions):
                if name.lower() in (spelt, f"q{spelt}"):
                    advice = "" if pack in self.packs else f" Add --with {pack.name}."
                    raise InputError(
                        f"this suite has no {name}, only {', '.join(self.settings)}.{advice}"
                    )
        raise InputError(f"there is no question {word!r}. {suggest(word, self.settings)}")


def main_assignment() -> Assignment:
    """The seven questions, with their own points."""
    return Assignment({}, ()).including(MAIN)


def default_settings(pack: Pack) -> dict[str, Setting]:
    """A pack's questions, each with its own points."""
    return {question.name: Setting(question.points) for question in pack.questions}


def questions_of(packs: Iterable[Pack]) -> dict[str, Question]:
    """Every question of some packs, by name."""
    return {question.name: question for pack in packs for question in pack.questions}


def arranged(packs: Iterable[Pack]) -> tuple[Pack, ...]:
    """Ours first, and each once. A later copy of a pack takes the place of an earlier one."""
    latest = {(pack.is_ours, pack.name): pack for pack in packs}.values()
    ours = sorted((one for one in latest if one.is_ours), key=lambda p: (p.name != MAIN, p.name))
    result = (*ours, *(pack for pack in latest if not pack.is_ours))
    owners: dict[str, Pack] = {}
    for pack in result:
        for name in (question.name.lower() for question in pack.questions):
            if name in owners:
                raise InputError(
                    f"{pack.folder / 'questions.py'}: the pack {owners[name].name} has a question "
                    f"called {name} already. Give this one another name."
                )
            owners[name] = pack
    return result
