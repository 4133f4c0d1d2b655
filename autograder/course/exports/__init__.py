"""What `class` writes for other programs: feedback for a platform, and code for a checker.

writing.py   writes all of it, and says what the instructor should do with it; start reading here
feedback.py  names each report so that Canvas or Moodle gives it to its own student
code.py      turns submissions into plain Python files, for a similarity checker
folder.py    replaces the files of an earlier run, and leaves the instructor's own files alone
"""
