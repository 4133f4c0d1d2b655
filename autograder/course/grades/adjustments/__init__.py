"""The instructor's last word: appeals, late penalties and extra credit, from `class --adjust`.

    changes   what an adjustment does to a student's marks
    sheet     reading the instructor's file
    history   which code each adjustment was first applied to

Stored results hold the grader's marks alone. Each run adjusts them afresh.
"""
