"""The autograder: it runs a student's code, and judges what comes back.

Four ideas have one home each: `questions/`, their criteria in `exam`, editions in
`ghostbusters.submission.edition`, and runners in `isolation/`. `grading.Grader` is the way in,
or `check` in a notebook. docs/grading.md says what is checked, and why the marks hold.
"""

import ghostbusters.preflight  # noqa: F401
