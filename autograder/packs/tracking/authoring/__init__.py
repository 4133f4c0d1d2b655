"""Generates a suite's test cases from a seed.

Start with `generate.py`. It adds recorded games and the agent's puzzles to the hand-written
scenes of `crafted.py`, on mazes from `mazes.py`.

A seed must always give the same suite, so the order of the random draws here must not change.
"""
