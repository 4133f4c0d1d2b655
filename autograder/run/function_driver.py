# TEMPORARY
from autograder.run.host import call  # noqa: F401
