"""The record of something that a question observed to be wrong."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from ghostbusters.submission.cause import Cause as Cause


@dataclass(frozen=True)
class Replay:
    """What must be sent to a driver to make a failing call happen again."""

    requests: list[dict[str, Any]]
    """The requests to send, in order."""
    step: int
    """The position of the failing call among the calls that the last request makes, from 0."""


class Failure(Exception):
    """Something that the student's code did wrong. It costs the criterion that is being judged.

    A question raises it with two messages, which say where and what, and perhaps with a cause:

    >>> failure = Failure(["On the evidence [1, 2]:", "You returned 3."], cause="You add them.")
    >>> failure.cause.id
    'you-add-them'

    A cause is a `Cause` or a plain sentence. The parameters `misconception` and `suspicion` are
    older names for `cause` and `findings`. Use `Failure.of_error` if the code gave no result.
    """

    def __init__(
        self,
        messages: Iterable[str] = (),
        misconception: Cause | str | None = None,
        story: Any = None,
        suspicion: Any = None,
        mishap: str | None = None,
        evidence: str = "",
        scene: str = "",
        replay: Replay | None = None,
        printed: str = "",
        *,
        cause: Cause | str | None = None,
        findings: Any = None,
    ) -> None:
        self.messages = [messages] if isinstance(messages, str) else list(map(str, messages))
        """The paragraphs that say what happened. They hold only what was observed."""
        self.cause = as_cause(cause or misconception, evidence)
        """The reason for the failure, if one has been proven."""
        self.story = story
        """The data from which a page draws the failing scene, if the pack has pictures."""
        self.scene = scene
        """The name of the scene in which the failure showed."""
        self.replay = replay
        """How `--debug` can make the failing call again."""
        self.findings = suspicion if findings is None else findings
        """Whatever the question's `explain` function needs. If this is None, it is not called."""
        self.printed = printed
        """What the student's code printed during the failing call."""
        self.mishap = mishap
        """If the code gave no result, one line that says why. Otherwise None."""
        self.error = mishap
        """The line in `mishap`, followed by the student's part of the traceback."""
        self.tag = ""
        """If the code raised one of the library's own errors, the tag that tells its kind."""
        self.unwritten = False
        """Whether the code only says that it has not been written yet."""

    @classmethod
    def of_error(cls, error: str, where: str = "") -> "Failure":
        """Return the failure of code that gave no result, because it crashed or ran out of time."""
        first_line = error.partition("\n")[0]
        failure = cls([error], mishap=first_line)
        failure.error = error
        return failure.at(where)

    of_mishap = of_error  # The name under which this method was released.

    def at(self, where: str) -> "Failure":
        """Put a first message in front that says where this happened, and return this failure.

        Code that has not been written fails everywhere, so it gets no such message.
        """
        if where and not self.unwritten:
            self.messages.insert(0, where)
        return self

    @property
    def misconception(self) -> str | None:
        """The sentence of the cause, or None if no cause is known."""
        return self.cause.sentence if self.cause else None

    @misconception.setter
    def misconception(self, sentence: str | None) -> None:
        self.cause = as_cause(sentence)

    @property
    def evidence(self) -> str:
        """What shows the cause in this student's code, such as a line. It may be empty."""
        return self.cause.evidence if self.cause else ""


def as_cause(given: Cause | str | None, evidence: str = "") -> Cause | None:
    """Return a `Cause` for what a question gave as one, which may be a plain sentence or None."""
    if not given:
        return None
    cause = given if isinstance(given, Cause) else Cause.of_sentence(given)
    return cause.with_evidence(evidence or cause.evidence)
