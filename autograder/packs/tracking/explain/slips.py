"""Known slips in a filter, each as a sentence and the result that it would give.

They only explain a failure, and never decide a mark: a result that matches none of them is
just as wrong.
"""

from collections.abc import Callable, Iterator
from itertools import accumulate
from operator import mul

from autograder.packs.tracking.judge.laws import Measure, State, World, push, summed, weighted, unit
from autograder.packs.tracking.drivers.methods import ELAPSE, OBSERVE
from autograder.packs.tracking.scenes import Call
from ghostbusters import Distancer, RandomGhost, manhattanDistance
from ghostbusters.game.geometry import is_jail

Slips = Iterator[tuple[str, Measure]]

_EMPTY = (
    "Your belief comes out empty or all 0. Is nothing stored in it, or is a line in the wrong "
    "place for its loop, so that only the last cell counts, which is the jail?"
)


def slips(world: World, call: Call, before: Measure, first: Call) -> dict[str, Measure]:
    """What each slip would make of the belief `before`. `first` is the scene's first call."""
    if call.method == OBSERVE:
        return dict(_in_observe(world, call, before, first))
    if call.method == ELAPSE:
        return dict(_in_elapse(world, call, before, first))
    return dict(_at_the_start(world))


def _at_the_start(world: World) -> Slips:
    uniform = world.uniform()
    yield "Your starting belief is not normalized.", dict.fromkeys(uniform, 1.0)
    if len(world.ghosts) > 1:
        apart = unit(weighted(uniform, lambda state: len(set(state)) == len(state)))
        together = unit(weighted(uniform, lambda state: len(set(state)) == 1))
        ordered = unit(weighted(uniform, lambda state: list(state) == sorted(state)))
        yield "Your start never puts two ghosts in one cell, though they may share one.", apart
        yield "Your start always puts the ghosts in one and the same cell.", together
        yield "Your start has combinations of cells, and so leaves out their other orders.", ordered
        yield (
            "Your start has combinations of distinct cells, in one order only.",
            weighted(ordered, apart.__contains__),
        )
    else:
        yield (
            "Your start includes the jail.",
            unit({**uniform, (world.ghosts[0].jail,): 1 / len(uniform)}),
        )


def _in_observe(world: World, call: Call, before: Measure, first: Call) -> Slips:
    captured, heard, evidence = world.captured(call), world.heard(call), world.evidence(call)
    jailed = push(before, *world.jailing(captured))

    def weighed(factor: Callable[[State], float], prior: Measure = jailed) -> Measure:
        return unit(weighted(prior, factor))

    if not weighted(jailed, evidence):
        afresh = push(world.uniform(), *world.jailing(captured))
        yield "After a restart, you weigh the new particles as well.", weighed(evidence, afresh)
    if jailed != before:
        yield "A reading of None leaves your belief as it was, but it means a capture.", before
    if captured:
        yield "A reading of None wipes out your belief, and puts nothing in the jail.", {}
        yield "Once one ghost is captured, your result ignores the others' readings.", jailed
        if len(heard) == 1:
            yield (
                "After a reading of None, you add the jail and keep the old belief too.",
                unit(before | jailed),
            )
    else:
        yield "Your result ignores the reading.", before
        everyone = push(before, *world.jailing(world.slots))
        yield "You take an ordinary reading for a capture. Only None means that.", everyone
        yield _EMPTY, {}
        yield (
            "Your result is uniform, whatever the reading and the previous belief.",
            world.uniform(),
        )
    for which, keep in ("first", min), ("last", max):
        yield (
            f"Only the {which} state counts: a step is in the wrong place for its loop.",
            {keep(before, default=()): 1.0},
        )
    yield "Your result is not normalized.", weighted(jailed, evidence)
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
    if len(heard) > 1:
        yield (
            "Your weights add over the ghosts, where independent readings multiply.",
            weighed(lambda state: sum(world.factors(call, state))),
        )
        yield "Only the first ghost's reading counts.", weighed(lambda s: world.factors(call, s)[0])
        yield "Only the last ghost's reading counts.", weighed(lambda s: world.factors(call, s)[-1])
        yield (
            "Your weight starts at 1 and adds the ghosts' likelihoods, where they multiply.",
            weighed(lambda state: 1 + sum(world.factors(call, state))),
        )
        yield (
            "You weigh every reading against the first ghost's cell.",
            weighed(lambda state: evidence(state[:1] * len(state))),
        )
        yield (
            "You weigh each ghost's reading against another ghost's cell.",
            weighed(lambda state: evidence((state[-1], *state[:-1]))),
        )
        yield (
            "You add up a particle's weight inside the loop over ghosts, while it is unfinished.",
            weighed(lambda state: sum(accumulate(world.factors(call, state), mul))),
        )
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
        yield (
            "You keep only the cells whose distance equals the reading, as if it had no noise.",
            weighed(lambda state: manhattanDistance(call.pacman, state[0]) == reading),
        )
        yield (
            "You use a sensor model of your own, which forgets that a reading is never below 0.",
            weighed(lambda state: 2.0 ** -abs(manhattanDistance(call.pacman, state[0]) - reading)),
        )


def _in_elapse(world: World, call: Call, before: Measure, first: Call) -> Slips:
    moves = world.moves(call.pacman)
    right = push(before, *moves)
    yield "Your belief does not move at all.", before
    yield _EMPTY, {}
    yield "Your result ignores the previous belief.", push(world.uniform(), *moves)
    yield (
        "You move each state once, however likely it is.",
        push(unit(dict.fromkeys(before, 1.0)), *moves),
    )
    for which, keep in ("first", min), ("last", max):
        yield (
            f"Only the {which} state moves on: a step is in the wrong place for its loop.",
            push({state: 1.0 for state in [keep(before, default=())] if state}, *moves),
        )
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
        "You leave out the chance that a ghost stays where it is.",
        unit(push(before, lambda s: weighted(rows[s], s.__ne__) or rows[s])),
    )
    yield (
        "Your ghosts never enter the jail, though one that meets Pacman does.",
        push(before, lambda s: unit(weighted(rows[s], lambda t: not any(map(is_jail, t)))) or {s: 1.0}),
    )
    if len(moves) > 1:
        yield (
            "Each of your ghosts sees the others' old cells, and not the moves just made.",
            push(before, world.simultaneous(call.pacman)),
        )
        yield "Your ghosts move in reverse order.", push(before, *reversed(moves))
        yield "Only your first ghost moves.", push(before, moves[0])
        yield "Only your last ghost moves.", push(before, moves[-1])
        yield "Your last ghost never moves.", push(before, *moves[:-1])
        yield "Your first ghost never moves.", push(before, *moves[1:])
        yield (
            "Your ghosts change places within a particle.",
            push(right, lambda state: {state[::-1]: 1.0}),
        )
        yield (
            "You store every ghost's move in the first ghost's place.",
            summed(
                ((t[-1], *s[1:]), before[s] * p) for s in before for t, p in moves[-1](s).items()
            ),
        )
        return
    yield (
        "Your transition runs backwards: it uses the chance of going from the new cell to the old.",
        unit({s: sum(p * before.get(t, 0) for t, p in row.items()) for s, row in rows.items()}),
    )
    yield (
        "Each old cell overwrites what the others gave to a new cell, where they should add up.",
        unit({t: before[s] * p for s, row in rows.items() for t, p in row.items()}),
    )
    yield (
        "A ghost that meets Pacman stays in his cell, where it should go to the jail.",
        push(right, lambda state: {(call.pacman,) if is_jail(state[0]) else state: 1.0}),
    )
    running = dict(before)
    for state, row in rows.items():
        mass, running[state] = running[state], 0
        running = {**running, **{t: running.get(t, 0) + mass * p for t, p in row.items()}}
    yield "You change the belief while you are still reading it, so mass moves twice.", running
