"""Grading a class or function that is in this process already, with no time limit."""

from autograder.core.exam import Exam
from autograder.core.feedback import with_feedback
from autograder.core.marks import Mark, mark_of
from autograder.core.student import Student
from autograder.grader import examining
from autograder.grader.assignment import questions_of
from autograder.grader.pack import MAIN, load_pack, our_names
from autograder.grader.suite import Suite
from autograder.run.edition import Edition
from autograder.run.host import Host
from autograder.run.in_memory import InMemory
from autograder.run.in_process import InProcess
from autograder.run.process import Limits
from autograder.run.repair.driver import with_repairs
from ghostbusters.submission.memory import capped


def grade_object(name: str, subject: object, suite: Suite | None = None) -> Mark:
    """The mark for a class or function. An optional question of ours needs no `--with` here."""
    suite = offering(name, suite or Suite.load())
    return grade_here(suite.select([name])[0], InMemory(subject), suite)


def offering(name: str, suite: Suite) -> Suite:
    """The suite, with the optional pack of ours that has this question, if it needs one."""
    if name not in suite.settings:
        for pack in (load_pack(word) for word in our_names() if word != MAIN):
            if name.strip().lower() in questions_of([pack]):
                return suite.including(pack)
    return suite


def grade_here(name: str, edition: Edition, suite: Suite) -> Mark:
    """The mark for what an edition loads."""
    question, setting = suite.questions[name], suite.settings[name]
    pack = suite.pack_of(question)
    runner = InProcess(Host(edition, with_repairs(pack.driver(question))))
    exam = Exam(question, Student(runner), suite, edition)  # Before the runner mixes every seed.
    with runner:
        examining.judge(exam, pack)
        mark = mark_of(exam, setting, question.title)
        if examining.needs_explaining(exam):
            with capped(Limits.memory_bytes):  # An edit that is tried must not end the notebook.
                examining.explain(exam.failures, exam)
    return with_feedback(mark, exam, setting, command=None)
