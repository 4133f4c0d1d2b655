# TEMPORARY
from autograder.run.host import InProcess  # noqa: F401
