"""Causes that show in how many particles there are, and where."""

from collections.abc import Iterator
from itertools import cycle, islice

from autograder.core.failure import Cause
from autograder.packs.tracking.drivers.methods import ELAPSE, OBSERVE, START
from autograder.packs.tracking.drivers.watch import DRAWS
from autograder.packs.tracking.explain.probes import WatchedCall
from autograder.packs.tracking.judge.laws import (
    Measure,
    gap,
    has_jail,
    particle_count,
    project,
    push,
    summed,
    unit,
)
from ghostbusters.game.geometry import is_jail

_CHANCE = "choice", "choices", "randint", "randrange", "sample", "uniform"


def miscounts(watched_calls: list[WatchedCall]) -> Iterator[Cause]:
    """Where the first one's wrong number of particles comes from. The rest tell reasons apart."""
    wrong, *others = watched_calls
    has = particle_count(wrong.after)
    also = [one for one in others if particle_count(one.after) != one.n]
    for cause, count in _miscounts(wrong).items():
        if count == has and all(
            _miscounts(one).get(cause, particle_count(one.after)) == particle_count(one.after)
            for one in also
        ):
            yield cause
    if (
        wrong.call.method == OBSERVE
        and abs(has - wrong.n) <= len(wrong.right)
        and not wrong.called(*DRAWS)
    ):
        yield Cause(
            "shares-rounded",
            "You round each state's share to a whole number, and the counts do not add up.",
        )
    if has < wrong.n and has_jail(wrong.right) and not has_jail(wrong.after):
        yield Cause("jailed-particles-lost", "You lose the particles that go to the jail.")


def _miscounts(watched: WatchedCall) -> dict[Cause, int]:
    n, world = watched.n, watched.world
    cells, states = len(world.layout.floor), world.size
    each = "tuple" if len(world.ghosts) > 1 else "cell"
    at_a_start = {
        Cause(
            "remainder-dropped",
            "You drop the particles left over when numParticles does not divide evenly.",
        ): n - n % states,
        Cause(
            "last-pass-finished", f"You finish the last pass over the {each}s, beyond numParticles."
        ): n + -n % states,
        Cause("one-pass-too-many", f"You make one pass too many over the {each}s."): n
        - n % states
        + states,
        Cause("one-pass-beyond", f"You make one pass over the {each}s beyond numParticles."): n
        + states,
        Cause(
            "only-remainder-kept",
            "You keep only the particles left over when numParticles is divided.",
        ): n % states,
        Cause(
            "divided-by-cells",
            "You divide numParticles by the number of cells, and give each tuple that many.",
        ): (n // cells * states),
    }
    keeps_the_old = all(watched.after.get(s, 0) >= k for s, k in watched.before.items())
    moves = world.moves(watched.call.pacman) * (watched.call.method == ELAPSE)
    successors = summed((t, k) for s, k in watched.before.items() for t in push({s: 1.0}, *moves))
    later = {
        Cause(
            "particle-for-every-move",
            "You add a particle for every move that is possible, where one move is drawn.",
        ): (particle_count(successors) if moves and watched.after == successors else -1),
        Cause(
            "particles-appended",
            "You add the new particles to the old ones, which they should replace.",
        ): (particle_count(watched.before) + n if keeps_the_old else -1),
        Cause(
            "copies-lost", "You keep one particle for each distinct state, and lose the copies."
        ): len(watched.before),
    }
    return {
        Cause(
            "no-particles", "You leave self.particles empty: no particle is ever added to it."
        ): 0,
        Cause("one-particle", "You keep just one particle, where all numParticles are needed."): 1,
        **(at_a_start if watched.call.method == START or not watched.right else {}),
        **(later if watched.call.method != START else {}),
        Cause(
            "one-particle-a-state",
            f"You make one particle for each {each}, and not numParticles in all.",
        ): states,
        Cause(
            "all-particles-a-state",
            f"You make numParticles particles for each {each}, and not in all.",
        ): n * states,
        Cause(
            "one-particle-a-cell",
            "You make one particle for each cell, and not numParticles in all.",
        ): cells,
        Cause(
            "one-particle-a-position",
            "You make one particle for each of allPositions, and not numParticles in all.",
        ): (cells + len(world.ghosts)),
        Cause(
            "one-particle-a-ghost",
            "You make one particle for each ghost, and not numParticles in all.",
        ): len(world.ghosts),
        Cause(
            "particle-added-for-each-ghost",
            "You add a particle for each ghost, inside the loop over ghosts.",
        ): n * len(world.ghosts),
        Cause(
            "one-particle-too-few",
            "You make one particle too few: a loop or a slice is off by one.",
        ): n - 1,
        Cause(
            "one-particle-too-many",
            "You make one particle too many: a loop or a slice is off by one.",
        ): n + 1,
        Cause("twice-the-particles", "You make twice as many particles as numParticles."): 2 * n,
    }


def bad_starts(watched: WatchedCall) -> Iterator[Cause]:
    """What is wrong with the spread of a start or a restart."""
    world, after, uniform = watched.world, watched.after, watched.world.uniform()
    free = [
        i
        for i in world.slots
        if watched.call.method == START or i not in world.captured(watched.call)
    ]
    if not after or not free or not watched.n:
        return
    cells, n = world.layout.legalPositions, particle_count(after)
    missing = [cell for cell in cells if not any(cell in project(after, i) for i in free)]
    if any(is_jail(cell) for i in free for cell in project(after, i)):
        yield Cause(
            "start-includes-jail", "Your start includes the jail, where only legalPositions belong."
        )
    elif len(after) == 1 < n:
        yield Cause(
            "start-in-one-state", "Your start puts every particle in one and the same state."
        )
    elif len(world.ghosts) > 1 and (bias := next(_joint_biases(watched, n), None)):
        yield bias
    elif missing and n >= 10 * len(cells):
        named = {cells[0]: "the first legal position", cells[-1]: "the last legal position"}
        named.setdefault(watched.call.pacman, "Pacman's own cell")
        which = named.get(missing[0]) if len(missing) == 1 else None
        yield Cause(
            "start-leaves-out-cells",
            f"Your start leaves out {which or 'some cells'}.",
        )
    elif len(world.ghosts) == 1:
        counts = sorted(after.get(state, 0) for state in uniform)
        if lines := watched.called(*_CHANCE):
            yield Cause(
                "start-at-random",
                "Your start draws cells at random, which does not spread the particles evenly.",
                f"See {next(iter(lines))}.",
            )
        elif counts[0] == counts[-2] == n // len(cells) and counts[-1] > counts[0] + 1:
            yield Cause(
                "remainder-in-one-cell",
                "You put all the particles that are left over into one cell.",
            )
        else:
            yield Cause(
                "start-uneven", "Your start gives some cells more than their turn of the particles."
            )


def _joint_biases(watched: WatchedCall, n: int) -> Iterator[Cause]:
    after, uniform = watched.after, watched.world.uniform()
    if n % len(uniform) and after == summed((s, 1) for s in islice(cycle(uniform), n)):
        yield Cause(
            "start-unshuffled",
            "Your start favours some tuples: it takes the first ones of a list, unshuffled.",
            "".join(f"The shuffle at {line} comes too late." for line in watched.called("shuffle")),
        )
    if n >= 10 * len(uniform) and (missing := uniform.keys() - after.keys()):
        if all(len(set(state)) < len(state) for state in missing):
            yield Cause(
                "start-ghosts-apart",
                "Your start leaves out tuples with two ghosts in one cell, as may happen.",
            )
    elif n < len(uniform) and not watched.called("shuffle", *_CHANCE):
        yield Cause(
            "start-by-order",
            "Your start favours some tuples: it picks by their order, and not by chance.",
        )


def bad_beliefs(counts: Measure, belief: Measure) -> Iterator[Cause]:
    """How a belief differs from the particles' shares."""
    missing = counts.keys() - belief.keys()
    if missing and all(any(map(is_jail, state)) for state in missing):
        yield Cause(
            "belief-leaves-out-jail",
            "Your belief leaves out the jail, where you do have particles.",
        )
    elif not belief:
        yield Cause(
            "belief-empty",
            "Your belief is empty, or all 0: the particles are never counted into it.",
        )
    elif gap(unit(belief), unit(counts)) < 1e-9:
        yield Cause(
            "belief-not-normalized",
            "Your belief has the particles' proportions, and is not normalized.",
        )
    elif gap(belief, unit(dict.fromkeys(counts, 1.0))) < 1e-12:
        yield Cause(
            "belief-ignores-counts",
            "Your belief is the same for each state, however many particles are there.",
        )
    elif belief.keys() - counts.keys():
        yield Cause(
            "belief-beyond-particles",
            "Your belief gives a share to states where you have no particle.",
        )
    elif missing:
        yield Cause(
            "belief-leaves-out-states", "Your belief leaves out states where you do have particles."
        )
    else:
        for what, extra in ("one particle too many", 1), ("one particle too few", -1):
            shifted = [{**counts, state: counts[state] + extra} for state in counts]
            shifted.append({state: count + extra for state, count in counts.items()})
            if any(gap(unit(belief), unit(one)) < 1e-9 for one in shifted):
                yield Cause(
                    "belief-count-off-by-one", f"Your belief counts {what} for some states."
                )
