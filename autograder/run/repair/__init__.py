"""Finding the line that is wrong, by trying small edits of a student's own functions.

An edit after which the question is passed proves where the fault is. The student is told that
line and the kind of mistake, and never the edit. This runs once the marks are final.

`driver` runs beside the student's code, and swaps a function for an edited one. `expressions` and
`statements` make the edits, `kinds` words them, `trials` judges the edited code, and `search`
goes through them. Where none will do, `pointers` gives a line to start reading at.
"""
