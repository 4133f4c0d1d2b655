"""The models that a filter can assume. The choice does not change the game itself."""

from collections.abc import Callable
from dataclasses import dataclass, field

from ghostbusters.errors import InputError, suggest
from ghostbusters.game.sensor import STANDARD_SENSOR, Sensor, classic_likelihood, likelihood


@dataclass(frozen=True)
class Model:
    """What a filter assumes about the sensor, and about a ghost that meets Pacman."""

    name: str
    likelihood: Callable[[int, int], float] = field(repr=False)
    """Returns P(reading | distance)."""
    captures: bool
    """Whether the transition model sends a ghost that meets Pacman to jail."""


CALIBRATED = Model("calibrated", likelihood, captures=True)
CLASSIC = Model("classic", classic_likelihood, captures=False)
MODELS = {model.name: model for model in (CALIBRATED, CLASSIC)}


def as_model(model: str | Model | Sensor, sensor: Sensor = STANDARD_SENSOR) -> Model:
    """Return the model that a filter assumes, in a game whose readings come from `sensor`.

    `model` may be a model or its name. The calibrated model is the one that fits the game's sensor.
    `model` may also be a sensor, which the filter then assumes whatever the game's sensor is.
    """
    if isinstance(model, Sensor):
        return Model(CALIBRATED.name, model.likelihood, captures=True)
    if not isinstance(model, Model):
        if model not in MODELS:
            raise InputError(f"there is no model {model!r}. {suggest(str(model), MODELS)}")
        model = MODELS[model]
    if model is CALIBRATED and sensor is not STANDARD_SENSOR:
        return as_model(sensor)
    return model
