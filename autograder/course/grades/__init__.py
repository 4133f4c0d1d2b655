"""Grading a class, and writing everything that the `class` command puts in its output folder.

whole_class.py       grades the students in parallel; start reading here
results.py           stores each result, and writes the student's reports from it
adjustments.py       reads and applies the instructor's appeals, extra credit and extensions
student_names.py     finds the student or team member whom such a row names
deadlines.py         reads a due date, with its time zone
lateness.py          works out how late each submission is, and what that costs
grade_table.py       keeps one row for each student, and makes grades.csv
gradebook_import.py  makes gradebook.csv, the file that Canvas or Moodle imports
class_summary.py     makes summary.md
notices.py           holds what needs the instructor's attention, for the screen and attention.txt
"""
