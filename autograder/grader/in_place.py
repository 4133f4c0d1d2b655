"""Grading a class or function that is in this process already, with no time limit.

Only the student's own code is run, exactly as they wrote it, and no process is started.
"""

from autograder.core.exam import Exam
from autograder.core.feedback import with_feedback
from autograder.core.marks import Mark, mark_of
from autograder.core.student import Student
from autograder.grader import examining
from autograder.grader.assignment import questions_of
from autograder.grader.pack import MAIN, load_pack, our_names
from autograder.grader.suite import Suite
from autograder.run.edition import Edition, InMemory
from autograder.run.host import Host, InProcess


def grade_object(name: str, subject: object, suite: Suite | None = None) -> Mark:
    """Return the mark that a class or function gets for the question with this name."""
    suite = with_pack_for(name, suite or Suite.load())
    [name] = suite.select([name])
    suite.check_variant()
    return grade_here(name, InMemory(subject), suite)


def with_pack_for(name: str, suite: Suite) -> Suite:
    """Return the suite with the optional pack of ours that has this question, if there is one.

    This is why `check("b1", ...)` needs nothing like `--with bayes`.
    """
    if name in suite.settings:
        return suite
    optional_packs = (load_pack(word) for word in our_names() if word != MAIN)
    for pack in optional_packs:
        if name.strip().lower() in questions_of([pack]):
            return suite.including(pack)
    return suite


def grade_here(name: str, edition: Edition, suite: Suite) -> Mark:
    """Return the mark, with its feedback, for the answer that an edition loads."""
    question, setting = suite.questions[name], suite.settings[name]
    pack = suite.pack_of(question)
    runner = InProcess(Host(edition, pack.driver(question)))
    # The exam makes its generator first, because a running runner alters every new seed.
    exam = Exam(question, Student(runner), suite, edition)
    with runner:
        examining.judge(exam, pack)
        mark = mark_of(exam, setting, question.title)
        if examining.needs_explaining(exam):
            examining.explain(exam.failures, exam)
    return with_feedback(mark, exam, setting, rerun=None)
