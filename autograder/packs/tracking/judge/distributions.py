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
Distribution = dict[State, float]
Kernel = Callable[[State], Distribution]


def summed(terms: Iterable[tuple[State, float]]) -> Distribution:
    """A measure from terms in which a state may come up many times."""
    total: Distribution = defaultdict(float)
    for state, term in terms:
        total[state] += term
    return {state: term for state, term in total.items() if term}


def particle_count(particles: Distribution) -> int:
    """How many particles a tally of them holds."""
    return round(sum(particles.values()))


def weighted(measure: Distribution, factor: Callable[[State], float]) -> Distribution:
    """The pointwise product with a function."""
    return summed((state, mass * factor(state)) for state, mass in measure.items())


def propagate(measure: Distribution, *kernels: Kernel) -> Distribution:
    """The image under some kernels, one after another."""

    def image(source: Distribution, kernel: Kernel) -> Distribution:
        return summed((t, mass * k) for s, mass in source.items() for t, k in kernel(s).items())

    return reduce(image, kernels, measure)


def normalized(measure: Distribution) -> Distribution:
    """The same shape with mass 1. The zero measure, which is empty, stays as it is."""
    mass = sum(measure.values())
    return {state: part / mass for state, part in measure.items()} if mass else {}


def largest_difference(a: Distribution, b: Distribution) -> float:
    """The largest difference in any one state."""
    return max((abs(a.get(s, 0) - b.get(s, 0)) for s in a.keys() | b.keys()), default=0)


def most_different_state(a: Distribution, b: Distribution) -> State:
    """The state in which they differ most."""
    return max(sorted(a | b), key=lambda s: abs(a.get(s, 0) - b.get(s, 0)))


def marginal(measure: Distribution, i: int) -> dict[Cell, float]:
    """The measure of coordinate `i` alone."""
    return {s[0]: mass for s, mass in summed(((s[i],), m) for s, m in measure.items()).items()}


def has_jail(measure: Distribution) -> bool:
    """Whether any of its states has a ghost in a jail."""
    return any(is_jail(cell) for state in measure for cell in state)


def replaced(state: State, i: int, cell: Cell) -> State:
    """The state with another cell at `i`."""
    return (*state[:i], cell, *state[i + 1 :])


class World:
    """The ghosts that one filter tracks, on a maze and under a model. `i` indexes a state."""

    def __init__(self, layout: Layout, ghosts: Sequence[GhostAgent], model: Model) -> None:
        self.layout, self.ghosts, self.model = layout, ghosts, model
        self.ghost_indices = range(len(ghosts))
        self.state_count: int = len(layout.floor) ** len(ghosts)
        """How many tuples of legal positions there are."""
        self.move_kernel = cache(self._move)
        self.move, self.slots, self.size = (
            self.move_kernel,
            self.ghost_indices,
            self.state_count,
        )  # TEMPORARY

    @classmethod
    def of_scene(cls, scene: Scene, joint: bool, model: Model) -> list["World"]:
        """One world for each filter in a scene."""
        ghosts = make_ghosts(scene.ghosts)
        groups = [ghosts] if joint else [[ghost] for ghost in ghosts]
        return [cls(scene.layout, group, model) for group in groups]

    def readings(self, call: Call) -> tuple[Reading, ...]:
        """These ghosts' readings."""
        return tuple(call.readings[ghost.index - 1] for ghost in self.ghosts)

    def captured(self, call: Call) -> list[int]:
        """Those that read None."""
        return [i for i, reading in enumerate(self.readings(call)) if reading is None]

    def uniform(self) -> Distribution:
        """Every tuple of legal positions alike."""
        states = list(product(self.layout.legalPositions, repeat=len(self.ghosts)))
        return dict.fromkeys(states, 1 / len(states))

    def likelihoods(self, call: Call, state: State) -> list[float]:
        """For each ghost, the chance of its reading."""
        return [
            float(reading is None and cell == ghost.jail)
            if reading is None or is_jail(cell)
            else self.model.likelihood(reading, manhattanDistance(call.pacman, cell))
            for ghost, cell, reading in zip(self.ghosts, state, self.readings(call), strict=True)
        ]

    def likelihood_of(self, call: Call) -> Callable[[State], float]:
        """The factor that a call's readings bring."""
        return lambda state: prod(self.likelihoods(call, state))

    def jail_kernels(self, slots: Iterable[int]) -> list[Kernel]:
        """Kernels that put these ghosts in jail."""

        def kernel(i: int) -> Kernel:
            return lambda state: {replaced(state, i, self.ghosts[i].jail): 1.0}

        return [kernel(i) for i in slots]

    def move_kernels(self, pacman: Cell) -> list[Kernel]:
        """One kernel for each ghost's move."""
        return [self.move_kernel(pacman, i) for i in self.ghost_indices]

    def simultaneous_move(self, pacman: Cell) -> Kernel:
        """The kernel in which every ghost sees the others where they were."""

        def kernel(state: State) -> Distribution:
            options = [
                marginal(self.move_kernel(pacman, i)(state), i).items() for i in self.ghost_indices
            ]
            return {
                tuple(cell for cell, _ in choice): prod(chance for _, chance in choice)
                for choice in product(*options)
            }

        return kernel

    def _move(self, pacman: Cell, i: int) -> Kernel:
        transition = Transition(self.layout, self.ghosts[i], pacman, self.model.captures)

        @cache
        def kernel(state: State) -> Distribution:
            if is_jail(state[i]):  # A student's particle may be in another ghost's jail.
                return {state: 1.0}
            return {replaced(state, i, cell): p for cell, p in transition.among(state, i).items()}

        return kernel

    heard = readings  # TEMPORARY
    factors = likelihoods  # TEMPORARY
    evidence = likelihood_of  # TEMPORARY
    jailing = jail_kernels  # TEMPORARY
    simultaneous = simultaneous_move  # TEMPORARY
    moves = move_kernels  # TEMPORARY
