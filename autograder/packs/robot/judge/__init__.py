"""Whether a move or a weight is right. Marks are decided here, and nowhere else."""
