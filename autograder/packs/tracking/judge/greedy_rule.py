"""Which moves a greedy agent may make, and ways to turn a puzzle into an easier one.

The agent may break every tie as it likes, so a puzzle can have several right moves.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

from autograder.packs.tracking.scenes import Puzzle
from ghostbusters import Action, Cell, Distancer, Layout

Metric = Callable[[Cell, Cell], float]
"""A distance between two cells."""

CellBelief = dict[Cell, float]
"""The probability of each cell for one ghost."""

_ANY_READING = 3
"""A reading that only says that a ghost is free. The agent is given its beliefs separately."""


class GreedyRule:
    """Says which moves are right on one maze, under every way of breaking ties."""

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.distance: Metric = Distancer(layout).getDistance

    def right(self, puzzle: Puzzle) -> set[Action]:
        """Return every move that some greedy agent would make."""
        targets = self.targets(puzzle)
        if not targets or puzzle.pacman in targets:  # With nowhere to go, any move will do.
            return set(self.layout.moves(puzzle.pacman))
        return self.toward(puzzle.pacman, targets, self.distance)

    def targets(self, puzzle: Puzzle) -> set[Cell]:
        """Return every cell that some greedy agent would head for."""
        cells_by_ghost = [likeliest_cells(belief) for belief in free_beliefs(puzzle)]
        return nearest_cells(puzzle.pacman, cells_by_ghost, self.distance)

    def toward(
        self, pacman: Cell, targets: set[Cell], metric: Metric, skip: int = 0
    ) -> set[Action]:
        """Return the moves that end nearest to some target.

        The first `skip` legal moves are left out, which models an agent whose loop misses them.
        """
        end_of_move = dict(list(self.layout.moves(pacman).items())[skip:])
        best_ends: set[Cell] = set()
        for target in targets:
            distances = {end: metric(end, target) for end in end_of_move.values()}
            best_ends.update(cheapest_cells(distances))
        return {move for move, end in end_of_move.items() if end in best_ends}


def free_beliefs(puzzle: Puzzle) -> list[CellBelief]:
    """Return the beliefs about the ghosts that are not captured."""
    pairs = zip(puzzle.beliefs, puzzle.readings, strict=True)
    return [belief for belief, reading in pairs if reading is not None]


def likeliest_cells(belief: CellBelief) -> list[Cell]:
    """Return the cells that tie for the highest probability."""
    return cheapest_cells({cell: -chance for cell, chance in belief.items()})


def cheapest_cells(costs: dict[Cell, float]) -> list[Cell]:
    """Return the cells that tie for the lowest cost. Round-off does not break a tie."""
    lowest = min(costs.values())
    return [cell for cell, cost in costs.items() if cost <= lowest + 1e-12]


def nearest_cells(pacman: Cell, cells_by_ghost: Sequence[list[Cell]], metric: Metric) -> set[Cell]:
    """Return each cell that can be the nearest to Pacman, when one cell is picked for each ghost.

    A cell can be the nearest unless every cell of some other ghost is nearer. If one ghost's cells
    are at distances 2 and 6, and another's only cell is at 4, the cells at 2 and 4 are returned.
    """
    distances = {cell: metric(cell, pacman) for cells in cells_by_ghost for cell in cells}
    limit = min((max(distances[cell] for cell in cells) for cells in cells_by_ghost), default=0)
    return {cell for cell, distance in distances.items() if distance <= limit}


def with_certain_beliefs(puzzle: Puzzle) -> Puzzle:
    """Return the puzzle with each ghost certain to be in its likeliest cell."""
    beliefs = tuple({likeliest_cells(belief)[0]: 1.0} for belief in puzzle.beliefs)
    return replace(puzzle, beliefs=beliefs)


def with_equal_beliefs(puzzle: Puzzle) -> Puzzle:
    """Return the puzzle with every ghost free, and with the first free ghost's belief for all."""
    candidates = free_beliefs(puzzle) or puzzle.beliefs
    return _with_belief_for_all(puzzle, candidates[0])


def with_all_ghosts_at(puzzle: Puzzle, cell: Cell) -> Puzzle:
    """Return the puzzle with every ghost free, and certain to be in `cell`."""
    return _with_belief_for_all(puzzle, {cell: 1.0})


def with_one_target(puzzle: Puzzle) -> Puzzle:
    """Return the puzzle with all free ghosts certain to be in one cell, and the rest unchanged."""
    certain = with_certain_beliefs(with_equal_beliefs(puzzle)).beliefs[0]
    pairs = zip(puzzle.beliefs, puzzle.readings, strict=True)
    beliefs = tuple(belief if reading is None else certain for belief, reading in pairs)
    return replace(puzzle, beliefs=beliefs)


def _with_belief_for_all(puzzle: Puzzle, belief: CellBelief) -> Puzzle:
    ghost_count = len(puzzle.beliefs)
    return replace(puzzle, readings=(_ANY_READING,) * ghost_count, beliefs=(belief,) * ghost_count)
