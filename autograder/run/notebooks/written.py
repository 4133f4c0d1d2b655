# TEMPORARY
from autograder.run.notebooks.reading import writes  # noqa: F401
