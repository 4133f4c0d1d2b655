"""What the questions on Bayes nets share."""
