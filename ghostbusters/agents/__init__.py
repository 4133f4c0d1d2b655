"""Agents that play Pacman, and the loop that joins an agent, a tracker and a game."""
