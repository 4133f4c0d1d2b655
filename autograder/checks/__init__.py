"""Keeps the imports of programs that were written for an earlier release working."""
