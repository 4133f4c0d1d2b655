"""The subjects. Each folder is one pack, and its `questions.py` has the list `QUESTIONS`.

In a pack, `drivers/` call the student's code in the child process, `judge/` says whether the
results are right, and `explain/` says why they are not. docs/own-question.md makes a small one.
"""
