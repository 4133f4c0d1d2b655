"""Runnable versions of the lectures that lead to the assignment. They do not use the game.

Start with `hmm.py`, a general hidden Markov model, and its smallest example, `weather.py`.
`clockwise.py` and `corridor.py` are examples on a grid. `localization.py` is a particle filter over
continuous states, and `landmarks.py` is its example. docs/lab.md explains the theory.
"""

from ghostbusters.lab.hmm import HMM

__all__ = ["HMM"]
