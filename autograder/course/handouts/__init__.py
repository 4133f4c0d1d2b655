"""What students get: the game, the grader, the text and the unfinished files."""
