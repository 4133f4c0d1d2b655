"""Two optional questions on a real robot: how it moves (r1), and what its camera sees (r2).

A pose has three parts: x, y and the heading. To wrap an angle is to bring it into the range from
−π to π. A standard score is a noise or an error divided by its standard deviation.

Start with `questions.py`. The other modules follow the order of grading:

- `scenes` makes the test cases, with their right answers.
- `driver` calls the student's code in the child process.
- `judge` decides the verdicts, with the statistical test in `noise`.
- `explain` chooses a cause for each failure from the table in `causes`, with the help of the
  models in `known_mistakes`.
"""
