# TEMPORARY
from autograder.run.file_kinds import as_data, is_data, named_in  # noqa: F401
