"""The code that runs beside the student's code, makes the calls, and reports their results.

Start with `filters.py` or `agents.py`. Each public function in those two answers one kind of
request from the grader, as `autograder.run.host` describes. Nothing here decides a verdict.

`snapshots.py` reads a filter's state, and `supply.py` replaces it with a right one.
`recording.py` records how a call uses the library, for `explain/`.
"""
