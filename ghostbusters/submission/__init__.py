"""Loading a student's code so that it can play a game, and explaining its errors.

Start with `loader`, which opens a student's files, and `importer`, which imports them from memory.
`imports` keeps an unused import from breaking a file. `default` chooses the code that plays when
no submission is named, and `memory` stops code that would fill the machine's memory. The other
modules describe an exception in the student's terms.
"""
