"""The command line: one small module for each command, and the parts that they share."""
