"""Measuring the approximate filters against exact ones."""
