# TEMPORARY
from autograder.run.host import Driver  # noqa: F401
