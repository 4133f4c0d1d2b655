"""Why a wrong answer is wrong. This runs once the marks are final, with a child of its own.

A cause is named only if it accounts for what the student's code really did.
"""
