"""What a greedy agent may do."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from autograder.packs.tracking.scenes import Puzzle
from ghostbusters import Action, Cell, Distancer, Layout

Metric = Callable[[Cell, Cell], float]
Chances = dict[Cell, float]


class GreedyRule:
    """Says which moves are right on one maze, under every way of breaking ties."""

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.distance: Metric = Distancer(layout).getDistance

    def right(self, puzzle: Puzzle) -> set[Action]:
        """Every move that some greedy agent would make."""
        targets = self.targets(puzzle)
        if not targets or puzzle.pacman in targets:  # With nowhere to go, any move will do.
            return set(self.layout.moves(puzzle.pacman))
        return self.toward(puzzle.pacman, targets, self.distance)

    def targets(self, puzzle: Puzzle) -> set[Cell]:
        """Every cell that some greedy agent would head for."""
        peaks = [likeliest(belief) for belief in free_beliefs(puzzle)]
        return nearest(puzzle.pacman, peaks, self.distance)

    def toward(
        self, pacman: Cell, targets: set[Cell], metric: Metric, skip: int = 0
    ) -> set[Action]:
        """The moves that end nearest to one of the targets, with the first `skip` left out."""
        ends = dict(list(self.layout.moves(pacman).items())[skip:])
        best = {e for t in targets for e in least({end: metric(end, t) for end in ends.values()})}
        return {move for move, end in ends.items() if end in best}


def free_beliefs(puzzle: Puzzle) -> list[Chances]:
    """The beliefs about the ghosts that are not captured."""
    pairs = zip(puzzle.beliefs, puzzle.readings, strict=True)
    return [belief for belief, heard in pairs if heard is not None]


def likeliest(belief: Chances) -> list[Cell]:
    """The cells at a belief's peak."""
    return least({cell: -chance for cell, chance in belief.items()})


def nearest(pacman: Cell, options: Sequence[list[Cell]], metric: Metric) -> set[Cell]:
    """Each ghost stands for one of its options. One can be nearest unless all of another's are."""
    reach = [{cell: metric(cell, pacman) for cell in cells} for cells in options]
    bar = min((max(one.values()) for one in reach), default=0)
    return {cell for one in reach for cell, distance in one.items() if distance <= bar}


def least(costs: Chances) -> list[Cell]:
    """The cells of least cost. Round-off does not break a tie."""
    lowest = min(costs.values())
    return [cell for cell, cost in costs.items() if cost <= lowest + 1e-12]


def with_certain_beliefs(puzzle: Puzzle) -> Puzzle:
    """Each ghost is known to be in its likeliest cell."""
    return replace(puzzle, beliefs=tuple({likeliest(one)[0]: 1.0} for one in puzzle.beliefs))


def with_equal_beliefs(puzzle: Puzzle) -> Puzzle:
    """Every ghost is free, with one and the same belief."""
    belief, ghosts = [*free_beliefs(puzzle), *puzzle.beliefs][0], len(puzzle.beliefs)
    return replace(puzzle, readings=(3,) * ghosts, beliefs=(belief,) * ghosts)


def all_at(puzzle: Puzzle, cell: Cell) -> Puzzle:
    """Every ghost is free, and known to be in this cell."""
    return with_equal_beliefs(replace(puzzle, beliefs=({cell: 1.0},) * len(puzzle.beliefs)))


def one_target(puzzle: Puzzle) -> Puzzle:
    """The free ghosts are known to be in one cell, and the captured ones are as they were."""
    known = with_certain_beliefs(with_equal_beliefs(puzzle)).beliefs
    choices = zip(puzzle.readings, puzzle.beliefs, known, strict=True)
    return replace(puzzle, beliefs=tuple(old if r is None else new for r, old, new in choices))


sure, alike = with_certain_beliefs, with_equal_beliefs  # TEMPORARY
