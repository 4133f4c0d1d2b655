"""The messages that go with a mark: each distinct failure with its cause, and then the notes."""

import re
import shlex
from collections.abc import Mapping
from dataclasses import dataclass, replace

from autograder.core.exam import Exam
from autograder.core.failure import Failure
from autograder.core.marks import CriterionResult, Mark, Setting, waived_criteria


@dataclass(frozen=True)
class Rerun:
    """How the reader of a report can run the grader again."""

    command: str
    """The start of the command line, without the question and the scene."""
    folder: str
    """Words for the folder in which that command works, such as "the folder hw"."""


def with_feedback(mark: Mark, exam: Exam, setting: Setting, rerun: Rerun | None) -> Mark:
    """Return the mark with its messages and causes filled in. The score does not change.

    `rerun` is None where the student has no command line, as in a notebook.
    """
    if mark.pack_error:
        return mark
    waived = waived_criteria(exam, setting)
    not_waived = [name for name in exam.verdicts if name not in waived]
    failures = _distinct_failures(exam, not_waived)

    messages = [exam.summary] if mark.passed and not exam.failures else []
    for position, (failure, criteria) in enumerate(failures.items()):
        label = _label(exam, failure, criteria)
        messages += _failure_messages(exam, failure, label, rerun, with_picture=position == 0)
    for failure, criteria in _distinct_failures(exam, list(waived)).items():
        messages.append(f"Note on {', '.join(criteria)}: this is wrong, but your course waives it.")
        messages += _failure_messages(exam, failure, label="", rerun=rerun, with_picture=False)
    source_notes = exam.edition.source_notes(exam.question.class_name)
    charged = not_waived if setting.notes_cost else []
    messages += _note_messages(exam, source_notes, charged)
    # The start of the output is shown only if no failure has output of its own to show.
    if exam.printed and not any(failure.printed for failure in exam.failures):
        calls = "other" if exam.failures else "its first"
        messages.append(f"Your code printed, in {calls} calls:\n{exam.printed}")

    cause = next((failure.cause for failure in failures if failure.cause), None)
    error = next((failure.mishap for failure in failures if failure.mishap), None)
    return replace(
        mark,
        messages=messages,
        misconception=_reworded(exam, cause.sentence) if cause else None,
        cause=cause.id if cause else None,
        story=next((failure.story for failure in failures if failure.story), None),
        mishap=_reworded(exam, error) if error else None,
        criteria=tuple(_with_cause(exam, result, source_notes) for result in mark.criteria),
    )


def quoted(word: str) -> str:
    """Return a word as it must be typed on a command line.

    Double quotes are preferred, because they work in the shells of every system.
    """
    if re.fullmatch(r"[\w./:-]+", word):
        return word
    return shlex.quote(word) if re.search(r'["$`!]', word) else f'"{word}"'


def _distinct_failures(exam: Exam, criteria: list[str]) -> dict[Failure, list[str]]:
    """Return the failures of these criteria, each with the names of the criteria that it costs.

    Failures are merged if they have the same cause, or the same exception from the same line.
    """
    first_of_its_kind: dict[object, Failure] = {}
    criteria_of: dict[Failure, list[str]] = {}
    for name in criteria:
        failure = exam.verdicts[name].failure
        if failure is None:
            continue
        kind: object
        if failure.cause:
            kind = failure.cause.with_evidence("")  # The evidence for one cause may differ.
        elif failure.error:
            kind = failure.error  # This text includes the traceback.
        else:
            kind = failure  # It equals only itself.
        first = first_of_its_kind.setdefault(kind, failure)
        criteria_of.setdefault(first, []).append(name)
    return criteria_of


def _label(exam: Exam, failure: Failure, criteria: list[str]) -> str:
    """Return the criteria to name before a failure. An error that costs all of them names none.

    "All" leaves out a criterion that the handout's own code meets, unless it has failed too.
    """
    counted = [
        verdict
        for verdict in exam.verdicts.values()
        if verdict.failure or not verdict.criterion.given
    ]
    if failure.mishap and len(criteria) == len(counted):
        return ""
    return ", ".join(criteria)


def _failure_messages(
    exam: Exam, failure: Failure, label: str, rerun: Rerun | None, with_picture: bool
) -> list[str]:
    """Return the paragraphs about one failure, the most important first.

    They say what went wrong, its cause, where it happened, the details, and how to debug it.
    Only one failure of a question is shown `with_picture`, so that the report fits a screen.
    """
    omitted = failure.story.drawing if failure.story and not with_picture else None
    texts = [_reworded(exam, text) for text in failure.messages if text != omitted]
    texts = texts or ["This is wrong."]
    # A question gives the place first, as words that lead up to what happened there.
    where = texts.pop(0) if len(texts) > 1 and texts[0].endswith(":") else None
    what, *details = texts
    messages = [f"[{label}] {what}" if label else what]
    if failure.cause:
        messages.append(f"Likely cause: {_reworded(exam, str(failure.cause))}")
    if where:
        messages.append(f"Where: {where.removesuffix(':')}.")
    messages += details
    if failure.printed:
        messages.append(f"Your code printed, in this call:\n{failure.printed}")
    if rerun and failure.replay and not failure.unwritten:
        command = f"{rerun.command} -q {exam.name} --debug"
        if failure.scene:
            command += f" --scene {quoted(failure.scene)}"
        messages.append(
            f"Run it again in {rerun.folder} (add --stop to step through it):\n  {command}"
        )
    return messages


def _note_messages(
    exam: Exam, source_notes: Mapping[str, list[str]], charged: list[str]
) -> list[str]:
    """Return all of an exam's notes. The chargeable notes of the `charged` criteria cost marks."""
    messages = []
    for name, verdict in exam.verdicts.items():
        cost = ", which costs marks in this course" if name in charged else ""
        for note in verdict.chargeable_notes:
            messages.append(f"Note on {name}{cost}: {_reworded(exam, note)}")
        for note in verdict.advice:
            messages.append(f"Note on {name}: {_reworded(exam, note)}")
        for note in source_notes.get(name, ()):
            messages.append(f"Note on {name}: {note}")
    return messages + [f"Note: {note}" for note in exam.notes]


def _with_cause(
    exam: Exam, result: CriterionResult, source_notes: Mapping[str, list[str]]
) -> CriterionResult:
    """Return one criterion's result in the edition's words, with the cause of its failure.

    A note that comes from reading the student's source turns the verdict "right" into "note".
    """
    has_source_note = bool(source_notes.get(result.name))
    verdict = "note" if has_source_note and result.verdict == "right" else result.verdict
    requirement = _reworded(exam, result.promise)
    failure = exam.verdicts[result.name].failure
    if failure is None or failure.cause is None:
        return CriterionResult(result.name, requirement, verdict)
    sentence = _reworded(exam, failure.cause.sentence)
    return CriterionResult(result.name, requirement, verdict, sentence, failure.cause.id)


def _reworded(exam: Exam, message: str) -> str:
    """Return a message with the method names of the student's edition in place of ours.

    A traceback at the end of the message quotes the student's own lines, so it is left alone.
    """
    our_words, *traceback = re.split(r'(?m)^(?=  File ")', message, maxsplit=1)
    return "".join([exam.edition.reworded(our_words, exam.question.class_name), *traceback])
