"""Making a suite's scenes from a seed."""
