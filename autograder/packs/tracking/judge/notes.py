"""The notes of one filter question: what the student's edition tolerates, though ours would not.

Notes are collected while the scenes are judged, and are worded only at the end. By then it is
known which criteria failed, and whether a note may still call its subject harmless.
"""

from dataclasses import dataclass

from autograder.core.exam import Exam
from autograder.editions.tracking_rules import Leniency, rules_of

_HARMLESS = "That does not change what your filter converges to."
_RISKY_ON_A_LARGE_MAZE = (Leniency.MISCOUNT, Leniency.HANDFUL, Leniency.UNSAMPLED)
"""The leniencies that can do harm where there are more states than particles."""

Topic = Leniency | str
"""What a note is about: a leniency, or else any text that tells the note from other notes."""


@dataclass
class _Note:
    criterion: str
    observation: str
    is_harmless: bool


class Notes:
    """Keeps one note on each topic, under the criterion in which that topic first showed."""

    def __init__(self, exam: Exam) -> None:
        self._exam = exam
        self._notes: dict[Topic, _Note] = {}
        self._occurrences: set[tuple[Topic, str]] = set()

    def __contains__(self, topic: Topic) -> bool:
        return topic in self._notes

    def add(
        self, topic: Topic, criterion: str, observation: str, is_harmless: bool = False
    ) -> None:
        """Note an observation, unless the edition's handout asks for the very thing observed."""
        if (topic, criterion) in rules_of(self._exam.edition).allows:
            return
        self._notes.setdefault(topic, _Note(criterion, observation, is_harmless))
        self._occurrences.add((topic, criterion))

    def occurred(self, topic: Topic, criterion: str) -> bool:
        """Return whether a topic showed under this criterion, for the first time or not."""
        return (topic, criterion) in self._occurrences

    def may_matter_on_a_large_maze(self, criterion: str) -> bool:
        """Return whether the criterion needed a leniency that can do harm on a large maze."""
        return any(self.occurred(leniency, criterion) for leniency in _RISKY_ON_A_LARGE_MAZE)

    def discard(self, topic: Topic) -> None:
        """Drop the note on a topic, if there is one."""
        self._notes.pop(topic, None)

    def mark_as_harmful(self, topic: Topic) -> None:
        """Keep the note on a topic, if there is one, from saying that its subject is harmless."""
        if topic in self._notes:
            self._notes[topic].is_harmless = False

    def write_to_verdicts(self) -> None:
        """Word each note, and add it to the verdict on its criterion.

        A criterion that failed gets no notes, because a note might call the same mistake harmless.
        """
        for note in self._notes.values():
            verdict = self._exam.verdicts.get(note.criterion)
            if verdict and not verdict.failure:
                text = f"{note.observation} {_HARMLESS}" if note.is_harmless else note.observation
                verdict.chargeable_notes.append(text)
