"""Finding a real robot from its log, by Monte Carlo localization.

The filter is handed its two models, `move_particles` and `weigh_particles`, which students write.
Nothing here holds an answer, so a handout has all of this package.
"""

from ghostbusters.robot.pose import Pose, wrap
from ghostbusters.robot.readings import Move, Sighting

__all__ = ["Move", "Pose", "Sighting", "wrap"]
