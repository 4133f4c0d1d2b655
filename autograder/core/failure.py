"""What a question found wrong."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from ghostbusters.submission.cause import Cause as Cause


class SoleCause(Cause):
    """The cause of all that is wrong in a question."""


@dataclass(frozen=True)
class Replay:
    """Requests that make the wrong call again. It gives the last one's result number `step`."""

    requests: list[dict[str, Any]]
    step: int


class Failure(Exception):
    """One fault: `Failure([where it was found, what was found], cause)`.

    The cause is optional, and is a `Cause` or a plain sentence. `cause` is another keyword for
    `misconception`, as `findings` is for `suspicion`.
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
        self.cause = as_cause(cause or misconception, evidence)
        self.story, self.scene, self.replay = story, scene, replay
        self.findings = suspicion if findings is None else findings
        """Whatever the question's `explain` will need. With None, that is not called."""
        self.printed = printed
        """By the wrong call."""
        self.mishap = mishap
        """In one line, why the code gave no result to judge."""
        self.error = mishap
        """That line with its traceback."""
        self.tag = ""
        """Which of the library's own errors was raised, if one was."""
        self.unwritten = False
        """Whether the student has yet to begin."""

    @classmethod
    def of_error(cls, error: str, where: str = "") -> "Failure":
        """The code gave no result to judge."""
        failure = cls([error], mishap=error.partition("\n")[0])
        failure.error = error
        return failure.at(where)

    of_mishap = of_error  # The name under which this method was released.

    def at(self, where: str) -> "Failure":
        """This mishap, with the place where it happened. Unwritten code needs none."""
        if where and not self.unwritten:
            self.messages.insert(0, where)
        return self

    @property
    def misconception(self) -> str | None:
        """The cause's sentence."""
        return self.cause.sentence if self.cause else None

    @misconception.setter
    def misconception(self, sentence: str | None) -> None:
        self.cause = as_cause(sentence)

    @property
    def evidence(self) -> str:
        """What shows the cause in this student's code."""
        return self.cause.evidence if self.cause else ""


def as_cause(given: Cause | str | None, evidence: str = "") -> Cause | None:
    """A cause, from what a question gave as one."""
    if not given:
        return None
    cause = given if isinstance(given, Cause) else Cause.of_sentence(given)
    return cause.with_evidence(evidence or cause.evidence)
