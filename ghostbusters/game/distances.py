"""Distances through the maze, computed on demand by breadth-first search."""

from collections.abc import Mapping
from math import inf
from types import MappingProxyType

from ghostbusters.game.geometry import Cell
from ghostbusters.game.layout import Layout

_MAX_CACHED_DISTANCES = 500_000


class Distancer:
    """Finds the lengths of shortest paths in one maze, and caches its recent searches."""

    def __init__(self, layout: Layout) -> None:
        self._floor = layout.floor
        self._searches: dict[Cell, dict[Cell, int]] = {}
        self._capacity = max(8, _MAX_CACHED_DISTANCES // len(layout.floor))

    def getDistance(self, a: Cell, b: Cell) -> float:
        """Return the number of moves between two cells, or infinity if no path joins them."""
        # Distance is symmetric, so a search from either cell gives it.
        if a in self._searches:
            return self._searches[a].get(b, inf)
        return self.distances_from(b).get(a, inf)

    def distances_from(self, start: Cell) -> Mapping[Cell, int]:
        """Return the distance to each cell that can be reached from `start`, nearest first."""
        if start not in self._searches:
            if len(self._searches) >= self._capacity:
                oldest = next(iter(self._searches))
                del self._searches[oldest]
            self._searches[start] = self._search(start)
        return MappingProxyType(self._searches[start])

    def _search(self, start: Cell) -> dict[Cell, int]:
        distances = {start: 0}
        queue = [start] if start in self._floor else []
        for x, y in queue:  # The loop also visits the cells that it appends.
            next_distance = distances[x, y] + 1
            for cell in (x, y + 1), (x, y - 1), (x + 1, y), (x - 1, y):
                if cell in self._floor and cell not in distances:
                    distances[cell] = next_distance
                    queue.append(cell)
        return distances
