"""Judging what a student's code returned, and explaining it when it is wrong."""
