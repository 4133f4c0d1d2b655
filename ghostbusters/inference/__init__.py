"""The filters, which turn readings into beliefs about where the ghosts are.

Start with `base.py`, which says what a filter is given and what it must implement. Then read
`exact.py`, `particle.py` and `joint.py`, the reference answers, in that order. `factored.py` goes
beyond the assignment, and `tracker.py` runs any of the filters through a game. `robot_models.py` is
the reference answer to the optional questions about a real robot.

A handout has only `base.py` and `tracker.py` here, because students write the answers themselves.
"""
