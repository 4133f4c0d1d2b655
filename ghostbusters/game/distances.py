"""Distances through the maze, found on demand by breadth-first search."""

from collections.abc import Mapping
from math import inf
from types import MappingProxyType

from ghostbusters.game.geometry import Cell
from ghostbusters.game.layout import Layout

_KEPT_DISTANCES = 500_000


class Distancer:
    """Shortest paths in one maze. It keeps its recent searches, up to a fixed total size."""

    def __init__(self, layout: Layout) -> None:
        self._floor = layout.floor
        self._searches: dict[Cell, dict[Cell, int]] = {}
        self._capacity = max(8, _KEPT_DISTANCES // len(layout.floor))

    def getDistance(self, a: Cell, b: Cell) -> float:
        """The number of moves between two cells, or infinity if no path joins them."""
        if a in self._searches:
            return self._searches[a].get(b, inf)
        return self.distances_from(b).get(a, inf)

    def distances_from(self, start: Cell) -> Mapping[Cell, int]:
        """Each cell that can be reached from `start` with its distance, nearest first."""
        if start not in self._searches:
            if len(self._searches) >= self._capacity:
                del self._searches[next(iter(self._searches))]
            self._searches[start] = self._search(start)
        return MappingProxyType(self._searches[start])

    def _search(self, start: Cell) -> dict[Cell, int]:
        distances = {start: 0}
        queue = [start] if start in self._floor else []
        for x, y in queue:
            onward = distances[x, y] + 1
            for cell in (x, y + 1), (x, y - 1), (x + 1, y), (x - 1, y):
                if cell in self._floor and cell not in distances:
                    distances[cell] = onward
                    queue.append(cell)
        return distances
