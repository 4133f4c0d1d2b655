from autograder.grader.reports import Report as Report  # TEMPORARY
