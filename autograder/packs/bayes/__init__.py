"""Four optional questions on Bayes nets: building one, and inference by variable elimination."""
