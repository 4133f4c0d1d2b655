"""Known slips in a filter, each as a sentence and the result that it would give.

They only explain a failure, and never decide a mark: a result that matches none of them is
just as wrong.
"""

from collections.abc import Callable, Iterator
from math import prod

from autograder.checks.laws import Measure, State, World, push, summed, tilt, unit
from autograder.scenes import ELAPSE, OBSERVE, Call
from ghostbusters import Distancer, RandomGhost, manhattanDistance
from ghostbusters.game.geometry import is_jail

Slips = Iterator[tuple[str, Measure]]

_NEEDLESS_RESTART = "Your filter starts again from uniform though some weights are not 0."
OCCASIONAL = {_NEEDLESS_RESTART}
"""Slips that show in some calls only, so that a right call does not speak against them."""


def slips(world: World, call: Call, before: Measure, first: Call) -> dict[str, Measure]:
    """What each slip would make of the belief `before`. `first` is the scene's first call."""
    if call.method == OBSERVE:
        return dict(_in_observe(world, call, before, first))
    if call.method == ELAPSE:
        return dict(_in_elapse(world, call, before, first))
    return dict(_at_the_start(world))


def _at_the_start(world: World) -> Slips:
    uniform, jails = world.uniform(), tuple(ghost.jail for ghost in world.ghosts)
    yield "Your starting belief is not normalized.", dict.fromkeys(uniform, 1.0)
    yield "Your start includes the jail.", unit(dict.fromkeys([*uniform, jails], 1.0))
    if len(world.ghosts) > 1:
        apart = unit(tilt(uniform, lambda state: len(set(state)) == len(state)))
        together = unit(tilt(uniform, lambda state: len(set(state)) == 1))
        yield "Your start never puts two ghosts in one cell, though they may share one.", apart
        yield "Your start always puts the ghosts in one and the same cell.", together


def _in_observe(world: World, call: Call, before: Measure, first: Call) -> Slips:
    captured, heard, evidence = world.captured(call), world.heard(call), world.evidence(call)
    jailed = push(before, *world.jailing(captured))

    def weighed(factor: Callable[[State], float], prior: Measure = jailed) -> Measure:
        return unit(tilt(prior, factor))

    if not tilt(jailed, evidence):
        yield (
            "When every weight is 0, your filter keeps its particles and does not restart.",
            before,
        )
        if captured:
            yield "After a restart, a captured ghost is no longer in its jail.", world.uniform()
        yield (
            "After a restart, you weigh the new particles as well.",
            weighed(evidence, world.uniform()),
        )
        return
    if captured:
        yield "A reading of None leaves your belief as it was, but it means a capture.", before
        yield (
            "A reading of None makes your filter start again, with no ghost in jail.",
            world.uniform(),
        )
        yield "A reading of None wipes out your belief, and puts nothing in the jail.", {}
        yield "Once one ghost is captured, your result ignores the others' readings.", jailed
    else:
        yield "Your result ignores the reading.", before
        yield _NEEDLESS_RESTART, world.uniform()
    yield "Your result is not normalized.", tilt(jailed, evidence)
    yield (
        "Your result ignores the previous belief: it counts each state once, however likely.",
        weighed(evidence, dict.fromkeys(jailed, 1.0)),
    )
    yield "Your result ignores the previous belief.", weighed(evidence, world.uniform())
    yield "Your result counts the reading twice.", weighed(lambda s: evidence(s) ** 2)
    yield (
        "Your result counts the previous belief twice.",
        weighed(lambda s: evidence(s) * jailed[s]),
    )
    yield (
        "Your result adds the likelihood to the previous belief, where Bayes' rule multiplies.",
        unit({state: chance + evidence(state) for state, chance in jailed.items()}),
    )
    yield (
        "Your result asks only whether the reading is possible, and not how likely it is.",
        weighed(lambda state: evidence(state) > 0),
    )
    yield (
        "Your result uses Pacman's first position, and he has moved since.",
        weighed(world.evidence(call._replace(pacman=first.pacman))),
    )
    if zeros := [i for i, reading in enumerate(heard) if reading == 0]:
        rest = [i for i in world.slots if i not in zeros]
        others = weighed(lambda state: prod(world.factors(call, state)[i] for i in rest))
        yield (
            "You treat a reading of 0 as a capture. Only None means that.",
            push(others, *world.jailing(zeros)),
        )
    if len(heard) > 1:
        yield (
            "Your weights add over the ghosts, where independent readings multiply.",
            weighed(lambda state: sum(world.factors(call, state))),
        )
        yield "Only the first ghost's reading counts.", weighed(lambda s: world.factors(call, s)[0])
        yield "Only the last ghost's reading counts.", weighed(lambda s: world.factors(call, s)[-1])
    elif (reading := heard[0]) is not None:
        likelihood, maze = (
            world.model.likelihood,
            Distancer(world.layout).distances_from(call.pacman),
        )
        yield (
            "Your likelihood has the reading and the true distance the wrong way round.",
            weighed(lambda state: likelihood(manhattanDistance(call.pacman, state[0]), reading)),
        )
        yield (
            "You measure distance through the maze, but the sensor hears through walls.",
            weighed(lambda state: state[0] in maze and likelihood(reading, maze[state[0]])),
        )


def _in_elapse(world: World, call: Call, before: Measure, first: Call) -> Slips:
    moves = world.moves(call.pacman)
    right = push(before, *moves)
    yield "Your belief does not move at all.", before
    yield "Your result ignores the previous belief.", push(world.uniform(), *moves)
    yield "Your ghost moves twice in one turn.", push(right, *moves)
    kept = summed([*before.items(), *right.items()])
    yield "You add the prediction onto the old belief, which should be replaced.", unit(kept)
    yield (
        "Your ghost reacts to Pacman's first position, and he has moved since.",
        push(before, *world.moves(first.pacman)),
    )
    aimless = World(world.layout, [RandomGhost(ghost.index) for ghost in world.ghosts], world.model)
    yield (
        "You treat every legal move as equally likely, whatever the ghost's habits.",
        push(before, *aimless.moves(call.pacman)),
    )
    rows = {state: push({state: 1.0}, *moves) for state in sorted(before)}
    yield (
        "You treat every move that the ghost might make as equally likely.",
        push(before, lambda state: unit(dict.fromkeys(rows[state], 1.0))),
    )
    yield (
        "You always take the likeliest move, where each should have its own chance.",
        push(before, lambda state: {max(rows[state], key=rows[state].__getitem__): 1.0}),
    )
    yield (
        "Your ghosts never enter the jail, though one that meets Pacman does.",
        push(before, lambda s: unit(tilt(rows[s], lambda t: not any(map(is_jail, t)))) or {s: 1.0}),
    )
    if len(moves) > 1:
        yield (
            "Each of your ghosts sees the others' old cells, and not the moves just made.",
            push(before, world.simultaneous(call.pacman)),
        )
        yield "Your ghosts move in reverse order.", push(before, *reversed(moves))
        yield "Only your first ghost moves.", push(before, moves[0])
        yield "Only your last ghost moves.", push(before, moves[-1])
        return
    yield (
        "Your transition runs backwards: it uses the chance of going from the new cell to the old.",
        unit({s: sum(p * before.get(t, 0) for t, p in row.items()) for s, row in rows.items()}),
    )
    yield (
        "Each old cell overwrites what the others gave to a new cell, where they should add up.",
        unit({t: before[s] * p for s, row in rows.items() for t, p in row.items()}),
    )
    running = dict(before)
    for state, row in rows.items():
        mass, running[state] = running[state], 0
        running = {**running, **{t: running.get(t, 0) + mass * p for t, p in row.items()}}
    yield "You change the belief while you are still reading it, so mass moves twice.", running
