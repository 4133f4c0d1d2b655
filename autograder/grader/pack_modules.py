from autograder.grader.pack import read_source as read_source  # TEMPORARY
