"""The notes of one question about a filter: what is not as it should be, and costs nothing."""

from itertools import product

from autograder.core.exam import Exam
from autograder.editions.tracking_rules import Leniency, rules_of
from autograder.packs.tracking.judge.derived_scenes import thinly_spread
from autograder.packs.tracking.judge.distributions import particle_count
from autograder.packs.tracking.judge.filter_runs import FilterRun
from autograder.packs.tracking.scenes import START

HARMLESS = "That does not change what your filter converges to."
_LEFT_OVER = "that are left over when the cells have had equal shares"
_OF_COUNTS = (Leniency.MISCOUNT, Leniency.HANDFUL)


class Notes:
    """Each departure or remark is noted once, on the criterion in which it first shows."""

    def __init__(self, exam: Exam) -> None:
        self._exam = exam
        self._first: dict[Leniency | str, tuple[str, str]] = {}
        self._seen: set[tuple[Leniency | str, str]] = set()

    def __contains__(self, departure: Leniency) -> bool:
        return departure in self._first

    def add(self, departure: Leniency | str, criterion: str, text: str) -> None:
        """Note a departure, unless the edition's handout asks for it."""
        if (departure, criterion) in rules_of(self._exam.edition).allows:
            return
        if departure not in self._first and criterion in self._exam.verdicts:
            self._exam.verdicts[criterion].chargeable_notes.append(text)
        self._first.setdefault(departure, (criterion, text))
        self._seen.add((departure, criterion))

    def may_matter(self, *criteria: str) -> bool:
        """Whether a departure was tolerated that could matter with few particles to a state."""
        departures = (*_OF_COUNTS, Leniency.UNSAMPLED)
        return not self._seen.isdisjoint(product(departures, criteria))

    def doubt_the_count(self) -> None:
        """A wrong number of particles cannot be called harmless, if a wrong call began with it."""
        criterion, text = self._first.get(Leniency.MISCOUNT, ("", ""))
        verdict = self._exam.verdicts.get(criterion)
        if verdict and text in verdict.chargeable_notes:
            verdict.chargeable_notes[verdict.chargeable_notes.index(text)] = text.removesuffix(
                f" {HARMLESS}"
            )

    def try_a_large_maze(self) -> None:
        """A start that drops its spare particles drops them all, where cells outnumber them."""
        exam, scene = self._exam, thinly_spread(self._exam.name, False, "elapse", turns=1)
        snapshots = FilterRun(exam.student, scene, False, borrowed=[START]).snapshots()[0]
        if not snapshots:
            return
        count = particle_count(snapshots[0].particles or {})
        if count >= scene.particles / 2:
            return
        for criterion, text in filter(None, map(self._first.get, _OF_COUNTS)):
            if criterion in exam.verdicts:
                exam.verdicts[criterion].chargeable_notes.remove(text)
        there = (
            f"{scene.layout.name} has {len(scene.layout.floor)} cells, "
            f"so with the default {scene.particles} particles it leaves"
        )
        exam.verdicts["start"].chargeable_notes.append(
            f"Your start miscounts the particles {_LEFT_OVER}. {there} only {count}, "
            "and most cells start with none."
            if count
            else f"Your start drops the particles {_LEFT_OVER}. {there} none at all, "
            "and your filter cannot track a ghost there."
        )

    def mention_faulty_tools(self) -> None:
        """A faulty method of the student's own is named, even where it has spoilt no result."""
        exam = self._exam
        if not rules_of(exam.edition).tools or exam.failures:
            return
        verdict = next(v for v in exam.verdicts.values() if not v.criterion.given)
        for sentence in exam.student.ask("faulty_tools").results:
            verdict.advice.append(f"{str(sentence)[:400]} That costs nothing in this question.")
