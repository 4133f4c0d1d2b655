"""Whether a filter's or an agent's results are right. Marks are decided here, and nowhere else."""
