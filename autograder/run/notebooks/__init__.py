"""Reading a Jupyter notebook, and running as much of it as one answer needs, without IPython.

A magic is a command of IPython's that is not Python. A line magic, such as `%time`, takes one line,
and a cell magic, such as `%%writefile`, takes its whole cell. A check is a student's call of
`autograder.check`, which grades an answer from within the notebook.

The modules form a pipeline, and are best read in this order:

1. `reading` splits a notebook into cells. `exports` does that for a notebook exported as .py.
2. `magics` turns a cell into plain Python.
3. `statements` finds the names that each statement binds, reads and changes.
4. `versions` chooses the statements that an answer needs.
5. `loading` runs those statements. It is the only module that runs the student's code.
"""
