"""The two models that a filter can assume. The game itself is the same under both."""

from collections.abc import Callable
from dataclasses import dataclass, field

from ghostbusters.errors import InputError, suggest
from ghostbusters.game import sensor


@dataclass(frozen=True)
class Model:
    """What a filter assumes about the sensor, and about a ghost that meets Pacman."""

    name: str
    likelihood: Callable[[int, int], float] = field(repr=False)
    """Returns P(reading | distance)."""
    captures: bool
    """Whether the transition model sends a ghost that meets Pacman to jail."""


CALIBRATED = Model("calibrated", sensor.likelihood, captures=True)
CLASSIC = Model("classic", sensor.classic_likelihood, captures=False)
MODELS = {model.name: model for model in (CALIBRATED, CLASSIC)}


def as_model(model: str | Model) -> Model:
    """Return the model with this name. If given a `Model`, return it unchanged."""
    if isinstance(model, Model):
        return model
    if model not in MODELS:
        raise InputError(f"there is no model {model!r}. {suggest(str(model), MODELS)}")
    return MODELS[model]
