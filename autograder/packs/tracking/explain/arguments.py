"""Causes that show in the arguments which reach the given methods."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from autograder.core.failure import Cause
from autograder.packs.tracking.drivers.methods import ELAPSE, OBSERVE
from autograder.packs.tracking.drivers.watch import STATE
from autograder.packs.tracking.explain.habits import Habit
from autograder.packs.tracking.explain.probes import WatchedCall
from autograder.packs.tracking.judge.laws import has_jail
from ghostbusters.game.geometry import is_jail

_LIKELIHOOD, _MOVES, _JAIL = "getObservationProb", "getPositionDistribution", "getJailPosition"
_NO_GHOSTS = "a number that is no ghost's: it counts ghosts from 0, up to numGhosts - 1"


class Use(NamedTuple):
    """One call of a given method."""

    method: str
    line: str
    arguments: tuple[Any, ...]

    def gives(self, cause_id: str, what: str) -> Habit:
        """What to tell, if this call's arguments are wrong."""
        shown = ", ".join(
            str(one)[:60] for one in self.arguments if one is not None or self.method == _LIKELIHOOD
        )
        evidence = f"At {self.line}, it gets ({shown})."
        cause = Cause(cause_id, f"You give {self.method} {what}.", evidence)
        return Habit(cause, self.line, is_never_harmless=True)


def misuses(watched: WatchedCall) -> Iterator[Habit]:
    """Arguments that are wrong in a way that matters in this call."""
    ghosts = len(watched.world.ghosts)
    for use in _uses(watched, _JAIL):
        if ghosts > 1 and use.arguments in ((ghosts,), (-1,)):
            yield use.gives("jail-of-no-ghost", _NO_GHOSTS)
    if watched.call.method == OBSERVE:
        yield from _of_likelihoods(watched, _uses(watched, _LIKELIHOOD, at_least=4))
    if watched.call.method == ELAPSE:
        yield from _of_moves(watched, _uses(watched, _MOVES, at_least=2))


def omissions(watched: WatchedCall) -> Iterator[Cause]:
    """Ghosts, particles or cells that a filter with no past never asks about."""
    world, weighing = watched.world, watched.call.method == OBSERVE
    uses = _uses(watched, _LIKELIHOOD, 4) if weighing else _uses(watched, _MOVES, 2)
    if not uses:
        return
    never, line = f"You never {'weigh' if weighing else 'move'}", uses[0].line
    doing = "weighing" if weighing else "moving"
    free = [i for i in world.slots if i not in world.captured(watched.call)]
    if watched.n and _count(watched, uses[0].method) == (watched.n - 1) * len(free):
        yield Cause(
            f"particle-skipped-in-{doing}",
            f"{never} one of the particles: a loop is off by one.",
            f"See {line}.",
        )
    if len(world.ghosts) > 1:
        marks = [ghost.jail for ghost in world.ghosts] if weighing else world.slots
        asked = [use.arguments[3 if weighing else 2] for use in uses]
        if skipped := [i for i in free if marks[i] not in asked and len(set(asked)) < len(free)]:
            yield Cause(
                f"ghosts-skipped-in-{doing}",
                f"{never} {_which(skipped, free)} ghosts.",
                f"At {line}, it is ghost {skipped[0]}.",
            )
        return
    asked = [use.arguments[2 if weighing else 1] for use in uses]
    held = sorted(cell for (cell,) in watched.before if not is_jail(cell))
    matter = [c for c in held if not weighing or (c,) in watched.right]
    if missed := [cell for cell in matter if cell not in asked]:
        yield Cause(
            f"cells-skipped-in-{doing}",
            f"{never} {_which(missed, held)} cells.",
            f"At {line}, {missed[0]} is left out.",
        )


def forgotten_jail(watched: WatchedCall) -> Iterator[Cause]:
    """An elapse asks about every floor cell and not the jail, which then has too little."""
    jail, uses = (watched.world.ghosts[0].jail,), _uses(watched, _MOVES, 2)
    asked = {use.arguments[1] for use in uses if _is_cell(use.arguments[1])}
    is_short = watched.after.get(jail, 0) < watched.before.get(jail, 0)
    if watched.call.method == ELAPSE and asked == watched.world.layout.floor and is_short:
        yield Cause(
            "jail-not-moved",
            "You move only what is in legalPositions, and so lose what was in the jail.",
            f"At {uses[0].line}, the jail is left out.",
        )


def _which(missed: list[Any], everything: list[Any]) -> str:
    if missed in (everything[:1], everything[-1:]):
        return f"the {'first' if missed == everything[:1] else 'last'} of the"
    return "more than one of the" if len(missed) == len(everything) - 1 else "some of the"


def _of_likelihoods(watched: WatchedCall, uses: list[Use]) -> Iterator[Habit]:
    world, call = watched.world, watched.call
    heard, jails = world.heard(call), [ghost.jail for ghost in world.ghosts]
    jails_matter = None in heard or has_jail(watched.before)
    _, pacmen, cells, thirds = ([use.arguments[k] for use in uses] for k in range(4))
    is_swapped = all(c == call.pacman for c in cells) and any(p != call.pacman for p in pacmen)
    for use in uses:
        reading, pacman, cell, jail = use.arguments[:4]
        if isinstance(reading, tuple):
            what = "a cell" if _is_cell(reading) else "a whole particle"
            what = "all the readings at once" if reading == heard else what
            yield use.gives("cell-for-reading", f"{what}, where one ghost's reading belongs")
        elif reading not in heard:
            other = "another ghost's reading" if reading in call.readings else "something else"
            yield use.gives("wrong-reading-given", f"{other} in place of the observation")
        elif not _is_cell(cell):
            whole = isinstance(cell, tuple) and all(map(_is_cell, cell))
            yield use.gives(
                "no-cell-given",
                f"{'a whole particle' if whole else 'no cell'} for the ghost's cell",
            )
        elif is_swapped:
            if jails_matter and pacman in jails:
                yield use.gives(
                    "pacman-and-ghost-swapped",
                    "Pacman's cell and the ghost's cell the wrong way round",
                )
        elif all(c in jails for c in cells) and any(j not in jails for j in thirds):
            yield use.gives(
                "ghost-and-jail-swapped", "the ghost's cell and the jail the wrong way round"
            )
        elif pacman != call.pacman:
            what = "Pacman's first position" if pacman == watched.first.pacman else "something else"
            yield use.gives("wrong-pacman-given", f"{what} in place of Pacman's cell as it is now")
        elif jail not in jails and (jails_matter or jail in world.layout.floor):
            yield use.gives("wrong-jail-given", "something else in place of the ghost's own jail")
        elif len(heard) > 1:
            yield from _of_whose(watched, use, jails_matter)
    if len(heard) > 1 and len({use.arguments[0] for use in uses}) == 1 < len({*heard} - {None}):
        if len({use.arguments[3] for use in uses}) > 1:
            yield uses[0].gives("one-reading-for-all", "the same reading for every ghost")
    elif len(uses) == 1 and len(watched.before) > 2 < _count(watched, _LIKELIHOOD):
        yield uses[0].gives(
            "one-cell-weighed", "the same cell every time, and not each cell in turn"
        )


def _of_whose(watched: WatchedCall, use: Use, jails_matter: bool) -> Iterator[Habit]:
    """In a joint filter, a reading, a cell and a jail must all be one ghost's."""
    world, (reading, _, cell, jail) = watched.world, use.arguments[:4]
    whose = [i for i, one in enumerate(world.heard(watched.call)) if one == reading]
    states = watched.before | watched.prior
    holders = {i for state in states for i in world.slots if state[i] == cell}
    if reading is None and is_jail(cell) and cell != jail:
        yield use.gives(
            "jail-of-another-ghost",
            "a captured ghost in one jail, with another ghost's jail as its own",
        )
    elif holders and holders.isdisjoint(whose) and not _is_exhaustive(watched):
        yield use.gives(
            "reading-with-another-cell", "one ghost's reading with a cell that is not that ghost's"
        )
    elif jails_matter and not any(jail == world.ghosts[i].jail for i in whose):
        yield use.gives(
            "reading-with-another-jail", "one ghost's reading with another ghost's jail"
        )


def _is_exhaustive(watched: WatchedCall) -> bool:
    """A filter may weigh every tuple of cells, whether a particle is there or not."""
    return _count(watched, _LIKELIHOOD) % watched.world.size == 0


def _of_moves(watched: WatchedCall, uses: list[Use]) -> Iterator[Habit]:
    ghosts, calls = watched.world.ghosts, _count(watched, _MOVES)
    differ = len({ghost.kind for ghost in ghosts}) > 1
    for use in uses:
        state, where, i, agent, *_ = *use.arguments, None, None
        if state != STATE:
            what = "its arguments in the wrong order" if STATE in use.arguments else "no state"
            yield use.gives("state-not-first", f"{what}: the state comes first")
        elif len(ghosts) == 1:
            if not _is_cell(where):
                yield use.gives(
                    "move-from-no-cell", "something that is no cell, for the ghost's old cell"
                )
        elif not isinstance(where, tuple) or not all(map(_is_cell, where)):
            yield use.gives(
                "move-from-no-particle",
                f"{'one cell' if _is_cell(where) else 'something else'} for a particle",
            )
        elif i in (len(ghosts), -1):
            yield use.gives("move-of-no-ghost", _NO_GHOSTS)
        elif differ and isinstance(agent, dict) and agent.get("ghost", 1) - 1 != i:
            yield use.gives("another-ghosts-agent", "one ghost's number with another ghost's agent")
    if len(ghosts) == len(uses) == 1 and len(watched.before) > 2 < calls:
        which = "Pacman's" if uses[0].arguments[1] == watched.call.pacman else "one and the same"
        yield uses[0].gives(
            "one-cell-moved", f"{which} cell every time, and not each of the ghost's old cells"
        )
    elif (
        len(ghosts) > 1
        and calls >= len(ghosts) * watched.n
        and len({u.arguments[2] for u in uses}) == 1
    ):
        yield uses[0].gives(
            "one-ghost-moved", "the same ghost's number every time, and not each ghost's in turn"
        )


def _uses(watched: WatchedCall, method: str, at_least: int = 0) -> list[Use]:
    return [
        Use(name, line, _tupled(arguments))
        for name, line, arguments in watched.seen.uses
        if name == method and len(arguments) >= at_least
    ]


def _count(watched: WatchedCall, method: str) -> int:
    return sum(watched.called(method).values())


def _tupled(value: Any) -> Any:
    return tuple(map(_tupled, value)) if isinstance(value, list) else value


def _is_cell(value: object) -> bool:
    return isinstance(value, tuple) and [type(part) for part in value] == [int, int]
