"""The autograder: it runs a student's code in a child process and judges what comes back.

`grading.Grader` is the way in. docs/grading.md says what is checked, and why the marks hold.
"""
