# TEMPORARY
from autograder.run.blanks import is_complete  # noqa: F401
