# TEMPORARY
from autograder.run.edition import InMemory  # noqa: F401
