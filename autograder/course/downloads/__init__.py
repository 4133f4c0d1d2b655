"""Finding each student's files in what the instructor downloaded from a course platform.

    download.py   opens the zip or folder and recognises its layout; start reading here
    platforms.py  parses the names that each platform gives to its files
    attempts.py   chooses which of a student's attempts and repeated uploads count
    times.py      reads the dates and times in those names
    owners.py     decides whose work each item is, and finds them in the gradebook
    entries.py    defines `Entry`, the result: one student and their work

One rule holds throughout: if work could belong to two students, neither gets its mark, and the
instructor is told how to settle it.
"""
