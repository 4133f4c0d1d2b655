"""What a filter assumes about the game. The game itself is the same under each model."""

from collections.abc import Callable
from dataclasses import dataclass, field

from ghostbusters.errors import InputError, suggest
from ghostbusters.game import sensor


@dataclass(frozen=True)
class Model:
    """A sensor model, and whether meeting Pacman is known to send a ghost to jail."""

    name: str
    likelihood: Callable[[int, int], float] = field(repr=False)
    """P(reading | distance)."""
    captures: bool


CALIBRATED = Model("calibrated", sensor.likelihood, captures=True)
CLASSIC = Model("classic", sensor.classic_likelihood, captures=False)
MODELS = {model.name: model for model in (CALIBRATED, CLASSIC)}


def as_model(model: str | Model) -> Model:
    """The model of this name; a model stands for itself."""
    if isinstance(model, Model):
        return model
    if model not in MODELS:
        raise InputError(f"there is no model {model!r}. {suggest(str(model), MODELS)}")
    return MODELS[model]
