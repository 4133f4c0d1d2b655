"""The agents that play Pacman, and the loop that runs a game.

Start with `base.py`, which says what an agent is given, and then `hunt.py`, which joins an agent, a
tracker and a game. `greedy.py` is the reference answer to the assignment's agent, `planner.py` is a
stronger agent, and `keyboard.py` lets a person play. A handout has neither `greedy.py` nor
`planner.py` here.
"""
