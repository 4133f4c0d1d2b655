"""The tools that only an instructor needs. No handout contains this package.

handouts/         writes the folder that students get (the `handout` command)
downloads/        finds each student's files in a course platform's download
sheets/           reads spreadsheets and the platforms' gradebook exports
grades/           grades a class, and writes its marks and reports (the `class` command)
exports/          writes feedback for a platform to return, and code for a similarity checker
gradescope/       builds the autograder for Gradescope, and runs there
example_class.py  makes up a small class to practise on (the `example` command)
marking.py        holds the grading rules that `class` and Gradescope share
new_folder.py     creates a folder completely or not at all

Start with `autograder/cli/classroom.py`, which goes from a download to the exports.
"""
