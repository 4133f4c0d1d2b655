"""Two optional questions on a real robot: how it moves, and what its camera sees."""
