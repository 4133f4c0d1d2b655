"""Four optional questions on Bayes nets: building a net, and inference by variable elimination.

The questions are b1 (build the net of a hunt), b2 (join factors), b3 (eliminate a variable) and
b4 (answer a query). In a factor such as P(A | B), "the bar" is the `|`. The variables to its left
are unconditioned, and those to its right are conditioned.

Start with `questions.py`. The other modules follow the order of grading:

- `scenes` makes the test cases, with their right answers.
- `driver` (b1 to b3) and `query_driver` (b4) call the student's code in the child process.
- `judge` decides the verdicts.
- `explain` chooses a cause for each failure from the table in `causes`, with the help of the
  models in `known_mistakes`.
"""
