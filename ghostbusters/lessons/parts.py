"""The names that a lesson copied from version 1.0 imports. They are defined in `lesson`."""

from ghostbusters.lessons.lesson import Expectation, Lesson, Results, Variation

__all__ = ["Expectation", "Lesson", "Results", "Variation"]
