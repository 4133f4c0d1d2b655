"""Putting a right state into a student's filter, in place of a call that is known to be wrong."""

from contextlib import suppress
from functools import partial
from random import Random
from typing import Any

from autograder.editions.tracking_rules import rules_of
from autograder.packs.tracking.drivers.snapshots import Pairs
from autograder.packs.tracking.scenes import START
from autograder.run.host import Host
from ghostbusters import DiscreteDistribution, GameState, Layout
from ghostbusters.resampling import systematic


class Supplier:
    """Sets `self.particles` or `self.beliefs`, for filters that really keep their state there."""

    def __init__(self, host: Host, layout: Layout, joint: bool, particles: int) -> None:
        self._host, self._layout, self._joint, self._particles = host, layout, joint, particles

    def supply(self, module: Any, method: str, state: GameState, pairs: Pairs) -> bool:
        """Whether it could be done. If not, the filter is as it was."""
        belief = {self._state(cells): chance for cells, chance in pairs}
        if method != START:
            return self._put(module, belief)
        # The start is replaced for good, so that a restart does not pay for it again.
        theirs, done = self._host.edition.unwrap(module), list[bool]()
        for name in rules_of(self._host.edition).start_methods:
            if own := getattr(theirs, name, None):
                setattr(theirs, name, partial(self._start, own, module, belief, done))
        module.initialize(state)
        return any(done)

    def _start(
        self, own: Any, module: Any, belief: dict[Any, float], done: list[bool], *arguments: object
    ) -> object:
        """Their start still runs, as it may set up more than the state, or return it."""
        result = None
        if "start hangs" not in self._host.kept:
            try:
                with self._host.borrowing():
                    result = own(*arguments)
            except (TimeoutError, MemoryError):
                self._host.kept["start hangs"] = True
            except Exception:
                pass
        done.append(self._put(module, belief))
        return getattr(module, "particles", result) if isinstance(result, list) else result

    def _put(self, module: Any, belief: dict[Any, float]) -> bool:
        name = "particles" if self._particles else "beliefs"
        with suppress(Exception):
            former = getattr(module, name, None)
            if self._follows(module, name):
                setattr(module, name, self._holding(belief))
                return True
            if former is None:
                delattr(module, name)
            else:
                setattr(module, name, former)
        return False

    def _follows(self, module: Any, name: str) -> bool:
        """Whether the filter's belief is whatever that attribute holds."""
        ghosts = len(self._layout.ghosts) if self._joint else 1
        for cell in self._layout.legalPositions[0], self._layout.legalPositions[-1]:
            state = self._state([cell] * ghosts)
            setattr(module, name, self._holding({state: 1.0}))
            try:
                believed = [s for s, p in module.getBeliefDistribution().items() if p]
            except Exception:
                believed = []
            if believed != [state]:  # Particles can be judged even if they give no belief at all.
                return bool(self._particles) and not believed
        return True

    def _holding(self, belief: dict[Any, float]) -> Any:
        if not self._particles:
            return DiscreteDistribution(belief)
        rng = Random()
        states = rng.sample(list(belief), len(belief))
        return [states[k] for k in systematic([belief[s] for s in states], self._particles, rng)]

    def _state(self, cells: Any) -> Any:
        state = tuple(map(tuple, cells))
        return state if self._joint else state[0]
