"""Two optional questions on a course's own variant: its sensor model (m1), and its ghost's (m2).

Start with `questions.py`. The other modules are:

- `cases` defines the test cases, and the file in which a handout gets them with their numbers.
- `authoring` computes those numbers, and writes the answer key. No handout holds it.
- `driver` calls the student's code in the child process.
- `judge` compares the results with the cases, and afterwards seeks the rule that went wrong.
"""
