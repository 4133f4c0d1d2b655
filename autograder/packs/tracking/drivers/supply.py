"""Puts a right state into a student's filter, in place of a call that is known to be wrong.

This lets the grader go on to judge the filter's other methods.
"""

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

Belief = dict[Any, float]
"""The probability of each state, where a state has the form that the student's filter uses."""


class Supplier:
    """Sets `self.particles` or `self.beliefs`, in filters that really keep their state there."""

    def __init__(self, host: Host, layout: Layout, joint: bool, particles: int) -> None:
        self._host = host
        self._layout = layout
        self._joint = joint
        self._particle_count = particles
        self._attribute = "particles" if particles else "beliefs"
        self._has_replaced_start = False

    def supply(self, module: Any, method: str, state: GameState, pairs: Pairs) -> bool:
        """Give a filter the belief in `pairs` in place of a call, and return whether it took it."""
        belief = {self._state_of(cells): chance for cells, chance in pairs}
        if method != START:
            return self._put(module, belief)
        # The start is replaced for good, so that a restart which calls it does not fail too.
        students_filter = self._host.edition.unwrap(module)
        for name in rules_of(self._host.edition).start_methods:
            if own_start := getattr(students_filter, name, None):
                setattr(students_filter, name, partial(self._start, own_start, module, belief))
        self._has_replaced_start = False
        module.initialize(state)
        return self._has_replaced_start

    def _start(self, own_start: Any, module: Any, belief: Belief, *arguments: object) -> object:
        """Stand in for the student's start: run it, ignore its errors, and then put `belief` in.

        Their start still runs because it may set up more than the state. If it returns its
        particles, the supplied particles are returned instead.
        """
        result = None
        if "start hangs" not in self._host.kept:
            try:
                with self._host.borrowing():
                    result = own_start(*arguments)
            except (TimeoutError, MemoryError):
                self._host.kept["start hangs"] = True  # Do not wait for it a second time.
            except Exception:
                pass  # This error is reported by the run in which the start is not supplied.
        if self._put(module, belief):
            self._has_replaced_start = True
        return getattr(module, "particles", result) if isinstance(result, list) else result

    def _put(self, module: Any, belief: Belief) -> bool:
        """Set a filter's state and return True, or leave it as it was and return False."""
        with suppress(Exception):
            former = getattr(module, self._attribute, None)
            if self._keeps_state_in_attribute(module):
                setattr(module, self._attribute, self._value_for(belief))
                return True
            if former is None:
                delattr(module, self._attribute)
            else:
                setattr(module, self._attribute, former)
        return False

    def _keeps_state_in_attribute(self, module: Any) -> bool:
        """Return whether the filter's belief follows the attribute. This overwrites its state.

        The test puts all the weight in one state, and sees whether the belief has only that state.
        It tries two states, so that a belief which happens to be the first cannot pass.
        """
        ghost_count = len(self._layout.ghosts) if self._joint else 1
        for cell in self._layout.legalPositions[0], self._layout.legalPositions[-1]:
            state = self._state_of([cell] * ghost_count)
            setattr(module, self._attribute, self._value_for({state: 1.0}))
            try:
                possible = [key for key, chance in module.getBeliefDistribution().items() if chance]
            except Exception:
                possible = []
            if possible != [state]:
                # Particles can still be judged in a filter that gives no belief at all.
                return self._particle_count > 0 and not possible
        return True

    def _value_for(self, belief: Belief) -> Any:
        """Return a belief as the attribute holds it: a distribution, or a list of particles."""
        if not self._particle_count:
            return DiscreteDistribution(belief)
        rng = Random()  # The host seeds every new generator, so this is repeatable.
        states = rng.sample(list(belief), len(belief))  # This is a shuffled copy.
        weights = [belief[state] for state in states]
        return [states[k] for k in systematic(weights, self._particle_count, rng)]

    def _state_of(self, cells: Any) -> Any:
        """Return a list of cells as the filter holds it: a tuple of cells, or a single cell."""
        state = tuple(map(tuple, cells))
        return state if self._joint else state[0]
