"""Filters that turn readings into beliefs, and the base classes that they share."""
