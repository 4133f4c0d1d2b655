"""What a student is told of a mark: each fault once, with its cause, and then the notes."""

import re
import shlex
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from autograder.core.exam import Exam
from autograder.core.failure import Cause, Failure
from autograder.core.marks import CriterionResult, Mark, waived_in
from autograder.core.setting import Setting


def with_feedback(mark: Mark, exam: Exam, setting: Setting, command: str | None) -> Mark:
    """The same mark, with its words. `command` is how a student runs the grader, if they do."""
    if mark.pack_error:
        return mark
    waived, debug = waived_in(exam, setting), command and f"{command} -q {mark.name} --debug"
    say = partial(exam.edition.reworded, class_name=exam.question.class_name)
    noted = exam.edition.source_notes(exam.question.class_name)
    faults = _distinct(exam, [name for name in exam.verdicts if name not in waived])
    counted = [v for v in exam.verdicts.values() if v.failure or not v.criterion.given]
    messages = [exam.summary] if mark.passed and not exam.failures else []
    for failure, criteria in faults:
        label = "" if len(criteria) == len(counted) and failure.mishap else ", ".join(criteria)
        messages += _told(failure, label, debug, say)
    for failure, criteria in _distinct(exam, list(waived)):
        messages.append(f"Note on {', '.join(criteria)}: this is wrong, but your course waives it.")
        messages += _told(failure, "", debug, say)
    for name, verdict in exam.verdicts.items():
        costly = ", which costs marks in this course" * (setting.notes_cost and name not in waived)
        messages += [f"Note on {name}{costly}: {say(text)}" for text in verdict.chargeable_notes]
        messages += [f"Note on {name}: {say(text)}" for text in verdict.advice]
        messages += [f"Note on {name}: {text}" for text in noted.get(name, ())]
    if exam.printed and not any(failure.printed for failure in exam.failures):
        calls = "other" if exam.failures else "its first"
        messages.append(f"Your code printed, in {calls} calls:\n{exam.printed}")
    failures = [failure for failure, _ in faults]
    causes = {name: (v.failure or Failure()).cause for name, v in exam.verdicts.items()}
    first = next((failure.cause for failure in failures if failure.cause), None)
    return replace(
        mark,
        messages=messages,
        misconception=say(first.sentence) if first else None,
        cause=first.id if first else None,
        story=next((failure.story for failure in failures if failure.story), None),
        mishap=next((say(failure.mishap) for failure in failures if failure.mishap), None),
        criteria=tuple(
            _worded(one, causes[one.name], bool(noted.get(one.name)), say) for one in mark.criteria
        ),
    )


def quoted(word: str) -> str:
    """A word for a command line. Plain double quotes work in every system's shell."""
    if re.fullmatch(r"[\w./:-]+", word):
        return word
    return shlex.quote(word) if re.search(r'["$`!]', word) else f'"{word}"'


def _distinct(exam: Exam, criteria: list[str]) -> list[tuple[Failure, list[str]]]:
    """Each fault once, with those of these criteria that it breaks."""
    faults: dict[object, tuple[Failure, list[str]]] = {}
    for name in criteria:
        if failure := exam.verdicts[name].failure:
            # The same cause is one fault, as is the same exception from the same line.
            key = failure.cause.with_evidence("") if failure.cause else failure.error or failure
            faults.setdefault(key, (failure, []))[1].append(name)
    return list(faults.values())


def _worded(
    result: CriterionResult, cause: Cause | None, has_note: bool, say: Callable[[str], str]
) -> CriterionResult:
    verdict = "note" if has_note and result.verdict == "right" else result.verdict
    sentence, cause_id = (say(cause.sentence), cause.id) if cause else (None, None)
    return CriterionResult(result.name, say(result.promise), verdict, sentence, cause_id)


def _told(failure: Failure, label: str, debug: str | None, say: Callable[[str], str]) -> list[str]:
    first, *rest = [_outside_traceback(text, say) for text in failure.messages] or [
        "This is wrong."
    ]
    messages = [f"[{label}] {first}" if label else first, *rest]
    if failure.cause:
        messages.insert(2, f"Likely cause: {say(str(failure.cause))}")
    if failure.printed:
        messages.append(f"Your code printed, in this call:\n{failure.printed}")
    if debug and failure.replay and not failure.unwritten:
        scene = f" --scene {quoted(failure.scene)}" if failure.scene else ""
        messages.append(f"To run it again (add --stop to step through it): {debug}{scene}")
    return messages


def _outside_traceback(message: str, say: Callable[[str], str]) -> str:
    """A traceback quotes the student's own lines, which stay as they are."""
    ours, *theirs = re.split(r'(?m)^(?=  File ")', message, maxsplit=1)
    return "".join([say(ours), *theirs])
