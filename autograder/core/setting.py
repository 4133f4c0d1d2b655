from autograder.core.marks import Setting as Setting  # TEMPORARY
