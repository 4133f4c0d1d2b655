"""The three methods of a filter that a scene calls."""

START, ELAPSE, OBSERVE = "initializeUniformly", "elapseTime", "observe"
