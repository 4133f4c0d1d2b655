"""Known slips in `elapseTime`, each with the result that it would give."""

from autograder.core.failure import Cause
from autograder.packs.tracking.explain.observe_slips import EMPTY, Slips
from autograder.packs.tracking.judge.laws import Measure, World, push, summed, unit, weighted
from autograder.packs.tracking.scenes import Call
from ghostbusters import RandomGhost
from ghostbusters.game.geometry import is_jail


def in_elapse(world: World, call: Call, before: Measure, first: Call) -> Slips:
    """What each would make of the belief `before`."""
    moves = world.moves(call.pacman)
    right = push(before, *moves)
    yield Cause("no-move", "Your belief does not move at all."), before
    yield EMPTY, {}
    yield (
        Cause("prior-ignored", "Your result ignores the previous belief."),
        push(world.uniform(), *moves),
    )
    yield (
        Cause("states-moved-once", "You move each state once, however likely it is."),
        push(unit(dict.fromkeys(before, 1.0)), *moves),
    )
    for which, keep in ("first", min), ("last", max):
        yield (
            Cause(
                f"only-{which}-state-moved",
                f"Only the {which} state moves on: a step is in the wrong place for its loop.",
            ),
            push({state: 1.0 for state in [keep(before, default=())] if state}, *moves),
        )
    yield Cause("moved-twice", "Your ghost moves twice in one turn."), push(right, *moves)
    kept = summed([*before.items(), *right.items()])
    yield (
        Cause(
            "prediction-added-to-prior",
            "You add the prediction onto the old belief, which should be replaced.",
        ),
        unit(kept),
    )
    yield (
        Cause(
            "moved-from-first-position",
            "Your ghost reacts to Pacman's first position, and he has moved since.",
        ),
        push(before, *world.moves(first.pacman)),
    )
    aimless = World(world.layout, [RandomGhost(ghost.index) for ghost in world.ghosts], world.model)
    yield (
        Cause(
            "legal-moves-alike",
            "You treat every legal move as equally likely, whatever the ghost's habits.",
        ),
        push(before, *aimless.moves(call.pacman)),
    )
    rows = {state: push({state: 1.0}, *moves) for state in sorted(before)}
    yield (
        Cause(
            "possible-moves-alike",
            "You treat every move that the ghost might make as equally likely.",
        ),
        push(before, lambda state: unit(dict.fromkeys(rows[state], 1.0))),
    )
    yield (
        Cause(
            "likeliest-move-only",
            "You always take the likeliest move, where each should have its own chance.",
        ),
        push(before, lambda state: {max(rows[state], key=rows[state].__getitem__): 1.0}),
    )
    yield (
        Cause("staying-left-out", "You leave out the chance that a ghost stays where it is."),
        unit(push(before, lambda s: weighted(rows[s], s.__ne__) or rows[s])),
    )
    yield (
        Cause(
            "jail-never-entered",
            "Your ghosts never enter the jail, though one that meets Pacman does.",
        ),
        push(
            before,
            lambda s: unit(weighted(rows[s], lambda t: not any(map(is_jail, t)))) or {s: 1.0},
        ),
    )
    if len(moves) > 1:
        yield (
            Cause(
                "ghosts-see-old-cells",
                "Each of your ghosts sees the others' old cells, and not the moves just made.",
            ),
            push(before, world.simultaneous(call.pacman)),
        )
        yield (
            Cause("ghosts-move-in-reverse", "Your ghosts move in reverse order."),
            push(before, *reversed(moves)),
        )
        yield (
            Cause("only-first-ghost-moves", "Only your first ghost moves."),
            push(before, moves[0]),
        )
        yield Cause("only-last-ghost-moves", "Only your last ghost moves."), push(before, moves[-1])
        yield (
            Cause("last-ghost-never-moves", "Your last ghost never moves."),
            push(before, *moves[:-1]),
        )
        yield (
            Cause("first-ghost-never-moves", "Your first ghost never moves."),
            push(before, *moves[1:]),
        )
        yield (
            Cause("ghosts-change-places", "Your ghosts change places within a particle."),
            push(right, lambda state: {state[::-1]: 1.0}),
        )
        return
    yield (
        Cause(
            "transition-backwards",
            "Your transition runs backwards: it uses the chance of going from the new cell to "
            "the old.",
        ),
        unit({s: sum(p * before.get(t, 0) for t, p in row.items()) for s, row in rows.items()}),
    )
    yield (
        Cause(
            "flows-overwritten",
            "Each old cell overwrites what the others gave to a new cell, where they should "
            "add up.",
        ),
        unit({t: before[s] * p for s, row in rows.items() for t, p in row.items()}),
    )
    yield (
        Cause(
            "ghost-stays-with-pacman",
            "A ghost that meets Pacman stays in his cell, where it should go to the jail.",
        ),
        push(right, lambda state: {(call.pacman,) if is_jail(state[0]) else state: 1.0}),
    )
