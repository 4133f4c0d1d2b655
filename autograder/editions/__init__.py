"""Other versions of the assignment, whose files are graded by their own handouts' rules."""
