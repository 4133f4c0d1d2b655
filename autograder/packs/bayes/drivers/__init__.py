"""TEMPORARY: delete this folder once `autograder.drivers.bayes` points at `bayes.driver`."""
