"""The command line of the autograder, with one module for each command.

`main` chooses the command. `grade` is the one that runs when none is named, and `options` has the
flags that several commands share. The others are for instructors, and a handout leaves them out.
"""
