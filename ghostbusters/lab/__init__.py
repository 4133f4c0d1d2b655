"""The lectures that lead to the assignment, runnable. Nothing here knows of Pacman's game."""

from ghostbusters.lab.hmm import HMM

__all__ = ["HMM"]
