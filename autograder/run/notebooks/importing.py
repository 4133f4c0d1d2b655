# TEMPORARY
from importlib import import_module

NotebookImporter = import_module(".edition", "autograder.run").SubmissionImporter
