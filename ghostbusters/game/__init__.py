"""The rules of the hunt: mazes, the sensor, the ghosts, the engine and its recordings.

Start with `engine.py`, which plays a turn. It draws readings from `sensor.py`, and ghosts' moves
from `ghosts.py` and `transition.py`. The filters compute with the same three modules. `state.py`
holds what Pacman knows, and `layout.py` holds the maze.

`variants.py` turns a name into another sensor and ghost, from the rules in `variant_rules.py`.
"""
