"""Finds a real robot from its log, by Monte Carlo localization. docs/robot.md is the manual.

Start with `localizer.py`, which is the filter. It is given two models, `move_particles` and
`weigh_particles`, which students write and `model_pair.py` describes. No module here holds an
answer, so a handout can include the whole package.

- Input: `dataset.py` reads the tables, `log.py` collects what one robot knows, and `steps.py`
  turns that into moves and sightings, with the constants in `calibration.py`. `simulator.py`
  writes a made-up data set.
- Output: `score.py` compares the estimates with the true path from `truth.py`, and `frames.py`
  keeps enough of a run to draw it.
- `pose.py` has the geometry that all of them share.
"""

from ghostbusters.robot.model_pair import Move, Sighting
from ghostbusters.robot.pose import Pose, wrap

__all__ = ["Move", "Pose", "Sighting", "wrap"]
