"""Making the handout: the folder with the game, the grader, the text and the unfinished files.

    writing.py         puts the handout together; start reading here
    plan.py            decides which questions are asked, given or left ungraded
    cutting.py         cuts the answers out of the reference files
    shipping.py        chooses the project's files that students get, and keeps answers out
    readme.py          fills in assignment.md, the text of the assignment
    notebook_cells.py  turns the same text and files into one notebook

`handout_files/` and `notebook_start.txt` hold code that is copied into the handout.
"""
