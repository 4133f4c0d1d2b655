"""The subjects that the grader can mark. Each folder is one pack.

Start reading a pack at its `questions.py`, whose list `QUESTIONS` is all that the rest of the
grader knows of it. A pack then has three stages, each of them a module or a folder:

1. The driver calls the student's code in the child process, and sends back the results.
2. The judge compares those results with the right ones, and decides the marks.
3. The explainer seeks the cause of each failure, once the marks are final. Every cause that it
   can name is in the pack's `causes.py`.

docs/own-question.md shows how to write a new pack.
"""
