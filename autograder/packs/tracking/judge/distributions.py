"""The grader's own probability arithmetic, which shares no code with the reference answers.

A state is always a tuple of cells, even for one ghost. The same few functions therefore serve
the exact filter, both particle filters and the models of known mistakes.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import cache, partial
from itertools import product
from math import prod

from autograder.packs.tracking.scenes import Call, Scene
from ghostbusters import Cell, Layout, Reading, manhattanDistance
from ghostbusters.game.geometry import is_jail
from ghostbusters.game.ghosts import GhostAgent, make_ghosts
from ghostbusters.game.models import Model
from ghostbusters.game.transition import Transition

State = tuple[Cell, ...]
"""One cell for each ghost that a filter tracks."""

Distribution = dict[State, float]
"""A weight for each state, such as a probability or a particle count. Zeros are left out."""

Kernel = Callable[[State], Distribution]
"""A transition kernel: it maps a state to the distribution of the next state."""


def summed(terms: Iterable[tuple[State, float]]) -> Distribution:
    """Return the total weight of each state, from pairs in which a state may occur many times."""
    totals: Distribution = defaultdict(float)
    for state, weight in terms:
        totals[state] += weight
    return {state: total for state, total in totals.items() if total}


def particle_count(counts: Distribution) -> int:
    """Return the number of particles, given the number in each state."""
    return round(sum(counts.values()))


def weighted(distribution: Distribution, factor: Callable[[State], float]) -> Distribution:
    """Return the distribution with each state's weight multiplied by `factor(state)`."""
    return summed((state, weight * factor(state)) for state, weight in distribution.items())


def propagate(distribution: Distribution, *kernels: Kernel) -> Distribution:
    """Return the distribution after each kernel in turn: B'(x') = Σₓ K(x' | x) B(x)."""
    for kernel in kernels:
        distribution = summed(
            (successor, weight * chance)
            for state, weight in distribution.items()
            for successor, chance in kernel(state).items()
        )
    return distribution


def normalized(distribution: Distribution) -> Distribution:
    """Return the distribution scaled to a total of 1, or an empty one if its total is 0."""
    total = sum(distribution.values())
    if not total:
        return {}
    return {state: weight / total for state, weight in distribution.items()}


def largest_difference(first: Distribution, second: Distribution) -> float:
    """Return the largest difference between the two weights of any one state."""
    states = first.keys() | second.keys()
    return max((abs(first.get(state, 0) - second.get(state, 0)) for state in states), default=0)


def most_different_state(first: Distribution, second: Distribution) -> State:
    """Return the state whose two weights differ most. Among ties, the least state is returned."""
    states = sorted(first | second)
    return max(states, key=lambda state: abs(first.get(state, 0) - second.get(state, 0)))


def marginal(distribution: Distribution, i: int) -> dict[Cell, float]:
    """Return the total weight of each cell that ghost `i` is in."""
    totals = summed(((state[i],), weight) for state, weight in distribution.items())
    return {cell: total for (cell,), total in totals.items()}


def has_jail(distribution: Distribution) -> bool:
    """Return whether any state of the distribution has a ghost in a jail."""
    return any(is_jail(cell) for state in distribution for cell in state)


def _with_cell(state: State, i: int, cell: Cell) -> State:
    """Return the state with ghost `i` moved to `cell`."""
    return (*state[:i], cell, *state[i + 1 :])


class World:
    """The hidden Markov model that one filter tracks: a maze, some ghosts and a sensor.

    A ghost's index `i` is its place in a state, which counts from 0. That is not `ghost.index`,
    which is its number in the whole game and counts from 1.
    """

    def __init__(self, layout: Layout, ghosts: Sequence[GhostAgent], model: Model) -> None:
        self.layout = layout
        self.ghosts = ghosts
        self.model = model
        self.ghost_indices = range(len(ghosts))
        self.state_count: int = len(layout.floor) ** len(ghosts)
        """The number of states in which every ghost is on the floor."""
        self.move_kernel = cache(self._make_move_kernel)
        """`move_kernel(pacman, i)` is the kernel of ghost i's move. Each one is built once."""

    @classmethod
    def of_scene(cls, scene: Scene, joint: bool, model: Model) -> list["World"]:
        """Return a world for each filter in a scene: one for all ghosts, or one for each."""
        ghosts = make_ghosts(scene.ghosts)
        groups = [ghosts] if joint else [[ghost] for ghost in ghosts]
        return [cls(scene.layout, group, model) for group in groups]

    def readings(self, call: Call) -> tuple[Reading, ...]:
        """Return the readings of this world's ghosts in the turn of a call."""
        return tuple(call.readings[ghost.index - 1] for ghost in self.ghosts)

    def captured(self, call: Call) -> list[int]:
        """Return the indices of the ghosts whose reading is None in the turn of a call."""
        return [i for i, reading in enumerate(self.readings(call)) if reading is None]

    def uniform(self) -> Distribution:
        """Return the distribution in which every tuple of legal positions is equally likely."""
        states = list(product(self.layout.legalPositions, repeat=len(self.ghosts)))
        return dict.fromkeys(states, 1 / len(states))

    def likelihoods(self, call: Call, state: State) -> list[float]:
        """Return P(reading | cell) for each ghost of a state."""
        likelihoods = []
        for ghost, cell, reading in zip(self.ghosts, state, self.readings(call), strict=True):
            if reading is None:
                likelihood = 1.0 if cell == ghost.jail else 0.0
            elif is_jail(cell):
                likelihood = 0.0
            else:
                likelihood = self.model.likelihood(reading, manhattanDistance(call.pacman, cell))
            likelihoods.append(likelihood)
        return likelihoods

    def likelihood_of(self, call: Call) -> Callable[[State], float]:
        """Return the function that maps a state to the probability of all of a call's readings."""
        return lambda state: prod(self.likelihoods(call, state))

    def jail_kernels(self, indices: Iterable[int]) -> list[Kernel]:
        """Return a kernel for each of these ghosts, which puts that ghost in its jail."""

        def to_jail(i: int, state: State) -> Distribution:
            return {_with_cell(state, i, self.ghosts[i].jail): 1.0}

        return [partial(to_jail, i) for i in indices]

    def move_kernels(self, pacman: Cell) -> list[Kernel]:
        """Return a kernel for each ghost's move, in the order in which the ghosts move."""
        return [self.move_kernel(pacman, i) for i in self.ghost_indices]

    def simultaneous_move(self, pacman: Cell) -> Kernel:
        """Return the kernel in which all ghosts move at once, each seeing the others' old cells."""

        def kernel(state: State) -> Distribution:
            moves_by_ghost = [
                marginal(self.move_kernel(pacman, i)(state), i).items() for i in self.ghost_indices
            ]
            return {
                tuple(cell for cell, _ in moves): prod(chance for _, chance in moves)
                for moves in product(*moves_by_ghost)
            }

        return kernel

    def _make_move_kernel(self, pacman: Cell, i: int) -> Kernel:
        transition = Transition(self.layout, self.ghosts[i], pacman, self.model.captures)

        @cache
        def kernel(state: State) -> Distribution:
            if is_jail(state[i]):  # A student's particle may be in another ghost's jail.
                return {state: 1.0}
            moves = transition.among(state, i)
            return {_with_cell(state, i, cell): chance for cell, chance in moves.items()}

        return kernel
