"""Making a suite from a seed."""
