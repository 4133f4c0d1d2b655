"""The questions. Each is one module, whose docstring is its section of the assignment."""

from importlib import import_module

from autograder.exam import Question

__all__ = ["GROUPS", "QUESTIONS", "Question"]

_MODULES = (
    "exact_observe",
    "exact_elapse",
    "greedy_agent",
    "particle_observe",
    "particle_elapse",
    "joint_observe",
    "joint_elapse",
    "bayes_net",
    "bayes_join",
    "bayes_eliminate",
    "bayes_inference",
)

QUESTIONS: dict[str, Question] = {
    question.name: question
    for question in (import_module(f"{__name__}.{module}").QUESTION for module in _MODULES)
}
GROUPS = sorted({question.group for question in QUESTIONS.values() if question.group})
"""What `--with` can add."""
