"""One state's right probability, worked out term by term."""

from autograder.packs.tracking.judge.distributions import (
    Distribution,
    State,
    World,
    propagate,
    weighted,
)
from autograder.packs.tracking.scenes import ELAPSE, START, Call
from ghostbusters import Cell
from ghostbusters.game.geometry import is_jail, jail_of

_MOST_TERMS = 8


def cell_name(cell: Cell, jail: Cell | None = None) -> str:
    """Such as "(3, 4)". A jail is called so, and told apart from `jail` if it is another."""
    if not is_jail(cell):
        return str(cell)
    return "the jail" if jail in (None, cell) else f"another ghost's jail {cell}"


def state_name(world: World, state: State) -> str:
    """A cell's name, or a tuple of them."""
    jails = [jail_of(ghost.index) for ghost in world.ghosts]
    names = ", ".join(map(cell_name, state, jails))
    return names if len(state) == 1 else f"({names})"


def worked(world: World, call: Call, before: Distribution, state: State) -> list[str]:
    """The lines that lead from the belief `before` to the right chance of this state."""
    if call.method == ELAPSE:
        return _flows(world, call, before, state)
    if call.method == START:
        n = len(states := world.uniform())
        return [f"one of {n:,} that are alike: 1 ÷ {n:,} = {1 / n:.4g}"] if state in states else []
    prior, evidence = (
        propagate(before, *world.jail_kernels(world.captured(call))),
        world.likelihood_of(call),
    )
    total = sum(weighted(prior, evidence).values())
    if not total:
        return ["prior × likelihood is 0 everywhere, so the filter starts again from uniform"]
    chance, fit = (
        prior.get(state, 0),
        " × ".join(f"{f:.4g}" for f in world.likelihoods(call, state)),
    )
    jailing = ["a reading of None first moves that ghost to its jail"]
    return [
        *(jailing if world.captured(call) else []),
        f"prior {chance:.4g} × likelihood {fit} ÷ total {total:.4g} "
        f"= {chance * evidence(state) / total:.4g}",
        "(the total is prior × likelihood, added up over everywhere)",
    ]


def _flows(world: World, call: Call, before: Distribution, state: State) -> list[str]:
    moves = world.move_kernels(call.pacman)
    chances = {old: propagate({old: 1.0}, *moves).get(state, 0) for old in sorted(before)}
    flows = weighted(before, chances.__getitem__)
    shown = sorted(sorted(flows, key=flows.__getitem__)[-_MOST_TERMS:])
    lines = [
        f"from {state_name(world, old)}: belief {before[old]:.4g} × move {chances[old]:.4g} "
        f"= {flows[old]:.4g}"
        for old in shown
    ]
    if rest := flows.keys() - shown:
        lines.append(f"from {len(rest)} more: {sum(flows[old] for old in rest):.4g}")
    return [*lines, f"in all: {sum(flows.values()):.4g}" if flows else "no move leads here: 0"]
