"""Words a filter's failure: where it happened, what was wrong, and what the right result is.

A `History` follows one filter through a scene. When a call fails, it builds the report: the
call, a sentence from the judge, one probability worked out by hand, and a picture.
"""

from typing import NamedTuple

from autograder.core.failure import Failure
from autograder.editions.tracking_rules import TrackingRules
from autograder.packs.tracking.judge.bounds import Event, Outlier, is_meeting
from autograder.packs.tracking.judge.distributions import (
    Distribution,
    State,
    World,
    marginal,
    propagate,
    weighted,
)
from autograder.packs.tracking.scenes import ELAPSE, START, Call, Scene
from autograder.packs.tracking.story import Moment, Story, side_by_side
from ghostbusters import Cell
from ghostbusters.distribution import total_variation
from ghostbusters.game.geometry import is_jail

_MOST_TERMS_SHOWN = 8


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

    def failure(
        self, message: str, before: Distribution, yours: Distribution, state: State
    ) -> Failure:
        """Return the failure of the latest call, where `message` says what was wrong.

        The report works out the right probability of `state` from the belief `before` the call,
        and compares it with `yours`.
        """
        world, call = self._world, self.results[-1].call
        messages = [self.describe_call(call), message]
        if lines := _work_by_hand(world, call, before, state):
            quantity = "share of the particles" if self._scene.particles else "belief"
            title = f"By hand, the {quantity} at {describe_state(world, state)}:"
            messages.append("\n  ".join([title, *lines, f"yours: {yours.get(state, 0):.4g}"]))

        moments = [self._moment(result) for result in self.results]
        drawing = self._draw(moments)
        ghosts = [ghost.index - 1 for ghost in world.ghosts]
        story = Story(world.layout, ghosts, moments, drawing, world.model, first_ghost=0)
        return Failure([*messages, drawing], story=story)

    def describe_call(self, call: Call) -> str:
        """Return two lines that name the scene, its ghosts, the turn and the call."""
        scene, readings = self._scene, self._world.readings(call)
        ghosts = []
        for ghost in self._world.ghosts:
            description = f"ghost {ghost.index - 1} is a {type(ghost).__name__}"
            if not self._joint:
                # A single filter finds its jail by the ghost's own index, which counts from 1.
                description += f", whose .index is {ghost.index}"
            ghosts.append(description)
        setting = ", ".join(ghosts)
        if scene.particles:
            setting += f"; {scene.particles:,} particles"
        observation = readings if self._joint else readings[0]
        call_text = self._rules.shown_call(call.method, self._joint, observation)
        return (
            f'In "{scene.layout.name}" ({setting}), turn {call.turn}:\n'
            f"{call_text} with Pacman at {call.pacman}."
        )

    def _moment(self, result: CallResult) -> Moment:
        world, call = self._world, result.call
        yours = [marginal(result.yours, i) for i in world.ghost_indices]
        right = [marginal(result.right, i) for i in world.ghost_indices]
        return Moment(call.turn, call.method, call.pacman, world.readings(call), yours, right)

    def _draw(self, moments: list[Moment]) -> str:
        """Return a picture of the beliefs around the last call, for the ghost most in error."""
        last = moments[-1]
        ghost = max(
            self._world.ghost_indices, key=lambda i: total_variation(last.yours[i], last.right[i])
        )
        suffix = f", ghost {ghost}" if self._joint else ""
        panels = {f"yours{suffix}": last.yours[ghost], f"right{suffix}": last.right[ghost]}
        if len(moments) > 1:
            panels[f"before the call{suffix}"] = moments[-2].yours[ghost]
        lines = [side_by_side(self._world.layout, last.pacman, panels)]
        if self._scene.repeats > 1:
            lines.append(
                f"The pictures combine {self._scene.repeats} tries. "
                "The calculation above is for one of them."
            )
        if self._joint:
            lines.append(
                "One ghost's picture can look right even when the joint distribution is wrong."
            )
        return "\n".join(lines)


def describe_state(world: World, state: State) -> str:
    """Return a state in words, such as "(3, 4)" for one ghost or "((3, 4), the jail)" for two."""
    jails = [ghost.jail for ghost in world.ghosts]
    cells = ", ".join(map(_describe_cell, state, jails))
    return cells if len(state) == 1 else f"({cells})"


def describe_event(world: World, event: Event) -> str:
    """Return an event in words, such as "ghost 0 in (3, 4) and ghost 1 in the jail"."""
    if is_meeting(event):
        return " and ".join(f"ghost {i}" for i, _ in event) + " in one cell"
    placements = []
    for i, cell in event:
        assert cell is not None
        ghost = f"ghost {i}" if len(world.ghosts) > 1 else "the ghost"
        placements.append(f"{ghost} in {_describe_cell(cell, world.ghosts[i].jail)}")
    return " and ".join(placements)


def describe_wrong_count(count: int, num_particles: int) -> str:
    """Return the sentence for a list of particles that has the wrong length."""
    return f"You have {count:,} particles, and should have exactly numParticles: {num_particles:,}."


def describe_misplaced(world: World, count: float, event: Event) -> str:
    """Return the sentence for particles in which an impossible event holds."""
    return f"{count:,.0f} of your particles have {describe_event(world, event)}, where none can be."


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


def _work_by_hand(world: World, call: Call, before: Distribution, state: State) -> list[str]:
    """Return the lines of arithmetic that give a state's right probability after a call."""
    if call.method == START:
        return _work_start(world, state)
    if call.method == ELAPSE:
        return _work_elapse(world, call, before, state)
    return _work_observe(world, call, before, state)


def _work_start(world: World, state: State) -> list[str]:
    if not world.layout.floor.issuperset(state):
        return []
    n = world.state_count
    return [f"one of {n:,} equally likely states: 1 ÷ {n:,} = {1 / n:.4g}"]


def _work_observe(world: World, call: Call, before: Distribution, state: State) -> list[str]:
    captured = world.captured(call)
    prior = propagate(before, *world.jail_kernels(captured))
    likelihood = world.likelihood_of(call)
    total = sum(weighted(prior, likelihood).values())
    if not total:
        return ["prior × likelihood is 0 everywhere, so the filter starts again from uniform"]
    chance = prior.get(state, 0)
    factors = " × ".join(f"{factor:.4g}" for factor in world.likelihoods(call, state))
    posterior = chance * likelihood(state) / total
    lines = ["a reading of None first moves that ghost to its jail"] if captured else []
    return [
        *lines,
        f"prior {chance:.4g} × likelihood {factors} ÷ total {total:.4g} = {posterior:.4g}",
        "(the total is prior × likelihood, added up over all states)",
    ]


def _work_elapse(world: World, call: Call, before: Distribution, state: State) -> list[str]:
    moves = world.move_kernels(call.pacman)
    chances = {origin: propagate({origin: 1.0}, *moves).get(state, 0) for origin in before}
    flows = weighted(before, chances.__getitem__)
    if not flows:
        return ["no move leads here: 0"]
    largest = sorted(flows, key=flows.__getitem__)[-_MOST_TERMS_SHOWN:]
    lines = [
        f"from {describe_state(world, origin)}: belief {before[origin]:.4g} "
        f"× move {chances[origin]:.4g} = {flows[origin]:.4g}"
        for origin in sorted(largest)
    ]
    if others := flows.keys() - largest:
        lines.append(f"from {len(others)} more: {sum(flows[origin] for origin in others):.4g}")
    return [*lines, f"in all: {sum(flows.values()):.4g}"]
