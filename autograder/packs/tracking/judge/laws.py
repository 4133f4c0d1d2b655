"""The grader's arithmetic: operators on measures, and the factors and kernels of a scene.

A state is always a tuple of cells, even for one ghost, so the same few operators serve the
exact filter, both particle filters, and every misconception.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import cache, reduce
from itertools import product
from math import prod

from autograder.packs.tracking.scenes import Call, Scene
from ghostbusters import Cell, Layout, Reading, manhattanDistance
from ghostbusters.game.geometry import is_jail
from ghostbusters.game.ghosts import GhostAgent, make_ghosts
from ghostbusters.game.models import Model
from ghostbusters.game.transition import Transition

State = tuple[Cell, ...]
Measure = dict[State, float]
Kernel = Callable[[State], Measure]


def summed(terms: Iterable[tuple[State, float]]) -> Measure:
    """A measure from terms in which a state may come up many times."""
    total: Measure = defaultdict(float)
    for state, term in terms:
        total[state] += term
    return {state: term for state, term in total.items() if term}


def particle_count(particles: Measure) -> int:
    """How many particles a tally of them holds."""
    return round(sum(particles.values()))


def weighted(measure: Measure, factor: Callable[[State], float]) -> Measure:
    """The pointwise product with a function."""
    return summed((state, mass * factor(state)) for state, mass in measure.items())


def push(measure: Measure, *kernels: Kernel) -> Measure:
    """The image under some kernels, one after another."""

    def image(source: Measure, kernel: Kernel) -> Measure:
        return summed((t, mass * k) for s, mass in source.items() for t, k in kernel(s).items())

    return reduce(image, kernels, measure)


def unit(measure: Measure) -> Measure:
    """The same shape with mass 1. The zero measure, which is empty, stays as it is."""
    mass = sum(measure.values())
    return {state: part / mass for state, part in measure.items()} if mass else {}


def gap(a: Measure, b: Measure) -> float:
    """The largest difference in any one state."""
    return max((abs(a.get(s, 0) - b.get(s, 0)) for s in a.keys() | b.keys()), default=0)


def worst_state(a: Measure, b: Measure) -> State:
    """The state in which they differ most."""
    return max(sorted(a | b), key=lambda s: abs(a.get(s, 0) - b.get(s, 0)))


def project(measure: Measure, i: int) -> dict[Cell, float]:
    """The measure of coordinate `i` alone."""
    return {s[0]: mass for s, mass in summed(((s[i],), m) for s, m in measure.items()).items()}


def has_jail(measure: Measure) -> bool:
    """Whether any of its states has a ghost in a jail."""
    return any(is_jail(cell) for state in measure for cell in state)


def replaced(state: State, i: int, cell: Cell) -> State:
    """The state with another cell at `i`."""
    return (*state[:i], cell, *state[i + 1 :])


class World:
    """The ghosts that one filter tracks, on a maze and under a model. `i` indexes a state."""

    def __init__(self, layout: Layout, ghosts: Sequence[GhostAgent], model: Model) -> None:
        self.layout, self.ghosts, self.model = layout, ghosts, model
        self.slots = range(len(ghosts))
        self.size: int = len(layout.floor) ** len(ghosts)
        """How many tuples of legal positions there are."""
        self.move = cache(self._move)

    @classmethod
    def of_scene(cls, scene: Scene, joint: bool, model: Model) -> list["World"]:
        """One world for each filter in a scene."""
        ghosts = make_ghosts(scene.ghosts)
        groups = [ghosts] if joint else [[ghost] for ghost in ghosts]
        return [cls(scene.layout, group, model) for group in groups]

    def heard(self, call: Call) -> tuple[Reading, ...]:
        """These ghosts' readings."""
        return tuple(call.readings[ghost.index - 1] for ghost in self.ghosts)

    def captured(self, call: Call) -> list[int]:
        """Those that read None."""
        return [i for i, reading in enumerate(self.heard(call)) if reading is None]

    def uniform(self) -> Measure:
        """Every tuple of legal positions alike."""
        states = list(product(self.layout.legalPositions, repeat=len(self.ghosts)))
        return dict.fromkeys(states, 1 / len(states))

    def factors(self, call: Call, state: State) -> list[float]:
        """For each ghost, the chance of its reading."""
        return [
            float(reading is None and cell == ghost.jail)
            if reading is None or is_jail(cell)
            else self.model.likelihood(reading, manhattanDistance(call.pacman, cell))
            for ghost, cell, reading in zip(self.ghosts, state, self.heard(call), strict=True)
        ]

    def evidence(self, call: Call) -> Callable[[State], float]:
        """The factor that a call's readings bring."""
        return lambda state: prod(self.factors(call, state))

    def jailing(self, slots: Iterable[int]) -> list[Kernel]:
        """Kernels that put these ghosts in jail."""

        def kernel(i: int) -> Kernel:
            return lambda state: {replaced(state, i, self.ghosts[i].jail): 1.0}

        return [kernel(i) for i in slots]

    def moves(self, pacman: Cell) -> list[Kernel]:
        """One kernel for each ghost's move."""
        return [self.move(pacman, i) for i in self.slots]

    def simultaneous(self, pacman: Cell) -> Kernel:
        """The kernel in which every ghost sees the others where they were."""

        def kernel(state: State) -> Measure:
            options = [project(self.move(pacman, i)(state), i).items() for i in self.slots]
            return {
                tuple(cell for cell, _ in choice): prod(chance for _, chance in choice)
                for choice in product(*options)
            }

        return kernel

    def _move(self, pacman: Cell, i: int) -> Kernel:
        transition = Transition(self.layout, self.ghosts[i], pacman, self.model.captures)

        @cache
        def kernel(state: State) -> Measure:
            if is_jail(state[i]):  # A student's particle may be in another ghost's jail.
                return {state: 1.0}
            return {replaced(state, i, cell): p for cell, p in transition.among(state, i).items()}

        return kernel
