"""Scenes that are made at grading time, so that every stored suite has them too."""

from dataclasses import dataclass, replace

from autograder.packs.tracking.judge.distributions import (
    State,
    World,
    largest_difference,
    propagate,
)
from autograder.packs.tracking.scenes import Heard, Scene
from ghostbusters import Cell, Layout
from ghostbusters.game.models import Model

MOST_DERIVED = 3
"""Each question's chance of a false alarm has a share for so many scenes beyond its own."""

USUAL_PARTICLES = {False: 300, True: 600}
"""The defaults of a filter for one ghost, and of a joint filter."""

_CORRIDOR = 16


@dataclass(frozen=True)
class Placed(Scene):
    """The first call after the start is the grader's, and puts all particles in `state`."""

    state: State = ()


def all_alike(scenes: list[Scene], model: Model) -> list[Scene]:
    """One joint move from the state in which it matters most where the earlier ghost has gone.

    A move that is worked out once for all equal particles is right on average over the states.
    It is also right when the first particle's earlier ghost stays put, so there are many repeats.
    """
    for scene in scenes:
        if scene.mode != "elapse" or scene.has_few_particles or len(scene.ghosts) != 2:
            continue
        (world,), pacman = World.of_scene(scene, True, model), scene.steps[0][0]
        at_once = world.simultaneous_move(pacman)
        gaps = {
            state: largest_difference(
                propagate({state: 1.0}, *world.move_kernels(pacman)), at_once(state)
            )
            for state in world.uniform()
            if pacman not in state and state[0] == state[1]
        }
        state = max(gaps, key=gaps.__getitem__, default=None)
        if state and gaps[state] > 1e-9:
            layout = replace(scene.layout, name="particles that are all alike")
            steps = scene.steps[:1] * 3
            return [
                Placed(scene.question, layout, scene.ghosts, steps, "elapse", 300, 16, None, state)
            ]
    return []


def no_particle_fits(question: str, joint: bool) -> Scene:
    """Every ghost's reading rules out every particle, however the likelihoods are combined."""
    ghosts = ("random",) * (1 + joint)
    layout = _room("no particle fits", _CORRIDOR, 1, len(ghosts))
    near: Cell = (layout.pacman[0] + 1, layout.pacman[1])
    steps = tuple((layout.pacman, (reading,) * len(ghosts)) for reading in (1, _CORRIDOR - 1))
    particles, state = USUAL_PARTICLES[joint], (near,) * len(ghosts)
    return Placed(question, layout, ghosts, steps, "observe", particles, 1, None, state)


def thinly_spread(question: str, joint: bool, mode: str, turns: int) -> Scene:
    """The default number of particles, on a maze that has more states than that."""
    if joint:
        layout = _room("a wide room", 6, 5, 2)
    else:
        layout = Layout.load("bigHunt")
        layout = replace(layout, ghosts=layout.ghosts[:1])
    ghosts = ("random",) * len(layout.ghosts)
    step: Heard = layout.pacman, (3,) * len(ghosts)
    return Scene(question, layout, ghosts, (step,) * turns, mode, USUAL_PARTICLES[joint])


def _room(name: str, width: int, height: int, ghosts: int) -> Layout:
    floor = [("P" + "G" * ghosts).ljust(width), *[" " * width] * (height - 1)]
    wall = "%" * (width + 2)
    return Layout.parse("\n".join([wall, *(f"%{row}%" for row in floor), wall]), name)
