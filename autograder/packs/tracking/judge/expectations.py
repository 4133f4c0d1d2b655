"""What a call promises about the state after it, given the state before it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import combinations
from math import prod

from autograder.editions.tracking_rules import Leniency, TrackingRules
from autograder.packs.tracking.judge.distributions import (
    Distribution,
    State,
    World,
    largest_difference,
    normalized,
    propagate,
    summed,
    weighted,
)
from autograder.packs.tracking.scenes import ELAPSE, START, Call, Scene
from ghostbusters import manhattanDistance
from ghostbusters.game.models import Model


@dataclass(frozen=True)
class Promise:
    """One way in which a call may be right."""

    law: Distribution
    """The chance of each state, for a particle picked at random afterwards."""
    fresh: bool = False
    """Whether this is a start or a restart."""
    room: dict[State, tuple[float, float]] | None = None
    """The fewest and the most particles that can end up in each state."""
    departure: Leniency | None = None
    """If this way is only tolerated: its name."""


def criterion_of(world: World, call: Call, restarts: bool = False) -> str:
    """The criterion that a filter's call answers to."""
    if call.method in (START, ELAPSE):
        return "start" if call.method == START else "move"
    if restarts:
        return "restart"
    return "capture" if world.captured(call) else "weigh"


def course(
    world: World, calls: list[Call], edition: TrackingRules, may_restart: bool
) -> Iterator[tuple[str, Distribution]]:
    """Each call's criterion and the exact belief after it, as far as the rules define one."""
    belief: Distribution = {}
    for call in calls:
        restarts, jailing = False, world.jail_kernels(world.captured(call))
        if call.method == START:
            belief = world.uniform()
        elif call.method == ELAPSE:
            belief = propagate(belief, *world.move_kernels(call.pacman))
        else:
            prior = (
                propagate(belief, *jailing) if edition.none_means_jail or may_restart else belief
            )
            belief = normalized(weighted(prior, world.likelihood_of(call)))
            if restarts := not belief:
                if not may_restart:
                    return
                belief = propagate(world.uniform(), *jailing)
        yield criterion_of(world, call, restarts), belief


def possible_part(scene: Scene, model: Model) -> Scene:
    """A scene up to its first reading that no cell could give."""
    for turn, (pacman, readings) in enumerate(scene.steps):
        distances = {manhattanDistance(pacman, cell) for cell in scene.layout.floor}
        heard = (reading for reading in readings if reading is not None)
        if turn and not all(any(model.likelihood(r, d) for d in distances) for r in heard):
            return replace(scene, steps=scene.steps[:turn])
    return scene


def promises(
    world: World, call: Call, counts: Distribution, edition: TrackingRules
) -> list[Promise]:
    """Every way in which particles may be right. The first is the one shown to the student."""
    if call.method == START:
        return [Promise(world.uniform(), fresh=True)]
    ways = (_after_elapse if call.method == ELAPSE else _after_observe)(
        world, call, counts, edition
    )
    return [
        way
        for k, way in enumerate(ways)
        if all(
            way.fresh != other.fresh or largest_difference(way.law, other.law) > 1e-12
            for other in ways[:k]
        )
    ]


def _after_elapse(
    world: World, call: Call, counts: Distribution, edition: TrackingRules
) -> list[Promise]:
    moves, before = world.move_kernels(call.pacman), normalized(counts)
    law = propagate(before, *moves)
    if not edition.strict_moves:
        return [Promise(law), Promise(propagate(before, world.simultaneous_move(call.pacman)))]
    if len(moves) > 1 and any(ghost.kind != "stationary" for ghost in world.ghosts):
        return [Promise(law)]  # Nearly any state can reach any other, so there is room for all.
    rows = [(count, propagate({state: 1.0}, *moves)) for state, count in counts.items()]
    fewest = summed((end, count) for count, row in rows for end in row if len(row) == 1)
    most = summed((end, count) for count, row in rows for end in row)
    return [Promise(law, room={end: (fewest.get(end, 0), most[end]) for end in most})]


def _after_observe(
    world: World, call: Call, counts: Distribution, edition: TrackingRules
) -> list[Promise]:
    """Each captured ghost may be put in jail first, or left to the likelihood."""
    captured, evidence, ways = world.captured(call), world.likelihood_of(call), []
    must_jail = edition.none_means_jail and len(world.ghosts) == 1
    for size in [len(captured)] if must_jail else range(len(captured), -1, -1):
        for jailed_first in combinations(captured, size):
            law = normalized(
                weighted(propagate(counts, *world.jail_kernels(jailed_first)), evidence)
            )
            if law:
                ways.append(Promise(law))
                continue
            starts = [propagate(world.uniform(), *world.jail_kernels(captured))]
            starts += [] if edition.restart_jails else [world.uniform()]
            ways += [Promise(start, fresh=True) for start in starts]
            for start in starts if Leniency.REWEIGH in edition.tolerates else ():
                ways += [
                    Promise(law, departure=Leniency.REWEIGH)
                    for law in _reweighed(world, call, start)
                ]
    return sorted(ways, key=lambda way: way.departure is not None)


def _reweighed(world: World, call: Call, prior: Distribution) -> Iterator[Distribution]:
    """A filter that takes the ghosts in turn has only the later readings left after a restart."""
    factors = {state: world.likelihoods(call, state) for state in prior}
    for first in world.ghost_indices:
        weights = {state: prod(its[first:]) for state, its in factors.items()}
        if law := normalized(weighted(prior, weights.__getitem__)):
            yield law
