"""Grading a class: its results, reports, adjustments and gradebook."""
