"""Scenes that are built at grading time, so that suites which are already stored get them too."""

from dataclasses import dataclass, replace

from autograder.packs.tracking.judge.distributions import (
    State,
    World,
    largest_difference,
    propagate,
)
from autograder.packs.tracking.scenes import Scene
from ghostbusters import Layout, manhattanDistance
from ghostbusters.game.layout import built_in_folder
from ghostbusters.game.models import Model

MOST_DERIVED_SCENES = 3
"""The most scenes from this module that one question uses. Each needs a share of its risk."""

_DEFAULT_PARTICLES = 300
_DEFAULT_JOINT_PARTICLES = 600
_CORRIDOR_LENGTH = 16


@dataclass(frozen=True)
class PlacedScene(Scene):
    """A scene in which the grader replaces the first call after the start.

    In place of that call, it puts every particle in `state`.
    """

    state: State = ()


def without_impossible_readings(scene: Scene, model: Model) -> Scene:
    """Return the scene cut short before the first reading that no cell could have produced.

    The first turn is always kept, because a scene needs at least one.
    """
    for turn, (pacman, readings) in enumerate(scene.steps[1:], start=1):
        distances = {manhattanDistance(pacman, cell) for cell in scene.layout.floor}
        for reading in readings:
            if reading is None:
                continue
            if not any(model.likelihood(reading, distance) for distance in distances):
                return replace(scene, steps=scene.steps[:turn])
    return scene


def identical_particles(scenes: list[Scene], model: Model) -> Scene | None:
    """Return a scene with one joint move from identical particles, or None if no scene suits.

    It catches a filter that computes the second ghost's move once and reuses it for all equal
    particles, although that move depends on where the first ghost has just gone. Such a filter
    is right on average over all states, so the scene starts from the state where the dependence
    is strongest. It is also right whenever the first particle's first ghost stays where it is,
    so the scene has many repeats.
    """
    for scene in scenes:
        if scene.mode != "elapse" or scene.has_few_particles or len(scene.ghosts) != 2:
            continue
        (world,) = World.of_scene(scene, joint=True, model=model)
        pacman, _ = scene.steps[0]
        in_order = world.move_kernels(pacman)
        all_at_once = world.simultaneous_move(pacman)
        # The first ghost's move matters most where moving in order and moving at once differ most.
        dependence = {
            state: largest_difference(propagate({state: 1.0}, *in_order), all_at_once(state))
            for state in world.uniform()
            if pacman not in state and state[0] == state[1]
        }
        state = max(dependence, key=dependence.__getitem__, default=None)
        if state and dependence[state] > 1e-9:
            return PlacedScene(
                scene.question,
                replace(scene.layout, name="particles that are all alike"),
                scene.ghosts,
                steps=scene.steps[:1] * 3,  # The start, the placing of the particles, and the move.
                mode="elapse",
                particles=300,
                repeats=16,
                state=state,
            )
    return None


def no_particle_fits(question: str, joint: bool) -> Scene:
    """Return a scene in which each ghost's reading rules out every particle.

    Even a filter that combines the likelihoods wrongly gets weights of 0 here, and must restart.
    The particles are placed next to Pacman, and then the readings point to the corridor's far end.
    """
    ghost_count = 2 if joint else 1
    layout = room(
        "no particle fits", cells=_CORRIDOR_LENGTH, width=_CORRIDOR_LENGTH, ghosts=ghost_count
    )
    x, y = layout.pacman
    near_turn = (layout.pacman, (1,) * ghost_count)
    far_turn = (layout.pacman, (_CORRIDOR_LENGTH - 1,) * ghost_count)
    return PlacedScene(
        question,
        layout,
        ghosts=("random",) * ghost_count,
        steps=(near_turn, far_turn),
        mode="observe",
        particles=_DEFAULT_JOINT_PARTICLES if joint else _DEFAULT_PARTICLES,
        state=((x + 1, y),) * ghost_count,
    )


def thinly_spread(question: str, joint: bool, mode: str, turns: int) -> Scene:
    """Return a scene with the default number of particles, and more states than particles."""
    layout = room("a wide room", cells=30, width=6, ghosts=2) if joint else _big_hunt()
    return _with_default_particles(question, layout, joint, mode, turns)


def start_on_a_large_maze(question: str, joint: bool) -> Scene:
    """Return a scene whose only call is the start, on a maze far larger than a suite's.

    The joint maze has 103³ = 1,092,727 tuples. That is beyond the round numbers at which a start
    is likely to switch to another method, and yet a list of them all takes only about 80 MB.
    The number of cells is prime, so a start that takes every k-th tuple still reaches all cells.
    """
    layout = room("a large room", cells=103, width=13, ghosts=3) if joint else _big_hunt()
    # No time passes before turn 0, so this scene never calls elapseTime.
    return _with_default_particles(question, layout, joint, mode="elapse", turns=1)


def room(name: str, cells: int, width: int, ghosts: int) -> Layout:
    """Return an open room with this many floor cells, in rows of `width`."""
    floor = ("P" + "G" * ghosts).ljust(cells)
    rows = [floor[start : start + width].ljust(width, "%") for start in range(0, cells, width)]
    wall = "%" * (width + 2)
    return Layout.parse("\n".join([wall, *(f"%{row}%" for row in rows), wall]), name)


def _big_hunt() -> Layout:
    """Return the maze bigHunt, which has 314 cells, with only its first ghost."""
    # The full path keeps a maze of the same name in the user's folder from taking its place.
    layout = Layout.load(built_in_folder() / "bigHunt.lay")
    return replace(layout, ghosts=layout.ghosts[:1])


def _with_default_particles(
    question: str, layout: Layout, joint: bool, mode: str, turns: int
) -> Scene:
    """Return a scene in which Pacman stands still and every reading is 3."""
    ghost_count = len(layout.ghosts)
    turn = (layout.pacman, (3,) * ghost_count)
    particles = _DEFAULT_JOINT_PARTICLES if joint else _DEFAULT_PARTICLES
    return Scene(question, layout, ("random",) * ghost_count, (turn,) * turns, mode, particles)
