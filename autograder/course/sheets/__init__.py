"""Reading the tables that an instructor gives to `class`.

Start with `spreadsheet.py`, which reads a CSV file however it was saved. `gradebook.py` builds on
it to find the students and the column of marks in an export from Canvas or Moodle.
"""
