"""Grading one submission against a suite, and presenting the result.

Start with `grading.Grader`, which takes a submission through every step.

What is graded:

- `pack` loads one subject's questions, and `assignment` says which of them count.
- `suite` reads and writes the folder that holds an assignment with its scenes.

How it is graded:

- `grading` runs each question in a child process, whose entry point is `child_main`.
- `examining` has the two steps for one question: judging it, and explaining its failures.
- `best_version` marks a notebook that holds several versions of one answer.
- `checking` is `check`, which grades in the caller's own process. `cells` adapts it to a
  notebook's kernel.
- `debugging` is `--debug`.

What the student gets:

- `reports` makes text and JSON, and `report_page` makes a web page.
- `hand_in` and `saved_file` warn about code that works at home and would fail when graded.
"""
