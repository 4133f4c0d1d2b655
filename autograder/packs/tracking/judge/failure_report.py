"""Words a filter's failure: where it happened, what was wrong, and what the right result is.

A `History` follows one filter through a scene. When a call fails, it builds the report: the
call, a sentence from the judge, one probability worked out by hand, and a picture.
"""

from collections.abc import Callable
from math import isclose
from typing import NamedTuple

from autograder.core.failure import Failure
from autograder.editions.tracking_rules import TrackingRules
from autograder.packs.rounding import USUAL_DIGITS
from autograder.packs.tracking.judge.bounds import Event, Outlier, events_in, is_meeting
from autograder.packs.tracking.judge.distributions import (
    Distribution,
    State,
    World,
    marginal,
    propagate,
    weighted,
)
from autograder.packs.tracking.scenes import ELAPSE, START, Call, Scene
from autograder.packs.tracking.story import Moment, Story, fits_a_screen, side_by_side
from ghostbusters import Cell
from ghostbusters.distribution import total_variation
from ghostbusters.game.geometry import is_jail

_MOST_TERMS_SHOWN = 5
_VISIBLE_DIFFERENCE = 0.03
"""Pictures of particles that differ by less than this share look alike."""


class CallResult(NamedTuple):
    """A call, with the student's belief and the right belief after it."""

    call: Call
    yours: Distribution
    right: Distribution


class History:
    """The calls that one filter has made so far in a scene."""

    def __init__(self, scene: Scene, world: World, joint: bool, rules: TrackingRules) -> None:
        self._scene = scene
        self._world = world
        self._joint = joint
        self._rules = rules
        self.results: list[CallResult] = []

    def failure(self, message: str, calculation: str = "") -> Failure:
        """Return the failure of the latest call, where `message` says what was wrong.

        `calculation` comes from `work_by_hand`, and is about what the message names.
        """
        world = self._world
        moments = [self._moment(result) for result in self.results]
        drawing = self._draw(moments[-1])
        ghosts = [ghost.index - 1 for ghost in world.ghosts]
        story = Story(
            world.layout, ghosts, moments, drawing, world.model, world.ghosts, self._scene.particles
        )
        messages = [self.describe_call(self.results[-1].call), message, calculation]
        if fits_a_screen(world.layout) and self._is_visible(moments[-1]):
            messages.append(drawing)
        return Failure(filter(None, messages), story=story)

    def describe_call(self, call: Call) -> str:
        """Return the words that say where a call was made. They end with a colon."""
        readings = self._world.readings(call)
        observation = readings if self._joint else readings[0]
        call_text = self._rules.shown_call(call.method, self._joint, observation)
        scene = f'the scene "{self._scene.layout.name}"'
        if call.method == START:
            return f"{call_text} at the start of {scene}:"
        return f"{call_text} with Pacman at {call.pacman}, in turn {call.turn} of {scene}:"

    def _moment(self, result: CallResult) -> Moment:
        world, call = self._world, result.call
        yours = [marginal(result.yours, i) for i in world.ghost_indices]
        right = [marginal(result.right, i) for i in world.ghost_indices]
        return Moment(call.turn, call.method, call.pacman, world.readings(call), yours, right)

    def _is_visible(self, moment: Moment) -> bool:
        """Return whether a picture shows the failure.

        It does not if only the number of particles is wrong, or only the ghosts' correlation.
        """
        noise = _VISIBLE_DIFFERENCE if self._scene.particles else 0
        return max(map(total_variation, moment.yours, moment.right)) > noise

    def _draw(self, moment: Moment) -> str:
        """Return a picture of the two beliefs after a call, for the ghost most in error."""
        ghost = max(
            self._world.ghost_indices,
            key=lambda i: total_variation(moment.yours[i], moment.right[i]),
        )
        suffix = f", ghost {ghost + 1}" if self._joint else ""
        panels = {f"yours{suffix}": moment.yours[ghost], f"right{suffix}": moment.right[ghost]}
        lines = [side_by_side(self._world.layout, moment.pacman, panels)]
        if self._scene.repeats > 1:
            lines.append(f"The pictures add up {self._scene.repeats} tries of this scene.")
        return "\n".join(lines)


def describe_state(world: World, state: State) -> str:
    """Return a state in words, such as "(3, 4)" for one ghost or "((3, 4), the jail)" for two."""
    jails = [ghost.jail for ghost in world.ghosts]
    cells = ", ".join(map(_describe_cell, state, jails))
    return cells if len(state) == 1 else f"({cells})"


def describe_event(world: World, event: Event) -> str:
    """Return an event in words, such as "ghost 1 (`particle[0]`) in (3, 4)"."""
    ghosts = [f"ghost {i + 1} (`particle[{i}]`)" for i, _ in event]
    if is_meeting(event):
        return f"{' and '.join(ghosts)} in one cell"
    state = tuple(cell for _, cell in event if cell is not None)
    if len(world.ghosts) == 1:
        return f"the ghost in {describe_state(world, state)}"
    if len(event) == len(world.ghosts):
        return f"the ghosts in {describe_state(world, state)}"
    jails = [world.ghosts[i].jail for i, _ in event]
    cells = map(_describe_cell, state, jails)
    return " and ".join(f"{ghost} in {cell}" for ghost, cell in zip(ghosts, cells, strict=True))


def describe_wrong_count(count: int, num_particles: int) -> str:
    """Return the sentence for a list of particles that has the wrong length."""
    noun = "particle" if count == 1 else "particles"
    return f"You have {count:,} {noun}, and should have exactly numParticles: {num_particles:,}."


def describe_misplaced(world: World, count: float, event: Event) -> str:
    """Return the sentence for particles in which an impossible event holds."""
    verb = "has" if count == 1 else "have"
    return (
        f"{count:,.0f} of your particles {verb} {describe_event(world, event)}, where none can be."
    )


def describe_uneven_start(cell_counts: list[float], is_failure: bool) -> str:
    """Return the sentence for an uneven start. For a failure, the rule is stated too."""
    observation = (
        "Your particles are not spread evenly: the cells' counts go "
        f"from {min(cell_counts):,.0f} to {max(cell_counts):,.0f}."
    )
    if is_failure:
        return f"{observation} At a start or a restart, the counts may differ by at most 1."
    return observation


def describe_outlier(world: World, outlier: Outlier, tries: int = 1) -> str:
    """Return the sentences for an event that holds for too many or too few particles."""
    over_tries = f" (over {tries} tries)" if tries > 1 else ""
    return (
        f"{outlier.observed:,.0f} of your {outlier.n:,} particles{over_tries} have "
        f"{describe_event(world, outlier.event)}. About {outlier.expected:,.0f} should, "
        "and chance cannot explain the difference."
    )


def _describe_cell(cell: Cell, own_jail: Cell) -> str:
    if not is_jail(cell):
        return str(cell)
    return "the jail" if cell == own_jail else f"another ghost's jail {cell}"


class _Calculation(NamedTuple):
    """Some lines of arithmetic, and the probability at which they arrive."""

    lines: list[str]
    result: float


def work_by_hand(
    world: World,
    call: Call,
    before: Distribution,
    right: Distribution,
    event: Event,
    particles: int = 0,
    digits: int = USUAL_DIGITS,
) -> str:
    """Return the arithmetic that gives an event's right probability after a call.

    `before` and `right` are the distributions before and after the call. The result is empty if the
    usual formula does not arrive at `right`, as when an edition has its own rule for captures.
    """
    if call.method == START:
        calculation = _work_start(world, event, digits)
    elif call.method == ELAPSE:
        calculation = _work_elapse(world, call, before, event, digits)
    else:
        calculation = _work_observe(world, call, before, event, digits)
    if not isclose(calculation.result, _probability(right, event), abs_tol=1e-9):
        return ""
    lines = [f"By hand, the probability of {describe_event(world, event)}:", *calculation.lines]
    if particles and calculation.result:
        expected = particles * calculation.result
        lines.append(f"{calculation.result:.4g} × {particles:,} particles ≈ {expected:,.0f}")
    return "\n  ".join(lines)


def _probability(distribution: Distribution, event: Event) -> float:
    """Return the total probability of the states in which an event holds."""
    return sum(chance for state, chance in distribution.items() if event in events_in(state))


def _work_start(world: World, event: Event, digits: int) -> _Calculation:
    chance = _probability(world.uniform(), event)
    total = world.state_count
    count = round(chance * total)
    noun = "cells" if len(world.ghosts) == 1 else "tuples of cells"
    line = f"{count:,} of {total:,} equally likely {noun}: {count:,} ÷ {total:,} = "
    return _Calculation([f"{line}{chance:.{digits}g}"], chance)


def _work_observe(
    world: World, call: Call, before: Distribution, event: Event, digits: int
) -> _Calculation:
    """Return the lines of Bayes' rule: the event's prior × likelihood, over that of all states."""
    captured = world.captured(call)
    prior = propagate(before, *world.jail_kernels(captured))
    weights = weighted(prior, world.likelihood_of(call))
    total = sum(weights.values())
    if not total:
        restarted = propagate(world.uniform(), *world.jail_kernels(captured))
        chance = _probability(restarted, event)
        lines = ["prior × likelihood is 0 everywhere, so the filter restarts from uniform"]
        if captured:
            lines.append("a ghost whose reading is None stays in its jail")
        return _Calculation([*lines, f"that gives {chance:.{digits}g}"], chance)

    def product(state: State) -> str:
        factors = " × ".join(f"{factor:.{digits}g}" for factor in world.likelihoods(call, state))
        return f"prior {prior.get(state, 0):.{digits}g} × likelihood {factors}"

    lines = ["a reading of None first moves that ghost to its jail"] if captured else []
    terms = {state: weight for state, weight in weights.items() if event in events_in(state)}
    chance = sum(terms.values()) / total
    if len(event) == len(world.ghosts) and not is_meeting(event):  # The event is one state.
        numerator = product(tuple(cell for _, cell in event if cell is not None))
    else:
        lines += _list_terms(terms, lambda s: f"{describe_state(world, s)}: {product(s)}", digits)
        numerator = f"their sum {sum(terms.values()):.{digits}g}"
    lines.append(f"{numerator} ÷ total {total:.{digits}g} = {chance:.{digits}g}")
    lines.append("(the total is prior × likelihood, added up over all states)")
    return _Calculation(lines, chance)


def _work_elapse(
    world: World, call: Call, before: Distribution, event: Event, digits: int
) -> _Calculation:
    """Return the lines of a sum over the old states: belief × the chance of moving to the event."""
    moves = world.move_kernels(call.pacman)
    chances = {origin: _probability(propagate({origin: 1.0}, *moves), event) for origin in before}
    flows = weighted(before, chances.__getitem__)
    if not flows:
        return _Calculation(["no move leads there, so it is 0"], 0)

    def product(origin: State) -> str:
        return (
            f"from {describe_state(world, origin)}: belief {before[origin]:.{digits}g} "
            f"× move {chances[origin]:.{digits}g}"
        )

    total = sum(flows.values())
    return _Calculation([*_list_terms(flows, product, digits), f"sum: {total:.{digits}g}"], total)


def _list_terms(terms: Distribution, describe: Callable[[State], str], digits: int) -> list[str]:
    """Return a line for each of the largest terms of a sum, and one line for all the others."""
    largest = sorted(terms, key=terms.__getitem__)[-_MOST_TERMS_SHOWN:]
    lines = [f"{describe(state)} = {terms[state]:.{digits}g}" for state in sorted(largest)]
    if others := terms.keys() - largest:
        lines.append(f"{len(others)} more: {sum(terms[state] for state in others):.{digits}g}")
    return lines
