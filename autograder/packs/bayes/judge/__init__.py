"""Whether a net or a factor is right. Marks are decided here, and nowhere else."""
