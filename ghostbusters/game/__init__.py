"""The rules of the hunt: mazes, the sensor, the ghosts, the engine and its recordings."""
